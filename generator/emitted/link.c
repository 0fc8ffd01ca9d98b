#include "emitted/link.h"

#include "base/memory.h"
#include "emitted/child.h"
#include "emitted/fenced.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int peer; /* or -1, once it is delivered */
    size_t bytes;
    const void *data;     /* of a send */
    void *room, *earlier; /* of a receive, with a copy of what the room held */
} LocalMessage;

typedef struct LocalNetwork LocalNetwork;

typedef struct {
    tg_link link;
    LocalNetwork *network;
    pthread_t thread;
    LocalMessage *send, *receive;
    size_t sends, receives;
    int status;
    double pivot;
    bool has_returned;
    LinkBytes moved;
} LocalRank;

struct LocalNetwork {
    LocalRank *rank;
    int ranks;
    pthread_barrier_t barrier;
    void (*work)(void *context, tg_link *link);
    void *context;
};

static LocalRank *rank_with_peer(tg_link *link, int peer)
{
    if (peer < 0 || peer >= link->ranks)
        child_reject("rank %d has a message for rank %d, of %d", link->rank, peer, link->ranks);
    return (LocalRank *)link;
}

static void begin_send(tg_link *link, const void *data, size_t bytes, int to)
{
    LocalRank *rank = rank_with_peer(link, to);
    APPEND(rank->send, rank->sends, ((LocalMessage){.peer = to, .bytes = bytes, .data = data}));
}

static void begin_receive(tg_link *link, void *data, size_t bytes, int from)
{
    LocalRank *rank = rank_with_peer(link, from);
    void *earlier = memcpy(allocate(bytes + 1, 1), data, bytes);
    memset(data, NAN_BYTE, bytes);
    APPEND(rank->receive, rank->receives,
           ((LocalMessage){.peer = from, .bytes = bytes, .room = data, .earlier = earlier}));
}

static LocalMessage *first_receive(const LocalRank *rank, int from)
{
    for (size_t i = 0; i < rank->receives; i++)
        if (rank->receive[i].peer == from)
            return &rank->receive[i];
    child_reject("rank %d sent a message that rank %d does not receive", from, rank->link.rank);
}

/* A short message leaves the rest of its room as it was. */
static void deliver(LocalRank *from, const LocalMessage *send)
{
    LocalRank *to = &from->network->rank[send->peer];
    LocalMessage *receive = first_receive(to, from->link.rank);
    if (send->bytes > receive->bytes)
        child_reject("rank %d sent %zu bytes to rank %d, which has room for %zu", from->link.rank,
                     send->bytes, send->peer, receive->bytes);
    memcpy(receive->room, receive->earlier, receive->bytes);
    memmove(receive->room, send->data, send->bytes);
    receive->peer = -1;
    from->moved.sent += send->bytes;
    to->moved.received += send->bytes;
}

static void forget_messages(LocalRank *rank)
{
    for (size_t i = 0; i < rank->receives; i++) {
        if (rank->receive[i].peer >= 0)
            child_reject("rank %d waits for a message that rank %d does not send", rank->link.rank,
                         rank->receive[i].peer);
        free(rank->receive[i].earlier);
    }
    free(rank->send);
    free(rank->receive);
    rank->send = rank->receive = NULL;
    rank->sends = rank->receives = 0;
}

/* An error comes before a pivot. */
static void share_status(const LocalNetwork *network)
{
    LocalRank worst = {0};
    for (int r = 0; r < network->ranks; r++)
        if (network->rank[r].status < 0 || worst.status == 0)
            worst = network->rank[r];
    for (int r = 0; r < network->ranks; r++) {
        network->rank[r].status = worst.status;
        network->rank[r].pivot = worst.pivot;
    }
}

static void complete_messages(const LocalNetwork *network)
{
    for (int r = 0; r < network->ranks; r++) {
        LocalRank *rank = &network->rank[r];
        if (rank->has_returned != network->rank[0].has_returned)
            child_reject("of ranks 0 and %d, one returned while the other waits for it", r);
        if (rank->has_returned && rank->sends + rank->receives > 0)
            child_reject("rank %d returned with a message on its way", r);
        for (size_t i = 0; i < rank->sends; i++)
            deliver(rank, &rank->send[i]);
    }
    for (int r = 0; r < network->ranks; r++)
        forget_messages(&network->rank[r]);
}

/* The first rank does the work of all, while the others wait. */
static void meet(LocalRank *rank)
{
    pthread_barrier_wait(&rank->network->barrier);
    if (rank->link.rank == 0) {
        complete_messages(rank->network);
        share_status(rank->network);
    }
    pthread_barrier_wait(&rank->network->barrier);
}

static int agree(tg_link *link, int status, double *pivot)
{
    LocalRank *rank = (LocalRank *)link;
    rank->status = status;
    rank->pivot = *pivot;
    meet(rank);
    if (rank->status > 0)
        *pivot = rank->pivot;
    return rank->status;
}

static void complete(tg_link *link)
{
    agree(link, 0, &(double){0});
}

static void *run_rank(void *argument)
{
    LocalRank *rank = argument;
    rank->network->work(rank->network->context, &rank->link);
    rank->has_returned = true;
    meet(rank);
    return NULL;
}

void link_run_ranks(int ranks, void (*work)(void *context, tg_link *link), void *context,
                    LinkBytes moved[])
{
    LocalRank *rank = allocate((size_t)ranks, sizeof *rank);
    LocalNetwork network = {.rank = rank, .ranks = ranks, .work = work, .context = context};
    pthread_barrier_init(&network.barrier, NULL, (unsigned)ranks);
    for (int r = 0; r < ranks; r++) {
        rank[r].link = (tg_link){r, ranks, begin_send, begin_receive, complete, agree};
        rank[r].network = &network;
        if (pthread_create(&rank[r].thread, NULL, run_rank, &rank[r]) != 0)
            die("cannot start a thread for each of %d ranks", ranks);
    }
    for (int r = 0; r < ranks; r++) {
        pthread_join(rank[r].thread, NULL);
        moved[r] = rank[r].moved;
    }
    pthread_barrier_destroy(&network.barrier);
    free(rank);
}
