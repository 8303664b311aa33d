#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "data/number.h"
#include "data/saved.h"

static const char *fault_in(Type type, Element element, bool is_complex)
{
    if (is_complex && type != TYPE_COMPLEX)
        return "is complex";
    if (type == TYPE_BOOL && element.re != 0 && element.re != 1)
        return "is neither 0 nor 1";
    if (type == TYPE_INT && element.re != floor(element.re))
        return "is not whole";
    return NULL;
}

static bool read_element(Scanner *s, const Variable *v, Element *into)
{
    const int start = s->at;
    bool is_complex = false;
    if (!scan_element(s, into, &is_complex))
        return false;
    const char *fault = fault_in(v->type, *into, is_complex);
    if (fault)
        diag_error(s->diag, (Span){s->source, start, s->at}, "this element of the %s '%s' %s",
                   v->stored_as, v->name, fault);
    return !fault;
}

static bool finds_data(Scanner *s)
{
    skip_comments(s);
    return !scan_at_end(s) && !scan_at_comment(s);
}

/* After a faulty element nobody knows how many are left, but each can still be checked. */
static void check_later_elements(Scanner *s, const Variable *v)
{
    Element element;
    do {
        s->at += (int)strcspn(s->source->text + s->at, " \t\r\n");
        while (finds_data(s) && read_element(s, v, &element))
            continue;
    } while (!scan_at_end(s) && !at_variable(s));
}

static bool expect_end(Scanner *s, const Variable *v, int64_t count)
{
    if (!finds_data(s))
        return true;
    diag_error(s->diag, scan_word_span(s), "'%s' should end after %" PRId64 " number%s", v->name,
               count, count == 1 ? "" : "s");
    return false;
}

static bool read_elements(Scanner *s, const Variable *v, Element *into, int64_t count, int64_t step)
{
    for (int64_t k = 0; k < count; k++) {
        if (!finds_data(s)) {
            diag_error(s->diag, v->span, "'%s' has only %" PRId64 " of its %" PRId64 " numbers",
                       v->name, k, count);
            return false;
        }
        if (!read_element(s, v, &into[k * step])) {
            check_later_elements(s, v);
            return false;
        }
    }
    return expect_end(s, v, count);
}

static bool read_all_elements(Scanner *s, Variable *v, bool by_rows)
{
    v->elements = NEW_ARRAY(s->arena, Element, v->count);
    if (!read_elements(s, v, v->elements, v->count, 1))
        return false;
    if (by_rows)
        store_by_columns(s->arena, v);
    for (int64_t k = 0; v->type == TYPE_INT && v->elements && k < v->count; k++)
        if (fabs(v->elements[k].re) >= 0x1p53) {
            v->stored_as = arena_printf(s->arena, "%s beyond 2^53", v->stored_as);
            v->elements = NULL;
        }
    return true;
}

bool read_scalar(Scanner *s, Variable *v)
{
    return read_all_elements(s, v, false);
}

bool read_dense(Scanner *s, Variable *v)
{
    bool by_rows = false;
    return read_shape(s, v, &by_rows) && read_all_elements(s, v, by_rows);
}

bool read_diagonal(Scanner *s, Variable *v)
{
    if (!read_rows_and_columns(s, v) || !reserve_elements(s, v))
        return false;
    int64_t rows = v->extents[0], columns = v->extents[1];
    v->elements = NEW_ARRAY(s->arena, Element, v->count);
    return read_elements(s, v, v->elements, rows < columns ? rows : columns, rows + 1);
}

/* A sparse matrix that is too large to fill in is no fault unless it is an argument. */
static void make_full(Scanner *s, Variable *v)
{
    if (try_to_reserve(s, v))
        v->elements = NEW_ARRAY(s->arena, Element, v->count);
    else
        v->stored_as = arena_printf(s->arena, "%s, too large to make full", v->stored_as);
}

/* Counts from 1 in the file, and from 0 in `index`. */
static bool read_index(Scanner *s, int64_t extent, int64_t *index)
{
    scan_space(s);
    const Span word = scan_word_span(s);
    s->at = word.end;
    if (!count_in(s, word, index))
        return false;
    if (--*index >= 0 && *index < extent)
        return true;
    diag_error(s->diag, word, "expected an index from 1 to %" PRId64, extent);
    return false;
}

bool read_sparse(Scanner *s, Variable *v)
{
    int64_t entries = 0;
    if (!expect_count(s, "nnz", &entries) || !read_rows_and_columns(s, v))
        return false;
    make_full(s, v);
    for (int64_t k = 0; k < entries; k++) {
        int64_t row = 0, column = 0;
        Element element;
        if (!read_index(s, v->extents[0], &row) || !read_index(s, v->extents[1], &column))
            return false;
        scan_blanks(s);
        if (!read_element(s, v, &element))
            return false;
        if (v->elements)
            v->elements[column * v->extents[0] + row] = element;
    }
    return expect_end(s, v, entries);
}

