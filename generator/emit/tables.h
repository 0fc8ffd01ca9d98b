/* The parts of a plan that the generated code holds as data. */
#ifndef EMIT_TABLES_H
#define EMIT_TABLES_H

#include "emit/template.h"
#include "plan/plan.h"

void bind_designs(Bindings *bindings, const Plan *plan);

/* For a plan with ranks. */
void bind_distribution(Bindings *bindings, const Plan *plan);

/* Adds an item to an initialiser, and starts a new line where it would not fit. Takes `item`. */
void table_add(Text *text, int depth, char *item);

/* Takes the text. An empty table leaves its key unbound. */
void bind_table(Bindings *bindings, const char *key, Text *table);

#endif
