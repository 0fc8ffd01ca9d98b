/* Failures travel up to main as an exit status and a message. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>
#include <stdnoreturn.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* These are the exit statuses. */
typedef enum { STATUS_DONE, STATUS_NO, STATUS_USAGE, STATUS_SYSTEM } Status;

typedef struct {
    Status status;
    char message[4096]; /* one or more lines, without the last newline */
} Error;

PRINTF_LIKE(3) void error_set(Error *error, Status status, const char *format, ...);

/* Sets the error and yields false, for `return fail(...)`. */
#define fail(...) (error_set(__VA_ARGS__), false)

/* Like fail, for a system call on `path` that set errno: "cannot VERB PATH: REASON". A path that
 * leads nowhere, or somewhere forbidden, is the user's to mend; the rest is the system's. */
void error_set_errno(Error *error, const char *verb, const char *path);
#define fail_errno(...) (error_set_errno(__VA_ARGS__), false)

/* Prints to stderr, with the program's name before each line. */
void message_print(const char *message);

/* For what no caller can handle: exhausted memory, or a defect of ours. */
PRINTF_LIKE(1) noreturn void die(const char *format, ...);

#endif
