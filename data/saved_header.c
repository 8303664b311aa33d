#include <inttypes.h>
#include <string.h>

#include "data/saved.h"

bool accept_header(Scanner *s, const char *key, Span *value)
{
    Scanner ahead = *s;
    scan_space(&ahead);
    if (!scan_at_comment(&ahead))
        return false;
    ahead.at++;
    scan_blanks(&ahead);
    const char *text = s->source->text + ahead.at;
    size_t length = strlen(key);
    if (strncmp(text, key, length) != 0 || text[length] != ':')
        return false;
    ahead.at += (int)length + 1;
    *value = scan_line(&ahead);
    *s = ahead;
    return true;
}

bool expect_header(Scanner *s, const char *key, Span *value)
{
    if (accept_header(s, key, value))
        return true;
    scan_space(s);
    Scanner ahead = *s; /* the line may start the next variable */
    diag_error(s->diag, scan_line(&ahead), "expected the line '# %s: ...'", key);
    return false;
}

bool at_variable(const Scanner *s)
{
    Scanner ahead = *s;
    Span name;
    return accept_header(&ahead, "name", &name);
}

void skip_comments(Scanner *s)
{
    for (scan_space(s); scan_at_comment(s) && !at_variable(s); scan_space(s))
        scan_line(s);
}

bool count_in(const Scanner *s, Span span, int64_t *count)
{
    const char *text = s->source->text;
    int at = span.start;
    for (*count = 0; at < span.end && text[at] >= '0' && text[at] <= '9'; at++) {
        *count = 10 * *count + (text[at] - '0');
        if (*count > INT32_MAX)
            break;
    }
    if (at == span.end && at > span.start)
        return true;
    diag_error(s->diag, span, "expected a whole number from 0 to %d", INT32_MAX);
    return false;
}

bool expect_count(Scanner *s, const char *key, int64_t *count)
{
    Span header;
    return expect_header(s, key, &header) && count_in(s, header, count);
}

bool read_extents(Scanner *s, Span ndims, Variable *v)
{
    int64_t rank = 0;
    if (!count_in(s, ndims, &rank))
        return false;
    if (rank < 2 || rank > MAX_RANK) {
        diag_error(s->diag, ndims, "an array has from 2 to %d dimensions", MAX_RANK);
        return false;
    }
    v->rank = (int)rank;
    for (int axis = 0; axis < v->rank; axis++) {
        scan_space(s);
        Span word = scan_word_span(s);
        if (!count_in(s, word, &v->extents[axis]))
            return false;
        s->at = word.end;
    }
    return true;
}

bool try_to_reserve(Scanner *s, Variable *v)
{
    double count = 1;
    for (int axis = 0; axis < v->rank; axis++)
        count *= (double)v->extents[axis];
    if (count > (double)(MAX_ELEMENTS - s->elements))
        return false;
    v->count = (int64_t)count;
    s->elements += v->count;
    return true;
}

bool reserve_elements(Scanner *s, Variable *v)
{
    if (try_to_reserve(s, v))
        return true;
    diag_error(s->diag, v->span, "'%s' has more than %" PRId64 " elements%s", v->name,
               MAX_ELEMENTS - s->elements,
               s->elements > 0 ? ", which is what the variables before it leave" : "");
    return false;
}

bool read_rows_and_columns(Scanner *s, Variable *v)
{
    return expect_count(s, "rows", &v->extents[0]) && expect_count(s, "columns", &v->extents[1]);
}

bool read_shape(Scanner *s, Variable *v, bool *by_rows)
{
    Span ndims;
    *by_rows = !accept_header(s, "ndims", &ndims);
    return (*by_rows ? read_rows_and_columns(s, v) : read_extents(s, ndims, v)) &&
           reserve_elements(s, v);
}
