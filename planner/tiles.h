/* Tiles for nests that read along one loop and write along the other. */
#ifndef MOAC_PLANNER_TILES_H
#define MOAC_PLANNER_TILES_H

#include "planner/plan.h"

/* Whether the loop holds just one other, and some access is contiguous in the outer alone. */
bool is_transposing(const Plan *plan, const Var *outer);

/* For those whose counts are powers of two, where strides are worst for a cache. */
void plan_tiles(Plan *plan);

#endif
