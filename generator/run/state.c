/* The file is lines of a key and a value. The last is a checksum of the others. */
#include "run/state.h"

#include "base/checksum.h"
#include "base/memory.h"

#include <stddef.h>
#include <stdlib.h>

#define FIRST_LINE "trigen resume 1\n"
#define AT(field) offsetof(RunState, field), sizeof(((RunState *)NULL)->field)

_Static_assert(MOST_OPERANDS == 3, "each operand's checksum needs a line");

/* Each value is written as its bits, in hexadecimal. */
static const struct {
    const char *key;
    size_t offset, bytes;
} fields[] = {{"first-input", AT(fingerprint.input[0])},
              {"second-input", AT(fingerprint.input[1])},
              {"third-input", AT(fingerprint.input[2])},
              {"code", AT(fingerprint.code)},
              {"budget", AT(budget)},
              {"threads", AT(threads)},
              {"planned-rate", AT(planned_rate)},
              {"serial", AT(serial)},
              {"steps", AT(steps)},
              {"blocks", AT(place.blocks)},
              {"loop", AT(place.loop)},
              {"step", AT(place.step)},
              {"multiply-adds", AT(multiply_adds)},
              {"logdet", AT(outcome.logdet)},
              {"least-pivot-row", AT(outcome.least_pivot.row)},
              {"least-pivot", AT(outcome.least_pivot.ratio)},
              {"tallied", AT(outcome.tally.taken)},
              {"filled", AT(outcome.tally.filled)},
              {"constant", AT(outcome.tally.constant)},
              {"checked", AT(outcome.checked)},
              {"residual", AT(outcome.residual)},
              {"residual-limit", AT(outcome.residual_limit)}};

static void add_seal(Text *text)
{
    text_add(text, "checksum %016" PRIx64 "\n", checksum_add(0, text->data, text->length));
}

char *state_format(const RunState *state)
{
    Text text = {0};
    text_add(&text, FIRST_LINE);
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        uint64_t bits = 0;
        memcpy(&bits, (const char *)state + fields[i].offset, fields[i].bytes);
        text_add(&text, "%s %" PRIx64 "\n", fields[i].key, bits);
    }
    text_add(&text, "settings %s\n", state->fingerprint.settings);
    add_seal(&text);
    return text_take(&text);
}

/* Returns what follows the key and a space, or null. */
static const char *after_key(const char *line, const char *key)
{
    const size_t length = strlen(key);
    return line && strncmp(line, key, length) == 0 && line[length] == ' ' ? line + length + 1
                                                                          : NULL;
}

/* Whatever was read, it is right only if it would be written as the same text. */
const char *state_parse(const char *text, size_t length, RunState *state)
{
    const size_t seal = strlen("\nchecksum 0123456789abcdef\n");
    *state = (RunState){0};
    if (strncmp(text, FIRST_LINE, strlen(FIRST_LINE)) != 0)
        return after_key(text, "trigen resume") ? "it is of another version" : "it is damaged";
    const char *at = text + strlen(FIRST_LINE);
    for (size_t i = 0; i < COUNT_OF(fields) && (at = after_key(at, fields[i].key)); i++) {
        char *end = NULL;
        const uint64_t bits =
            strtoull(at, &end, 16) & (fields[i].bytes == sizeof(bool) ? 1 : UINT64_MAX);
        memcpy((char *)state + fields[i].offset, &bits, fields[i].bytes);
        at = *end == '\n' ? end + 1 : NULL;
    }
    if (!(at = after_key(at, "settings")) || strlen(at) < seal)
        return "it is damaged";
    state->fingerprint.settings = string_format("%.*s", (int)(strlen(at) - seal), at);
    char *again = state_format(state);
    const bool is_same = strlen(again) == length && strcmp(again, text) == 0;
    free(again);
    return is_same ? NULL : "it is damaged";
}

void state_free(RunState *state)
{
    free(state->fingerprint.settings);
    state->fingerprint.settings = NULL;
}
