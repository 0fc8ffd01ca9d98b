/* Fits a line to three weighted points. Every number on the way is exact. */
#include "factor.h"
#include "invert.h"
#include "normal_matrix.h"
#include "solve.h"

int main(void)
{
    /* The normal matrix is [4 4; 4 8], and its factor [2 0; 2 2]. */
    const double a[] = {1, 0, 1, 2, 1, 2}, w[] = {2, 0.5, 1.5};
    double l[4] = {0}, x[] = {16, 28};
    if (normal_matrix(1, a, 2, w, 0, l, 2, 0) != 0)
        return 1;
    if (factor(l, 2, 0) != 0 || solve(l, 2, x, 1, 0) != 0 || invert(l, 2, 0) != 0)
        return 2;
    return x[0] == 1 && x[1] == 3 && l[0] == 0.5 && l[2] == -0.25 && l[3] == 0.25 ? 0 : 3;
}
