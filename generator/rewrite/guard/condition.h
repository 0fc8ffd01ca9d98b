/* The text of a guard: conditions, each of which is evaluated only if those before it hold. */
#ifndef REWRITE_GUARD_CONDITION_H
#define REWRITE_GUARD_CONDITION_H

#include "base/text.h"

/* Stands for the prefix of the kernel's names, which is chosen later. */
#define PREFIX_MARK "\002"

/* Adds a condition with `&&` and a newline after it, unless the guard already has it. */
PRINTF_LIKE(2) void condition_add(Text *guard, const char *format, ...);

#endif
