/* A cursor in a data file. */
#ifndef MOAC_DATA_SCAN_H
#define MOAC_DATA_SCAN_H

#include "data/data.h"

/* In a whole file, since a range or a diagonal takes little room there. */
enum { MAX_ELEMENTS = 1 << 25 };

#define SEPARATORS " \t\r\n,;#%"

typedef struct {
    Diag *diag;
    Arena *arena;
    const Source *source;
    int at;
    int64_t elements; /* that the variables so far hold */
    int errors_before;
} Scanner;

Scanner scanner_new(Diag *diag, const Source *source);
int scan_errors(const Scanner *s); /* in this file so far */

char scan_peek(const Scanner *s);   /* NUL at the end */
bool scan_at_end(const Scanner *s); /* also after too many errors */
bool scan_at_comment(const Scanner *s);
bool scan_at_line_end(const Scanner *s);
void scan_blanks(Scanner *s); /* within the line */
void scan_space(Scanner *s);  /* line ends too */
Span scan_line(Scanner *s);   /* the rest of it, trimmed; moves to the next */

/* From the cursor to the next space or separator. */
Span scan_word_span(const Scanner *s);

#endif
