/* A derivation under way, and the planner's means of finding its place in the program. */
#ifndef MOAC_PLANNER_PLAN_H
#define MOAC_PLANNER_PLAN_H

#include "planner/strategy.h"
#include "rewrite/derivation.h"
#include "rewrite/site.h"

/* To undo steps, copy this beforehand and assign it back. */
typedef struct {
    Ir *ir;
    Target target;
    Derivation derivation;
    Strategy strategy;
    LIST(Step) hints;        /* to be taken last, as most rules refuse a loop that holds one */
    bool lanes_are_reserved; /* for a loop further out, so that passes stay scalar for now */
    /* Past either, no more steps are taken, and the rest stays as it is. 0 sets no limit. */
    int64_t last_operation;
    int last_megabyte;
} Plan;

bool is_exhausted(const Plan *plan);

/* Takes the step if its rule allows. */
bool take(Plan *plan, Step step);

/* The same, for a step that introduces a name: returns that, or null. */
const Var *take_making(Plan *plan, Step step);

/* The site of a loop; its `program` is null if the loop is gone. */
Site site_of(const Plan *plan, const Var *loop);

typedef LIST(const Var *) Loops;

/* Inner loops come before the loop around them. */
Loops loops_in(Ir *ir, Block block);

/* Those with no loop around them in the block, though perhaps an if. */
Loops outermost_loops(Ir *ir, Block block);

/* Visits those of loops_in that are still there when their turn comes. */
typedef void LoopPass(Plan *plan, const Site *site, const Var *loop);
void for_each_loop(Plan *plan, LoopPass *pass);
void for_each_loop_backwards(Plan *plan, LoopPass *pass);

/* Statements that steps may replace by others. It stays valid while all changes are inside it. */
typedef struct {
    Site start;
    int after; /* statements that follow it in its block */
} Region;

Region region_of(const Plan *plan, const Var *first, const Var *last);
Region region_of_body(const Plan *plan, const Var *loop);
Site region_site(const Plan *plan, const Region *region);
Block region_block(const Plan *plan, const Region *region);

/* The step with the region as its run. */
Step on_region(const Plan *plan, const Region *region, Step step);

/* Makes a loop of each reduction, and keeps those that `deal` then deals out at that level. */
void deal_reductions(Plan *plan, LoopKind level, bool (*deal)(Plan *plan, const Var *loop));

#endif
