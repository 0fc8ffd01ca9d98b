#include "report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The library defines neither, since that would take them over for every other routine too. */
__attribute__((weak, visibility("default"))) void xerbla_(const char *routine, const int *position,
                                                          size_t length);
__attribute__((weak, visibility("default"))) void cblas_xerbla(int position, const char *routine,
                                                               const char *format, ...);

static void print_argument(const char *routine, int position)
{
    fprintf(stderr, "trigen: argument %d of %s is not valid, so it did nothing\n", position,
            routine);
}

/* Fortran's names are padded to six letters. */
void report_argument(const char *routine, int position)
{
    char padded[8];
    snprintf(padded, sizeof padded, "%-6s", routine);
    if (xerbla_)
        xerbla_(padded, &position, strlen(padded));
    else
        print_argument(routine, position);
}

void report_cblas_argument(const char *routine, int position)
{
    if (cblas_xerbla)
        cblas_xerbla(position, routine, "");
    else
        print_argument(routine, position);
}

int run_or_abort(tg_routine *routine, const tg_operands *operands, const char *name)
{
    const int status = routine(operands);
    if (status >= 0)
        return status;
    fprintf(stderr, "trigen: %s failed: %s\n", name, tg_status_text(status));
    abort();
}
