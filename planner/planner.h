/* Chooses the steps from the DNF to the ONF. It changes the program through rules alone. */
#ifndef MOAC_PLANNER_PLANNER_H
#define MOAC_PLANNER_PLANNER_H

#include "planner/strategy.h"
#include "rewrite/derivation.h"
#include "support/diag.h"

/* From wherever other steps have led. `level` is 0, 1 or 2, as in -O. Warns if a parallel target's
 * main work stays on one processor. */
void plan_remaining_steps(Derivation *derivation, Target target, Strategy strategy, int level,
                          Diag *diag);

/* Takes the steps that the layout still needs. False after an error. */
bool finish_schedule(Derivation *derivation, Target target, Layout layout, Diag *diag);

#endif
