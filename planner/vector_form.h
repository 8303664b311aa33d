/* Whether a loop would gain from the lanes. */
#ifndef MOAC_PLANNER_VECTOR_FORM_H
#define MOAC_PLANNER_VECTOR_FORM_H

#include "planner/plan.h"

bool is_straight_loop(const Site *site);
bool has_vector_form(const Stmt *loop);
bool is_short_for_lanes(const Site *site, const Stmt *loop);

/* How many accesses step over elements by a fixed number, or -1 if one has no pattern. */
int strided_accesses(const Site *site, const Var *loop, bool with_stores);

/* An ExprTest. No table could take such a value out of a reduction. */
bool computes_from_index(const Expr *e, void *index);

/* A remainder doubles the code. Short loops and copies gain nothing for it, and a power of two that
 * may be below the number of lanes belongs to a version for small sizes. */
bool is_worth_a_remainder(const Site *site, const Stmt *loop);

bool suits_lanes(const Site *site);

/* A loop that is jammed may no longer be seen to be local, and so be lost to the threads. */
bool awaits_threads(const Plan *plan, const Site *site);

#endif
