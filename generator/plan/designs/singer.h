/* Singer's theorem: the points of the projective plane over GF(r) can be numbered mod r² + r + 1
 * so that every line is a shift of one. A whole plane is then r + 1 numbers. */
#ifndef PLAN_DESIGNS_SINGER_H
#define PLAN_DESIGNS_SINGER_H

#include <stdint.h>

/* Finding a line takes time and memory in proportion to r². */
enum { LARGEST_PLANE = 2048 };

/* The lines found so far, by order. Zero has none. */
typedef struct {
    int32_t *line[LARGEST_PLANE + 1];
} Planes;

/* The r + 1 points of a line, rising from 0, for a prime power r. `planes` owns them. */
const int32_t *planes_line(Planes *planes, int64_t r);
void planes_free(Planes *planes);

#endif
