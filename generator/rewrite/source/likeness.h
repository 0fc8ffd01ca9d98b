/* Whether loops look like a kernel's, which is all that a survey knows of one that it cannot read.
 */
#ifndef REWRITE_SOURCE_LIKENESS_H
#define REWRITE_SOURCE_LIKENESS_H

#include "rewrite/source/unit.h"

enum { KERNEL_DEPTH = 3 };

/* The most loops around a product of two real numbers that are no literals, with the loops of the
 * file's own functions that it calls, unless those are as deep as a kernel themselves. It is -1 if
 * there is no such product. */
int depth_of_products(const Unit *unit, CXCursor statement);

#endif
