/* The limits of this process's control groups and of those above them, in Linux's cgroup v1 and v2.
 * Each is the least of them all, or INT64_MAX if there is none. `root` goes before every path that
 * is read, and is "" for the real system. */
#ifndef RUN_CGROUP_H
#define RUN_CGROUP_H

#include <stdint.h>

/* Bytes above which the process would be killed or slowed down. */
int64_t cgroup_memory_limit(const char *root);

/* The quota of processor time, in cores, rounded up. */
int64_t cgroup_core_limit(const char *root);

#endif
