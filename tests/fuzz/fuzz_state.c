/* A state of --resume that is accepted is written back as the same text. */
#include "fuzz.h"
#include "run/state.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text text = {0};
    RunState state;
    text_add_bytes(&text, (const char *)data, size);
    if (!state_parse(text_string(&text), size, &state)) {
        char *again = state_format(&state);
        require(memcmp(again, data, size) == 0);
        free(again);
    }
    state_free(&state);
    text_free(&text);
    return 0;
}
