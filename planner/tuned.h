/* The tuned path for a loop of stages: passes of fused stages, in blocks that fit the caches. */
#ifndef MOAC_PLANNER_TUNED_H
#define MOAC_PLANNER_TUNED_H

#include "planner/pieces.h"

/* The fewest stages that the full path needs, at one digit each. */
enum { FULL_PATH_STAGES = 6 };

typedef struct {
    /* The loop is what a breakpoint left of the upper digits: perhaps just a stage or two. */
    bool is_remnant;
    /* Digits below the stages' that must stay free of the lanes, for threads; or null. */
    const Poly *reserved_bits;
    /* All changes stay within the loop and the sweeps that adjoin it. */
    bool stays_in_place;
    /* If not null, a loop around the stages, before which all decisions are made. */
    const Var *outer;
    /* No pass or block reaches above the stages' digits, which are left for threads. */
    bool is_confined;
    /* One processor has all of an array that may outgrow the caches. */
    bool may_be_long;
    /* Up to this many stages have versions of their own. */
    int64_t served_stages;
} Tuning;

/* Sizes too small for it keep the plain loops, in a version of their own. Takes no step if it
 * fails. */
bool plan_tuned_stages(Plan *plan, const Var *loop, Tuning tuning);

/* Both sides of a breakpoint as one path, with no change of layout between them. Each phase gets
 * the ends of its passes. On failure, steps may have been taken. */
bool plan_tuned_phases(Plan *plan, Phase phases[2]);

/* How many stages make one pass. */
int64_t stages_per_pass(const Stages *stages);

#endif
