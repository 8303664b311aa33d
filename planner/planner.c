#include "planner/planner.h"

#include "ir/walk.h"
#include "planner/batches.h"
#include "planner/blocks.h"
#include "planner/cells.h"
#include "planner/homes.h"
#include "planner/lanes.h"
#include "planner/pass.h"
#include "planner/pieces.h"
#include "planner/plain.h"
#include "planner/radices.h"
#include "planner/ranks.h"
#include "planner/scatter.h"
#include "planner/serial_work.h"
#include "planner/short.h"
#include "planner/strips.h"
#include "planner/sweeps.h"
#include "planner/tables.h"
#include "planner/thread_loops.h"
#include "planner/threads.h"
#include "planner/tiles.h"
#include "planner/tuned.h"
#include "support/effort.h"

static Loops loops_of_stages(const Plan *plan)
{
    const Loops all = loops_in(plan->ir, plan->derivation.onf->body);
    Loops found = {0};
    for (int k = 0; k < all.count; k++) {
        Stages stages;
        if (find_stages(plan->derivation.onf, all.items[k], &stages))
            PUSH(plan->ir->arena, found, all.items[k]);
    }
    return found;
}

/* The upper loop's index becomes the offset at which its part starts. */
static void stride_through(Plan *plan, const Var *loop)
{
    Stages stages;
    if (find_stages(plan->derivation.onf, loop, &stages))
        take(plan, (Step){.rule = RULE_STRIDE,
                          .loop = stages.upper->loop.index,
                          .sizes = {stages.upper_stride}});
}

static bool is_dealt_out(const Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    return site_is_within(&site, LOOP_THREADS) || site_is_within(&site, LOOP_RANKS);
}

/* Whether something that runs before the loop, and not just in another version, has taken it. */
static bool is_breakpoint_taken(const Plan *plan, const Var *loop)
{
    const Var *breakpoint = var_setting(plan->ir, SETTING_BREAKPOINT);
    const Site site = site_of(plan, loop);
    for (const Frame *frame = site.path.items; frame < END_OF(site.path); frame++)
        if (block_mentions(block_slice(frame->block, 0, frame->position), breakpoint))
            return true;
    return block_mentions(block_slice(site.block, 0, site.from), breakpoint);
}

static bool count_copies(const Stmt *stmt, void *count)
{
    *(int *)count += stmt->kind == ST_MOVE && stmt->move.to.holding == HELD_COPIES;
    return false;
}

static int copies_to_all(const Plan *plan)
{
    int count = 0;
    stmt_any(plan->derivation.onf->body, count_copies, &count);
    return count;
}

/* Two batches cost more exchanges than pieces do, but less than an array copied to every piece. */
static bool deal_stages(Plan *plan, const Var *loop, Dealing dealing)
{
    if (!has_ranks(plan->target))
        return plan_stages_in_pieces(plan, loop, dealing);
    if (plan_batch(plan, loop, dealing.tuned))
        return true;
    Plan halved = *plan;
    Stages s;
    const bool is_wide = find_stages(plan->derivation.onf, loop, &s) && s.pitch > 1;
    const bool in_pieces = plan_stages_in_pieces(plan, loop, dealing);
    if (in_pieces && !(is_wide && copies_to_all(plan) > copies_to_all(&halved)))
        return true;
    if (!plan_halves(&halved, loop, dealing.tuned))
        return in_pieces;
    *plan = halved;
    return true;
}

/* Beside main work that rank 0 does alone, dealing out the rest would only add messages. */
static void plan_other_work_on_ranks(Plan *plan, int level)
{
    const Plan before = *plan;
    plan_loops_on_ranks(plan, level >= 1);
    if (!is_main_work_dealt(plan->derivation.onf))
        *plan = before;
}

/* Vectors that are too wide for a short length leave a version with the stages as they were. */
static void write_out_versions(Plan *plan, const Program *before)
{
    const Loops loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; k < loops.count; k++) {
        Site site;
        if (!site_of_loops(&site, before, loops.items[k], loops.items[k]))
            plan_short_stages(plan, loops.items[k], NULL);
    }
}

static void tune_on_one_processor(Plan *plan, const Var *loop, bool dealt)
{
    if (!dealt && plan_batch_in_turn(plan, loop))
        return;
    const int64_t served = plan->target == TARGET_SEQ ? plan_short_versions(plan, &loop) : 0;
    const Site before = site_of(plan, loop);
    const bool is_tuned = plan_tuned_stages(
        plan, loop,
        (Tuning){.stays_in_place = dealt, .may_be_long = !dealt, .served_stages = served});
    if (!dealt && !is_tuned)
        plan_short_stages(plan, loop, NULL);
    else if (!dealt && poly_is_constant(site_first(&before)->loop.count))
        write_out_versions(plan, before.program);
}

