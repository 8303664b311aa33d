/* Plain sweeps that repeat, or whose indices wrap around. */
#ifndef MOAC_PLANNER_SWEEPS_H
#define MOAC_PLANNER_SWEEPS_H

#include "planner/plan.h"

/* Lets time steps alternate between two arrays, and on one processor take two in one pass. */
void plan_time_steps(Plan *plan);

/* Splits off the few turns at each end of a loop in which an index wraps around. Returns the loop
 * over the rest, which is the same loop if nothing wraps, or null. */
const Var *split_off_wraps(Plan *plan, const Var *loop);

#endif
