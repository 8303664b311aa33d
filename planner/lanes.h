/* Plain sweeps on lanes. */
#ifndef MOAC_PLANNER_LANES_H
#define MOAC_PLANNER_LANES_H

#include "planner/plan.h"

/* With a loop for the remainder, unless the lanes surely divide the count. */
bool deal_to_lanes(Plan *plan, const Var *loop);

/* Puts on lanes each remaining sweep over neighbouring elements that surely fills them, or that
 * is worth a loop for the remainder. */
void plan_sweeps_on_lanes(Plan *plan);

/* The same for reductions, and loops with accumulators, whose terms are neighbours. */
void plan_reductions_on_lanes(Plan *plan);

#endif
