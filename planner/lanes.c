#include "planner/lanes.h"

#include "ir/walk.h"
#include "planner/cells.h"
#include "planner/lane_sums.h"
#include "planner/sweeps.h"
#include "planner/vector_form.h"
#include "rewrite/access.h"
#include "rewrite/cut.h"
#include "rewrite/nest.h"

/* Reals at twice the reversed index are neighbouring couples once the loop runs in that order. */
static void reverse_for_couples(Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    const Poly *digits = site.program ? poly_exponent_of_2(site_first(&site)->loop.count) : NULL;
    if (!digits)
        return;
    const Poly *twice = poly_times(poly_reverse(poly_var(loop), digits), 2);
    const Accesses accesses = accesses_in(plan->ir, site.facts, site_run(&site));
    for (int k = 0; k < accesses.count; k++) {
        const Ref *ref = accesses.items[k].ref;
        if (ref->array->type == TYPE_REAL && poly_mentions(ref->offset, loop) &&
            !poly_mentions(poly_sub(ref->offset, twice), loop)) {
            take(plan, (Step){.rule = RULE_REVERSE, .loop = loop});
            return;
        }
    }
}

bool deal_to_lanes(Plan *plan, const Var *loop)
{
    if (plan->lanes_are_reserved)
        return true;
    reverse_for_couples(plan, loop);
    const Plan before = *plan;
    const Var *lane = take_making(
        plan,
        (Step){.rule = RULE_LIFT, .loop = loop, .sizes = {lane_count(plan->ir)}, .stem = "lane"});
    if (lane && take(plan, (Step){.rule = RULE_LANES, .loop = lane}))
        return true;
    *plan = before;
    return take(plan, (Step){.rule = RULE_STRIP, .loop = loop});
}

static bool is_complex_load(const Expr *e, void *context)
{
    (void)context;
    return e->kind == EX_LOAD && e->type == TYPE_COMPLEX;
}

/* In a nest the remainder comes again and again, so a vector takes it. That vector would lie across
 * cells, and need tables of its own. */
static void deal_sweep_to_lanes(Plan *plan, const Site *site)
{
    const Stmt *loop = site_first(site);
    const bool ends_on_lanes =
        site_is_within(site, LOOP_SERIAL) && !has_ranks(plan->target) &&
        !awaits_threads(plan, site) &&
        !prove_quotient(site->facts, loop->loop.count, lane_count(plan->ir)) &&
        !block_any_expr(loop->loop.body, is_complex_load, NULL) &&
        !block_any_expr(loop->loop.body, computes_from_index, (void *)loop->loop.index);
    if (!ends_on_lanes ||
        !take(plan, (Step){RULE_STRIPS, loop->loop.index, .sizes = {poly_int(plan->ir, 1)}}))
        deal_to_lanes(plan, loop->loop.index);
}

/* Keeps the split only if the middle then goes on lanes. */
static bool deal_between_wraps(Plan *plan, const Var *loop, Rule rule)
{
    const Plan before = *plan;
    const Var *middle = split_off_wraps(plan, loop);
    const Site site = middle ? site_of(plan, middle) : (Site){0};
    if (site.program && strided_accesses(&site, middle, true) == 0 &&
        take(plan, (Step){.rule = rule, .loop = middle}))
        return true;
    *plan = before;
    return false;
}

static bool deal_accumulators(Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    if (!is_straight_loop(&site))
        return false;
    const Stmt *stmt = site_first(&site);
    const Poly *processors = poly_var(var_setting(plan->ir, SETTING_PROCESSORS));
    const Poly *threads = poly_var(var_setting(plan->ir, SETTING_THREADS));
    /* Such a loop combines the results of threads or ranks. */
    if (prove_le(site.facts, stmt->loop.count, processors) ||
        prove_le(site.facts, stmt->loop.count, threads))
        return false;
    return !is_remainder(stmt->loop.count) && has_vector_form(stmt) &&
           !block_any_expr(stmt->loop.body, computes_from_index, (void *)loop) &&
           !block_any_expr(stmt->loop.body, is_reduction, NULL) &&
           accumulators_of(&site).count > 0 && !is_short_for_lanes(&site, stmt) &&
           deal_between_wraps(plan, loop, RULE_PARTIALS);
}

void plan_reductions_on_lanes(Plan *plan)
{
    const Loops loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; k < loops.count; k++)
        deal_accumulators(plan, loops.items[k]);
    deal_reductions(plan, LOOP_LANES, deal_accumulators);
}

static void deal_if_a_sweep(Plan *plan, const Site *site, const Var *loop)
{
    if (!is_straight_loop(site))
        return;
    if (is_sweep_of_reductions(site) && !awaits_threads(plan, site))
        deal_sums_to_lanes(plan, site);
    else if (suits_lanes(site))
        deal_sweep_to_lanes(plan, site);
    else if (strided_accesses(site, loop, true) < 0 && is_worth_a_remainder(site, site_first(site)))
        deal_between_wraps(plan, loop, RULE_STRIP);
}

void plan_sweeps_on_lanes(Plan *plan)
{
    plan_nests_of_sums(plan);
    for_each_loop(plan, deal_if_a_sweep);
    plan_ends_of_cells(plan);
}
