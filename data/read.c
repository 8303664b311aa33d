#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "data/scan.h"

enum { MAX_NESTING = 200 };

static bool read_variable(Scanner *s, Variable *v, int depth);

/* Takes the next line if it is `# key: value`. */
static bool accept_header(Scanner *s, const char *key, Span *value)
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

static bool expect_header(Scanner *s, const char *key, Span *value)
{
    if (accept_header(s, key, value))
        return true;
    scan_space(s);
    diag_error(s->diag, scan_line(s), "expected the line '# %s: ...'", key);
    return false;
}

static bool at_variable(const Scanner *s)
{
    Scanner ahead = *s;
    Span name;
    return accept_header(&ahead, "name", &name);
}

static void skip_comments(Scanner *s)
{
    for (scan_space(s); scan_at_comment(s) && !at_variable(s); scan_space(s))
        scan_line(s);
}

static bool count_in(const Scanner *s, Span span, int64_t *count)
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

static bool expect_count(Scanner *s, const char *key, int64_t *count)
{
    Span header;
    return expect_header(s, key, &header) && count_in(s, header, count);
}

static bool read_extents(Scanner *s, Span header, Variable *v)
{
    int64_t rank = 0;
    if (!count_in(s, header, &rank))
        return false;
    if (rank < 2 || rank > MAX_RANK) {
        diag_error(s->diag, header, "an array has from 2 to %d dimensions", MAX_RANK);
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

/* False if the file would then hold too many. */
static bool reserve_elements(Scanner *s, Variable *v)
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

static bool count_elements(Scanner *s, Variable *v)
{
    if (reserve_elements(s, v))
        return true;
    diag_error(s->diag, v->span, "'%s' has more than %" PRId64 " elements%s", v->name,
               MAX_ELEMENTS - s->elements,
               s->elements > 0 ? ", which is what the variables before it leave" : "");
    return false;
}

/* After `rows` and `columns` the elements come row by row; after `ndims`, column by column. */
static bool read_shape(Scanner *s, Variable *v, bool *by_rows)
{
    Span header;
    *by_rows = !accept_header(s, "ndims", &header);
    if (!*by_rows)
        return read_extents(s, header, v) && count_elements(s, v);
    return expect_count(s, "rows", &v->extents[0]) && expect_count(s, "columns", &v->extents[1]) &&
           count_elements(s, v);
}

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

static bool expect_end(Scanner *s, const Variable *v, int64_t count)
{
    skip_comments(s);
    if (scan_peek(s) == '\0' || scan_at_comment(s))
        return true;
    diag_error(s->diag, scan_word_span(s), "'%s' should end after %" PRId64 " number%s", v->name,
               count, count == 1 ? "" : "s");
    return false;
}

static bool read_elements(Scanner *s, const Variable *v, Element *into, int64_t count, int64_t step)
{
    for (int64_t k = 0; k < count; k++) {
        skip_comments(s);
        if (scan_peek(s) == '\0' || scan_at_comment(s)) {
            diag_error(s->diag, v->span, "'%s' has only %" PRId64 " of its %" PRId64 " numbers",
                       v->name, k, count);
            return false;
        }
        if (!read_element(s, v, &into[k * step]))
            return false;
    }
    return expect_end(s, v, count);
}

static bool read_dense(Scanner *s, Variable *v, bool is_scalar)
{
    bool by_rows = false;
    if (!is_scalar && !read_shape(s, v, &by_rows))
        return false;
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

static bool read_diagonal(Scanner *s, Variable *v)
{
    bool by_rows = false;
    if (!read_shape(s, v, &by_rows))
        return false;
    int64_t rows = v->extents[0], columns = v->extents[1];
    v->elements = NEW_ARRAY(s->arena, Element, v->count);
    return read_elements(s, v, v->elements, rows < columns ? rows : columns, rows + 1);
}

/* A sparse matrix that is too large to fill in is no fault unless it is an argument. */
static void make_full(Scanner *s, Variable *v)
{
    if (reserve_elements(s, v))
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

static bool read_sparse(Scanner *s, Variable *v)
{
    int64_t entries = 0;
    if (!expect_count(s, "nnz", &entries) || !expect_count(s, "rows", &v->extents[0]) ||
        !expect_count(s, "columns", &v->extents[1]))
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
static bool read_permutation(Scanner *s, Variable *v)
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

static bool read_range(Scanner *s, Variable *v)
{
    Element parts[3];
    if (!read_elements(s, v, parts, COUNT_OF(parts), 1))
        return false;
    double base = parts[0].re, limit = parts[1].re, step = parts[2].re;
    double length = range_length(base, limit, step);
    v->extents[1] = length >= 0 && length <= MAX_ELEMENTS ? (int64_t)length : MAX_ELEMENTS + 1;
    if (!count_elements(s, v))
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
        if (!count_elements(s, v))
            return false;
        v->elements = NEW_ARRAY(s->arena, Element, v->count);
    } else if (length != v->extents[1]) {
        diag_error(s->diag, header, "the rows of '%s' differ in length", v->name);
        return false;
    }
    return read_chars(s, v, v->elements + (length > 0 ? row : 0), length, v->extents[0]);
}

static bool read_text(Scanner *s, Variable *v)
{
    v->type = TYPE_INT;
    v->is_text = true;
    Span header;
    if (accept_header(s, "ndims", &header)) {
        if (!read_extents(s, header, v) || !count_elements(s, v))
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

/* Containers hold named variables of their own, so skipping means counting. */
static bool skip_contents(Scanner *s, Variable *v, int depth)
{
    bool by_rows = false;
    Span header;
    int64_t inner = 0;
    if (strcmp(v->stored_as, "cell") == 0) {
        if (!read_shape(s, v, &by_rows))
            return false;
        inner = v->count;
    }
    while (scan_peek(s) != '\0' && !at_variable(s)) {
        if (!accept_header(s, "length", &header))
            scan_line(s);
        else if (!count_in(s, header, &inner))
            return false;
    }
    for (Variable part; inner > 0; inner--)
        if (!read_variable(s, &part, depth + 1))
            return false;
    return true;
}

static bool take_prefix(const char **text, const char *prefix)
{
    bool found = strncmp(*text, prefix, strlen(prefix)) == 0;
    if (found)
        *text += strlen(prefix);
    return found;
}

/* Sets the element type, and returns the rest of the type's name. */
static const char *take_element_type(Variable *v)
{
    const char *form = v->stored_as;
    take_prefix(&form, "sparse ");
    v->narrow = take_prefix(&form, "float ");
    v->type = take_prefix(&form, "complex ") ? TYPE_COMPLEX : TYPE_REAL;
    if (take_prefix(&form, "int") || take_prefix(&form, "uint")) {
        v->type = TYPE_INT;
        v->narrow = true;
        return form + strspn(form, "0123456789 ");
    }
    if (!take_prefix(&form, "bool"))
        return form;
    v->type = TYPE_BOOL;
    return take_prefix(&form, " ") ? form : "scalar";
}

static bool read_contents(Scanner *s, Variable *v, int depth)
{
    const char *form = take_element_type(v);
    if (strncmp(v->stored_as, "sparse ", strlen("sparse ")) == 0)
        return read_sparse(s, v);
    if (strcmp(form, "permutation matrix") == 0)
        return read_permutation(s, v);
    if (strcmp(form, "scalar") == 0)
        return read_dense(s, v, true);
    if (strcmp(form, "matrix") == 0 || strcmp(form, "null_matrix") == 0)
        return read_dense(s, v, false);
    if (strcmp(form, "diagonal matrix") == 0)
        return read_diagonal(s, v);
    if (strcmp(form, "range") == 0 || strcmp(form, "double_range") == 0)
        return read_range(s, v);
    if (strstr(form, "string"))
        return read_text(s, v);
    if (strcmp(form, "lazy_index") != 0)
        return skip_contents(s, v, depth);
    /* What `find` and `sort` give: a wrapper around a matrix. */
    Variable wrapper = *v;
    bool ok = read_variable(s, v, depth + 1);
    v->name = wrapper.name;
    v->span = wrapper.span;
    return ok;
}

static bool read_variable(Scanner *s, Variable *v, int depth)
{
    *v = (Variable){.rank = 2, .extents = {1, 1}, .count = 1};
    Span type;
    if (!expect_header(s, "name", &v->span) || !expect_header(s, "type", &type))
        return false;
    v->name = span_text(s->arena, v->span);
    v->stored_as = span_text(s->arena, type);
    take_prefix(&v->stored_as, "global ");
    if (depth <= MAX_NESTING)
        return read_contents(s, v, depth);
    diag_error(s->diag, v->span, "variables are nested more than %d deep", MAX_NESTING);
    return false;
}

static bool refuse_binary(Diag *diag, const Source *source)
{
    diag_error(
        diag, NOWHERE,
        "'%s' is not plain text: it is binary, compressed, or UTF-16 with no byte order mark",
        source->path);
    diag_hint(diag, "write it with save -text in Octave, or save it as ASCII or UTF-8");
    return false;
}

/* Only a string may hold a NUL. At any other the scanner stops short. */
bool read_data(Diag *diag, const Source *source, Variables *variables)
{
    Scanner s = {.diag = diag, .arena = diag->log.arena, .source = source};
    skip_comments(&s);
    const bool is_table = !at_variable(&s);
    if (is_table && strlen(source->text) != source->length)
        return refuse_binary(diag, source);
    do {
        Variable variable;
        if (!(is_table ? read_table(&s, &variable) : read_variable(&s, &variable, 0)))
            return false;
        PUSH(s.arena, *variables, variable);
        skip_comments(&s);
    } while (scan_peek(&s) != '\0');
    return (size_t)s.at == source->length || refuse_binary(diag, source);
}

const Variable *find_variable(const Variables *variables, const char *name)
{
    for (int k = variables->count - 1; k >= 0; k--)
        if (variables->items[k].name && strcmp(variables->items[k].name, name) == 0)
            return &variables->items[k];
    return NULL;
}
