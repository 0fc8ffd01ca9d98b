/* The words of a program to start. No shell ever sees them. */
#ifndef BASE_PROCESS_H
#define BASE_PROCESS_H

#include <stddef.h>
#include <sys/types.h>

typedef struct {
    char **word; /* ends with null */
    size_t count;
} Words;

/* Takes `word`. */
void words_add(Words *words, char *word);

/* Adds those that blanks part. */
void words_split(Words *words, const char *line);

void words_free(Words *words);

/* A variable's value, unless it is unset or blank. */
const char *variable_or(const char *variable, const char *otherwise);

/* Waits for the child, and gives its exit status; or -1, if a signal ended it. */
int child_wait(pid_t child);

#endif
