#include "formats/spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char digits[] = "0123456789";

/* `list` has a space before and after each of its words, which are in lower case. */
static bool is_among(const char *word, size_t length, const char *list)
{
    char padded[24];
    if (length == 0 || length + sizeof "  " > sizeof padded)
        return false;
    snprintf(padded, sizeof padded, " %.*s ", (int)length, word);
    for (char *c = padded; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    return strstr(list, padded) != NULL;
}

/* Skips signs, brackets, and symbols of currency or comparison, in UTF-8 or Windows' code page. */
static const char *skip_symbols(const char *text)
{
    for (;;) {
        if (*text && strchr(" +-()<>=~*%$\x80\xA3\xA5\xB0", *text))
            text++;
        else if (*text == '\xC2' && text[1])
            text += 2;
        else if (*text == '\xE2' && text[1] && text[2])
            text += 3;
        else
            return text;
    }
}

/* Skips digits in groups of thousands or lakhs, a fraction and an exponent. */
static const char *skip_number(const char *text)
{
    text += strspn(text, digits);
    for (size_t group; *text && strchr(",.'_ ", *text); text += 1 + group) {
        group = strspn(text + 1, digits);
        if (group != 3 && !(group == 2 && *text == ',' && text[3] == ','))
            break;
    }
    if ((*text == '.' || *text == ',') && isdigit((unsigned char)text[1]))
        text += 1 + strspn(text + 1, digits);
    size_t sign = *text != 'e' && *text != 'E' ? 0 : text[1] == '+' || text[1] == '-' ? 2 : 1;
    return sign && isdigit((unsigned char)text[sign]) ? text + sign + strspn(text + sign, digits)
                                                      : text;
}

/* After a fraction or a space, any one word is a unit. "1a" and "2nd" are names. */
static bool is_unit(const char *number, const char *end)
{
    const char *word = skip_symbols(end);
    size_t length = strcspn(word, " 0123456789");
    if (ispunct((unsigned char)*word) ||
        word[length + (word[length] == '2' || word[length] == '3')])
        return false;
    return *end == ' ' || strcspn(number, ".,") < (size_t)(end - number) ||
           is_among(word, length, " k m bn kg mg km cm mm nm ml ms min hz kb mb gb px ") ||
           strchr("\xC2\xB0", *end);
}

/* The second half of 3/4, 1+2j or 5.1 ± 0.2. The year of 03/2020 is no denominator. */
static bool is_second_part(const char *end)
{
    const char *second = skip_symbols(end + (*end == '/')), *last = skip_number(second);
    if (last == second)
        return false;
    if (*end == '/')
        return last - second < 4 && !*last;
    return (strstr(end, "\xC2\xB1") && !*last) ||
           ((*last == 'i' || *last == 'j') && !*skip_symbols(last + 1));
}

bool spells_bad_value(const char *text)
{
    size_t length = strlen(text);
    if (is_among(text, length, " - -- --- ? . .. ... n.a. n.d. none nil missing ") ||
        (*text == '#' && isalpha((unsigned char)text[1]) && strchr("!?", text[length - 1])) ||
        strncmp(text, "Err:", 4) == 0 || strstr(text, "1.#"))
        return true;
    const char *number = skip_symbols(text), *end = skip_number(number);
    return end > number && (!*skip_symbols(end) || is_unit(number, end) || is_second_part(end));
}

/* The last word of "sample_id", "Sample ID" or "sampleId". */
static const char *last_word(const char *name, const char *end)
{
    const char *word = end;
    while (word > name && isalpha((unsigned char)word[-1])) {
        word--;
        if (word > name && isupper((unsigned char)*word) && islower((unsigned char)word[-1]))
            break;
    }
    return word;
}

Heading heading_of(const char *name)
{
    const char *end = name + strlen(name);
    while (end > name && !isalpha((unsigned char)end[-1]))
        end--;
    const char *word = last_word(name, end);
    size_t whole = (size_t)(end - name), last = (size_t)(end - word);
    /* A numbered name, such as "sample1" or "t2", is one of a series of measurements. */
    if (strpbrk(end, digits))
        return is_among(name, whole, " unnamed id ") ? HEADS_IDS : HEADS_DATA;
    if (strcmp(name, "#") == 0 || is_among(word, last, " id ids key no nr code zip ") ||
        is_among(name, whole,
                 " index idx row rowid rowname rownames name obs record case sample subject"
                 " patient participant individual animal gene fid iid eid userid zipcode "))
        return HEADS_IDS;
    return is_among(word, last, " year yr date timestamp ") ? HEADS_TIME : HEADS_DATA;
}
