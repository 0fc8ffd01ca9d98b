/* Transfers wait in a list. Workers, and whoever waits for them, cut errands off its front. */
#include "tg_disk.h"

#include "tg_errand.h"
#include "tg_kernel.h"

#include <pthread.h>
#include <stdlib.h>

enum { WORKERS = 4, MOST_BOXES = 4096, MOST_BUNDLED = 128 };

/* Waking a worker takes as long as moving this much, so less is left to whoever waits. */
enum { LEAST_SHARED_BYTES = 128 << 10 };

typedef struct {
    tg_disk *disk;
    pthread_t thread;
    char *bounce;
    int64_t from, to; /* the bytes that it is writing */
} Hand;

struct tg_disk {
    tg_disk_file file;
    pthread_mutex_t lock;
    pthread_cond_t offered, finished;
    tg_box box[MOST_BOXES];
    size_t count, released; /* single lines are held back, to be bundled with those that follow */
    int64_t unshared_bytes;
    tg_errand rest; /* of the boxes at the front, in one of their sheets */
    int64_t last_sheet;
    int running, workers;
    bool closing;
    tg_disk_log log;
    Hand hand[WORKERS + 1]; /* the first is the caller's */
};

static tg_area enclose(tg_area a, tg_area b)
{
    return (tg_area){tg_min(a.top, b.top), tg_max(a.bottom, b.bottom), tg_min(a.left, b.left),
                     tg_max(a.right, b.right)};
}

static bool is_line(const tg_box *box)
{
    return box->area.bottom - box->area.top == 1 || box->area.right - box->area.left == 1;
}

/* A triangle arrives line by line. In a tiled file, neighbouring lines are best moved at once. */
static bool continues(const tg_disk *disk, const tg_box *box)
{
    const tg_area *before = &box[-1].area, *area = &box->area;
    bool adjacent = area->top >= before->top && area->top <= before->top + 1;
    return disk->file.tiled && is_line(box) && is_line(box - 1) && adjacent;
}

/* Aims the rest at the boxes' part of a sheet, which may be nothing. */
static void enter_sheet(tg_disk *disk, int64_t sheet)
{
    tg_errand *rest = &disk->rest;
    int64_t width = disk->file.width, origin = sheet * width;
    tg_area bounds = {INT64_MAX, 0, width, 0};
    for (const tg_box *box = rest->box; box < rest->box + rest->boxes; box++) {
        tg_area part = {box->area.top, box->area.bottom, tg_max(box->area.left - origin, 0),
                        tg_min(box->area.right - origin, width)};
        bounds = part.left < part.right ? enclose(bounds, part) : bounds;
    }
    rest->sheet = sheet;
    rest->bounds = bounds;
    rest->first = bounds.bottom ? bounds.top * width + bounds.left : 0;
    rest->last = bounds.bottom ? (bounds.bottom - 1) * width + bounds.right : 0;
}

static void enter_boxes(tg_disk *disk, const tg_box *box)
{
    tg_area whole = box->area;
    size_t count = 1;
    for (; box + count < disk->box + disk->released && count < MOST_BUNDLED &&
           continues(disk, box + count);
         count++)
        whole = enclose(whole, box[count].area);
    disk->rest.box = box;
    disk->rest.boxes = count;
    disk->last_sheet = (whole.right - 1) / disk->file.width;
    enter_sheet(disk, whole.left / disk->file.width);
}

static bool find_work(tg_disk *disk)
{
    tg_errand *rest = &disk->rest;
    while (rest->first >= rest->last && !disk->log.error) {
        if (rest->boxes > 0 && rest->sheet < disk->last_sheet)
            enter_sheet(disk, rest->sheet + 1);
        else if (rest->box + rest->boxes < disk->box + disk->released)
            enter_boxes(disk, rest->box + rest->boxes);
        else
            return false;
    }
    return !disk->log.error;
}

/* It ends on a block of the file where it can, so that neighbouring writes share none. */
static tg_errand next_errand(const tg_disk *disk)
{
    const tg_disk_file *file = &disk->file;
    tg_errand errand = disk->rest;
    int64_t words = TG_ERRAND_BYTES / file->word_bytes,
            piece = errand.bounds.right - errand.bounds.left;
    int64_t last = errand.first + words -
                   tg_errand_offset(file, &errand, errand.first) % TG_DISK_BLOCK / file->word_bytes;
    if (tg_errand_goes_by_rows(file, &errand.bounds) && piece <= words)
        last = (errand.first / file->width + words / piece) * file->width;
    errand.last = tg_min(errand.last, last);
    return errand;
}

/* A write may rewrite its neighbours' bytes, so no two that touch run at once. */
static bool claim(tg_disk *disk, Hand *hand, const tg_errand *errand)
{
    int64_t block = disk->file.direct ? TG_DISK_BLOCK : 1;
    int64_t from = tg_errand_offset(&disk->file, errand, errand->first) / block;
    int64_t to = tg_ceil_div(tg_errand_offset(&disk->file, errand, errand->last), block);
    for (const Hand *other = disk->hand; other <= disk->hand + WORKERS; other++)
        if (other->from < to && from < other->to)
            return false;
    hand->from = from;
    hand->to = to;
    return true;
}

static void add_log(tg_disk_log *total, const tg_disk_log *part)
{
    total->bytes_read += part->bytes_read;
    total->bytes_written += part->bytes_written;
    if (!total->error) {
        total->error = part->error;
        total->error_writing = part->error_writing;
    }
}

