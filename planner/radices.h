/* Versions for the small values of a size whose powers count loops. */
#ifndef MOAC_PLANNER_RADICES_H
#define MOAC_PLANNER_RADICES_H

#include "planner/plan.h"

/* In each version, sums over the size are written out. False if there is no such size. */
bool plan_radices(Plan *plan);

#endif
