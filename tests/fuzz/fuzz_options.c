/* The first byte picks the command. Options that read a file have targets of their own. */
#include "commands/options.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { MOST_WORDS = 32, COMMANDS = 7 };
    char *text = string_format("%.*s", (int)size, size ? (const char *)data : ""),
         *words[MOST_WORDS + 1] = {0}, *rest = text + (*text != 0);
    bool names_files = strstr(text, "--blocks") || strstr(text, "--profile");
    CommandBit command = (CommandBit)(1 << (unsigned char)*text % COMMANDS);
    for (size_t i = 0; i < MOST_WORDS && rest; i++)
        words[i] = strsep(&rest, " ");
    Options options = {0};
    Error error;
    if (!names_files && accepted(options_parse(command, words, &options, &error), &error))
        accepted(options_settle_problem(&options, &error), &error);
    options_free(&options);
    free(text);
    return 0;
}
