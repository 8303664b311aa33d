/* Loops of stages as batches of shorter ones. */
#ifndef MOAC_PLANNER_BATCHES_H
#define MOAC_PLANNER_BATCHES_H

#include "planner/stages.h"

/* The nest just before the stages, if it fills each array of their batch in one inner loop. */
const Var *filling_nest(const Plan *plan, const Var *loop);

/* On one processor: each array of a batch is filled and finished while it is in the cache. Takes no
 * step if it fails. */
bool plan_batch_in_turn(Plan *plan, const Var *loop);

/* For stages that work on many arrays at once: each rank takes some of those. */
bool plan_batch(Plan *plan, const Var *loop, bool tuned);

/* For stages in any base: those on the lower half of the digits are a batch over the upper digits,
 * and the others one over the lower. Both take no step if they fail. */
bool plan_halves(Plan *plan, const Var *loop, bool tuned);

/* Moves the loop over the members outside the stages and the nest before them, and perhaps the one
 * after. Returns that loop, or null. */
const Var *partition_batch(Plan *plan, const Stages *s, bool with_later);

#endif
