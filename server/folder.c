#include "server/folder.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/common/seed.h"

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

static bool options_path(const char *folder, const char *name, char path[PATH_MAX])
{
    return fits(snprintf(path, PATH_MAX, "%s/.%s.options", folder, name));
}

static bool has_options(const char *folder, const char *name, const char *file_options)
{
    char path[PATH_MAX], recorded[WW_MAX_FILE_OPTIONS_SIZE + 2] = "";
    FILE *stream = options_path(folder, name, path) ? fopen(path, "rbe") : NULL;

    if (!stream)
        return !file_options && errno == ENOENT;
    bool same = file_options && fgets(recorded, sizeof recorded, stream) && strcmp(recorded, file_options) == 0;
    fclose(stream);
    return same;
}

/* If the options change, the old file is removed first, so that a crash cannot leave it beside the new options. */
static bool record_options(const char *folder, const char *name, const char *file_path, const char *file_options)
{
    char path[PATH_MAX];

    if (has_options(folder, name, file_options))
        return true;
    if (!options_path(folder, name, path) || (unlink(file_path) != 0 && errno != ENOENT))
        return false;
    if (!file_options)
        return unlink(path) == 0;

    FILE *stream = fopen(path, "wbe");
    bool written = stream && fputs(file_options, stream) >= 0;
    return stream && fclose(stream) == 0 && written;
}

bool folder_write(const char *folder, const WwWorld *world, const char *name, const char *file_options,
                  const WwOptions *options, WwError **error)
{
    char path[PATH_MAX], draft[PATH_MAX];
    Output output = {0};

    if (!fits(snprintf(path, sizeof path, "%s/%s", folder, name))
        || !fits(snprintf(draft, sizeof draft, "%s/.%s.%d", folder, name, (int)getpid())))
        return false;
    output.stream = fopen(draft, "wbe");
    if (!output.stream)
        return false;
    setvbuf(output.stream, NULL, _IONBF, 0); /* the engine's pieces are large, and a buffer would cut each in two */

    bool exported = ww_export_with(world, name, file_options, on_bytes, &output, options, error);
    if (note(&output, fclose(output.stream) == 0) && exported
        && note(&output, record_options(folder, name, path, file_options)) && note(&output, rename(draft, path) == 0))
        return true;
    unlink(draft);
    if (output.reason) { /* the system's reason says more than the engine's "the write failed" */
        ww_error_free(*error);
        *error = NULL;
    }
    errno = output.reason;
    return false;
}

/* mkdtemp would make a folder that only its owner may read. The suffix is random because machines that share a disk may
 * have the same process ids. */
bool folder_begin(const char *folder, char draft[PATH_MAX])
{
    const char *slash = strrchr(folder, '/'), *name = slash ? slash + 1 : folder;

    return fits(snprintf(draft, PATH_MAX, "%.*s.%s.%06" PRIx64, (int)(name - folder), folder, name,
                         seed_draw() % (1 << 24)))
        && folder_make(draft);
}

static void remove_draft(const char *draft)
{
    DIR *entries = opendir(draft);
    char path[PATH_MAX];

    for (const struct dirent *entry; entries && (entry = readdir(entries));)
        if (fits(snprintf(path, sizeof path, "%s/%s", draft, entry->d_name)))
            unlink(path);
    if (entries)
        closedir(entries);
    rmdir(draft);
}

bool folder_end(const char *draft, const char *folder, bool keep)
{
    if (keep && rename(draft, folder) == 0)
        return true;

    int reason = errno;
    remove_draft(draft);
    errno = reason;
    return keep && (reason == ENOTEMPTY || reason == EEXIST);
}

static bool is_before(struct timespec a, struct timespec b)
{
    return a.tv_sec < b.tv_sec || (a.tv_sec == b.tv_sec && a.tv_nsec < b.tv_nsec);
}

bool folder_contains(const char *folder, const char *id, const char *name, const char *file_options)
{
    char path[PATH_MAX], head[128] = ""; /* the id comes near the start */
    struct stat description, file;
    FILE *stream = fits(snprintf(path, sizeof path, "%s/world.json", folder)) ? fopen(path, "rbe") : NULL;
    bool contains = stream && fread(head, 1, sizeof head - 1, stream) && strstr(head, id)
                 && fstat(fileno(stream), &description) == 0 && fits(snprintf(path, sizeof path, "%s/%s", folder, name))
                 && stat(path, &file) == 0 && !is_before(file.st_mtim, description.st_mtim);

    if (stream)
        fclose(stream);
    return contains && has_options(folder, name, file_options);
}
