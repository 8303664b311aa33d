#include "planner/lane_sums.h"

#include "ir/walk.h"
#include "planner/lanes.h"
#include "planner/vector_form.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

static bool is_long_reduction(const Expr *e, void *context)
{
    enum { LEAST_TERMS = 16 };
    int64_t terms = LEAST_TERMS;
    return is_reduction(e, context) &&
           (!poly_as_int(e->reduce.count, &terms) || terms >= LEAST_TERMS);
}

bool is_sweep_of_reductions(const Site *site)
{
    return is_straight_loop(site) &&
           block_any_expr(site_first(site)->loop.body, is_long_reduction, NULL) &&
           is_worth_a_remainder(site, site_first(site)) && suits_lanes(site);
}

/* Enough sums at once to keep the pipes full, and few enough for 16 registers. */
enum { SUMS_IN_REGISTERS = 8, JAMMED = 4, MOST_VECTORS = 4 };

void deal_sums_to_lanes(Plan *plan, const Site *site)
{
    const Var *loop = site_first(site)->loop.index;
    const Block body = site_first(site)->loop.body;
    int registers = 0;
    for (int k = 0; k < body.count; k++)
        if (stmt_expr(body.items[k])->reduces)
            registers += stmt_expr(body.items[k])->type == TYPE_COMPLEX ? 2 : 1;
    const int fit = SUMS_IN_REGISTERS / (registers > 1 ? registers : 1);
    const Poly *vectors = poly_int(plan->ir, fit < MOST_VECTORS ? fit : MOST_VECTORS);
    if (!take(plan, (Step){.rule = RULE_STRIPS, .loop = loop, .sizes = {vectors}}))
        deal_to_lanes(plan, loop);
}

typedef struct {
    const Var *outer, *inner;
} LoopPair;

static bool is_shared_vector(const Expr *e, void *context)
{
    const LoopPair *loops = context;
    return e->kind == EX_LOAD && expr_mentions(e, loops->inner) && !expr_mentions(e, loops->outer);
}

static bool reduces_shared_vector(const Expr *e, void *loops)
{
    return e->kind == EX_REDUCE && expr_any(e->reduce.body, is_shared_vector, loops);
}

/* As in a matrix product, where each vector that is loaded can serve several columns. */
static void jam_sums(Plan *plan, const Site *site, const Var *loop)
{
    const Block body = site_first(site)->loop.body;
    if (body.count != 1 || body.items[0]->kind != ST_FOR || !is_plain_loop(site_first(site)) ||
        awaits_threads(plan, site))
        return;
    LoopPair loops = {loop, body.items[0]->loop.index};
    if (!block_any_expr(body, reduces_shared_vector, &loops) ||
        prove_lt(site->facts, site_first(site)->loop.count, poly_int(plan->ir, JAMMED)))
        return;
    const Site inner = site_of(plan, loops.inner);
    if (is_sweep_of_reductions(&inner))
        take(plan, (Step){.rule = RULE_JAM, .loop = loop, .sizes = {poly_int(plan->ir, JAMMED)}});
}

typedef struct {
    const Var *lane, *term;
    const Poly *count, *stride; /* of the reduction that is found */
} Walk;

static bool walks_far(const Expr *e, void *context)
{
    Walk *walk = context;
    const Poly *rest = NULL;
    return e->kind == EX_LOAD && expr_mentions(e, walk->lane) &&
           poly_linear_in(e->load->offset, walk->term, &walk->stride, &rest) &&
           !poly_is(walk->stride, 0) && !poly_is(walk->stride, 1) && !poly_is(walk->stride, -1);
}

static bool reduces_across_columns(const Expr *e, void *context)
{
    Walk *walk = context;
    if (!is_long_reduction(e, NULL))
        return false;
    walk->term = e->reduce.index;
    walk->count = e->reduce.count;
    return expr_any(e->reduce.body, walks_far, walk);
}

/* A walk across all of a large matrix defeats the caches and their prefetchers. A panel of it fits
 * the second-level cache, or else is a few streams. A small matrix keeps the loop as it is. */
static void take_sums_in_panels(Plan *plan, const Site *site, const Var *loop)
{
    enum { PANEL_ELEMENTS = 1 << 15, LEAST_TERMS = 8 };
    Ir *ir = plan->ir;
    if (!is_plain_loop(site_first(site)) || has_threads(plan->target) ||
        site_is_within(site, LOOP_RANKS))
        return;
    const Nest nest = nest_of(ir, site_first(site));
    Walk walk = {.lane = nest.loops.items[nest.loops.count - 1]->loop.index};
    if (!is_straight(nest.body) || !block_any_expr(nest.body, reduces_across_columns, &walk))
        return;
    const Site inner = site_of(plan, walk.lane);
    const Poly *one = poly_int(ir, 1);
    const Poly *wish = poly_div(poly_mul(walk.count, walk.stride), poly_int(ir, PANEL_ELEMENTS));
    if (!is_sweep_of_reductions(&inner) || prove_le(site->facts, wish, one))
        return;
    const Plan before = *plan;
    if (!prove_lt(site->facts, one, wish))
        take(plan, (Step){RULE_SPECIALISE, loop, .value = expr_lt(one, wish)});
    const int start = site_of(plan, loop).from;
    const Poly *most = poly_max(poly_div(walk.count, poly_int(ir, LEAST_TERMS)), one);
    const Var *panels = take_making(
        plan, (Step){RULE_CHOOSE, loop, .value = expr_whole(wish), .sizes = {one, most}, "panels"});
    if (!panels || !take(plan, (Step){RULE_PANELS, loop, .sizes = {poly_var(panels)}})) {
        *plan = before;
        return;
    }
    const Site last = site_of(plan, loop);
    const Arrays arrays =
        last.program ? arrays_declared(block_slice(last.block, start, last.from)) : (Arrays){0};
    if (arrays.count > 0)
        take(plan, (Step){RULE_SHARE, loop, .array = arrays.items[0]});
}

void plan_nests_of_sums(Plan *plan)
{
    for_each_loop_backwards(plan, take_sums_in_panels);
    for_each_loop(plan, jam_sums);
}
