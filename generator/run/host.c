#include "run/host.h"

#include "base/files.h"
#include "base/integer.h"
#include "run/cgroup.h"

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

/* The limit on the address space or on data, whichever is less. */
static int64_t own_limit(void)
{
    struct rlimit space = {.rlim_cur = RLIM_INFINITY}, data = space;
    getrlimit(RLIMIT_AS, &space);
    getrlimit(RLIMIT_DATA, &data);
    rlim_t least = space.rlim_cur < data.rlim_cur ? space.rlim_cur : data.rlim_cur;
    return least < INT64_MAX ? (int64_t)least : INT64_MAX;
}

int64_t host_available_memory(void)
{
    char *kibibytes = read_after("/proc/meminfo", "MemAvailable:");
    int64_t bytes = kibibytes ? strtoll(kibibytes, NULL, 10) * 1024
                              : sysconf(_SC_AVPHYS_PAGES) * sysconf(_SC_PAGESIZE);
    free(kibibytes);
    return min(bytes, min(cgroup_memory_limit(""), own_limit()));
}

int64_t host_usable_cores(void)
{
    cpu_set_t allowed;
    int64_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                        ? CPU_COUNT(&allowed)
                        : sysconf(_SC_NPROCESSORS_ONLN);
    return max(min(cores, cgroup_core_limit("")), 1);
}
