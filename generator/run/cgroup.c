/* /proc/self/cgroup names our group in each hierarchy, and /proc/self/mountinfo tells where each
 * hierarchy is mounted. cgroups(7) and proc(5) give their formats. */
#include "run/cgroup.h"

#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_FILE = 64 << 20 };

typedef struct {
    const char *controller; /* of a v1 hierarchy; or "" for v2's single one */
    int64_t (*limit_in)(const char *folder);
} Hierarchy;

/* Empty if the file cannot be read. The caller frees the result. */
static char *contents_of(const char *folder, const char *name)
{
    Text text = {0};
    char *path = string_format("%s/%s", folder, name);
    file_read(path, LARGEST_FILE, &text, &(Error){0});
    free(path);
    return text_take(&text);
}

/* The file's word number `index`, from 0. A group without a limit has "max", -1 or no file. */
static int64_t number_in(const char *folder, const char *name, int index)
{
    char *contents = contents_of(folder, name), *rest = contents;
    while (index-- > 0)
        string_cut(&rest, ' ');
    int64_t number = rest ? strtoll(rest, NULL, 10) : 0;
    free(contents);
    return number > 0 ? number : INT64_MAX;
}

static int64_t cores_for(int64_t quota, int64_t period)
{
    return quota == INT64_MAX || period == INT64_MAX ? INT64_MAX : (quota - 1) / period + 1;
}

static int64_t v1_cores(const char *folder)
{
    return cores_for(number_in(folder, "cpu.cfs_quota_us", 0),
                     number_in(folder, "cpu.cfs_period_us", 0));
}

static int64_t v2_cores(const char *folder)
{
    return cores_for(number_in(folder, "cpu.max", 0), number_in(folder, "cpu.max", 1));
}

static int64_t v1_memory(const char *folder)
{
    return number_in(folder, "memory.limit_in_bytes", 0);
}

static int64_t v2_memory(const char *folder)
{
    return min(number_in(folder, "memory.max", 0), number_in(folder, "memory.high", 0));
}

/* Whether `item` is in the comma-separated list, which this overwrites. */
static bool list_has(char *list, const char *item)
{
    while (list)
        if (strcmp(string_cut(&list, ','), item) == 0)
            return true;
    return false;
}

/* Our group's path, which the caller frees; or null. A line is "ID:CONTROLLERS:PATH". */
static char *own_group(const char *root, const Hierarchy *hierarchy)
{
    char *contents = contents_of(root, "proc/self/cgroup"), *group = NULL;
    for (char *rest = contents; rest && !group;) {
        char *line = string_cut(&rest, '\n');
        string_cut(&line, ':');
        if (list_has(string_cut(&line, ':'), hierarchy->controller) && line)
            group = string_copy(line);
    }
    free(contents);
    return group;
}

/* mountinfo writes a blank or a backslash in a path as a backslash and three octal digits. */
static char *unescape(char *path)
{
    char *to = path;
    for (const char *from = path; *from; to++) {
        bool escaped = *from == '\\' && strspn(from + 1, "01234567") >= 3;
        *to =
            (char)(escaped ? (from[1] - '0') * 64 + (from[2] - '0') * 8 + (from[3] - '0') : *from);
        from += escaped ? 4 : 1;
    }
    *to = '\0';
    return path;
}

typedef struct {
    const char *group; /* the one at the top of the mount, which in a container is not "/" */
    const char *point;
} Mount;

/* False unless the line mounts the hierarchy. It is "ID PARENT DEVICE GROUP POINT ... - TYPE SOURCE
 * OPTIONS", and is cut up. */
static bool parse_mount(char *line, const Hierarchy *hierarchy, Mount *mount)
{
    char *rest = strstr(line, " - "), *field[5];
    if (!rest)
        return false;
    *rest = '\0';
    rest += strlen(" - ");
    for (size_t i = 0; i < COUNT_OF(field); i++)
        if (!(field[i] = string_cut(&line, ' ')))
            return false;
    *mount = (Mount){unescape(field[3]), unescape(field[4])};
    const char *type = string_cut(&rest, ' ');
    string_cut(&rest, ' ');
    return *hierarchy->controller
               ? strcmp(type, "cgroup") == 0 && list_has(rest, hierarchy->controller)
               : strcmp(type, "cgroup2") == 0;
}

/* What follows `top` in the path `group`; or null, if the group is not at or below it. */
static const char *path_below(const char *top, const char *group)
{
    size_t length = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group, top, length) != 0)
        return NULL;
    const char *rest = group + length;
    bool outside = strcmp(rest, "/..") == 0 || strncmp(rest, "/../", 4) == 0;
    return (*rest == '/' || !*rest) && !outside ? rest : NULL;
}

/* The least limit from our group up to the top of the mount. */
static int64_t limit_in_mount(const char *root, const Mount *mount, const char *group,
                              const Hierarchy *hierarchy)
{
    const char *below = path_below(mount->group, group);
    if (!below)
        return INT64_MAX;
    char *folder = string_format("%s%s%s/", root, mount->point, below);
    int64_t limit = INT64_MAX;
    for (char *slash; (slash = strrchr(folder + strlen(root) + strlen(mount->point), '/'));) {
        *slash = '\0';
        limit = min(limit, hierarchy->limit_in(folder));
    }
    free(folder);
    return limit;
}

static int64_t least_limit(const char *root, const Hierarchy *hierarchy)
{
    char *group = own_group(root, hierarchy), *mounts = contents_of(root, "proc/self/mountinfo");
    int64_t limit = INT64_MAX;
    Mount mount;
    for (char *rest = mounts; group && rest;)
        if (parse_mount(string_cut(&rest, '\n'), hierarchy, &mount))
            limit = min(limit, limit_in_mount(root, &mount, group, hierarchy));
    free(mounts);
    free(group);
    return limit;
}

int64_t cgroup_memory_limit(const char *root)
{
    return min(least_limit(root, &(Hierarchy){"memory", v1_memory}),
               least_limit(root, &(Hierarchy){"", v2_memory}));
}

int64_t cgroup_core_limit(const char *root)
{
    return min(least_limit(root, &(Hierarchy){"cpu", v1_cores}),
               least_limit(root, &(Hierarchy){"", v2_cores}));
}
