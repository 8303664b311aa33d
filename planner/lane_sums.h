/* Sweeps with a long sum for each element, such as a matrix product, on lanes. */
#ifndef MOAC_PLANNER_LANE_SUMS_H
#define MOAC_PLANNER_LANE_SUMS_H

#include "planner/plan.h"

bool is_sweep_of_reductions(const Site *site);

/* Takes large matrices in panels, and lets neighbouring sums share their loads. */
void plan_nests_of_sums(Plan *plan);

void deal_sums_to_lanes(Plan *plan, const Site *site);

#endif
