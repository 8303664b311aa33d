/* Messages about the user's input: file:line:column, the cause, the source line and a caret. */
#ifndef MOAC_SUPPORT_DIAG_H
#define MOAC_SUPPORT_DIAG_H

#include <stdbool.h>

#include "support/source.h"
#include "support/text.h"

/* Messages gather in `log`, for the driver to print and for tests to read. */
typedef struct {
    Text log;
    LIST(const char *) called_files; /* that a spec led moac to read; no output may replace one */
    Span last_place;                 /* with its line, from which the next message counts on */
    int last_line;
    int errors;
    bool warnings_are_errors;
} Diag;

/* A reader that can go on after an error stops at this many. */
enum { MAX_ERRORS = 20 };

Diag diag_new(Arena *arena);

/* For messages that are about no place in a file. */
#define NOWHERE ((Span){0})

/* Prints the log to standard error, in colour if that is a terminal, and empties it. */
void diag_flush(Diag *diag);

/* Whether a file descriptor is a terminal that shows colour, to a user who wants it. */
bool wants_colour(int descriptor);

/* Refuses a spec, schedule or IR file that is too long, or holds a NUL. */
bool check_program_text(Diag *diag, const Source *source, int megabytes);

void diag_error(Diag *diag, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void diag_warning(Diag *diag, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A second place that explains the error or warning before it. */
void diag_note(Diag *diag, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Advice, after the error or warning that it belongs to. */
void diag_hint(Diag *diag, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
