#include "emit/lines.h"

#include <limits.h>
#include <string.h>

/* Where to break a line so that the first part has at most `room` characters, or its length. */
static size_t find_break(const char *line, size_t room)
{
    size_t best = strlen(line);
    int depth = 0, best_depth = INT_MAX;
    for (size_t i = 1; best > room && i <= room; i++) {
        depth +=
            (line[i - 1] == '(' || line[i - 1] == '{') - (line[i - 1] == ')' || line[i - 1] == '}');
        if (line[i] == ' ' && strchr(",;&", line[i - 1]) && 3 * i > room && depth <= best_depth)
            best_depth = depth;
    }
    depth = 0;
    for (size_t i = 1; best_depth < INT_MAX && i <= room; i++) {
        depth +=
            (line[i - 1] == '(' || line[i - 1] == '{') - (line[i - 1] == ')' || line[i - 1] == '}');
        if (line[i] == ' ' && strchr(",;&", line[i - 1]) && depth <= best_depth)
            best = i;
    }
    return best;
}

void code_line(Text *text, int depth, const char *format, ...)
{
    /* The kernel's name is put in later, so a line leaves room for it. */
    enum { NAME_ROOM = 6, FURTHER = 2 };
    Text line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&line, format, arguments);
    va_end(arguments);
    int indent = depth;
    for (const char *rest = text_string(&line); *rest; indent = depth + FURTHER) {
        size_t length = find_break(rest, (size_t)(LINE_WIDTH - NAME_ROOM - 4 * indent));
        text_line(text, indent, "%.*s", (int)length, rest);
        rest += length + (rest[length] == ' ');
    }
    text_free(&line);
}

/* The length of as many words as fit. A character of UTF-8 takes one column. */
static size_t fitting_words(const char *words, int room)
{
    size_t length = strcspn(words, " \n");
    for (size_t i = 0; room >= 0; i++) {
        if (words[i] == ' ' || words[i] == '\n' || !words[i])
            length = i;
        if (words[i] == '\n' || !words[i])
            break;
        room -= (words[i + 1] & 0xC0) != 0x80;
    }
    return length;
}

void code_comment(Text *text, const char *words)
{
    for (const char *start = "/*"; *words; start = " *") {
        size_t length = fitting_words(words, LINE_WIDTH - (int)strlen("/*  */"));
        text_add(text, "%s%s%.*s", start, length ? " " : "", (int)length, words);
        words += length + (words[length] != '\0');
        text_add(text, *words ? "\n" : " */\n");
    }
}
