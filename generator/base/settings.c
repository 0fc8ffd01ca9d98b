#include "base/settings.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void settings_add(Settings *settings, const char *name, int64_t value)
{
    APPEND(settings->at, settings->count, ((Setting){string_copy(name), value}));
}

bool settings_find(const Settings *settings, const char *name, int64_t *value)
{
    for (size_t i = settings->count; i-- > 0;) {
        if (strcmp(settings->at[i].name, name) == 0) {
            *value = settings->at[i].value;
            return true;
        }
    }
    return false;
}

void settings_free(Settings *settings)
{
    for (size_t i = 0; i < settings->count; i++)
        free(settings->at[i].name);
    free(settings->at);
    *settings = (Settings){0};
}
