/* Integers by name, in the order in which they were added. */
#ifndef BASE_SETTINGS_H
#define BASE_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *name;
    int64_t value;
} Setting;

typedef struct {
    Setting *at;
    size_t count;
} Settings;

/* Copies the name. */
void settings_add(Settings *settings, const char *name, int64_t value);

/* Gives the last value of that name, if there is one. */
bool settings_find(const Settings *settings, const char *name, int64_t *value);

void settings_free(Settings *settings);

#endif
