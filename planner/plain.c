#include "planner/plain.h"

#include "ir/digits.h"
#include "ir/walk.h"
#include "planner/tables.h"
#include "rewrite/access.h"
#include "rewrite/liveness.h"
#include "rewrite/nest.h"

enum { MAX_SMALL_COUNT = 8, MAX_SMALL_BODY = 32, MAX_CUTS = 6, MIN_FACTORED = 2 };

static void inline_formula(Plan *plan, const Site *site, const Var *loop)
{
    (void)site;
    take(plan, (Step){.rule = RULE_INLINE, .loop = loop});
}

static bool is_small(const Poly *count)
{
    int64_t value = 0;
    return poly_as_int(count, &value) && value <= MAX_SMALL_COUNT;
}

static void cut_repeatedly(Plan *plan, const Var *loop, int cuts)
{
    const Site site = site_of(plan, loop);
    if (!site.program || cuts == 0)
        return;
    const Stmt *stmt = site_first(&site);
    DigitSearch search = {site.facts, loop, stmt->loop.count, NULL};
    if (!block_any_poly(stmt->loop.body, digit_at_division, &search) &&
        !block_any_expr(stmt->loop.body, digit_at_comparison, &search))
        return;
    Step step = {.rule = RULE_RETILE, .loop = loop, .sizes = {search.inner}};
    const bool few_parts = is_small(prove_quotient(site.facts, stmt->loop.count, search.inner));
    const Var *inner = few_parts ? take_making(plan, step) : NULL;
    step.rule = RULE_LIFT;
    inner = inner ? inner : take_making(plan, step);
    if (inner) {
        cut_repeatedly(plan, inner, cuts - 1);
        cut_repeatedly(plan, loop, cuts - 1);
    }
}

/* Cuts an index into digits wherever that removes a division, or makes a guard test one digit. */
static void cut_into_digits(Plan *plan, const Site *site, const Var *loop)
{
    (void)site;
    cut_repeatedly(plan, loop, MAX_CUTS);
}

/* Whether the nearest loop in that direction reworks the array again and again. */
static bool adjoins_rework(const Frame *nest, int direction, const Array *array)
{
    for (int k = nest->position + direction; k >= 0 && k < nest->block.count; k += direction) {
        const Stmt *next = nest->block.items[k];
        if (next->kind == ST_FOR)
            return block_writes(next->loop.body, array) && block_reads(next->loop.body, array) &&
                   first_loop(next->loop.body);
    }
    return false;
}

/* Such a loop may yet join a pass, or let an array share its storage. So may one that fills or
 * empties a member of a batch. */
static bool only_moves_elements(const Site *site)
{
    const Block body = site_first(site)->loop.body;
    if (body.count != 1 || body.items[0]->kind != ST_STORE ||
        body.items[0]->store.value->kind != EX_LOAD)
        return false;
    if (site->path.count == 0)
        return true;
    const Frame *nest = &site->path.items[0];
    return site->path.count == 1 && site->block.count == 1 && is_plain_loop(frame_stmt(nest)) &&
           (adjoins_rework(nest, 1, body.items[0]->store.ref->array) ||
            adjoins_rework(nest, -1, body.items[0]->store.value->load->array));
}

/* Moves a short loop inward and unrolls it, which decides the guards on its index. */
static void unroll_if_small(Plan *plan, const Site *site, const Var *loop)
{
    const Stmt *stmt = site_first(site);
    const Nest nest = nest_of(plan->ir, stmt);
    if (!is_small(stmt->loop.count) || first_loop(nest.body) || only_moves_elements(site) ||
        poly_constant_term(stmt->loop.count).num * nest.body.count > MAX_SMALL_BODY ||
        (nest.loops.count > 1 && !is_sweep(site->facts, stmt) && is_straight(nest.body)))
        return;
    const Plan before = *plan;
    bool moved = true;
    for (int k = 1; moved && k < nest.loops.count; k++)
        moved = take(plan, (Step){.rule = RULE_INTERCHANGE, .loop = loop});
    if (!moved || !take(plan, (Step){.rule = RULE_UNROLL, .loop = loop}))
        *plan = before;
}

