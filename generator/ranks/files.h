/* A file of the kernel's, as one rank has it open. Plain files go through MPI-IO. One that is
 * decoded is only read, and each rank does that by itself. */
#ifndef RANKS_FILES_H
#define RANKS_FILES_H

#include "ranks/call.h"
#include "tg_mpi_file.h"

/* It must not move. Zero is closed. */
typedef struct {
    RankReport *report;
    int index;
    bool is_shared;
    tg_mpi_file shared;
    tg_store plain;      /* of the shared file */
    int nowhere, errors; /* what stderr is while a tile moves, and otherwise */
    Matrix matrix, source, statistics;
    FileAccess access;
    tg_disk *disk; /* of a decoded file */
} RankFile;

/* All ranks call these together. They put any fault in the report, and tell whether no rank has
 * one. */
bool ranks_are_sound(const RankReport *report);
bool rank_file_open(const RankCall *request, int index, RankFile *file, RankReport *report);

/* Empty if the file is not used. */
tg_store rank_file_store(RankFile *file);

void rank_file_close(RankFile *file, bool syncs);

/* Keeps the first fault. */
void rank_report_error(RankReport *report, const Error *error);

#endif
