/* Other loops on threads: each outermost one with independent iterations that no thread has yet. */
#ifndef MOAC_PLANNER_THREAD_LOOPS_H
#define MOAC_PLANNER_THREAD_LOOPS_H

#include "planner/plan.h"

/* Loops around other loops. This comes before the lanes, whose remainders hide that a loop is
 * local.
 */
void plan_nests_on_threads(Plan *plan);

/* All that is left after the lanes, and then the reductions. */
void plan_loops_on_threads(Plan *plan);

#endif
