#include "rewrite/source/preprocess.h"

#include <stdlib.h>
#include <string.h>

#define PROBE "tg_expanded_code"

static bool take_literal(CXCursor cursor, void *literal)
{
    if (cursor.kind != CXCursor_VarDecl)
        return false;
    char *name = cursor_name(cursor);
    bool found = strcmp(name, PROBE) == 0;
    free(name);
    if (found)
        *(char **)literal = cursor_name(cursor_bare(clang_Cursor_getVarDeclInitializer(cursor)));
    return found;
}

char *preprocess_to_literal(const Unit *unit, SourceRange site, const char *code)
{
    Text text = {0};
    text_add_bytes(&text, unit->text.data, site.start);
    text_add(&text,
             "{\n#define tg_quote(code) #code\n#define tg_expand(code) tg_quote(code)\n"
             "#pragma push_macro(\"__LINE__\")\n#pragma push_macro(\"__FILE__\")\n"
             "#undef __LINE__\n#undef __FILE__\n"
             "#define __LINE__ " PREPROCESS_PLACE "\n#define __FILE__ " PREPROCESS_PLACE "\n"
             "const char *" PROBE " = tg_expand(%s);\n"
             "#pragma pop_macro(\"__LINE__\")\n#pragma pop_macro(\"__FILE__\")\n}",
             code);
    text_add_bytes(&text, unit->text.data + site.end, unit->text.length - site.end);
    Unit variant;
    char *literal = NULL;
    if (unit_parse_variant(unit, &text, &variant))
        cursor_any(clang_getTranslationUnitCursor(variant.parsed), take_literal, (void *)&literal);
    unit_free(&variant);
    return literal;
}
