/* Work that does not depend on the data, done once. */
#ifndef MOAC_PLANNER_TABLES_H
#define MOAC_PLANNER_TABLES_H

#include "planner/plan.h"

/* Lets create fill the spec's own arrays that depend on sizes alone. */
void plan_setups(Plan *plan);

/* Last of all, as a table holds its values in the order in which the final loops use them. */
void plan_tables(Plan *plan);

/* The same for one nest. */
void plan_tables_of(Plan *plan, const Var *loop);

#endif