/* Runs errands until none is left to start. The lock is held on entry and on return. */
static void run_errands(tg_disk *disk, Hand *hand)
{
    while (find_work(disk)) {
        tg_errand errand = next_errand(disk);
        if (errand.writing && !claim(disk, hand, &errand)) {
            pthread_cond_wait(&disk->finished, &disk->lock);
            continue;
        }
        disk->rest.first = errand.last;
        disk->running++;
        pthread_mutex_unlock(&disk->lock);
        tg_disk_log log = {0};
        tg_errand_run(&disk->file, &errand, hand->bounce, &log);
        pthread_mutex_lock(&disk->lock);
        add_log(&disk->log, &log);
        hand->from = hand->to = 0;
        disk->running--;
        pthread_cond_broadcast(&disk->finished);
    }
}

static void *work(void *argument)
{
    Hand *hand = argument;
    tg_disk *disk = hand->disk;
    pthread_mutex_lock(&disk->lock);
    for (run_errands(disk, hand); !disk->closing; run_errands(disk, hand))
        pthread_cond_wait(&disk->offered, &disk->lock);
    pthread_mutex_unlock(&disk->lock);
    return NULL;
}

/* With the lock held. Slow storage is worth a worker for any transfer. */
static void release(tg_disk *disk)
{
    bool slow = disk->file.direct || (disk->file.throttle && disk->file.throttle->bytes_per_second);
    disk->released = disk->count;
    if (disk->unshared_bytes >= (slow ? TG_DISK_BLOCK : LEAST_SHARED_BYTES)) {
        disk->unshared_bytes = 0;
        pthread_cond_broadcast(&disk->offered);
    }
}

static int wait_for_all(void *user)
{
    tg_disk *disk = user;
    pthread_mutex_lock(&disk->lock);
    release(disk);
    run_errands(disk, disk->hand);
    while (disk->running > 0)
        pthread_cond_wait(&disk->finished, &disk->lock);
    disk->count = disk->released = 0;
    disk->unshared_bytes = 0;
    disk->rest = (tg_errand){.box = disk->box};
    int error = disk->log.error;
    pthread_mutex_unlock(&disk->lock);
    return error;
}

/* A failure shows when the transfers are waited for. */
static int submit(tg_disk *disk, const tg_tile *tile, bool writing, tg_area area, bool by_columns)
{
    if (disk->count == MOST_BOXES && wait_for_all(disk) != 0)
        return -1;
    int64_t stride = (int64_t)tile->stride;
    pthread_mutex_lock(&disk->lock);
    tg_box *box = &disk->box[disk->count++];
    *box = (tg_box){area, tile->data, by_columns ? 1 : stride, by_columns ? stride : 1};
    disk->rest.writing = writing;
    disk->unshared_bytes += (int64_t)(tile->lines * tile->length * tile->word_bytes);
    if (!disk->file.tiled || !is_line(box))
        release(disk);
    pthread_mutex_unlock(&disk->lock);
    return 0;
}

static int submit_tile(tg_disk *disk, const tg_tile *tile, bool writing, bool by_columns)
{
    int64_t line = (int64_t)tile->line, line_end = line + (int64_t)tile->lines;
    int64_t position = (int64_t)tile->position, end = position + (int64_t)tile->length;
    if (line == line_end || position == end)
        return 0;
    tg_area area = by_columns ? (tg_area){position, end, line, line_end}
                              : (tg_area){line, line_end, position, end};
    return submit(disk, tile, writing, area, by_columns);
}

static int read_tile(void *disk, const tg_tile *tile)
{
    return submit_tile(disk, tile, false, ((tg_disk *)disk)->file.transposed);
}

static int write_tile(void *disk, const tg_tile *tile)
{
    return submit_tile(disk, tile, true, ((tg_disk *)disk)->file.transposed);
}

int tg_disk_read_mirrored(tg_disk *disk, const tg_tile *tile)
{
    return submit_tile(disk, tile, false, !disk->file.transposed);
}

tg_store tg_disk_store(tg_disk *disk)
{
    return (tg_store){.read = read_tile, .write = write_tile, .wait = wait_for_all, .user = disk};
}

/* Without workers, whoever waits does it all. */
static void start_workers(tg_disk *disk)
{
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, TG_ERRAND_BYTES);
    for (Hand *hand = disk->hand + 1;
         disk->workers < WORKERS && pthread_create(&hand->thread, &small, work, hand) == 0; hand++)
        disk->workers++;
    pthread_attr_destroy(&small);
}

tg_disk *tg_disk_open(const tg_disk_file *file)
{
    tg_disk *disk = calloc(1, sizeof *disk);
    char *bounces = aligned_alloc(TG_DISK_BLOCK, (size_t)(WORKERS + 1) * TG_BOUNCE_BYTES);
    if (!disk || !bounces) {
        free(disk);
        free(bounces);
        return NULL;
    }
    disk->file = *file;
    disk->rest.box = disk->box;
    pthread_mutex_init(&disk->lock, NULL);
    pthread_cond_init(&disk->offered, NULL);
    pthread_cond_init(&disk->finished, NULL);
    for (size_t i = 0; i <= WORKERS; i++)
        disk->hand[i] = (Hand){.disk = disk, .bounce = bounces + i * TG_BOUNCE_BYTES};
    start_workers(disk);
    return disk;
}

void tg_disk_close(tg_disk *disk, tg_disk_log *log)
{
    wait_for_all(disk);
    pthread_mutex_lock(&disk->lock);
    disk->closing = true;
    pthread_cond_broadcast(&disk->offered);
    pthread_mutex_unlock(&disk->lock);
    for (int i = 1; i <= disk->workers; i++)
        pthread_join(disk->hand[i].thread, NULL);
    add_log(log, &disk->log);
    pthread_cond_destroy(&disk->offered);
    pthread_cond_destroy(&disk->finished);
    pthread_mutex_destroy(&disk->lock);
    free(disk->hand[0].bounce);
    free(disk);
}
