#include "base/process.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void words_add(Words *words, char *word)
{
    words->word = reallocate(words->word, words->count + 2, sizeof *words->word);
    words->word[words->count++] = word;
    words->word[words->count] = NULL;
}

void words_split(Words *words, const char *line)
{
    for (line += strspn(line, " \t"); *line; line += strspn(line, " \t")) {
        size_t length = strcspn(line, " \t");
        words_add(words, string_format("%.*s", (int)length, line));
        line += length;
    }
}

void words_free(Words *words)
{
    for (size_t i = 0; i < words->count; i++)
        free(words->word[i]);
    free(words->word);
}

const char *variable_or(const char *variable, const char *otherwise)
{
    const char *value = getenv(variable);
    return value && value[strspn(value, " \t")] ? value : otherwise;
}

int child_wait(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return -1;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}
