#include "run/host.h"

#include "base/files.h"
#include "base/integer.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* What follows `label` in a small file, or null. The caller frees it. */
static char *read_after(const char *path, const char *label)
{
    Text text = {0};
    const char *at =
        file_read(path, 1 << 16, &text, &(Error){0}) ? strstr(text_string(&text), label) : NULL;
    char *rest =
        at ? string_format("%.*s", (int)strcspn(at + strlen(label), "\n"), at + strlen(label))
           : NULL;
    text_free(&text);
    return rest;
}

/* A limit is a number, a quota and its period, or a word for none. */
static int64_t read_limit(const char *folder, const char *name)
{
    char *path = string_format("%s/%s", folder, name), *line = read_after(path, ""), *end = NULL;
    int64_t limit = line ? strtoll(line, &end, 10) : 0, period = line ? strtoll(end, NULL, 10) : 0;
    free(line);
    free(path);
    if (limit <= 0)
        return INT64_MAX;
    return period > 0 ? ceil_div(limit, period) : limit;
}

/* The least limit of our control group and those above it, in the hierarchy mounted at `root`. */
static int64_t group_limit(const char *root, const char *label, const char *name)
{
    char *own = read_after("/proc/self/cgroup", label);
    char *folder = string_format("%s%s/", root, own ? own : "");
    int64_t limit = INT64_MAX;
    while (strlen(folder) > strlen(root)) {
        *strrchr(folder, '/') = '\0';
        limit = min(limit, read_limit(folder, name));
    }
    free(folder);
    free(own);
    return limit;
}

static int64_t own_limit(unsigned resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur < INT64_MAX ? (int64_t)limit.rlim_cur
                                                                          : INT64_MAX;
}

int64_t host_available_memory(void)
{
    char *kibibytes = read_after("/proc/meminfo", "MemAvailable:");
    int64_t bytes = kibibytes ? strtoll(kibibytes, NULL, 10) * 1024
                              : sysconf(_SC_AVPHYS_PAGES) * sysconf(_SC_PAGESIZE);
    free(kibibytes);
    bytes = min(bytes, group_limit("/sys/fs/cgroup", "0::", "memory.max"));
    bytes = min(bytes, group_limit("/sys/fs/cgroup/memory", ":memory:", "memory.limit_in_bytes"));
    return min(bytes, min(own_limit(RLIMIT_AS), own_limit(RLIMIT_DATA)));
}

int64_t host_usable_cores(void)
{
    cpu_set_t allowed;
    int64_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                        ? CPU_COUNT(&allowed)
                        : sysconf(_SC_NPROCESSORS_ONLN);
    return max(min(cores, group_limit("/sys/fs/cgroup", "0::", "cpu.max")), 1);
}
