/* The templates and the runtime's sources, which the build embeds in the program. */
#ifndef EMIT_EMBEDDED_H
#define EMIT_EMBEDDED_H

typedef struct {
    const char *name, *contents;
} Embedded;

/* Ends with a null name. */
extern const Embedded embedded_files[];

#endif
