#include "data/titles.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "data/number.h"

static bool is_word_for_a_value(const char *text, size_t length)
{
    static const char *const words[] = {"n/a",  "na",   "nan",   "inf", "null",
                                        "none", "true", "false", "-",   "?"};
    for (int k = 0; k < COUNT_OF(words); k++)
        if (strlen(words[k]) == length && strncasecmp(text, words[k], length) == 0)
            return true;
    return false;
}

/* Signs, brackets, currencies and the like may stand before a digit. Letters may not. */
static bool is_like_a_value(Span cell)
{
    enum { FIRST_LETTER = 0xC0, FIRST_SYMBOL = 0x2000, LAST_SYMBOL = 0x2BFF, WIDE_ZERO = 0xFF10 };
    const char *text = cell.source->text + cell.start, *end = cell.source->text + cell.end;
    text += *text == '"';
    end -= end > text && end[-1] == '"';
    if (*text == '#' || (end > text && is_word_for_a_value(text, (size_t)(end - text))))
        return true;
    for (; text < end; text += character_bytes(text)) {
        const uint32_t code = character_code(text);
        if (isdigit((unsigned char)*text) || code - WIDE_ZERO < 10)
            return true;
        const bool is_symbol = (code >= FIRST_SYMBOL && code <= LAST_SYMBOL) || code == 0xFEFF;
        if (isalpha((unsigned char)*text) || (code >= FIRST_LETTER && !is_symbol))
            return false;
    }
    return false;
}

/* Moves past the cell and its separator. */
static Span next_cell(Scanner *s, char separator)
{
    s->at += (int)strspn(s->source->text + s->at, separator == '\t' ? " " : " \t");
    Span cell = {s->source, s->at, s->at};
    for (bool quoted = false; !scan_at_line_end(s); s->at++) {
        const char c = scan_peek(s);
        if (!quoted && (c == separator || (separator == ' ' && c == '\t'))) {
            s->at++;
            break;
        }
        quoted ^= c == '"';
        cell.end = c == ' ' ? cell.end : s->at + 1;
    }
    return cell;
}

static bool is_empty(Span cell)
{
    return cell.end == cell.start || span_spells(cell, "\"\"");
}

typedef struct {
    Span first;
    int64_t count; /* up to the last that is not empty */
    int64_t cells; /* with the empty ones that a spreadsheet pads a line with */
} Titles;

static bool read_titles(Scanner *s, char separator, Titles *titles)
{
    Scanner start = *s;
    scan_blanks(&start);
    for (int64_t column = 0; !scan_at_line_end(s); column++) {
        const Span cell = next_cell(s, separator);
        titles->first = column == 0 ? cell : titles->first;
        titles->cells = column + 1 + (s->source->text[s->at - 1] == separator);
        titles->count = is_empty(cell) ? titles->count : column + 1;
        if (!is_empty(cell) && is_like_a_value(cell)) {
            scan_element(&start, &(Element){0, 0}, &(bool){false});
            if (scan_errors(s) == 1)
                diag_hint(s->diag, "if this line is a title and not a row, start it with #");
            return false;
        }
    }
    return true;
}

static void match_titles(Diag *diag, Titles widest, Span row, int64_t columns, char separator)
{
    if (separator != ' ' && widest.count == columns && is_empty(widest.first)) {
        diag_error(diag, widest.first, "the first column has no title, so it may be row numbers");
        diag_hint(diag, "remove the column, or give it a title if it is data");
        return;
    }
    if (separator != ' ' && widest.count > columns)
        diag_warning(diag, row,
                     "the rows fill only %" PRId64 " of the %" PRId64 " columns that have titles",
                     columns, widest.count);
    if (separator != ',' || widest.count >= columns || widest.cells == columns)
        return;
    diag_error(diag, row,
               "this row has %" PRId64 " numbers under %" PRId64
               " title%s, so a comma may be a decimal mark",
               columns, widest.count, widest.count == 1 ? "" : "s");
    diag_hint(diag, "write decimal points, give each column a title, or start the titles with #");
}

void check_titles(const Scanner *below, Span row, int64_t columns, char separator)
{
    Scanner s = *below;
    const int errors = scan_errors(&s);
    const int end = row.start < (int)s.source->length ? span_whole_line(row).start : row.start;
    Titles widest = {.count = 0};
    for (s.at = 0; s.at < end && !scan_at_end(&s); scan_line(&s)) {
        Scanner ahead = s;
        scan_blanks(&ahead);
        Titles titles = {.count = 0};
        if (scan_at_comment(&ahead) || !read_titles(&s, separator, &titles))
            continue;
        if (titles.count > widest.count ||
            (titles.count == widest.count && !is_empty(titles.first)))
            widest = titles;
    }
    if (columns > 0 && scan_errors(&s) == errors)
        match_titles(s.diag, widest, row, columns, separator);
}
