/* The best coverings that the search has found, by rising capacity and loads. */
#ifndef PLAN_DESIGNS_CATALOGUE_H
#define PLAN_DESIGNS_CATALOGUE_H

#include "plan/design.h"
#include "plan/step.h"
#include "problem/covering.h"

/* The entries whose tiles have been placed so far. Zero has none. */
typedef struct {
    BlockList *list;
    Design *design;
} Catalogue;

size_t catalogue_size(void);

/* The first entry of at least that capacity, or the size if there is none. */
size_t catalogue_find(double capacity);

double catalogue_loads(size_t index);
void catalogue_covering(size_t index, Covering *covering);

/* It serves any number of rows, and lasts as long as both the catalogue and the pool. */
Design catalogue_design(Catalogue *catalogue, size_t index, StepPool *pool);

void catalogue_free(Catalogue *catalogue);

#endif
