/* Debian's static isl, GMP and Jansson were compiled for glibc, and call a few of its inner
 * functions. These let a test link them with musl. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define NAMED(symbol) __asm__(#symbol)

int checked_vsnprintf(char *to, size_t most, int level, size_t room, const char *format,
                      va_list arguments) NAMED(__vsnprintf_chk);
int checked_snprintf(char *to, size_t most, int level, size_t room, const char *format, ...)
    NAMED(__snprintf_chk);
int checked_fprintf(FILE *stream, int level, const char *format, ...) NAMED(__fprintf_chk);
int checked_printf(int level, const char *format, ...) NAMED(__printf_chk);
char *checked_strncpy(char *to, const char *from, size_t most) NAMED(__strncpy_chk);

int checked_vsnprintf(char *to, size_t most, int level, size_t room, const char *format,
                      va_list arguments)
{
    (void)level, (void)room;
    return vsnprintf(to, most, format, arguments);
}

int checked_snprintf(char *to, size_t most, int level, size_t room, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = checked_vsnprintf(to, most, level, room, format, arguments);
    va_end(arguments);
    return length;
}

int checked_fprintf(FILE *stream, int level, const char *format, ...)
{
    (void)level;
    va_list arguments;
    va_start(arguments, format);
    int length = vfprintf(stream, format, arguments);
    va_end(arguments);
    return length;
}

int checked_printf(int level, const char *format, ...)
{
    (void)level;
    va_list arguments;
    va_start(arguments, format);
    int length = vprintf(format, arguments);
    va_end(arguments);
    return length;
}

char *checked_strncpy(char *to, const char *from, size_t most)
{
    return strncpy(to, from, most);
}
