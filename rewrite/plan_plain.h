/* The plain path: from direct scalarisation to loops with no guards or copies. */
#ifndef MOAC_REWRITE_PLAN_PLAIN_H
#define MOAC_REWRITE_PLAN_PLAIN_H

#include "rewrite/plan.h"

void plan_plain_loops(Plan *plan);

#endif
