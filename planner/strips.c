#include "planner/strips.h"

#include "ir/simplify.h"
#include "planner/batches.h"
#include "planner/pass.h"
#include "planner/short.h"
#include "planner/threads.h"
#include "planner/tuned.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

/* log2 of the members in a strip. Beyond the caches, each visit to a page had better take more. */
enum { STRIP_BITS = 4, FAR_STRIP_BITS = 5, MOST_STRIP_BITS = 8, FAR_ELEMENTS = 1 << 20 };

/* Whether the lanes would take neighbours in every array but the member's own. */
static bool lies_side_by_side(const Site *member, const Array *own)
{
    const Accesses accesses = accesses_in(member->ir, member->facts, site_run(member));
    for (int k = 0; k < accesses.count; k++) {
        const Ref *ref = accesses.items[k].ref;
        const Poly *slope = NULL, *rest = NULL;
        if (ref->array != own &&
            !(poly_linear_in(ref->offset, site_first(member)->loop.index, &slope, &rest) &&
              (poly_is(slope, 0) || poly_is(slope, 1))))
            return false;
    }
    return true;
}

/* What the members read may lie where they write. Hints for the old array then go to the new. */
static void work_in_result(Plan *plan, const Site *member, const Array *own)
{
    const Accesses accesses = accesses_in(plan->ir, member->facts, site_run(member));
    const Arrays arrays = arrays_accessed(plan->ir, accesses);
    const Array *result = accesses.items[accesses.count - 1].ref->array;
    for (const Array *const *work = arrays.items; work < END_OF(arrays); work++) {
        if (*work == own ||
            !take(plan, (Step){RULE_SHARE, site_first(member)->loop.index, .array = *work}))
            continue;
        for (int k = 0, count = plan->hints.count; k < count; k++) {
            Step hint = plan->hints.items[k];
            hint.array = result;
            if (plan->hints.items[k].array == *work)
                PUSH(plan->ir->arena, plan->hints, hint);
        }
        return;
    }
}

/* Returns the loop over the members, each of which works in an array of its own; or null. */
static const Var *separate_members(Plan *plan, const Stages *s)
{
    const Var *member = partition_batch(plan, s, true);
    if (!member)
        return NULL;
    const Site site = site_of(plan, member);
    if (!site.program || !lies_side_by_side(&site, s->array) ||
        prove_lt(site.facts, site_first(&site)->loop.count,
                 poly_int(plan->ir, 1 << MAX_LANE_BITS)) ||
        !take(plan, (Step){RULE_PACK, member, .array = s->array, .stem = "strip"}))
        return NULL;
    work_in_result(plan, &site, s->array);
    return member;
}

/* With fewer members, the lanes or the threads are better spent within each. */
static const Expr *has_enough(const Plan *plan, const Poly *count, const Poly *bits)
{
    enum { LEAST_VECTORS = 4 };
    const Poly *lanes = lane_count(plan->ir), *lane_bits = poly_exponent_of_2(lanes);
    if (!bits)
        return expr_le(poly_times(lanes, LEAST_VECTORS), count);
    const Expr *fills_lanes = expr_le(lane_bits, bits);
    return has_threads(plan->target)
               ? expr_binary(OP_AND, fills_lanes,
                             expr_le(poly_mul(lanes, thread_count(plan)), count))
               : fills_lanes;
}

/* Narrow enough that what is left over is a small part, and that each thread has several. */
static const Poly *chosen_width(Plan *plan, const Var *member, const Stages *s, const Poly *count)
{
    enum { STRIPS_BESIDE_REMAINDER = 16, STRIPS_PER_THREAD = 2 };
    Ir *ir = plan->ir;
    const Poly *bits = poly_exponent_of_2(count), *one = poly_int(ir, 1);
    const Poly *strips = !bits ? poly_int(ir, STRIPS_BESIDE_REMAINDER)
                         : has_threads(plan->target)
                             ? poly_times(thread_count(plan), STRIPS_PER_THREAD)
                             : one;
    const Poly *widest = poly_log(poly_max(poly_div(count, strips), one), poly_int(ir, 2));
    const Expr *wish = expr_select(expr_lt(s->size, poly_int(ir, FAR_ELEMENTS)),
                                   expr_whole(poly_min(widest, poly_int(ir, STRIP_BITS))),
                                   expr_whole(poly_min(widest, poly_int(ir, FAR_STRIP_BITS))));
    const Var *chosen =
        take_making(plan, (Step){RULE_CHOOSE, member, .value = wish,
                                 .sizes = {poly_exponent_of_2(lane_count(ir)),
                                           bits ? bits : poly_int(ir, MOST_STRIP_BITS)},
                                 "strip_bits"});
    return chosen ? poly_pow2(poly_var(chosen)) : NULL;
}

/* The passes are made for one member, with no lanes, and then take a strip at a time. */
static bool take_in_strips(Plan *plan, const Var *member, const Stages *s)
{
    const Site site = site_of(plan, member);
    const Poly *count = site_first(&site)->loop.count, *bits = poly_exponent_of_2(count);
    const Expr *enough = simplify_expr(site.facts, has_enough(plan, count, bits));
    /* With a remainder, no proof would let the threads take the strips. */
    if ((!bits && has_threads(plan->target)) || expr_is_bool(enough, false) ||
        (!expr_is_bool(enough, true) &&
         !take(plan, (Step){RULE_SPECIALISE, member, .value = enough})))
        return false;
    const Poly *width = chosen_width(plan, member, s, count);
    if (!width)
        return false;
    const Region versions = region_of(plan, member, member);
    plan->lanes_are_reserved = true;
    const Var *loop = s->loop;
    const int64_t served = plan_short_members(plan, &loop);
    const Tuning tuning = {
        .stays_in_place = true, .outer = member_of(plan, loop), .served_stages = served};
    if (!plan_tuned_stages(plan, loop, tuning))
        plan_short_stages(plan, loop, NULL);
    plan->lanes_are_reserved = false;
    const Loops loops = outermost_loops(plan->ir, region_block(plan, &versions));
    for (int k = 0; k < loops.count; k++)
        if (!take(plan, (Step){RULE_INTERLEAVE, loops.items[k], .sizes = {width}}))
            return false;
    return true;
}

/* Those of the version for few members, or null if there is none. */
static const Var *stages_of_few(const Plan *plan, const Region *batch)
{
    const Block block = region_block(plan, batch);
    return block.count == 1 && block.items[0]->kind == ST_IF
               ? stages_in(plan, block.items[0]->branch.otherwise)
               : NULL;
}

const Var *plan_strips(Plan *plan, const Var *loop)
{
    const Plan before = *plan;
    Stages s;
    const Var *member =
        find_stages(plan->derivation.onf, loop, &s) ? separate_members(plan, &s) : NULL;
    if (member) {
        const Region batch = region_of(plan, member, member);
        if (take_in_strips(plan, member, &s))
            return stages_of_few(plan, &batch);
    }
    *plan = before;
    return loop;
}
