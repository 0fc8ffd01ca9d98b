#include "rewrite/guard/condition.h"

#include <string.h>

void condition_add(Text *guard, const char *format, ...)
{
    Text line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add(&line, "\n");
    text_add_list(&line, format, arguments);
    text_add(&line, " &&\n");
    va_end(arguments);
    if (!strstr(text_string(guard), text_string(&line)))
        text_add(guard, "%s", text_string(&line) + 1);
    text_free(&line);
}
