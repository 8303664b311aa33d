#include "planner/thread_loops.h"

#include "ir/walk.h"
#include "planner/threads.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

enum { FEW_TURNS = 16, MAX_COPIED_STATEMENTS = 8, LEAST_BLOCK = 64 };

static const Poly *ample_count(const Plan *plan)
{
    return poly_times(thread_count(plan), AMPLE_TURNS);
}

static bool is_short(const Plan *plan, const Site *site)
{
    const Poly *count = site_first(site)->loop.count;
    const bool counts_ranks = poly_as_var(count) == var_setting(plan->ir, SETTING_PROCESSORS);
    return is_remainder(count) || counts_ranks ||
           prove_lt(site->facts, count, poly_int(plan->ir, FEW_TURNS)) ||
           prove_lt(site->facts, count, ample_count(plan));
}

static bool deal(Plan *plan, const Var *loop)
{
    return take(plan, (Step){.rule = RULE_THREADS, .loop = loop});
}

/* The inner loop of a sweep usually waits for the lanes, but not if it could then be dealt no more.
 */
static void deal_unless_lanes_allow(Plan *plan, const Var *loop)
{
    Plan trial = *plan;
    if (take(&trial, (Step){.rule = RULE_STRIP, .loop = loop}) && !deal(&trial, loop))
        deal(plan, loop);
}

static const Var *inner_loop_of_other_version(const Plan *plan, const Site *original)
{
    const Site site = site_of(plan, site_first(original)->loop.index);
    if (!site.program || site.path.count != original->path.count + 1)
        return NULL;
    const Block other = frame_stmt(&site.path.items[original->path.count])->branch.otherwise;
    return other.count == 1 && other.items[0]->kind == ST_FOR
               ? first_loop(other.items[0]->loop.body)
               : NULL;
}

/* An outer loop that turns out too short leaves the threads to the inner one, in a second version.
 */
static bool deal_nest(Plan *plan, const Site *site)
{
    const Stmt *loop = site_first(site);
    const Var *index = loop->loop.index;
    const Nest nest = nest_of(plan->ir, loop);
    const Plan before = *plan;
    if (nest.loops.count > 1 && nest.body.count <= MAX_COPIED_STATEMENTS &&
        !poly_is_constant(nest.loops.items[1]->loop.count) && is_sweep(site->facts, loop)) {
        const Expr *suits = expr_le(ample_count(plan), loop->loop.count);
        if (nest.loops.count == 2)
            suits = expr_binary(OP_OR, suits,
                                expr_le(nest.loops.items[1]->loop.count, loop->loop.count));
        take(plan, (Step){RULE_SPECIALISE, index, .value = suits});
        const Var *inner = inner_loop_of_other_version(plan, site);
        if (inner)
            deal_unless_lanes_allow(plan, inner);
    }
    if (deal(plan, index))
        return true;
    *plan = before;
    return false;
}

/* A count such as max(n - 2, 0) hides that the index is below n. */
static bool deal_unless_empty(Plan *plan, const Site *site)
{
    const Nest nest = nest_of(plan->ir, site_first(site));
    const Var *index = site_first(site)->loop.index;
    const Expr *runs = expr_bool(plan->ir, true);
    for (int k = 1; k < nest.loops.count; k++) {
        const Atom *atom = poly_as_atom(nest.loops.items[k]->loop.count);
        if (atom && atom->kind == ATOM_MAX && (poly_is(atom->a, 0) || poly_is(atom->b, 0)))
            runs = expr_binary(OP_AND, runs,
                               expr_lt(poly_int(plan->ir, 0), poly_add(atom->a, atom->b)));
    }
    const Plan before = *plan;
    if (!expr_is_bool(runs, true) && take(plan, (Step){RULE_SPECIALISE, index, .value = runs})) {
        const Site inside = site_of(plan, index);
        if (inside.program && deal_nest(plan, &inside))
            return true;
    }
    *plan = before;
    return false;
}

static bool is_repeated(const Site *site)
{
    return site_is_within(site, LOOP_SERIAL) || site_is_within(site, LOOP_WHILE);
}

/* For a loop with accumulators. The blocks depend on the sizes and on the threads asked for, and
 * not on the team that runs them, so every run gives the same bits. */
static bool deal_in_blocks(Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    const Poly *count = site_first(&site)->loop.count, *threads = thread_count(plan);
    const bool is_known = poly_time(count) == TIME_CREATE;
    const Poly *wish = is_known ? poly_div(count, poly_int(plan->ir, LEAST_BLOCK)) : threads;
    if (!is_known && is_repeated(&site))
        return false;
    const Plan before = *plan;
    const Var *blocks =
        take_making(plan, (Step){RULE_CHOOSE, loop, .value = expr_whole(wish),
                                 .sizes = {poly_int(plan->ir, 1), threads}, "blocks"});
    const Var *block =
        blocks ? take_making(plan, (Step){RULE_BLOCKS, loop, .sizes = {poly_var(blocks)}}) : NULL;
    if (block && deal(plan, block))
        return true;
    *plan = before;
    return false;
}

static bool deal_long_loop(Plan *plan, const Site *site, bool nests_only)
{
    const Var *index = site_first(site)->loop.index;
    return (nests_only ? deal_nest(plan, site) || deal_unless_empty(plan, site)
                       : deal(plan, index)) ||
           deal_in_blocks(plan, index);
}

static void deal_outermost(Plan *plan, Block block, bool nests_only);

/* A short loop gets the threads only if no loop inside it can use them, and it repeats some work.
 */
static void deal_loop(Plan *plan, const Var *index, bool nests_only)
{
    const Site site = site_of(plan, index);
    if (!site.program)
        return;
    const Stmt *loop = site_first(&site);
    const Block body = loop->loop.body;
    const bool is_nest = first_loop(body) != NULL;
    if (loop->loop.kind == LOOP_THREADS || loop->loop.kind == LOOP_LANES ||
        (nests_only && !is_nest))
        return;
    const bool is_free = is_plain_loop(loop), has_few = is_free && is_short(plan, &site);
    if (is_free && !has_few && deal_long_loop(plan, &site, nests_only))
        return;
    deal_outermost(plan, body, nests_only);
    if (!has_few || nests_only || is_remainder(loop->loop.count) ||
        prove_le(site.facts, loop->loop.count, poly_int(plan->ir, 1)))
        return;
    const Site after = site_of(plan, index);
    const Stmt *inner = body.count == 1 ? body.items[0] : NULL;
    const bool is_vector = inner && inner->kind == ST_FOR && inner->loop.kind == LOOP_LANES;
    if (!block_has_loop(site_run(&after), LOOP_THREADS) &&
        ((is_nest && !is_vector) || block_any_expr(body, is_reduction, NULL)))
        deal(plan, index);
}

static void deal_outermost(Plan *plan, Block block, bool nests_only)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (stmt->kind == ST_FOR) {
            deal_loop(plan, stmt->loop.index, nests_only);
        } else if (stmt->kind == ST_IF) {
            deal_outermost(plan, stmt->branch.then, nests_only);
            deal_outermost(plan, stmt->branch.otherwise, nests_only);
        }
    }
}

void plan_nests_on_threads(Plan *plan)
{
    deal_outermost(plan, plan->derivation.onf->body, true);
}

void plan_loops_on_threads(Plan *plan)
{
    deal_outermost(plan, plan->derivation.onf->body, false);
    deal_reductions(plan, LOOP_THREADS, deal_in_blocks);
}
