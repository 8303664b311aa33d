/* Complex working arrays in cells. */
#ifndef MOAC_PLANNER_CELLS_H
#define MOAC_PLANNER_CELLS_H

#include "planner/plan.h"

/* Puts on lanes the loops that fill or empty such an array. */
void plan_ends_of_cells(Plan *plan);

/* Comes after all steps that deal loops to a level or make tables. */
void plan_cells(Plan *plan);

#endif
