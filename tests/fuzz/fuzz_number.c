/* The C library is the oracle, both ways. */
#include "base/text.h"
#include "formats/number.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = string_format("%.*s", (int)size, size ? (const char *)data : ""), written[32];
    double value = 0;
    const char *end = number_scan(text, '.', &value);
    if (end) {
        text[end - text] = '\0';
        for (char *c = text; *c; c++)
            *c = (char)(*c == 'd' || *c == 'D' ? 'e' : *c);
        require(value == strtod(text, NULL));
        *number_write(written, value, false) = '\0';
        require(value == strtod(written, NULL));
        *number_write(written, (float)value, true) = '\0';
        require((float)value == strtof(written, NULL));
    }
    free(text);
    return 0;
}
