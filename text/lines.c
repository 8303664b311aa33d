#include "text/lines.h"

#include <stdio.h>
#include <string.h>

bool next_line(Span *rest, Span *line)
{
    const char *text = rest->source->text;
    while (rest->start < rest->end) {
        *line = (Span){rest->source, rest->start, rest->start};
        while (line->end < rest->end && text[line->end] != '\n' && text[line->end] != '\r')
            line->end++;
        rest->start = line->end < rest->end ? line->end + 1 : rest->end;
        line->start += (int)strspn(text + line->start, " \t");
        if (line->start < line->end && text[line->start] != '#')
            return true;
    }
    return false;
}

bool read_heading(Diag *diag, const Source *source, const char *kind, int version, Span *rest)
{
    enum { MAX_MEGABYTES = 16 };
    if (!check_program_text(diag, source, MAX_MEGABYTES))
        return false;
    *rest = (Span){source, 0, (int)source->length};
    Span line = {source, 0, 0};
    const char *text = next_line(rest, &line) ? span_text(diag->log.arena, line) : "";
    char stated[16] = "", after = '#';
    int number = 0;
    const bool states =
        sscanf(text, "moac %15s %8d %c", stated, &number, &after) >= 2 && strcmp(stated, kind) == 0;
    if (states && number > version) {
        diag_error(diag, line, "this is format version %d, and this moac reads up to %d", number,
                   version);
        diag_hint(diag, "a later moac wrote the file, and is needed to read it");
        return false;
    }
    if (states && number >= 1 && after == '#')
        return true;
    diag_error(diag, line, "the first line must state the format: moac %s %d", kind, version);
    while (*text == '\t' || (*text >= ' ' && *text <= '~'))
        text++;
    if (*text)
        diag_hint(diag, "unexpected %s", character_description(diag->log.arena, text));
    return false;
}
