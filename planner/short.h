/* Versions of a loop of stages for the fewest stages that can fill the lanes. */
#ifndef MOAC_PLANNER_SHORT_H
#define MOAC_PLANNER_SHORT_H

#include "planner/plan.h"

/* Returns the most stages that got a version, or 0. `loop` becomes the copy for all other cases. */
int64_t plan_short_versions(Plan *plan, const Var **loop);

/* The same for stages in the loop over the members of a batch, of which each version is a copy. */
int64_t plan_short_members(Plan *plan, const Var **loop);

/* The loop over the members, which lies directly around the stages. */
const Var *member_of(const Plan *plan, const Var *loop);

/* Writes out such stages, if they are few and fixed, and gives each lane a member. */
bool plan_members_on_lanes(Plan *plan, const Var *loop);

#endif
