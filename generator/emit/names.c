#include "emit/names.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 200 };

/* Each word has a space on both sides. The header is for C++ too, so its keywords count. */
static const char keywords[] =
    " alignas alignof and asm auto bool break case catch char class const constexpr continue"
    " default delete do double else enum explicit export extern false float for friend goto if"
    " inline int long main mutable namespace new not nullptr operator or private protected public"
    " register restrict return short signed sizeof static struct switch template this throw true"
    " try typedef typename typeof union unsigned using virtual void volatile while xor linux unix ";

/* A kernel's header would hide the standard one, from a compiler that is given its folder. */
static const char headers[] =
    " alloca assert complex ctype endian errno fcntl features fenv arm_neon immintrin inttypes "
    "limits locale"
    " math mpi pthread sched setjmp signal stdarg stdatomic stdbool stddef stdint stdio stdlib "
    "string"
    " strings threads time unistd wchar ";

/* The part of the C library that generated code meets, or that compilers have built in. */
static const char library[] =
    " NULL abort abs aligned_alloc bcmp bcopy bzero calloc clock close div exit ffs fork fprintf"
    " fputc fputs free fscanf fwrite index isalnum isalpha isdigit isinf isnan isspace labs llabs"
    " madvise malloc memchr memcmp memcpy memmove mempcpy memset offsetof open posix_memalign pread"
    " printf putc putchar puts pwrite qsort rand random read realloc remove rename rindex scanf"
    " select snprintf sprintf sscanf stpcpy strcat strchr strcmp strcpy strdup strlen strncmp"
    " strncpy strstr system tolower toupper write ";

/* Each of these also comes with an f or an l after it. */
static const char mathematics[] =
    " acos acosh asin asinh atan atan2 atanh cabs carg cbrt ceil cexp cimag clog conj copysign cos"
    " cosh cpow creal csqrt drem erf erfc exp exp10 exp2 expm1 fabs fdim finite floor fma fmax fmin"
    " fmod frexp gamma hypot ilogb j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 logb"
    " lrint lround modf nan nearbyint nextafter pow remainder remquo rint round scalb scalbn "
    "signbit"
    " significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn ";

