/* Which accesses of a lane loop form rows. */
#ifndef MOAC_CODEGEN_ROWS_H
#define MOAC_CODEGEN_ROWS_H

#include "codegen/printer.h"

enum { ROW_LENGTH = 8 }; /* the runtime's MOA_ROW */

/* Loads, or stores, at b, b + 1 ... b + 7, where each lane has a b of its own. They can all be made
 * before the first's statement, or after the last's, as one transposition. */
typedef struct {
    const Ref *ref; /* at b */
    int length;
    const Poly *offsets[ROW_LENGTH];
    bool stores;
    int first, last; /* statements */
    Named c;         /* for the printer: the vectors */
} Row;

typedef LIST(Row) Rows;

Rows find_rows(Printer *p, Block body);

/* The row that an access in that statement belongs to, or null; `member` gets its place. */
Row *row_of(Rows rows, const Ref *ref, bool store, int statement, int *member);

#endif
