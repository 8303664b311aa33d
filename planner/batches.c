#include "planner/batches.h"

#include "ir/simplify.h"
#include "planner/pass.h"
#include "planner/scatter.h"
#include "planner/short.h"
#include "planner/tiles.h"
#include "planner/tuned.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

enum { LEAST_BATCH = 16 };

static const Var *neighbour(const Plan *plan, const Var *loop, bool before)
{
    const Stmt *stmt = adjoining_loop(plan, loop, before);
    Stages others;
    return stmt && !find_stages(plan->derivation.onf, stmt->loop.index, &others) ? stmt->loop.index
                                                                                 : NULL;
}

/* With as many of its neighbours as keep to the same parts, since they then need no exchange. */
static bool scatter_parts(Plan *plan, Step partition, const Var *stages, bool tuned)
{
    const Plan before = *plan;
    const Var *earlier = neighbour(plan, stages, true), *later = neighbour(plan, stages, false);
    for (int left_out = 0; left_out < 4; left_out++) {
        partition.loop = left_out & 2 ? stages : earlier;
        partition.last = left_out & 1 ? stages : later;
        const Var *part = partition.loop && partition.last ? take_making(plan, partition) : NULL;
        if (part && scatter_loop(plan, part)) {
            if (tuned)
                plan_tuned_stages(plan, stages, (Tuning){0});
            return true;
        }
        *plan = before;
    }
    return false;
}

static Step parts_of(const Stages *s, const Poly *stride, const Poly *count)
{
    return (Step){
        .rule = RULE_PARTITION, .array = s->array, .sizes = {stride, count}, .stem = "part"};
}

static bool is_in(const Atom *atom, void *poly)
{
    return atom->var && poly_mentions(poly, atom->var);
}

const Var *filling_nest(const Plan *plan, const Var *loop)
{
    Stages s;
    const Var *earlier =
        find_stages(plan->derivation.onf, loop, &s) ? neighbour(plan, loop, true) : NULL;
    if (!earlier || is_transposing(plan, earlier))
        return NULL;
    const Site site = site_of(plan, earlier);
    const Block body = site_first(&site)->loop.body;
    return body.count == 1 && is_plain_loop(body.items[0]) &&
                   body.items[0]->loop.count == poly_raise(s.base, s.highest)
               ? earlier
               : NULL;
}

const Var *partition_batch(Plan *plan, const Stages *s, bool with_later)
{
    const Poly *length = poly_raise(s->base, s->highest), *count = poly_over(s->size, length);
    Step partition = parts_of(s, length, count);
    partition.loop = neighbour(plan, s->loop, true);
    partition.last = with_later ? neighbour(plan, s->loop, false) : s->loop;
    return count && !poly_is(count, 1) && partition.loop && partition.last
               ? take_making(plan, partition)
               : NULL;
}

static void prefetch_in(Plan *plan, Block pass, const Array *array, const Poly *distance)
{
    const Loops loops = loops_in(plan->ir, pass);
    for (int k = 0; k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        const Block body = site_first(&site)->loop.body;
        if (body.count == 1 && body.items[0]->kind == ST_FOR &&
            body.items[0]->loop.kind == LOOP_LANES)
            PUSH(plan->ir->arena, plan->hints,
                 (Step){RULE_PREFETCH, loops.items[k], .array = array, .sizes = {distance}});
    }
}

/* The passes of a tiny member are one long chain, which those of its neighbours can overlap. Those
 * of a longer one jump about, so that the hardware does not see the next member coming. */