static bool is_identifier_char(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static bool is_identifier(const char *name)
{
    for (const char *c = name; *c; c++)
        if (!is_identifier_char(*c))
            return false;
    return *name && !isdigit((unsigned char)*name);
}

static bool has_suffix(const char *name, const char *suffix)
{
    size_t length = strlen(name), tail = strlen(suffix);
    return length >= tail && strcmp(name + length - tail, suffix) == 0;
}

static bool is_in_library(const char *name)
{
    int stem = (int)strlen(name) - (has_suffix(name, "f") || has_suffix(name, "l"));
    char *word = string_format(" %s ", name), *shorter = string_format(" %.*s ", stem, name);
    bool found = strstr(library, word) || strstr(mathematics, word) || strstr(mathematics, shorter);
    free(word);
    free(shorter);
    bool is_limit = has_suffix(name, "_MAX") || has_suffix(name, "_MIN") ||
                    (has_suffix(name, "_C") && strstr(name, "INT"));
    return found || is_limit || has_suffix(name, "_t") || strncmp(name, "DBL_", 4) == 0 ||
           strncmp(name, "FLT_", 4) == 0;
}

static const char *owner_of(const char *name)
{
    char *word = string_format(" %s ", name);
    const char *owner = NULL;
    if (strstr(keywords, word) || *name == '_')
        owner = "reserved in C or C++";
    else if (strstr(headers, word))
        owner = "the name of a standard header";
    else if (is_in_library(name))
        owner = "a name in the C library";
    else if (strncasecmp(word, " tg_", 4) == 0 || strcasecmp(name, "tg") == 0)
        owner = "reserved for the runtime";
    free(word);
    return owner;
}

bool name_check(const char *name, Error *error)
{
    if (!is_identifier(name))
        return fail(error, STATUS_USAGE,
                    "--name '%s' is not a C identifier\n"
                    "use letters, digits and underscores, and start with a letter",
                    name);
    if (strlen(name) > LONGEST_NAME)
        return fail(error, STATUS_USAGE, "--name is longer than %d characters", LONGEST_NAME);
    const char *owner = owner_of(name);
    return !owner || fail(error, STATUS_USAGE, "--name '%s' is %s; choose another", name, owner);
}

char *name_in_capitals(const char *name)
{
    Text capitals = {0};
    for (; *name; name++)
        text_add(&capitals, "%c", toupper((unsigned char)*name));
    return text_take(&capitals);
}

/* The length of the comment, string, word or other character at `code`. */
static size_t token_length(const char *code)
{
    const char *end = NULL;
    if (code[0] == '/' && code[1] == '*' && (end = strstr(code, "*/")))
        return (size_t)(end - code) + 2;
    if (*code == '"' && (end = strchr(code + 1, '"')))
        return (size_t)(end - code) + 1;
    if (*code == '#' && (strncmp(code, "#pragma", 7) == 0 || strncmp(code, "#include", 8) == 0 ||
                         strncmp(code, "#error", 6) == 0))
        return strcspn(code, "\n");
    size_t length = 0;
    while (is_identifier_char(code[length]) || code[length] == *NAME_MARK)
        length++;
    return length ? length : 1;
}

static bool token_is(const char *token, const char *word)
{
    return token_length(token) == strlen(word) && strncmp(token, word, strlen(word)) == 0;
}

bool code_mentions(const char *code, const char *identifier)
{
    for (; *code; code += token_length(code))
        if (token_is(code, identifier))
            return true;
    return false;
}

/* Outside all brackets, or in capitals as our constants are. */
static bool has_file_scope(const char *code, const char *name)
{
    int depth = 0;
    for (const char *previous = code; *code; code += token_length(code)) {
        depth += (*code == '{' || *code == '(') - (*code == '}' || *code == ')');
        if (token_is(code, name) && !token_is(previous, "struct") &&
            (depth == 0 || isupper((unsigned char)*name)))
            return true;
        previous = *code == ' ' ? previous : code;
    }
    return false;
}

char *code_with_name(const char *code, const char *name)
{
    bool taken = code_mentions(code, NAME_MARK) && has_file_scope(code, name);
    Text out = {0};
    while (*code) {
        bool gives_way = taken && token_is(code, name);
        for (const char *end = code + token_length(code); code < end; code++)
            text_add_bytes(&out, *code == *NAME_MARK ? name : code,
                           *code == *NAME_MARK ? strlen(name) : 1);
        if (gives_way)
            text_add_bytes(&out, "_", 1);
    }
    return text_take(&out);
}

/* Where the scan of file-scope names stands. */
typedef struct {
    int depth;
    bool in_enum, in_directive;
    const char *previous; /* token, other than white space */
} Scan;

static bool declares(const Scan *scan, const char *token)
{
    if (scan->in_directive)
        return token_is(scan->previous, "define");
    bool is_enumerator = scan->in_enum && scan->depth == 1 && strchr("{,", *scan->previous);
    return isalpha((unsigned char)*token) && (scan->depth == 0 || is_enumerator);
}

static void scan_past(Scan *scan, const char *token)
{
    if (*token == '#' || *token == '\n')
        scan->in_directive = *token == '#';
    if (isspace((unsigned char)*token) || strncmp(token, "/*", 2) == 0)
        return;
    if (!scan->in_directive) {
        if (scan->depth == 0 && *token != '{')
            scan->in_enum = token_is(token, "enum") || token_is(scan->previous, "enum");
        scan->depth += (*token == '{' || *token == '(') - (*token == '}' || *token == ')');
    }
    scan->previous = token;
}

/* `list` has a space on both sides of each word. */
static bool is_listed(const char *token, size_t length, const char *list)
{
    char word[2 * LONGEST_NAME] = " ";
    if (!is_identifier_char(*token) || length + sizeof "  " > sizeof word)
        return false;
    memcpy(word + 1, token, length);
    word[length + 1] = ' ';
    return strstr(list, word) != NULL;
}

/* A rewritten file has no stdbool.h, so the code defines those keywords itself. */
static char *file_scope_names(const char *code)
{
    Text names = {0};
    text_add(&names, " ");
    for (Scan scan = {.previous = ""}; *code; code += token_length(code)) {
        const size_t length = token_length(code);
        if (is_identifier_char(*code) && declares(&scan, code) &&
            (is_listed(code, length, " bool true false ") || !is_listed(code, length, keywords)))
            text_add(&names, "%.*s ", (int)length, code);
        scan_past(&scan, code);
    }
    return text_take(&names);
}

char *code_with_prefix(const char *code, const char *prefix)
{
    char *names = file_scope_names(code);
    Text out = {0};
    for (size_t length = 0; *code; code += length) {
        length = token_length(code);
        if (is_listed(code, length, names))
            text_add_bytes(&out, prefix, strlen(prefix));
        text_add_bytes(&out, code, length);
    }
    free(names);
    return text_take(&out);
}

char *code_without_comments(const char *code)
{
    Text out = {0};
    for (size_t length = 0; *code; code += length) {
        length = token_length(code);
        while (*code == '\n' && out.length > 0 && out.data[out.length - 1] == ' ')
            out.data[--out.length] = '\0';
        const bool is_empty_line =
            *code == '\n' && (out.length == 0 || out.data[out.length - 1] == '\n');
        if (!is_empty_line && strncmp(code, "/*", 2) != 0)
            text_add_bytes(&out, code, length);
    }
    return text_take(&out);
}
