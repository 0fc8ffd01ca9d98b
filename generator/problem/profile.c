#include "problem/profile.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/typed.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 1, LARGEST_FILE = 1 << 16 };

#define FORMAT_NAME "trigen-profile"

typedef struct {
    const char *key;
    size_t offset;
    int64_t least, most;
    bool power_of_two;
} ProfileKey;

static const ProfileKey settings[] = {
    {"lines", offsetof(Tuning, lines), 1, 16, true},
    {"vectors", offsetof(Tuning, vectors), 1, 8, false},
    {"unroll", offsetof(Tuning, unroll), 1, 8, true},
    {"prefetch", offsetof(Tuning, prefetch), 0, 64, false},
    {"panel_bytes", offsetof(Tuning, panel_bytes), 256, 1 << 14, false},
    {"inner_bytes", offsetof(Tuning, inner_bytes), 1 << 10, 1 << 30, false},
    {"outer_bytes", offsetof(Tuning, outer_bytes), 1 << 10, (int64_t)1 << 40, false},
};

static bool read_tuning(const char *path, const json_t *root, Type type, Tuning *tuning,
                        Error *error)
{
    for (const ProfileKey *setting = settings; setting < settings + COUNT_OF(settings); setting++) {
        const json_t *number =
            json_object_get(json_object_get(root, type_name(type)), setting->key);
        int64_t value = json_integer_value(number);
        if (!json_is_integer(number) || value < setting->least || value > setting->most ||
            (setting->power_of_two && (value & (value - 1))))
            return fail(error, STATUS_USAGE, "%s: %s.%s must be a %s from %" PRId64 " to %" PRId64,
                        path, type_name(type), setting->key,
                        setting->power_of_two ? "power of two" : "whole number", setting->least,
                        setting->most);
        memcpy((char *)tuning + setting->offset, &value, sizeof value);
    }
    return true;
}

static bool read_root(const char *path, const json_t *root, Profile *profile, Error *error)
{
    const char *format = json_string_value(json_object_get(root, "format"));
    const char *target = json_string_value(json_object_get(root, "target"));
    if (!format || strcmp(format, FORMAT_NAME) != 0)
        return fail(error, STATUS_USAGE, "%s is not a profile; write one with trigen tune", path);
    if (json_integer_value(json_object_get(root, "version")) != FORMAT_VERSION)
        return fail(error, STATUS_USAGE,
                    "%s is not version %d of the format, which this trigen reads", path,
                    FORMAT_VERSION);
    profile->target = target ? target_find(target) : NULL;
    if (!profile->target)
        return fail(error, STATUS_USAGE, "%s names no target that this trigen knows", path);
    return read_tuning(path, root, TYPE_F64, &profile->tuning[TYPE_F64], error) &&
           read_tuning(path, root, TYPE_F32, &profile->tuning[TYPE_F32], error);
}

bool profile_read(const char *path, Profile *profile, Error *error)
{
    Text text = {0};
    json_error_t syntax;
    bool ok = typed_read(path, LARGEST_FILE, &text, error);
    json_t *root = ok ? json_loads(text_string(&text), JSON_REJECT_DUPLICATES, &syntax) : NULL;
    ok = ok && (root ? read_root(path, root, profile, error)
                     : fail_at(error, path, syntax.line, "not JSON: %s", syntax.text));
    json_decref(root);
    text_free(&text);
    return ok;
}

static json_t *tuning_json(const Tuning *tuning)
{
    json_t *object = json_object();
    for (const ProfileKey *setting = settings; setting < settings + COUNT_OF(settings); setting++) {
        int64_t value = 0;
        memcpy(&value, (const char *)tuning + setting->offset, sizeof value);
        json_object_set_new(object, setting->key, json_integer(value));
    }
    return object;
}

bool profile_write(const char *path, const Profile *profile, const char *processor, Error *error)
{
    json_t *root = json_pack("{ss si ss ss so so}", "format", FORMAT_NAME, "version",
                             FORMAT_VERSION, "target", profile->target->name, "processor",
                             processor, "f64", tuning_json(&profile->tuning[TYPE_F64]), "f32",
                             tuning_json(&profile->tuning[TYPE_F32]));
    char *json = json_dumps(root, JSON_INDENT(2));
    if (!json)
        die("out of memory");
    char *text = string_format("%s\n", json);
    bool ok = file_write(path, text, error);
    free(text);
    free(json);
    json_decref(root);
    return ok;
}
