#include "rewrite/refusal.h"

#include <stdarg.h>
#include <stdio.h>

void refusal_set(Refusal *refusal, unsigned line, const char *format, ...)
{
    if (is_refused(refusal))
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(refusal->reason, sizeof refusal->reason, format, arguments);
    va_end(arguments);
    refusal->line = line;
}
