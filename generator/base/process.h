/* The words of a program to start. No shell ever sees them. */
#ifndef BASE_PROCESS_H
#define BASE_PROCESS_H

#include <stddef.h>
#include <sys/types.h>

typedef struct {
    char **word; /* ends with null */
    size_t count;
} Words;

/* Appends `word`, and takes ownership of it. */
void words_add(Words *words, char *word);

/* Splits the text at blanks, and appends each word. */
void words_split(Words *words, const char *line);

void words_free(Words *words);

/* Returns an environment variable's value, or the default if it is unset or blank. */
const char *variable_or(const char *variable, const char *otherwise);

/* Waits for the child, and gives its exit status; or -1, if a signal ended it. */
int child_wait(pid_t child);

#endif
