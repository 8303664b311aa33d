#include "data/table.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "data/number.h"
#include "data/titles.h"

typedef struct {
    Scanner *s;
    LIST(Element) elements;
    LIST(int) gaps; /* for each column, the empty cells that tabs put before it in the first row */
    bool is_complex;
    char separator;  /* a comma, a semicolon or a space, once one has been seen */
    bool has_tabs;   /* between numbers */
    bool could_pair; /* every row so far is like 1,5 */
    int last_length;
    Span empty_cell; /* the first line that is just "" */
    /* Which rows are the odd ones is anyone's guess, so one message of each kind must do. */
    bool told_of_separator, told_of_gap;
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
        if (reader->told_of_separator)
            return false;
        reader->told_of_separator = true;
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
    if (reader->told_of_gap)
        return false;
    reader->told_of_gap = true;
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

/* Only a comma or a semicolon shows where a faulty cell ends. */
static bool skip_cell(const TableReader *reader)
{
    Scanner *s = reader->s;
    if (reader->separator != ',' && reader->separator != ';')
        return false;
    for (bool inside = false; !scan_at_line_end(s); s->at++) {
        const char c = scan_peek(s);
        if (!inside && (c == reader->separator || scan_at_comment(s)))
            break;
        inside = c == '"' ? !inside : c == '(' || (inside && c != ')');
    }
    return true;
}

static void refuse_as_too_long(Scanner *s)
{
    diag_error(s->diag, scan_word_span(s), "the table has more than %d elements", MAX_ELEMENTS);
    s->at = (int)s->source->length;
}

/* Where there are surely too many cells, or 0. Counting is far quicker than reading. It counts the
 * words that end in a digit, outside brackets and comments, so no cell counts twice. */
static int start_of_excess(const Scanner *s)
{
    const char *text = s->source->text;
    int cells = 0;
    char closer = 0;
    for (int at = s->at; text[at] && s->source->length / 2 >= MAX_ELEMENTS; at++) {
        const char c = text[at], next = text[at + 1];
        if (closer)
            closer = (char)(c == closer || c == '\n' ? 0 : closer);
        else if (c == '(' || c == '#' || c == '%')
            closer = c == '(' ? ')' : '\n';
        else if (c >= '0' && c <= '9' && (next <= ' ' || next == ',' || next == ';') &&
                 cells++ == MAX_ELEMENTS)
            return at;
    }
    return 0;
}

static bool read_cell(TableReader *reader)
{
    Scanner *s = reader->s;
    Element element;
    bool is_complex = false;
    if (reader->elements.count == MAX_ELEMENTS) {
        refuse_as_too_long(s);
        return false;
    }
    if (!scan_element(s, &element, &is_complex) || is_split_in_two(s, is_complex))
        return false;
    PUSH(s->arena, reader->elements, element);
    reader->is_complex = reader->is_complex || is_complex;
    return true;
}

/* Its length, or 0 if a fault hides that. */
static int read_row(TableReader *reader)
{
    Scanner *s = reader->s;
    for (int column = 0; scan_errors(s) < MAX_ERRORS && check_gap(reader, column); column++) {
        if (!read_cell(reader) && !skip_cell(reader))
            break;
        if (only_padding_is_left(s))
            return column + 1;
        scan_blanks(s);
        if (!read_separator(reader))
            break;
    }
    return 0;
}

static bool is_like_decimal_comma(Span row)
{
    static const char digits[] = "0123456789";
    const char *text = row.source->text + row.start;
    text += *text == '-';
    text += strspn(text, digits);
    return *text == ',' && text + 1 + strspn(text + 1, digits) == row.source->text + row.end;
}

/* The cursor is at the start of a line. */
static bool is_empty_row(TableReader *reader)
{
    Scanner ahead = *reader->s;
    const Span line = scan_line(&ahead);
    if (!reader->empty_cell.source && span_spells(line, "\"\""))
        reader->empty_cell = line;
    return only_padding_is_left(reader->s);
}

/* Moves to the first line that starts with a number. False if there is none. */
static bool skip_titles(TableReader *reader, bool *has_titles)
{
    Scanner *s = reader->s;
    for (scan_space(s); !scan_at_end(s); scan_line(s), scan_space(s)) {
        if (scan_at_element(s))
            return true;
        *has_titles |= !is_empty_row(reader);
    }
    return false;
}

/* A run of rows of one length gets one message: it may be the first row that is wrong. */
static void add_row(TableReader *reader, Variable *table, Span row, int length, bool is_sound)
{
    if (++table->extents[0] == 1) {
        table->extents[1] = length;
        table->span = row;
    } else if (is_sound && length != table->extents[1] && length != reader->last_length) {
        diag_error(reader->s->diag, row, "this row has %d number%s, but line %d has %" PRId64,
                   length, length == 1 ? "" : "s", span_line(table->span), table->extents[1]);
    }
    reader->last_length = is_sound ? length : 0;
    reader->could_pair = reader->could_pair && is_like_decimal_comma(row);
}

static char separator_of_titles(const TableReader *reader)
{
    if (reader->has_tabs)
        return '\t';
    if (reader->separator)
        return reader->separator;
    return ' ';
}

static void read_rows(TableReader *reader, Variable *table, bool has_titles)
{
    Scanner *s = reader->s;
    for (; !scan_at_end(s); scan_line(s), scan_space(s)) {
        if (is_empty_row(reader))
            continue;
        const int start = s->at, errors = scan_errors(s), length = read_row(reader);
        const Span row = {s->source, start, s->at};
        if (has_titles)
            check_titles(s, row, length, separator_of_titles(reader));
        has_titles = false;
        if (length > 0)
            add_row(reader, table, row, length, scan_errors(s) == errors);
    }
}

static void refuse_for_no_rows(const Scanner *s)
{
    check_titles(s, (Span){s->source, s->at, s->at}, 0, ' ');
    if (scan_errors(s) == 0)
        diag_error(s->diag, (Span){s->source, 0, 0}, "the file holds no data");
    diag_hint(s->diag, "data is a file from Octave's save -text, or a table of numbers");
}

static void warn_of_doubts(const TableReader *reader, const Variable *table)
{
    Diag *diag = reader->s->diag;
    if (reader->could_pair) {
        diag_warning(diag, table->span,
                     "this is read as two numbers, but the comma may be a decimal mark");
        diag_hint(diag, "write 1.5 for one number; for two, write 1, 5 or add column titles");
    }
    if (reader->empty_cell.source && table->extents[1] == 1) {
        diag_warning(diag, reader->empty_cell,
                     "this is skipped as an empty row, but it may be a missing value");
        diag_hint(diag, "write NaN for a missing value, or remove the line");
    }
}

void read_table(Scanner *s, Variables *variables)
{
    TableReader reader = {.s = s};
    bool has_titles = false;
    if (!skip_titles(&reader, &has_titles)) {
        refuse_for_no_rows(s);
        return;
    }
    const int excess = start_of_excess(s);
    if (excess > 0) {
        s->at = excess;
        refuse_as_too_long(s);
        return;
    }
    Variable table = {.stored_as = "table", .rank = 2};
    reader.could_pair = !has_titles;
    read_rows(&reader, &table, has_titles);
    if (scan_errors(s) > 0)
        return;
    warn_of_doubts(&reader, &table);
    table.type = reader.is_complex ? TYPE_COMPLEX : TYPE_REAL;
    table.count = reader.elements.count;
    table.elements = reader.elements.items;
    store_by_columns(s->arena, &table);
    PUSH(s->arena, *variables, table);
}
