/* Control groups, as made-up trees of files. */
#include "base/files.h"
#include "run/cgroup.h"
#include "unit.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#define NONE INT64_MAX

typedef struct {
    const char *path, *contents;
} File;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void create(const char *root, const File *file)
{
    char *path = string_format("%s/%s", root, file->path), *slash = strrchr(path, '/');
    *slash = '\0';
    assert_true(folder_create(path, 0700, &(Error){0}));
    *slash = '/';
    assert_true(file_write(path, file->contents, &(Error){0}));
    free(path);
}

/* The files end with a null path. */
static void check(const File *file, int64_t bytes, int64_t cores)
{
    char root[] = "/tmp/trigen-cgroup-XXXXXX";
    assert_non_null(mkdtemp(root));
    for (; file->path; file++)
        create(root, file);
    int64_t found_bytes = cgroup_memory_limit(root), found_cores = cgroup_core_limit(root);
    nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    assert_int_equal(found_bytes, bytes);
    assert_int_equal(found_cores, cores);
}

TEST(v2_takes_the_least_of_all_groups_above)
{
    const File files[] = {{"proc/self/cgroup", "0::/job/step:1\n"},
                          {"proc/self/mountinfo",
                           "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                           "30 20 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"},
                          {"sys/fs/cgroup/job/memory.max", "9000\n"},
                          {"sys/fs/cgroup/job/memory.high", "7000\n"},
                          {"sys/fs/cgroup/job/cpu.max", "max 100000\n"},
                          {"sys/fs/cgroup/job/step:1/memory.max", "8000\n"},
                          {"sys/fs/cgroup/job/step:1/memory.high", "max\n"},
                          {"sys/fs/cgroup/job/step:1/cpu.max", "250000 100000\n"},
                          {0}};
    check(files, 7000, 3);
}

TEST(v1_has_a_hierarchy_for_each_set_of_controllers)
{
    const File files[] = {
        {"proc/self/cgroup", "5:cpuset:/other\n4:memory:/m\n3:cpuacct,cpu:/a/b\n0::/\n"},
        {"proc/self/mountinfo", "31 20 0:27 / /sets rw - cgroup cgroup rw,cpuset\n"
                                "32 20 0:28 / /c\\040g rw - cgroup cgroup rw,cpuacct,cpu\n"
                                "33 20 0:29 / /mem rw - cgroup cgroup rw,memory\n"},
        {"c g/a/b/cpu.cfs_quota_us", "-1\n"},
        {"c g/a/b/cpu.cfs_period_us", "100000\n"},
        {"c g/a/cpu.cfs_quota_us", "200000\n"},
        {"c g/a/cpu.cfs_period_us", "50000\n"},
        {"c g/other/cpu.cfs_quota_us", "1000\n"},
        {"c g/other/cpu.cfs_period_us", "1000\n"},
        {"mem/memory.limit_in_bytes", "9223372036854771712\n"},
        {"mem/m/memory.limit_in_bytes", "4096\n"},
        {0}};
    check(files, 4096, 4);
}

TEST(a_container_mounts_only_its_own_group)
{
    const File files[] = {{"proc/self/cgroup", "4:memory:/box/12\n3:cpu:/box/1/inner\n"},
                          {"proc/self/mountinfo",
                           "32 20 0:28 /box/1 /cpu ro - cgroup cgroup rw,cpu\n"
                           "33 20 0:29 /box/1 /mem ro - cgroup cgroup rw,memory\n"},
                          {"cpu/inner/cpu.cfs_quota_us", "50000\n"},
                          {"cpu/inner/cpu.cfs_period_us", "100000\n"},
                          {"mem/memory.limit_in_bytes", "4096\n"},
                          {"mem2/memory.limit_in_bytes", "4096\n"},
                          {0}};
    check(files, NONE, 1);
}

TEST(missing_and_garbled_files_set_no_limit)
{
    check((File[]){{0}}, NONE, NONE);
    const File files[] = {{"proc/self/cgroup", "\n0:\n0::/\n"},
                          {"proc/self/mountinfo", " - \n1 2 - cgroup2\n1 2 3 / /g - cgroup2\n"},
                          {"g/cpu.max", "100000"},
                          {"g/memory.max", ""},
                          {0}};
    check(files, NONE, NONE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(v2_takes_the_least_of_all_groups_above),
        cmocka_unit_test(v1_has_a_hierarchy_for_each_set_of_controllers),
        cmocka_unit_test(a_container_mounts_only_its_own_group),
        cmocka_unit_test(missing_and_garbled_files_set_no_limit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
