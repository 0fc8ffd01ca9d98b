/* One team, which is kept from call to call. OMP_NUM_THREADS gives its size, and otherwise the
 * processors that the process may use do. */
#ifndef TG_LIBRARY_THREADS_H
#define TG_LIBRARY_THREADS_H

#include "tg_store.h"

int tg_threads_wanted(void);

/* Gives the call the team, or one thread if another call has the team. Returns the call. */
tg_call *tg_threads_borrow(tg_call *call);

/* Must follow, on the same thread. Returns `status`. */
int tg_threads_return(tg_call *call, int status);

#endif
