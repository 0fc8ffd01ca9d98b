/* Transfers wait in a list. Workers, and whoever waits for them, cut requests off its front. */
#include "tg_disk.h"

#include "tg_kernel.h"
#include "tg_request.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* A device wants many requests at once. The page cache only wants the cores. */
enum { WORKERS = 8, CACHED_WORKERS = 4 };

enum { MOST_TRANSFERS = 4096, MOST_MERGED = 128, MOST_SETTLED = 64 };

/* Waking a worker takes as long as moving this much, so less is left to whoever waits. */
enum { LEAST_SHARED_BYTES = 128 << 10 };

/* So much at once is a resident block, for which the other threads only wait. */
enum { LEAST_BLOCK_BYTES = 4 << 20 };

/* More than a chunk of a copy, which keeps the device busy by itself. */
enum { LEAST_SYNCED_BYTES = 64 << 20 };

typedef struct {
    tg_disk *disk;
    pthread_t thread;
    tg_bounce bounce;
    int64_t from, to; /* the bytes that it is writing */
} DiskWorker;

struct tg_disk {
    tg_disk_file file;
    pthread_mutex_t lock;
    pthread_cond_t offered, finished;
    tg_transfer transfer[MOST_TRANSFERS];
    size_t count, released; /* single lines are held back, to be merged with those that follow */
    int64_t unshared_bytes;
    tg_area asked; /* encloses the transfers since the last wait */
    int64_t asked_bytes;
    tg_request rest; /* what is left of the transfers at the front, within one sheet */
    int64_t last_sheet;
    int running, workers;
    bool closing;
    bool cached;                   /* whether the last transfers went without the device */
    long blocks_read;              /* from any device, by the whole process, when they ended */
    tg_area settled[MOST_SETTLED]; /* rows whose writeback is yet to be started */
    size_t settling;
    tg_disk_log log;
    DiskWorker worker[WORKERS + 1]; /* the first is the caller's */
};

static tg_area enclose(tg_area a, tg_area b)
{
    return (tg_area){tg_min(a.top, b.top), tg_max(a.bottom, b.bottom), tg_min(a.left, b.left),
                     tg_max(a.right, b.right)};
}

static bool is_line(const tg_transfer *transfer)
{
    return transfer->area.bottom - transfer->area.top == 1 ||
           transfer->area.right - transfer->area.left == 1;
}

/* A triangle arrives line by line. In a tiled file, neighbouring lines are best moved at once. */
static bool continues(const tg_disk *disk, const tg_transfer *transfer)
{
    const tg_area *before = &transfer[-1].area, *area = &transfer->area;
    bool adjacent = area->top >= before->top && area->top <= before->top + 1;
    return disk->file.tiled && is_line(transfer) && is_line(transfer - 1) && adjacent;
}

/* Sets `rest` to the part of its transfers that lies in the sheet, which may be nothing. */
static void enter_sheet(tg_disk *disk, int64_t sheet)
{
    tg_request *rest = &disk->rest;
    int64_t width = disk->file.width, origin = sheet * width;
    tg_area bounds = {INT64_MAX, 0, width, 0};
    for (const tg_transfer *transfer = rest->transfer; transfer < rest->transfer + rest->transfers;
         transfer++) {
        tg_area part = {transfer->area.top, transfer->area.bottom,
                        tg_max(transfer->area.left - origin, 0),
                        tg_min(transfer->area.right - origin, width)};
        bounds = part.left < part.right ? enclose(bounds, part) : bounds;
    }
    rest->sheet = sheet;
    rest->bounds = bounds;
    rest->first = bounds.bottom ? bounds.top * width + bounds.left : 0;
    rest->last = bounds.bottom ? (bounds.bottom - 1) * width + bounds.right : 0;
}

static void enter_transfers(tg_disk *disk, const tg_transfer *transfer)
{
    tg_area whole = transfer->area;
    size_t count = 1;
    for (; transfer + count < disk->transfer + disk->released && count < MOST_MERGED &&
           continues(disk, transfer + count);
         count++)
        whole = enclose(whole, transfer[count].area);
    disk->rest.transfer = transfer;
    disk->rest.transfers = count;
    disk->last_sheet = (whole.right - 1) / disk->file.width;
    enter_sheet(disk, whole.left / disk->file.width);
}

