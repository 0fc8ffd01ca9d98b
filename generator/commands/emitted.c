#include "commands/emitted.h"

#include "emitted/emitted.h"

#include <stdio.h>

bool command_verify_emitted(const Plan *plan, Error *error)
{
    Text report = {0};
    fflush(stdout);
    bool ok = emitted_check(plan, &report, error);
    fputs(text_string(&report), stdout);
    text_free(&report);
    return ok;
}
