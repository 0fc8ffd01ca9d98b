/* The condition under which the compiler selects the same lines of a function as Clang did. */
#ifndef REWRITE_GUARD_CONDITIONALS_H
#define REWRITE_GUARD_CONDITIONALS_H

#include "rewrite/refusal.h"
#include "rewrite/source/tokens.h"

/* Adds nothing if the function has no code under a conditional. */
bool guard_conditionals(const Tokens *tokens, SourceRange function, Text *guard, Refusal *refusal);

#endif