static bool find_work(tg_disk *disk)
{
    tg_request *rest = &disk->rest;
    while (rest->first >= rest->last && !disk->log.error) {
        if (rest->transfers > 0 && rest->sheet < disk->last_sheet)
            enter_sheet(disk, rest->sheet + 1);
        else if (rest->transfer + rest->transfers < disk->transfer + disk->released)
            enter_transfers(disk, rest->transfer + rest->transfers);
        else
            return false;
    }
    return !disk->log.error;
}

/* A request ends on a block of the file where it can, so that neighbouring writes share none. */
static tg_request next_request(const tg_disk *disk)
{
    const tg_disk_file *file = &disk->file;
    tg_request request = disk->rest;
    int64_t words = TG_REQUEST_BYTES / file->word_bytes,
            piece = request.bounds.right - request.bounds.left;
    int64_t last =
        request.first + words -
        tg_request_offset(file, &request, request.first) % TG_DISK_BLOCK / file->word_bytes;
    if (tg_request_goes_by_rows(file, &request.bounds) && piece <= words)
        last = (request.first / file->width + words / piece) * file->width;
    request.last = tg_min(request.last, last);
    return request;
}

/* A write may rewrite its neighbours' bytes, so no two that touch run at once. */
static bool claim(tg_disk *disk, DiskWorker *worker, const tg_request *request)
{
    int64_t block = disk->file.direct ? TG_DISK_BLOCK : 1;
    int64_t from = tg_request_offset(&disk->file, request, request->first) / block;
    int64_t to = tg_ceil_div(tg_request_offset(&disk->file, request, request->last), block);
    for (const DiskWorker *other = disk->worker; other <= disk->worker + WORKERS; other++)
        if (other->from < to && from < other->to)
            return false;
    worker->from = from;
    worker->to = to;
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

/* Runs requests until none is left to start. The lock is held on entry and on return. */
static void run_requests(tg_disk *disk, DiskWorker *worker)
{
    while (find_work(disk)) {
        tg_request request = next_request(disk);
        if (request.writing && !claim(disk, worker, &request)) {
            pthread_cond_wait(&disk->finished, &disk->lock);
            continue;
        }
        disk->rest.first = request.last;
        disk->running++;
        pthread_mutex_unlock(&disk->lock);
        tg_disk_log log = {0};
        tg_request_run(&disk->file, &request, &worker->bounce, &log);
        pthread_mutex_lock(&disk->lock);
        add_log(&disk->log, &log);
        worker->from = worker->to = 0;
        disk->running--;
        pthread_cond_broadcast(&disk->finished);
    }
}

/* The lock is held on entry and on return. After many rows it also syncs, which empties the
 * device's own cache while the arithmetic goes on. A file reports each failure to one sync only. */
static void start_writeback(tg_disk *disk)
{
    const tg_disk_file *file = &disk->file;
    const tg_area rows = disk->settled[--disk->settling];
    const int64_t row_bytes = file->width * file->word_bytes,
                  bytes = (rows.bottom - rows.top) * row_bytes;
    pthread_mutex_unlock(&disk->lock);
    (void)sync_file_range(file->descriptor, file->offset + rows.top * row_bytes, bytes,
                          SYNC_FILE_RANGE_WRITE);
    const int error = bytes >= LEAST_SYNCED_BYTES && fdatasync(file->descriptor) != 0 ? errno : 0;
    pthread_mutex_lock(&disk->lock);
    if (error != 0 && error != EINTR && error != EINVAL)
        add_log(&disk->log, &(tg_disk_log){.error = error, .error_writing = true});
}

static void *work(void *argument)
{
    DiskWorker *worker = argument;
    tg_disk *disk = worker->disk;
    pthread_mutex_lock(&disk->lock);
    for (run_requests(disk, worker); !disk->closing; run_requests(disk, worker)) {
        if (disk->settling > 0)
            start_writeback(disk);
        else
            pthread_cond_wait(&disk->offered, &disk->lock);
    }
    pthread_mutex_unlock(&disk->lock);
    return NULL;
}

/* Offers the waiting transfers to the workers. The lock must be held. Slow storage is worth waking
 * a worker for any transfer. */
static void release(tg_disk *disk)
{
    bool slow = disk->file.direct || (disk->file.throttle && disk->file.throttle->bytes_per_second);
    disk->released = disk->count;
    if (disk->cached && !slow && (disk->rest.writing || disk->asked_bytes < LEAST_BLOCK_BYTES)) {
        run_requests(disk, disk->worker);
    } else if (disk->unshared_bytes >= (slow ? TG_DISK_BLOCK : LEAST_SHARED_BYTES)) {
        disk->unshared_bytes = 0;
        /* A limit on the rate leaves no work for a second worker. */
        (slow && !disk->file.direct ? pthread_cond_signal : pthread_cond_broadcast)(&disk->offered);
    }
}

static void watch_device(tg_disk *disk)
{
    struct rusage usage;
    if (!disk->file.crowded || disk->count == 0 || getrusage(RUSAGE_SELF, &usage) != 0)
        return;
    disk->cached = usage.ru_inblock == disk->blocks_read;
    disk->blocks_read = usage.ru_inblock;
}

/* The lock must be held. Rows that find the list full are left to the sync. */
static void settle(tg_disk *disk, int64_t top, int64_t bottom)
{
    if (!disk->file.durable || disk->file.direct || top >= bottom || disk->settling == MOST_SETTLED)
        return;
    disk->settled[disk->settling++] = (tg_area){.top = top, .bottom = bottom};
    pthread_cond_signal(&disk->offered);
}

static int wait_for_all(void *user)
{
    tg_disk *disk = user;
    pthread_mutex_lock(&disk->lock);
    release(disk);
    run_requests(disk, disk->worker);
    while (disk->running > 0)
        pthread_cond_wait(&disk->finished, &disk->lock);
    watch_device(disk);
    disk->count = disk->released = 0;
    if (disk->file.final && disk->rest.writing && disk->asked_bytes >= TG_DISK_LARGE_BYTES)
        settle(disk, disk->asked.top, disk->asked.bottom);
    disk->unshared_bytes = disk->asked_bytes = 0;
    disk->rest = (tg_request){.transfer = disk->transfer};
    int error = disk->log.error;
    pthread_mutex_unlock(&disk->lock);
    return error;
}

/* A failure shows when the transfers are waited for. All that are in flight go one way. */
static int submit(tg_disk *disk, const tg_tile *tile, bool writing, tg_area area, bool by_columns)
{
    bool turns = disk->count > 0 && disk->rest.writing != writing;
    if ((turns || disk->count == MOST_TRANSFERS) && wait_for_all(disk) != 0)
        return -1;
    int64_t stride = (int64_t)tile->stride;
    pthread_mutex_lock(&disk->lock);
    tg_transfer *transfer = &disk->transfer[disk->count++];
    *transfer = (tg_transfer){area, tile->data, by_columns ? 1 : stride, by_columns ? stride : 1};
    disk->rest.writing = writing;
    const int64_t bytes = (int64_t)(tile->lines * tile->length * tile->word_bytes);
    disk->unshared_bytes += bytes;
    disk->asked = disk->asked_bytes ? enclose(disk->asked, area) : area;
    disk->asked_bytes += bytes;
    if (!disk->file.tiled || !is_line(transfer))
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

void tg_disk_settle(tg_disk *disk, int64_t top, int64_t bottom)
{
    pthread_mutex_lock(&disk->lock);
    settle(disk, top, bottom);
    pthread_mutex_unlock(&disk->lock);
}

const tg_disk_file *tg_disk_file_of(const tg_disk *disk)
{
    return &disk->file;
}

tg_store tg_disk_store(tg_disk *disk)
{
    return (tg_store){.read = read_tile, .write = write_tile, .wait = wait_for_all, .user = disk};
}

/* Without workers, whoever waits does it all. */
static void start_workers(tg_disk *disk)
{
    const int wanted = disk->file.direct ? WORKERS : CACHED_WORKERS;
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, TG_REQUEST_BYTES);
    for (DiskWorker *worker = disk->worker + 1;
         disk->workers < wanted && pthread_create(&worker->thread, &small, work, worker) == 0;
         worker++)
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
    disk->rest.transfer = disk->transfer;
    pthread_mutex_init(&disk->lock, NULL);
    pthread_cond_init(&disk->offered, NULL);
    pthread_cond_init(&disk->finished, NULL);
    for (size_t i = 0; i <= WORKERS; i++)
        disk->worker[i] = (DiskWorker){.disk = disk, .bounce.data = bounces + i * TG_BOUNCE_BYTES};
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
        pthread_join(disk->worker[i].thread, NULL);
    add_log(log, &disk->log);
    pthread_cond_destroy(&disk->offered);
    pthread_cond_destroy(&disk->finished);
    pthread_mutex_destroy(&disk->lock);
    free(disk->worker[0].bounce.data);
    free(disk);
}
