#include "server/machine.h"

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "api/common/number.h"

unsigned machine_cores(void)
{
    cpu_set_t allowed;
    long count =
        sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : sysconf(_SC_NPROCESSORS_ONLN);

    return count < 1 ? 1 : count > MAX_THREADS ? MAX_THREADS : (unsigned)count;
}

static bool read_first_line(const char *path, char *line, int capacity)
{
    FILE *file = fopen(path, "re");
    bool read = file && fgets(line, capacity, file);

    if (file)
        fclose(file);
    if (read)
        line[strcspn(line, "\n")] = '\0';
    return read;
}

/* Lowers `limit` to the smallest memory limit of this process's control group (version 2) and its parents. */
static uint64_t limit_by_groups(uint64_t limit)
{
    char group[1024], path[PATH_MAX], text[32];

    if (!read_first_line("/proc/self/cgroup", group, sizeof group) || strncmp(group, "0::", 3) != 0)
        return limit;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        uint64_t own;

        *end = '\0';
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group + 3);
        if (read_first_line(path, text, sizeof text) && number_parse(text, 1, limit, &own))
            limit = own;
    }
    return limit;
}

uint64_t machine_memory(void)
{
    uint64_t memory = limit_by_groups((uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE));
    struct rlimit limit;

    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < memory ? limit.rlim_cur : memory;
}
