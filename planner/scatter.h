/* Any loop with independent iterations on ranks, by sections. */
#ifndef MOAC_PLANNER_SCATTER_H
#define MOAC_PLANNER_SCATTER_H

#include "planner/plan.h"

/* In blocks, or in a cycle where that is how its arguments or results lie. */
bool scatter_loop(Plan *plan, const Var *loop);

/* Scatters each outermost loop that is worth it and that no rank has yet, and each reduction. */
void plan_loops_on_ranks(Plan *plan, bool with_tables);

#endif
