#include "server/folder.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Output {
    FILE *stream;
    int reason; /* the first errno, or 0 */
} Output;

static bool fits(int length)
{
    if (length >= PATH_MAX)
        errno = ENAMETOOLONG;
    return length < PATH_MAX;
}

bool folder_make(const char *path)
{
    char prefix[PATH_MAX];
    struct stat status;

    if (!fits(snprintf(prefix, sizeof prefix, "%s/", path)))
        return false;
    for (char *slash = prefix; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(prefix, 0777) != 0 && errno != EEXIST)
            return false;
        *slash = '/';
    }
    return stat(prefix, &status) == 0; /* the last slash makes this fail on a plain file */
}

static bool note(Output *output, bool succeeded)
{
    if (!succeeded && !output->reason)
        output->reason = errno;
    return succeeded;
}

static bool on_bytes(void *user, const void *bytes, size_t size)
{
    Output *output = user;

    return note(output, fwrite(bytes, 1, size, output->stream) == size);
}

bool folder_write(const char *folder, const WwWorld *world, const char *name, const WwOptions *options, WwError **error)
{
    char path[PATH_MAX], draft[PATH_MAX];
    Output output = {0};

    if (!fits(snprintf(path, sizeof path, "%s/%s", folder, name))
        || !fits(snprintf(draft, sizeof draft, "%s/.%s.%d", folder, name, (int)getpid())))
        return false;
    output.stream = fopen(draft, "wbe");
    if (!output.stream)
        return false;

    bool exported = ww_export(world, name, on_bytes, &output, options, error);
    if (note(&output, fclose(output.stream) == 0) && exported && note(&output, rename(draft, path) == 0))
        return true;
    unlink(draft);
    if (output.reason) { /* the system's reason says more than the engine's "the write failed" */
        ww_error_free(*error);
        *error = NULL;
    }
    errno = output.reason;
    return false;
}
