/* The plain path: from direct scalarisation to loops with no guards or copies. */
#ifndef MOAC_PLANNER_PLAIN_H
#define MOAC_PLANNER_PLAIN_H

#include "planner/plan.h"

void plan_plain_loops(Plan *plan);

#endif
