#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void error_set(Error *error, Status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
}

void error_set_errno(Error *error, const char *verb, const char *path)
{
    bool bad_path = errno == ENOENT || errno == ENOTDIR || errno == EISDIR || errno == EACCES ||
                    errno == ENAMETOOLONG || errno == ELOOP;
    error_set(error, bad_path ? STATUS_USAGE : STATUS_SYSTEM, "cannot %s %s: %s", verb, path,
              strerror(errno));
}

void message_print(const char *message)
{
    while (*message) {
        size_t length = strcspn(message, "\n");
        fprintf(stderr, "trigen: %.*s\n", (int)length, message);
        message += length + (message[length] == '\n');
    }
}

void die(const char *format, ...)
{
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    message_print(message);
    exit(STATUS_SYSTEM);
}
