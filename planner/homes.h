/* Where whole arrays live, once the loops are dealt to ranks. */
#ifndef MOAC_PLANNER_HOMES_H
#define MOAC_PLANNER_HOMES_H

#include "planner/plan.h"

/* Spreads the arguments and results that the layout asks for and that are still on rank 0. */
void plan_layout(Plan *plan);

/* The same, and then spreads every other array that rank 0 need not have, and spares the copies. */
void plan_homes(Plan *plan);

/* An argument or a result that is spread otherwise than the layout asks, or null. */
const Port *port_against_layout(const Program *program, Layout layout);

#endif
