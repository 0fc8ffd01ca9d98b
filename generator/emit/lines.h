/* Lines of generated C and of its comments, kept within the width of a page. */
#ifndef EMIT_LINES_H
#define EMIT_LINES_H

#include "base/text.h"

enum { LINE_WIDTH = 100 };

/* Like text_line. A long line is broken after a comma, a semicolon or &&, outside as many brackets
 * as it can be, and the rest is indented further. */
PRINTF_LIKE(3) void code_line(Text *text, int depth, const char *format, ...);

/* A comment of whole lines. Each line of `words` is a paragraph, and is broken at spaces. */
void code_comment(Text *text, const char *words);

#endif
