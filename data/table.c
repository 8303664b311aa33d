#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "data/scan.h"

typedef struct {
    Scanner *s;
    LIST(Element) elements;
    LIST(int) gaps; /* for each column, the empty cells that tabs put before it in the first row */
    bool is_complex;
    char separator;  /* a comma, a semicolon or a space, once one has been seen */
    bool has_tabs;   /* between numbers */
    bool could_pair; /* every row so far is like 1,5 */
} TableReader;

static bool at_row_end(const Scanner *s)
{
    return scan_at_line_end(s) || scan_at_comment(s);
}

/* A spreadsheet pads its rows, and writes an empty one, with bare separators. */
static bool only_padding_is_left(const Scanner *s)
{
    Scanner ahead = *s;
    const char *text = s->source->text;
    for (;; ahead.at += 2) {
        ahead.at += (int)strspn(text + ahead.at, " \t,;");
        if (strncmp(text + ahead.at, "\"\"", 2) != 0)
            return at_row_end(&ahead);
    }
}

/* One kind of separator throughout, so that decimal commas are not read as columns. */
static bool read_separator(TableReader *reader)
{
    Scanner *s = reader->s;
    char separator = ' ';
    if (strchr(",;", scan_peek(s)))
        separator = scan_peek(s);
    if (reader->separator && reader->separator != separator) {
        diag_error(s->diag, (Span){s->source, s->at, s->at + 1},
                   "numbers are separated here by '%c', but earlier by '%c'", separator,
                   reader->separator);
        diag_hint(s->diag, "write one row on each line, with decimal points and not commas");
        return false;
    }
    reader->separator = separator;
    s->at += separator != ' ';
    scan_blanks(s);
    return true;
}

static int tabs_before(const Scanner *s)
{
    int tabs = 0;
    for (int at = s->at; at > 0 && strchr(" \t", s->source->text[at - 1]); at--)
        tabs += s->source->text[at - 1] == '\t';
    return tabs;
}

/* Extra tabs that differ from row to row may align the columns, or stand for empty cells. */
static bool check_gap(TableReader *reader, int column)
{
    const Scanner *s = reader->s;
    const int tabs = tabs_before(s), gap = tabs - (column > 0 && tabs > 0);
    reader->has_tabs |= column > 0 && tabs > 0 && reader->separator == ' ';
    if (column == reader->gaps.count)
        PUSH(s->arena, reader->gaps, gap);
    if (!reader->has_tabs || gap == reader->gaps.items[column])
        return true;
    diag_error(s->diag, scan_word_span(s),
               "the tabs before this number differ from the first row's: a cell may be empty");
    diag_hint(s->diag, "put one tab between numbers, and write NaN for a missing value");
    return false;
}

/* NumPy prints 1. +2.j for one number, and to Octave [1 +2i] is two. */
static bool is_split_in_two(const Scanner *s, bool is_complex)
{
    Scanner ahead = *s;
    ahead.at += (int)strspn(s->source->text + s->at, " ");
    if (is_complex || (scan_peek(&ahead) != '+' && scan_peek(&ahead) != '-'))
        return false;
    const Span word = scan_word_span(&ahead);
    const char *text = s->source->text + word.start;
    char *end = NULL;
    (void)strtod(text, &end);
    if (end + 1 != s->source->text + word.end || (*end != 'i' && *end != 'j'))
        return false;
    diag_error(s->diag, word, "this may be a number, or the imaginary part of the one before");
    diag_hint(s->diag, "write 1+2i or 1 + 2i for one number, and 1 0+2i for two");
    return true;
}

static bool read_row(TableReader *reader)
{
    Scanner *s = reader->s;
    int column = 0;
    do {
        Element element;
        bool is_complex = false;
        if (reader->elements.count == MAX_ELEMENTS) {
            diag_error(s->diag, scan_word_span(s), "the table has more than %d elements",
                       MAX_ELEMENTS);
            return false;
        }
        if (!check_gap(reader, column++) || !scan_element(s, &element, &is_complex) ||
            is_split_in_two(s, is_complex))
            return false;
        PUSH(s->arena, reader->elements, element);
        reader->is_complex = reader->is_complex || is_complex;
        if (only_padding_is_left(s))
            return true;
        scan_blanks(s);
    } while (read_separator(reader));
    return false;
}

static bool is_like_decimal_comma(Span row)
{
    static const char digits[] = "0123456789";
    const char *text = row.source->text + row.start;
    text += *text == '-';
    text += strspn(text, digits);
    return *text == ',' && text + 1 + strspn(text + 1, digits) == row.source->text + row.end;
}

/* Moves to the first line that starts with a number. False if there is none. */
static bool skip_titles(Scanner *s, bool *has_titles)
{
    for (scan_space(s); scan_peek(s) != '\0'; scan_line(s), scan_space(s)) {
        if (scan_at_element(s))
            return true;
        *has_titles |= !only_padding_is_left(s);
    }
    return false;
}

static bool read_rows(TableReader *reader, Variable *table)
{
    Scanner *s = reader->s;
    int64_t *rows = &table->extents[0], *columns = &table->extents[1];
    for (; scan_peek(s) != '\0'; scan_line(s), scan_space(s)) {
        if (only_padding_is_left(s))
            continue;
        int start = s->at, before = reader->elements.count;
        if (!read_row(reader))
            return false;
        Span row = {s->source, start, s->at};
        int64_t length = reader->elements.count - before;
        reader->could_pair = reader->could_pair && is_like_decimal_comma(row);
        if (++*rows == 1) {
            *columns = length;
            table->span = row;
        } else if (length != *columns) {
            diag_error(s->diag, row,
                       "this row has %" PRId64 " number%s, but the first has %" PRId64, length,
                       length == 1 ? "" : "s", *columns);
            return false;
        }
    }
    return true;
}

bool read_table(Scanner *s, Variable *table)
{
    *table = (Variable){.span = {s->source, 0, 0}, .stored_as = "table", .rank = 2};
    bool has_titles = false;
    if (!skip_titles(s, &has_titles)) {
        table->span = (Span){s->source, s->at, s->at};
        if (check_titles(s->diag, table, ' '))
            diag_error(s->diag, (Span){s->source, 0, 0}, "the file holds no data");
        diag_hint(s->diag, "data is a file from Octave's save -text, or a table of numbers");
        return false;
    }
    TableReader reader = {.s = s, .could_pair = !has_titles};
    if (!read_rows(&reader, table))
        return false;
    char separator = reader.separator;
    if (reader.has_tabs || !separator)
        separator = reader.has_tabs ? '\t' : ' ';
    if (has_titles && !check_titles(s->diag, table, separator))
        return false;
    if (reader.could_pair) {
        diag_warning(s->diag, table->span,
                     "this is read as two numbers, but the comma may be a decimal mark");
        diag_hint(s->diag, "write 1.5 for one number; for two, write 1, 5 or add column titles");
    }
    table->type = reader.is_complex ? TYPE_COMPLEX : TYPE_REAL;
    table->count = reader.elements.count;
    table->elements = reader.elements.items;
    store_by_columns(s->arena, table);
    return true;
}
