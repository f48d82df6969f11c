/* The least that uses the library: export SPEC FILE... writes files of a world to the standard output. */
#include <stdio.h>
#include <string.h>

#include <worldwell.h>

static bool write_to(void *stream, const void *bytes, size_t size)
{
    return fwrite(bytes, 1, size, stream) == size;
}

int main(int argc, char **argv)
{
    WwError *error = NULL;
    WwSpec *spec = argc >= 3 ? ww_spec_parse(argv[1], strlen(argv[1]), NULL, 0, 0, &error) : NULL;
    WwWorld *world = spec ? ww_generate(spec, NULL, &error) : NULL;
    bool done = world != NULL;

    for (int i = 2; done && i < argc; i++)
        done = ww_export(world, argv[i], write_to, stdout, NULL, &error);
    if (!done)
        fprintf(stderr, "%s\n", error ? error->message : "usage: export SPEC FILE...");
    ww_error_free(error);
    ww_world_free(world);
    ww_spec_free(spec);
    return !done;
}
