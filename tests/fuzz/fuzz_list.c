/* A list that is accepted, as any kind, has as many names as it says, and agrees with itself. */
#include "formats/names.h"
#include "fuzz.h"

static void read_all(const IdList *list)
{
    const SideNames names = {list, .is_firm = true};
    NameReader reader;
    Error error;
    Text text = {0};
    require(names_open(names, &reader, &error));
    for (int64_t i = 0; i < list->count; i++) {
        require(names_next(&reader, &error) && *reader.name.text);
        names_add_field(&text, reader.name.text);
    }
    require(names_close(&reader, true, &error) && names_compare(names, names, &text, &error));
    text_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const TextFile file = file_of(data, size);
    for (IdListKind kind = LIST_OF_IDS; kind <= LIST_OF_VARIANTS; kind++) {
        IdList list;
        Error error;
        if (accepted(id_list_survey(&file, kind, &list, &error), &error))
            read_all(&list);
        id_list_free(&list);
    }
    return 0;
}
