#include "data/scan.h"

#include <ctype.h>
#include <string.h>

Scanner scanner_new(Diag *diag, const Source *source)
{
    return (Scanner){diag, diag->log.arena, source, .errors_before = diag->errors};
}

int scan_errors(const Scanner *s)
{
    return s->diag->errors - s->errors_before;
}

char scan_peek(const Scanner *s)
{
    return s->source->text[s->at];
}

/* A spreadsheet's #N/A or #DIV/0! stands for a number: as a comment it would drop a row. */
bool scan_at_comment(const Scanner *s)
{
    static const char *const faults[] = {"#N/A",  "#DIV/0!", "#VALUE!", "#REF!", "#NAME?",
                                         "#NUM!", "#NULL!",  "#SPILL!", "#CALC!"};
    for (int k = 0; scan_peek(s) == '#' && k < COUNT_OF(faults); k++)
        if (strncmp(s->source->text + s->at, faults[k], strlen(faults[k])) == 0)
            return false;
    return scan_peek(s) == '#' || scan_peek(s) == '%';
}

bool scan_at_end(const Scanner *s)
{
    return scan_peek(s) == '\0' || scan_errors(s) >= MAX_ERRORS;
}

bool scan_at_line_end(const Scanner *s)
{
    return strchr("\r\n", scan_peek(s)) != NULL;
}

void scan_blanks(Scanner *s)
{
    s->at += (int)strspn(s->source->text + s->at, " \t");
}

void scan_space(Scanner *s)
{
    s->at += (int)strspn(s->source->text + s->at, " \t\r\n");
}

Span scan_line(Scanner *s)
{
    const char *text = s->source->text;
    scan_blanks(s);
    Span line = {s->source, s->at, s->at + (int)strcspn(text + s->at, "\r\n")};
    s->at = line.end;
    s->at += scan_peek(s) == '\r';
    s->at += scan_peek(s) == '\n';
    while (line.end > line.start && isblank((unsigned char)text[line.end - 1]))
        line.end--;
    return line;
}

Span scan_word_span(const Scanner *s)
{
    return (Span){s->source, s->at, s->at + (int)strcspn(s->source->text + s->at, SEPARATORS)};
}
