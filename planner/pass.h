/* One pass of the tuned path: a few stages fused in registers, on lanes. */
#ifndef MOAC_PLANNER_PASS_H
#define MOAC_PLANNER_PASS_H

#include "planner/stages.h"

/* The stages are few and their number is constant. A sweep before or after them joins in; either
 * may be null. On failure, steps may have been taken. */
bool plan_pass(Plan *plan, const Var *before, const Var *stages, const Var *after);

/* In each pass of the region, takes the weights as products: of one for each run of 2^bits
 * neighbouring elements, and one for each place in such a run. */
void factor_weights(Plan *plan, const Region *passes, const Poly *bits);

/* The same where the loop around the lanes counts such a run already. */
void factor_weights_by_rows(Plan *plan, const Region *passes);

/* In each pass of the region, an element gets one weight in place of one for each stage. That saves
 * products, but the tables grow. */
void gather_weights(Plan *plan, const Region *passes);

/* Stages on a few elements, of a fixed number, become straight code with constant weights. Several
 * such sets go across the lanes. `nest`, unless null, fills them just before. Takes no step if it
 * fails. */
bool plan_short_stages(Plan *plan, const Var *loop, const Var *nest);

#endif