static void plan_stages(Plan *plan, Loops loops, int level)
{
    const Var *breakpoint = var_setting(plan->ir, SETTING_BREAKPOINT);
    const bool is_free = !block_mentions(plan->derivation.onf->body, breakpoint);
    for (int k = 0; k < loops.count; k++) {
        const Var *loop = loops.items[k];
        take(plan, (Step){.rule = RULE_RAISE, .loop = loop});
        const bool dealt = is_dealt_out(plan, loop);
        if (level >= 2 && !dealt && !has_ranks(plan->target) &&
            plan->strategy.storage <= STORAGE_SHARED)
            loop = plan_strips(plan, loop);
        if (!loop)
            continue;
        const Dealing dealing = {
            level >= 2, is_free && loop == loops.items[k] && !is_breakpoint_taken(plan, loop),
            has_ranks(plan->target) ? LOOP_RANKS : LOOP_THREADS};
        if (plan->target == TARGET_OMP && !dealt)
            loop = plan_batch_on_threads(plan, loop, dealing);
        if (plan->target != TARGET_SEQ && !dealt && deal_stages(plan, loop, dealing))
            continue;
        if (plan->target == TARGET_SEQ && dealing.takes_breakpoint)
            plan_breakpoint_check(plan, loop, filling_nest(plan, loop));
        if (level >= 2)
            tune_on_one_processor(plan, loop, dealt);
    }
}

static void plan_for_speed(Plan *plan, int level)
{
    const Target target = plan->target;
    /* A partition needs the plain loops, so parallel targets have them at every level. */
    if (level >= 1 || target != TARGET_SEQ)
        plan_plain_loops(plan);
    if (level >= 2 && plan_radices(plan))
        plan_plain_loops(plan);
    const Loops stages = loops_of_stages(plan);
    plan_stages(plan, stages, level);
    if (has_ranks(target))
        plan_other_work_on_ranks(plan, level);
    if (level >= 2 && !has_ranks(target)) {
        plan_tiles(plan);
        plan_time_steps(plan);
    }
    if (has_threads(target))
        plan_nests_on_threads(plan);
    if (level >= 2)
        plan_sweeps_on_lanes(plan);
    if (has_threads(target))
        plan_loops_on_threads(plan);
    if (level >= 2)
        plan_reductions_on_lanes(plan);
    if (level >= 1)
        plan_tables(plan);
    for (int k = 0; level == 1 && k < stages.count; k++)
        stride_through(plan, stages.items[k]);
    take(plan, (Step){.rule = RULE_TIDY});
    if (level >= 2)
        plan_cells(plan);
    if (has_ranks(target)) {
        plan_overlaps(plan);
        plan_homes(plan);
    }
    if (level >= 2 && target == TARGET_SEQ)
        plan_hints(plan);
}

void plan_remaining_steps(Derivation *derivation, Target target, Strategy strategy, int level,
                          Diag *diag)
{
    enum { MAX_OPERATIONS = 1000000000, MAX_MEGABYTES = 1024 };
    Plan plan = {derivation->onf->ir, target, *derivation, .strategy = strategy};
    plan.last_operation =
        effort_spent() + (strategy.operations ? strategy.operations : MAX_OPERATIONS);
    const int64_t share = effort_megabytes_left() * 3 / 5; /* the rest is for the last steps */
    plan.last_megabyte = effort_megabytes() + (share < MAX_MEGABYTES ? (int)share : MAX_MEGABYTES);
    plan_for_speed(&plan, level);
    const bool is_cut_short = is_exhausted(&plan);
    plan.last_operation = 0;
    if (is_cut_short && has_ranks(target))
        plan_layout(&plan);
    take(&plan, (Step){.rule = RULE_FLATTEN});
    *derivation = plan.derivation;
    if (is_cut_short)
        diag_warning(diag, derivation->onf->span,
                     "the spec is too large to plan in full, so some of its loops stay plain and "
                     "serial; split it up, or use loops");
    else
        warn_of_serial_work(derivation->onf, target, diag);
}

bool finish_schedule(Derivation *derivation, Target target, Layout layout, Diag *diag)
{
    Plan plan = {derivation->onf->ir, target, *derivation, .strategy = {.layout = layout}};
    const Port *port = port_against_layout(derivation->onf, layout);
    if (port) {
        diag_error(diag, derivation->onf->span, "the schedule spreads %s for -layout=%s",
                   port->name, port->home.cycle ? "cyclic" : "block");
        return false;
    }
    if (has_ranks(target))
        plan_layout(&plan);
    *derivation = plan.derivation;
    return true;
}
