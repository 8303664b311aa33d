/* Runs a program once, and notes which processor has which element. */
#ifndef MOAC_REPORT_WATCH_H
#define MOAC_REPORT_WATCH_H

#include "report/redistributions.h"
#include "verify/eval.h"

typedef struct {
    LIST(Redistribution) changes; /* in order, with repeats; they have no `sizes` */
    Block reached;                /* the moves and loops over threads that ran, with repeats */
} Watched;

/* Empty if the program refuses the sizes, or an argument or a result is too large to draw. */
Watched watch_program(Arena *arena, const Program *program, Instance instance);

#endif
