/* An undo log: a store that first saves whatever it is about to overwrite. So a matrix that a
 * kernel works on in place can be put back as it was at the last checkpoint. */
#ifndef RUN_UNDO_H
#define RUN_UNDO_H

#include "run/matrix.h"

typedef struct {
    tg_store plain;
    int descriptor; /* of the log */
    int64_t size;
    FileAccess *access;
    tg_tile *pending; /* writes that wait for the log to reach the disk */
    size_t count;
    int error; /* errno, if the log has failed */
} UndoLog;

/* Leave the other fields zero. The log must outlive the store. */
tg_store undo_store(UndoLog *log);

/* Writes back all that the log holds, from the latest to the earliest, and cuts off any last record
 * that is not whole. The log stays good, so this can be interrupted. False if it or the store
 * fails. */
bool undo_roll_back(UndoLog *log);

#endif
