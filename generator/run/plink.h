/* Opens PLINK's and GCTA's matrices, with the lists that go with them. Each takes an input whose
 * format is known. */
#ifndef RUN_PLINK_H
#define RUN_PLINK_H

#include "run/input.h"

bool plink_open_genotypes(Input *input, Error *error);
bool plink_open_text(Input *input, Error *error);

/* A .rel.bin that the hints describe as plain raw binary is left unopened, with FORMAT_RAW. */
bool plink_open_binary(Input *input, const Hints *hints, Error *error);

/* Gives a square .rel, which is a table, any list beside it that fits. */
void plink_name_square(Input *input);

/* For an input that is taken as triangular. A packed one does not show whether it is. */
bool plink_check_factor(const Input *input, bool is_upper, Error *error);

void plink_close(Input *input);

#endif
