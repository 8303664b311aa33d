/* The lines of a schedule or an IR file, and the first one, which states the format. */
#ifndef MOAC_TEXT_LINES_H
#define MOAC_TEXT_LINES_H

#include "support/diag.h"

/* The next line of a span that has more than a comment on it; the span then starts after that. */
bool next_line(Span *rest, Span *line);

/* The span after a first line that reads `moac KIND VERSION`, blank lines and comments aside. */
bool read_heading(Diag *diag, const Source *source, const char *kind, int version, Span *rest);

#endif
