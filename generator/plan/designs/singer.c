/* A linear recurrence of three terms steps through the points of the plane. If it visits them all
 * before it returns, the steps at which its first term is zero form a line. */
#include "plan/designs/singer.h"

#include "base/memory.h"
#include "plan/designs/field.h"

#include <stdlib.h>

/* GF(r) by logarithms, in which x^n is n and zero is -1. */
typedef struct {
    int period;
    int *successor; /* x^n + 1 */
} Logarithms;

static Logarithms logarithms_create(int64_t r)
{
    FiniteField field = field_create(r);
    int *logarithm = allocate((size_t)r, sizeof(int)),
        *successor = allocate((size_t)r, sizeof(int));
    logarithm[0] = -1;
    for (int64_t n = 0, power = 1; n < r - 1; n++, power = field_times_x(&field, power))
        logarithm[power] = (int)n;
    for (int64_t element = 1; element < r; element++)
        successor[logarithm[element]] = logarithm[field_add(&field, element, 1, 1)];
    free(logarithm);
    return (Logarithms){(int)r - 1, successor};
}

static int times(const Logarithms *field, int a, int b)
{
    if (a < 0 || b < 0)
        return -1;
    return a + b >= field->period ? a + b - field->period : a + b;
}

static int plus(const Logarithms *field, int a, int b)
{
    if (a < 0 || b < 0)
        return a < 0 ? b : a;
    return times(field, a, field->successor[b >= a ? b - a : b - a + field->period]);
}

static bool trace_line(const Logarithms *field, const int coefficient[3], int32_t *line)
{
    int64_t r = field->period + 1, points = r * r + r + 1, count = 0;
    int first = -1, second = -1, third = 0;
    for (int64_t step = 0; step < points; step++) {
        if (first < 0 && (count > r || (step > 0 && second < 0)))
            return false;
        if (first < 0)
            line[count++] = (int32_t)step;
        int next =
            plus(field, times(field, coefficient[0], first), times(field, coefficient[1], second));
        first = second;
        second = third;
        third = plus(field, next, times(field, coefficient[2], third));
    }
    return first < 0 && second < 0 && count == r + 1;
}

static int32_t *find_line(int64_t r)
{
    Logarithms field = logarithms_create(r);
    int32_t *line = allocate((size_t)r + 1, sizeof *line);
    /* About one in five succeeds. Neighbouring recurrences can fail together, so these are spread.
     */
    for (uint64_t state = 1;;) {
        int coefficient[3];
        for (int i = 0; i < 3; i++) {
            state = state * UINT64_C(6364136223846793005) + 1;
            coefficient[i] = (int)((state >> 33) % (uint64_t)r) - 1;
        }
        if (coefficient[0] >= 0 && trace_line(&field, coefficient, line))
            break;
    }
    free(field.successor);
    return line;
}

const int32_t *planes_line(Planes *planes, int64_t r)
{
    if (!planes->line[r])
        planes->line[r] = find_line(r);
    return planes->line[r];
}

void planes_free(Planes *planes)
{
    for (size_t r = 0; r < COUNT_OF(planes->line); r++)
        free(planes->line[r]);
}
