/* What is known of a loop on lanes while it is printed. */
#ifndef MOAC_CODEGEN_LANE_LOOP_H
#define MOAC_CODEGEN_LANE_LOOP_H

#include "codegen/code.h"
#include "codegen/rows.h"

typedef struct {
    Printer *printer;
    Block body;
    int statement; /* the one that is being printed */
    Rows rows;
    Table *origins;    /* by array */
    Table *known;      /* the Named of each value that was computed ahead, or may serve again */
    bool is_reduction; /* the body is the terms of reductions, and so stores nothing */
} LaneLoop;

#endif
