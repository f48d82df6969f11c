/* Writes a tunnel network's mesh.glb to standard output. */
#include <stdio.h>
#include <worldwell.h>

static bool write_to(void *stream, const void *bytes, size_t size)
{
    return fwrite(bytes, 1, size, stream) == size;
}

int main(void)
{
    WwError *error = NULL;
    WwSpec *spec = ww_spec_parse(NULL, 0, &(WwSetting){"kind", "tunnel"}, 1, 7, &error);
    WwWorld *world = spec ? ww_generate(spec, NULL, &error) : NULL;

    if (world && ww_export(world, "mesh.glb", write_to, stdout, NULL, &error))
        return 0;
    fprintf(stderr, "%s\n", error->message);
    return 1;
}
