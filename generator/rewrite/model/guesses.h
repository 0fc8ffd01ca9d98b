/* The value that a size is likely to have. Any may prove wrong, so the guard checks each. */
#ifndef REWRITE_MODEL_GUESSES_H
#define REWRITE_MODEL_GUESSES_H

#include "rewrite/read/tree.h"

typedef enum { GUESS_NONE, GUESS_LIKELY, GUESS_CERTAIN } Guess;

/* From a constant that reaches it, or the declared extent of an array that its loop runs over. With
 * no guess, the value is a large one if the size bounds a loop, and else `otherwise`. */
Guess size_guess(const Tree *tree, const Node *size, int64_t otherwise, int64_t *value);

#endif