/* For each column the row of its one, or with the orientation `r` the other way about. */
bool read_permutation(Scanner *s, Variable *v)
{
    Span orientation;
    int64_t size = 0;
    if (!expect_count(s, "size", &size) || !expect_header(s, "orient", &orientation))
        return false;
    const bool by_rows = span_spells(orientation, "r");
    if (!by_rows && !span_spells(orientation, "c")) {
        diag_error(s->diag, orientation, "expected 'c' or 'r'");
        return false;
    }
    v->extents[0] = v->extents[1] = size;
    make_full(s, v);
    for (int64_t k = 0, other = 0; k < size; k++) {
        if (!read_index(s, size, &other))
            return false;
        if (v->elements)
            v->elements[by_rows ? other * size + k : k * size + other].re = 1;
    }
    return expect_end(s, v, size);
}

static bool is_near(double a, double b)
{
    return fabs(a - b) < 3 * DBL_EPSILON * fmax(fabs(a), fabs(b));
}

/* As in Octave, the limit counts as reached if rounding alone keeps the last element from it. With
 * no increment, the file has the length in the limit's place. */
static double range_length(double base, double limit, double step)
{
    if (isnan(base) || isnan(limit) || isnan(step))
        return 1;
    if (step == 0)
        return limit;
    if ((step > 0 && limit < base) || (step < 0 && limit > base))
        return 0;
    if (isinf(step))
        return 1;
    double length = floor((limit - base + step) / step * (1 + 3 * DBL_EPSILON));
    if (is_near(base + (length - 1) * step, limit))
        return length;
    if (is_near(base + (length - 2) * step, limit))
        return length - 1;
    return is_near(base + length * step, limit) ? length + 1 : length;
}

bool read_range(Scanner *s, Variable *v)
{
    Element parts[3];
    if (!read_elements(s, v, parts, COUNT_OF(parts), 1))
        return false;
    double base = parts[0].re, limit = parts[1].re, step = parts[2].re;
    double length = range_length(base, limit, step);
    v->extents[1] = length >= 0 && length <= MAX_ELEMENTS ? (int64_t)length : MAX_ELEMENTS + 1;
    if (!reserve_elements(s, v))
        return false;
    v->elements = NEW_ARRAY(s->arena, Element, v->count);
    for (int64_t k = 0; k < v->count; k++) {
        double value = k == 0 ? base : base + (double)k * step;
        v->elements[k].re = step != 0 && (value - limit) * step > 0 ? limit : value;
    }
    if (isnan(limit) || isnan(step))
        v->elements[0].re = NAN;
    return true;
}

/* The bytes of a string start after the end of the line before, and may be any. */
static bool read_chars(Scanner *s, const Variable *v, Element *into, int64_t count, int64_t step)
{
    if (count > (int64_t)s->source->length - s->at) {
        diag_error(s->diag, v->span, "the file ends inside '%s'", v->name);
        return false;
    }
    for (int64_t k = 0; k < count; k++)
        into[k * step].re = (unsigned char)s->source->text[s->at++];
    scan_blanks(s);
    if (scan_at_line_end(s))
        return true;
    diag_error(s->diag, scan_line(s), "'%s' should end after %" PRId64 " character%s", v->name,
               count, count == 1 ? "" : "s");
    return false;
}

static bool read_text_row(Scanner *s, Variable *v, int64_t row)
{
    Span header;
    int64_t length = 0;
    if (!expect_header(s, "length", &header) || !count_in(s, header, &length))
        return false;
    if (row == 0) {
        v->extents[1] = length;
        if (!reserve_elements(s, v))
            return false;
        v->elements = NEW_ARRAY(s->arena, Element, v->count);
    } else if (length != v->extents[1]) {
        diag_error(s->diag, header, "the rows of '%s' differ in length", v->name);
        return false;
    }
    return read_chars(s, v, v->elements + (length > 0 ? row : 0), length, v->extents[0]);
}

bool read_text(Scanner *s, Variable *v)
{
    v->type = TYPE_INT;
    v->is_text = true;
    Span header;
    if (accept_header(s, "ndims", &header)) {
        if (!read_extents(s, header, v) || !reserve_elements(s, v))
            return false;
        scan_line(s);
        v->elements = NEW_ARRAY(s->arena, Element, v->count);
        return read_chars(s, v, v->elements, v->count, 1);
    }
    v->count = v->extents[1] = 0;
    v->elements = NEW_ARRAY(s->arena, Element, 0);
    bool ok = expect_count(s, "elements", &v->extents[0]);
    for (int64_t row = 0; ok && row < v->extents[0]; row++)
        ok = read_text_row(s, v, row);
    return ok;
}
