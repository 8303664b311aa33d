#include "data/number.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* These return the end of what they read, or null. Octave's NA, a missing value, is a NaN. */
static const char *read_real(const char *text, double *value)
{
    const char *digits = text + (*text == '+' || *text == '-');
    if (isspace((unsigned char)*text) || (digits[0] == '0' && tolower(digits[1]) == 'x'))
        return NULL;
    char *end = NULL;
    *value = strtod(text, &end);
    if (end != text)
        return end;
    *value = NAN;
    return strncmp(digits, "NA", 2) == 0 ? digits + 2 : NULL;
}

static const char *read_part(const char *text, double *value, char closer)
{
    text = read_real(text + strspn(text, " "), value);
    if (!text)
        return NULL;
    text += strspn(text, " ");
    return *text == closer ? text + 1 : NULL;
}

static const char *read_unit(const char *text)
{
    return text && (*text == 'i' || *text == 'j') ? text + 1 : NULL;
}

/* Octave shows 1 + 2i, and NumPy has written 1+-2j. In `1 +2i` the blank may be a separator. */
static const char *read_imaginary_term(const char *text, double *value)
{
    const char *sign = text + strspn(text, " ");
    if ((*sign != '+' && *sign != '-') || (sign > text && sign[1] != ' '))
        return NULL;
    text = read_unit(read_real(sign + 1 + strspn(sign + 1, " "), value));
    *value = *sign == '-' ? -*value : *value;
    return text;
}

static const char *read_sum(const char *text, Element *element, bool *is_complex)
{
    double first = 0, second = 0;
    text = read_real(text, &first);
    if (read_unit(text)) {
        *element = (Element){0, first};
        *is_complex = true;
        return text + 1;
    }
    const char *end = text ? read_imaginary_term(text, &second) : NULL;
    *is_complex = end != NULL;
    *element = (Element){first, end ? second : 0};
    return end ? end : text;
}

/* A lone (3) is refused: in a spreadsheet it means -3. */
static const char *read_bracketed(const char *text, Element *element)
{
    const char *rest = read_part(text, &element->re, ',');
    if (rest)
        return read_part(rest, &element->im, ')');
    bool is_complex = false;
    rest = read_sum(text + strspn(text, " "), element, &is_complex);
    return rest && is_complex && *rest == ')' ? rest + 1 : NULL;
}

static const char *read_element(const char *text, Element *element, bool *is_complex)
{
    const bool is_quoted = *text == '"';
    text += is_quoted ? 1 + strspn(text + 1, " ") : 0;
    *is_complex = true;
    text = *text == '(' ? read_bracketed(text + 1, element) : read_sum(text, element, is_complex);
    if (text && is_quoted) {
        text += strspn(text, " ");
        text = *text == '"' ? text + 1 : NULL;
    }
    return text && strchr(SEPARATORS, *text) && *text != '%' ? text : NULL;
}

bool scan_at_element(const Scanner *s)
{
    Element element;
    bool is_complex = false;
    return read_element(s->source->text + s->at, &element, &is_complex) != NULL;
}

static void report_no_number(const Scanner *s)
{
    enum { MOST_QUOTED = 40 };
    const char *text = s->source->text + s->at;
    Span word = scan_word_span(s);
    if (*text == '"' || *text == '#') {
        const size_t inside = 1 + strcspn(text + 1, *text == '"' ? "\"\r\n" : SEPARATORS);
        word.end = word.start + (int)inside + (text[inside] == '"');
    }
    if (word.end > word.start && s->source->text[word.end] == '%') /* 50 alone is a number */
        word.end++;
    const int length = word.end - word.start;
    int plain = 0;
    while (plain < length && text[plain] >= ' ' && text[plain] <= '~')
        plain++;
    if (plain < length) {
        diag_error(s->diag, word, "expected a number; unexpected %s",
                   character_description(s->arena, text + plain));
    } else if (length == 0 || span_spells(word, "\"\"")) {
        diag_error(s->diag, word, "expected a number, but this cell is empty");
        diag_hint(s->diag, "write NaN for a missing value");
    } else {
        diag_error(s->diag, word, "expected a number, not '%.*s'",
                   length < MOST_QUOTED ? length : MOST_QUOTED, text);
        if (*text == '"' && memchr(text, ',', (size_t)length))
            diag_hint(s->diag, "a comma may mark decimals or thousands: write 1234.5");
    }
}

bool scan_element(Scanner *s, Element *element, bool *is_complex)
{
    const char *end = read_element(s->source->text + s->at, element, is_complex);
    if (end)
        s->at = (int)(end - s->source->text);
    else
        report_no_number(s);
    return end != NULL;
}
