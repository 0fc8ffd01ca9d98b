/* Seeded transfers on every kind of disk file, against an array in memory. */
#include "tg_disk.h"
#include "tg_kernel.h"

#include "unit.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { LINES = 310, LENGTH = 421, ROUNDS = 60 };

typedef struct {
    tg_disk *disk;
    tg_store store;
    double model[LINES][LENGTH], held[LINES][LENGTH];
    uint64_t seed;
} Trial;

static size_t draw(Trial *trial, size_t choices)
{
    trial->seed = trial->seed * UINT64_C(6364136223846793005) + 1;
    return (size_t)(trial->seed >> 33) % choices;
}

static void start(Trial *trial, bool writing, size_t line, size_t position, size_t lines,
                  size_t length)
{
    for (size_t y = line; y < line + lines; y++)
        for (size_t x = position; x < position + length; x++)
            trial->held[y][x] = writing ? trial->model[y][x] = (double)draw(trial, 1000000) : -1;
    tg_tile tile = {line,   position,      lines, length, &trial->held[line][position],
                    LENGTH, sizeof(double)};
    assert_int_equal((writing ? trial->store.write : trial->store.read)(trial->disk, &tile), 0);
}

/* A rectangle in two halves, whole lines, or a triangle line by line. */
static void move_a_shape(Trial *trial, bool writing)
{
    size_t shape = draw(trial, 3), line = draw(trial, LINES), lines = 1 + draw(trial, LINES - line);
    size_t position = shape == 1 ? 0 : draw(trial, LENGTH);
    size_t length = shape == 1 ? LENGTH : 1 + draw(trial, LENGTH - position),
           half = shape ? 0 : length / 2;
    memcpy(trial->held, trial->model, sizeof trial->held);
    for (size_t y = 0; shape == 2 && y < lines; y++)
        start(trial, writing, line + y, position, 1, 1 + y % length);
    if (shape != 2) {
        start(trial, writing, line, position, lines, half);
        start(trial, writing, line, position + half, lines, length - half);
    }
    assert_int_equal(tg_wait(&trial->store), 0);
    assert_memory_equal(trial->held, trial->model, sizeof trial->held);
}

static void check_mirrored(Trial *trial)
{
    tg_tile tile = {.line = 7,
                    .position = 3,
                    .lines = 200,
                    .length = 300,
                    .data = trial->held,
                    .stride = LENGTH,
                    .word_bytes = sizeof(double)};
    assert_int_equal(tg_disk_read_mirrored(trial->disk, &tile), 0);
    assert_int_equal(tg_wait(&trial->store), 0);
    for (size_t y = 0; y < tile.lines; y++)
        for (size_t x = 0; x < tile.length; x++)
            assert_true(trial->held[y][x] == trial->model[3 + x][7 + y]);
}

/* `direct` aligns the transfers, whether or not the descriptor requires it. */
static void check_file(tg_disk_file file)
{
    FILE *stream = tmpfile();
    Trial *trial = calloc(1, sizeof *trial);
    assert_true(stream && trial);
    file.descriptor = fileno(stream);
    file.word_bytes = sizeof(double);
    file.rows = file.transposed ? LENGTH : LINES;
    int64_t bytes = file.tiled ? (LENGTH / file.width + 1) * tg_disk_sheet_bytes(&file)
                               : (int64_t)sizeof trial->model;
    assert_int_equal(ftruncate(file.descriptor, file.offset + bytes), 0);
    trial->disk = tg_disk_open(&file);
    trial->store = tg_disk_store(trial->disk);
    for (int round = 0; round < ROUNDS; round++)
        move_a_shape(trial, round % 2 == 0);
    check_mirrored(trial);
    tg_disk_close(trial->disk, &(tg_disk_log){0});
    free(trial);
    fclose(stream);
}

TEST(dense_files_with_any_header)
{
    for (int i = 0; i < 6; i++)
        check_file((tg_disk_file){
            .width = LENGTH, .offset = (int64_t[]){0, 128, 4099}[i / 2], .direct = i % 2});
}

TEST(tiled_files_either_way_round)
{
    for (int i = 0; i < 12; i++)
        check_file((tg_disk_file){.tiled = true,
                                  .width = (int64_t[]){1, 24, 200}[i / 4],
                                  .direct = i & 1,
                                  .transposed = i & 2});
}

TEST(a_read_may_follow_a_write_without_a_wait)
{
    FILE *stream = tmpfile();
    assert_non_null(stream);
    tg_disk *disk = tg_disk_open(
        &(tg_disk_file){.descriptor = fileno(stream), .rows = 1, .width = 1, .word_bytes = 8});
    tg_store store = tg_disk_store(disk);
    int64_t written = 7, found = 0;
    store.write(disk, &(tg_tile){.lines = 1, .length = 1, .data = &written, .word_bytes = 8});
    store.read(disk, &(tg_tile){.lines = 1, .length = 1, .data = &found, .word_bytes = 8});
    assert_int_equal(tg_wait(&store), 0);
    assert_int_equal(found, 7);
    tg_disk_close(disk, &(tg_disk_log){0});
    fclose(stream);
}

TEST(a_file_that_ends_early_is_an_error)
{
    FILE *stream = tmpfile();
    assert_non_null(stream);
    tg_disk *disk = tg_disk_open(
        &(tg_disk_file){.descriptor = fileno(stream), .rows = 2, .width = 2, .word_bytes = 8});
    tg_store store = tg_disk_store(disk);
    tg_disk_log log = {0};
    double word = 0;
    store.read(disk, &(tg_tile){.lines = 1, .length = 1, .data = &word, .word_bytes = 8});
    assert_int_equal(tg_wait(&store), TG_ERROR_IO);
    tg_disk_close(disk, &log);
    assert_int_equal(log.error, EIO);
    fclose(stream);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dense_files_with_any_header),
        cmocka_unit_test(tiled_files_either_way_round),
        cmocka_unit_test(a_read_may_follow_a_write_without_a_wait),
        cmocka_unit_test(a_file_that_ends_early_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
