/* A batch whose members lie side by side, as the rows of a matrix do. */
#ifndef MOAC_PLANNER_STRIPS_H
#define MOAC_PLANNER_STRIPS_H

#include "planner/plan.h"

/* For stages between two transpositions: the members go across the lanes, a strip at a time, and
 * nothing is transposed. Returns the loop of stages that is left to plan: the same if it takes no
 * step, that for members too few for a strip, or null. */
const Var *plan_strips(Plan *plan, const Var *loop);

#endif
