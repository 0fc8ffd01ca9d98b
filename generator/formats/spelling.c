#include "formats/spelling.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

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

/* Passes the letters of R$5 or USD 5. */
static const char *skip_currency(const char *text)
{
    size_t length = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    bool is_code = text[length] == ' ' &&
                   is_among(text, length,
                            " usd eur gbp jpy cny rmb chf cad aud nzd inr brl mxn sek nok dkk pln"
                            " czk huf rub zar krw hkd sgd ");
    return is_code || (length <= 3 && text[length] == '$') ? text + length : text;
}

/* Such as <LOD, which is beyond what an instrument can measure. */
static bool is_limit(const char *text)
{
    if (*text != '<' && *text != '>')
        return false;
    const char *word = skip_symbols(text);
    return is_among(word, strlen(word), " lod loq lloq uloq llod dl mdl ql rl lor ld lq limit ");
}

/* Excel fills a cell with # when its value does not fit. A rule across a page is longer than a
 * cell, but for the longest that Excel writes. */
static bool is_overflow(const char *text, size_t length)
{
    return strspn(text, "#") == length && ((length >= 3 && length <= 20) || length == 255);
}

bool spells_bad_value(const char *text)
{
    size_t length = strlen(text);
    if (is_among(text, length, " - -- --- ? . .. ... n.a. n.d. none nil missing ") ||
        (*text == '#' && isalpha((unsigned char)text[1]) && strchr("!?", text[length - 1])) ||
        strncmp(text, "Err:", 4) == 0 || strstr(text, "1.#") || is_limit(text) ||
        is_overflow(text, length))
        return true;
    const char *number = skip_symbols(skip_currency(skip_symbols(text))),
               *end = skip_number(number);
    return end > number && (!*skip_symbols(end) || is_unit(number, end) || is_second_part(end));
}

bool spells_prose(const char *word)
{
    size_t length = strlen(word);
    return (length > 0 && word[length - 1] == ':') ||
           is_among(word, length, " of the and for from with by per is are ");
}

bool spells_total(const char *name)
{
    static const char *const scopes[] = {"grand", "row", "column", "col"};
    for (size_t i = 0; i < COUNT_OF(scopes); i++)
        if (strncasecmp(name, scopes[i], strlen(scopes[i])) == 0)
            name += strlen(scopes[i]) + strspn(name + strlen(scopes[i]), " _.");
    return is_among(name, strlen(name), " total totals sum sums all mean means average ");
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

static bool is_numbered_thing(const char *word, size_t length)
{
    return is_among(word, length,
                    " row record sample subject patient participant individual animal gene ");
}

/* Things that a table may number, or may count. */
static bool is_counted_thing(const char *word, size_t length)
{
    return is_among(word, length,
                    " user customer case obs site plot station serial subj person student employee"
                    " order item product family cell block batch replicate trial ");
}

/* Such as "sampleid", "PATIENTID" or "Subject Number". Neither "acid" nor "copy number" is one. */
static bool is_thing_and_number(const char *name, size_t length)
{
    for (size_t head = 1; head < length && isalpha((unsigned char)name[head - 1]); head++) {
        size_t tail = head + strspn(name + head, " _.-");
        if (tail < length && is_among(name + tail, length - tail, " id no nr num number ") &&
            (is_numbered_thing(name, head) || is_counted_thing(name, head)))
            return true;
    }
    return false;
}

/* Such as "id_sample" or "idSample". */
static bool starts_with_id(const char *name)
{
    return strncasecmp(name, "id", 2) == 0 && name[2] &&
           (strchr(" _.-", name[2]) || (name[1] == 'd' && isupper((unsigned char)name[2])));
}

Heading heading_of(const char *name)
{
    if (is_among(name, strlen(name), " # ...1 level_0 no. "))
        return HEADS_IDS;
    name += *name == '#';
    const char *end = name + strlen(name);
    while (end > name && !isalpha((unsigned char)end[-1]))
        end--;
    const char *word = last_word(name, end);
    size_t whole = (size_t)(end - name), last = (size_t)(end - word);
    /* A numbered name, such as "sample1" or "t2", is one of a series of measurements. */
    if (strpbrk(end, digits))
        return is_among(name, whole, " unnamed id ") ? HEADS_IDS : HEADS_DATA;
    if (spells_total(name))
        return HEADS_TOTALS;
    if (is_among(name, whole, " no ") || is_counted_thing(name, whole))
        return HEADS_COUNTS_OR_IDS;
    if (is_among(word, last, " id ids key no nr code zip ") || starts_with_id(name) ||
        is_numbered_thing(name, whole) || is_thing_and_number(name, whole) ||
        is_among(name, whole, " index idx rowname rownames name fid iid eid seqn zipcode "))
        return HEADS_IDS;
    return is_among(word, last, " year yr date timestamp ") ? HEADS_TIME : HEADS_DATA;
}