static bool share_written_array(Ir *ir, const Facts *facts, Block earlier, Block later)
{
    const Arrays arrays = arrays_accessed(ir, accesses_in(ir, facts, earlier));
    for (int k = 0; k < arrays.count; k++)
        if (block_writes(earlier, arrays.items[k]) ? block_uses(later, arrays.items[k])
                                                   : block_writes(later, arrays.items[k]))
            return true;
    return false;
}

static bool is_one_too_many(const Expr *e, void *left)
{
    (void)e;
    return --*(int *)left < 0;
}

static bool is_deeper(const Expr *e, int depth)
{
    for (int k = 0; depth > 0 && e->kind == EX_OP && k < op_info(e->op.op)->operands; k++)
        if (e->op.args[k]->loads && is_deeper(e->op.args[k], depth - 1))
            return true;
    return depth == 0;
}

static bool has_deep_value(const Stmt *stmt, void *depth)
{
    return stmt_expr(stmt) && is_deeper(stmt_expr(stmt), *(const int *)depth);
}

/* Beyond some length a sweep gains nothing from another, and joining takes cubic time. */
static bool is_long_sweep(Block sweep)
{
    enum { MAX_JOINED_NODES = 1000, MAX_JOINED_DEPTH = 32 };
    return block_any_expr(sweep, is_one_too_many, &(int){MAX_JOINED_NODES}) ||
           stmt_any(sweep, has_deep_value, &(int){MAX_JOINED_DEPTH});
}

static void fuse_with_earlier(Plan *plan, const Site *site, const Var *loop)
{
    int before = site->from - 1;
    while (before >= 0 && (site->block.items[before]->kind == ST_DECLARE ||
                           site->block.items[before]->kind == ST_LET))
        before--;
    if (before < 0 || !is_sweep(site->facts, site->block.items[before]) ||
        !is_sweep(site->facts, site_first(site)))
        return;
    const Block earlier = block_slice(site->block, before, before + 1);
    if (!share_written_array(plan->ir, site->facts, earlier, site_run(site)) ||
        is_long_sweep(earlier) || is_long_sweep(site_run(site)))
        return;
    const Var *fused =
        take_making(plan, (Step){.rule = RULE_IN_PLACE, .loop = first_loop(earlier), .last = loop});
    const Site next = fused ? site_of(plan, fused) : (Site){0};
    if (next.program)
        fuse_with_earlier(plan, &next, fused);
}

static void name_common_values(Plan *plan, const Site *site, const Var *loop)
{
    const Block body = site_first(site)->loop.body;
    if (body.count >= MIN_FACTORED && is_straight(body))
        take(plan, (Step){.rule = RULE_FACTOR, .loop = loop});
    if (body.count > 1 && is_straight(body))
        take(plan, (Step){.rule = RULE_CSE, .loop = loop});
}

static void work_in_destination(Plan *plan, const Site *site, const Var *loop)
{
    const Arrays arrays =
        arrays_accessed(plan->ir, accesses_in(plan->ir, site->facts, site_run(site)));
    for (int k = 0; k < arrays.count; k++)
        if (!is_port(site->program, arrays.items[k]) &&
            !block_writes(site_run(site), arrays.items[k]) &&
            declaration_position(site->block, arrays.items[k]) >= 0 &&
            take(plan, (Step){.rule = RULE_SHARE, .loop = loop, .array = arrays.items[k]}))
            return;
}

static void remove_single_turn(Plan *plan, const Site *site, const Var *loop)
{
    if (is_plain_loop(site_first(site)) && poly_is(site_first(site)->loop.count, 1))
        take(plan, (Step){.rule = RULE_UNROLL, .loop = loop});
}

void plan_plain_loops(Plan *plan)
{
    /* From the outside in, since an inner count may depend on such a loop's index. */
    for_each_loop_backwards(plan, remove_single_turn);
    for_each_loop(plan, inline_formula);
    take(plan, (Step){.rule = RULE_TIDY});
    for_each_loop(plan, cut_into_digits);
    for_each_loop(plan, unroll_if_small);
    for_each_loop(plan, name_common_values);
    /* Before fusion, which would mix such work with that on the data. */
    plan_setups(plan);
    for_each_loop(plan, fuse_with_earlier);
    /* From the last, so that a chain of arrays is renamed once and not link by link. */
    for_each_loop_backwards(plan, work_in_destination);
}
