/* What the two readers of data share: a cursor, and numbers. */
#ifndef MOAC_DATA_SCAN_H
#define MOAC_DATA_SCAN_H

#include "data/data.h"

/* In a whole file, since a range or a diagonal takes little room there. */
enum { MAX_ELEMENTS = 1 << 25 };

typedef struct {
    Diag *diag;
    Arena *arena;
    const Source *source;
    int at;
    int64_t elements; /* that the variables so far hold */
} Scanner;

char scan_peek(const Scanner *s); /* NUL at the end */
bool scan_at_comment(const Scanner *s);
bool scan_at_line_end(const Scanner *s);
void scan_blanks(Scanner *s); /* within the line */
void scan_space(Scanner *s);  /* line ends too */
Span scan_line(Scanner *s);   /* the rest of it, trimmed; moves to the next */

/* From the cursor to the next space or separator. */
Span scan_word_span(const Scanner *s);

/* Whether scan_element would succeed. */
bool scan_at_element(const Scanner *s);

/* 1.5, Inf, NA, (1,2), 1+2i, 1 + 2i or (1+2j), perhaps in quotes. False after an error. */
bool scan_element(Scanner *s, Element *element, bool *is_complex);

/* Reorders a matrix whose elements were read row by row. */
void store_by_columns(Arena *arena, Variable *matrix);

/* Checks that the lines above a table's first row are titles, and not rows with a fault. */
bool check_titles(Diag *diag, const Variable *table, char separator);

bool read_table(Scanner *s, Variable *table);

#endif
