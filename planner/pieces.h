/* Stages on several processors: a block partition where they mix the low digits, a cyclic one where
 * they mix the high ones, and the breakpoint in between. */
#ifndef MOAC_PLANNER_PIECES_H
#define MOAC_PLANNER_PIECES_H

#include "planner/stages.h"

typedef struct {
    bool tuned;
    bool takes_breakpoint; /* the caller's option applies to this loop */
    LoopKind level;        /* threads or ranks */
} Dealing;

/* Stages, with the sweep that adjoins them at their outer end. */
typedef struct {
    const Var *stages;
    const Var *first, *last;
    bool is_low; /* they mix the low digits, so the pieces are blocks */
} Phase;

typedef struct {
    Plan *plan;
    Dealing dealing;
    Stages s;
    const Var *first, *last; /* of the whole run */
    const Poly *piece_bits, *pieces;
    const Poly *low_count; /* of the stages that run in blocks */
    Phase phases[2];       /* in the order of execution */
    int phase_count;
} Dealer;

Step partition_of(const Dealer *d, const Phase *phase);
void tune_phase(Dealer *d, const Phase *phase);

/* Takes no step if it fails. It does for digits that are not binary. */
bool plan_stages_in_pieces(Plan *plan, const Var *loop, Dealing dealing);

/* One processor needs no breakpoint, but its range is checked all the same. That goes before
 * `nest`, unless null. */
bool plan_breakpoint_check(Plan *plan, const Var *loop, const Var *nest);

#endif