static void hint_at_members(Plan *plan, const Var *member, const Stages *s)
{
    enum { TINY = 16, GROUP = 8, LEAST_AHEAD = 128, MOST_AHEAD = 4096 };
    Ir *ir = plan->ir;
    const Site site = site_of(plan, member);
    const Block passes = site_first(&site)->loop.body;
    const Poly *length = simplify_poly(site.facts, poly_raise(s->base, s->highest));
    if (passes.count > 1 && prove_le(site.facts, length, poly_int(ir, TINY)))
        PUSH(ir->arena, plan->hints,
             (Step){RULE_DISTRIBUTE, member, .sizes = {poly_int(ir, GROUP)}});
    if (passes.count < 2 || !prove_le(site.facts, poly_int(ir, LEAST_AHEAD), length))
        return;
    const Poly *ahead = poly_min(length, poly_int(ir, MOST_AHEAD));
    const Block first = block_slice(passes, 0, 1);
    const Arrays arrays = arrays_accessed(ir, accesses_in(ir, site.facts, first));
    for (int k = 0; k < arrays.count; k++)
        if (arrays.items[k] != s->array)
            prefetch_in(plan, first, arrays.items[k], ahead);
    prefetch_in(plan, block_slice(passes, passes.count - 1, passes.count), s->array, ahead);
}

static bool tune_members(Plan *plan, const Stages *s)
{
    const Var *loop = s->loop, *member = partition_batch(plan, s, false);
    if (!member)
        return false;
    const Region batch = region_of(plan, member, member);
    const int64_t served = plan_short_members(plan, &loop);
    if (served > 0 && poly_is_constant(s->count))
        plan_members_on_lanes(plan, loop);
    else if (!plan_tuned_stages(plan, loop, (Tuning){.served_stages = served}))
        return false;
    const Loops versions = outermost_loops(plan->ir, region_block(plan, &batch));
    for (int k = 0; k < versions.count; k++)
        hint_at_members(plan, versions.items[k], s);
    return true;
}

bool plan_batch_in_turn(Plan *plan, const Var *loop)
{
    enum { FILLS_LANES = 4 }; /* binary stages */
    Stages s;
    const Var *nest = filling_nest(plan, loop);
    if (!nest || !find_stages(plan->derivation.onf, loop, &s))
        return false;
    int64_t count = 0;
    const bool is_long = is_binary(&s) && poly_as_int(s.count, &count) && count >= FILLS_LANES;
    const Plan before = *plan;
    if (!is_long && plan_short_stages(plan, loop, nest))
        return true;
    if (tune_members(plan, &s))
        return true;
    *plan = before;
    return is_long && plan_short_stages(plan, loop, nest);
}

bool plan_batch(Plan *plan, const Var *loop, bool tuned)
{
    Stages s;
    if (!find_stages(plan->derivation.onf, loop, &s))
        return false;
    const Poly *length = poly_raise(s.base, s.highest), *count = poly_over(s.size, length);
    int64_t known = LEAST_BATCH;
    if (!count || (poly_as_int(count, &known) && known < LEAST_BATCH) ||
        poly_any_atom(count, is_in, (void *)s.highest) ||
        (poly_is_constant(s.highest) && is_binary(&s) && poly_exponent_of_2(count) &&
         !poly_is_constant(count)))
        return false;
    return scatter_parts(plan, parts_of(&s, length, count), loop, tuned);
}

static bool halve(Plan *plan, const Stages *s, bool tuned)
{
    const Poly *zero = poly_int(plan->ir, 0), *wish = poly_div(s->count, poly_int(plan->ir, 2));
    const Var *sweep = adjoining_sweep(plan, s, true);
    const Step choice = {RULE_CHOOSE,
                         sweep ? sweep : s->loop,
                         s->loop,
                         .value = expr_whole(wish),
                         .sizes = {zero, s->count},
                         .stem = "half"};
    const Var *half = take_making(plan, choice);
    const Var *high = s->loop, *low = NULL;
    if (!half || !split_off(plan, &high, poly_var(half), s->ascending, &low) || !high || !low)
        return false;
    const Poly *block =
        poly_raise(s->base, poly_add(s->lowest, poly_times(poly_var(half), s->pitch)));
    return scatter_parts(plan, parts_of(s, block, poly_over(s->size, block)), low, tuned) &&
           scatter_parts(plan, parts_of(s, poly_int(plan->ir, 1), block), high, tuned);
}

bool plan_halves(Plan *plan, const Var *loop, bool tuned)
{
    Stages s;
    const Plan before = *plan;
    if (find_stages(plan->derivation.onf, loop, &s) && halve(plan, &s, tuned))
        return true;
    *plan = before;
    return false;
}
