#include "planner/pass.h"

#include "ir/simplify.h"
#include "ir/walk.h"
#include "planner/lanes.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

/* Moves the loop over one field of digits outside the region, which becomes that loop's body. */
static bool pull_out(Plan *plan, Region *region, Step step, const Var **loop)
{
    if (poly_is(step.sizes[1], 1))
        return true;
    step.rule = RULE_PARTITION;
    *loop = take_making(plan, on_region(plan, region, step));
    if (*loop)
        *region = region_of_body(plan, *loop);
    return *loop != NULL;
}

/* A piece may read every so many elements of a shared array. */
static const Poly *base_at_stride(const Stmt *loop, const Poly *offset)
{
    const Poly *digits = poly_exponent_of_2(loop->loop.count);
    const Poly *reversal = digits ? poly_reverse(poly_var(loop->loop.index), digits) : NULL;
    for (int k = 0; reversal && reversal->count == 1 && k < offset->count; k++) {
        const Poly *term = poly_term(offset->ir, offset->terms[k]);
        const Poly *stride = poly_over(term, reversal);
        if (!poly_mentions(stride, loop->loop.index) && !poly_is_constant(stride))
            return poly_int(offset->ir, 2);
    }
    return NULL;
}

/* Runs the loop in reversed order, if that makes some access contiguous, or a load run in order. */
static void reverse_if_better(Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    const Accesses accesses = accesses_in(plan->ir, site.facts, site_run(&site));
    for (int k = 0; k < accesses.count; k++) {
        const Poly *offset = accesses.items[k].ref->offset;
        const Poly *base = reversed_base(site_first(&site), offset);
        if (!base && !accesses.items[k].is_store)
            base = base_at_stride(site_first(&site), offset);
        if (base) {
            take(plan, reversal_of(loop, base));
            return;
        }
    }
}

/* The region is the loop's body. */
static bool write_out_body(Plan *plan, const Region *region, const Var *loop)
{
    const Loops left = loops_in(plan->ir, region_block(plan, region));
    for (int k = 0; k < left.count; k++)
        if (!take(plan, (Step){.rule = RULE_UNROLL, .loop = left.items[k]}))
            return false;
    return take(plan, (Step){.rule = RULE_CSE, .loop = loop});
}

bool plan_pass(Plan *plan, const Var *before, const Var *stages, const Var *after)
{
    Stages s;
    if (!read_stages(plan->derivation.onf, stages, &s))
        return false;
    Region region = region_of(plan, before ? before : stages, after ? after : stages);
    /* Stages that mix the digits inside a vector take all of those digits into registers. The lanes
     * then lie across the upper digits, and a transposition by shuffles lies between. */
    int64_t lowest = 0;
    const bool mixes_lanes = poly_as_int(s.lowest, &lowest) && lowest < lane_digits(&s);
    const Poly *one = poly_int(plan->ir, 1),
               *below = mixes_lanes ? one : poly_raise(s.base, s.lowest);
    const Poly *top = poly_raise(
        s.base, mixes_lanes ? poly_max(s.highest, poly_int(plan->ir, lane_digits(&s))) : s.highest);
    const Region whole = region;
    const Var *innermost = NULL;
    const Step upper = {.array = s.array, .sizes = {top, poly_over(s.size, top)}, .stem = "col"};
    const Step lower = {.array = s.array, .sizes = {one, below}, .stem = "row"};
    if (!take(plan, (Step){.rule = RULE_UNROLL, .loop = stages}) ||
        !pull_out(plan, &region, upper, &innermost) ||
        !pull_out(plan, &region, lower, &innermost) || !innermost ||
        !write_out_body(plan, &region, innermost))
        return false;
    if (after)
        take(plan, (Step){RULE_DISCARD, first_loop(region_block(plan, &whole)), .array = s.array});
    if (mixes_lanes)
        reverse_if_better(plan, innermost);
    return deal_to_lanes(plan, innermost);
}

/* How many loops lie between this one and the lanes, if each holds just the next; or -1. */
static int depth_to_lanes(const Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    int depth = 0;
    for (const Stmt *stmt = site_first(&site); stmt->kind == ST_FOR;
         stmt = stmt->loop.body.items[0], depth++)
        if (stmt->loop.kind == LOOP_LANES || stmt->loop.body.count != 1)
            return stmt->loop.kind == LOOP_LANES ? depth : -1;
    return -1;
}

void gather_weights(Plan *plan, const Region *passes)
{
    const Loops loops = loops_in(plan->ir, region_block(plan, passes));
    for (int k = 0; k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        if (is_straight(site_first(&site)->loop.body))
            take(plan, (Step){.rule = RULE_GATHER_ROOTS, .loop = loops.items[k]});
    }
}

void factor_weights_by_rows(Plan *plan, const Region *passes)
{
    const Loops loops = loops_in(plan->ir, region_block(plan, passes));
    for (int k = 0; k < loops.count; k++)
        if (depth_to_lanes(plan, loops.items[k]) == 2)
            take(plan, (Step){.rule = RULE_FACTOR_ROOTS, .loop = loops.items[k]});
}

void factor_weights(Plan *plan, const Region *passes, const Poly *bits)
{
    const Loops loops = loops_in(plan->ir, region_block(plan, passes));
    const Poly *vectors = poly_over(poly_pow2(bits), lane_count(plan->ir));
    for (int k = 0; k < loops.count; k++) {
        const Plan before = *plan;
        if (depth_to_lanes(plan, loops.items[k]) == 1 &&
            !(take(plan, (Step){RULE_LIFT, loops.items[k], .sizes = {vectors}}) &&
              take(plan, (Step){.rule = RULE_FACTOR_ROOTS, .loop = loops.items[k]})))
            *plan = before;
    }
}

static bool write_out_stages(Plan *plan, const Stages *s, const Var *before, const Var *after)
{
    const Poly *span = poly_raise(s->base, s->highest);
    Region region = region_of(plan, before ? before : s->loop, after ? after : s->loop);
    const Step each = {RULE_PARTITION, .array = s->array, .sizes = {span, poly_over(s->size, span)},
                       .stem = "col"};
    take(plan, on_region(plan, &region, (Step){.rule = RULE_RECIPROCAL}));
    if (!take(plan, (Step){.rule = RULE_UNROLL, .loop = s->loop}))
        return false;
    const Var *loop = take_making(plan, on_region(plan, &region, each));
    if (!loop)
        return false;
    region = region_of_body(plan, loop);
    if (!write_out_body(plan, &region, loop))
        return false;
    if (after)
        take(plan, (Step){RULE_DISCARD, loop, .array = s->array});
    if (poly_is(each.sizes[1], 1))
        return take(plan, (Step){.rule = RULE_UNROLL, .loop = loop});
    deal_to_lanes(plan, loop);
    return true;
}

bool plan_short_stages(Plan *plan, const Var *loop, const Var *nest)
{
    enum { LONGEST = 32 };
    Stages s;
    int64_t span = 0;
    if (!find_stages(plan->derivation.onf, loop, &s) || !poly_is_constant(s.count) ||
        !poly_as_int(poly_raise(s.base, s.highest), &span) || span > LONGEST)
        return false;
    const Var *before = nest ? nest : adjoining_sweep(plan, &s, true),
              *after = adjoining_sweep(plan, &s, false);
    const Plan start = *plan;
    for (int with_sweeps = 1; with_sweeps >= 0; with_sweeps--) {
        if (write_out_stages(plan, &s, with_sweeps ? before : NULL, with_sweeps ? after : NULL))
            return true;
        *plan = start;
    }
    return false;
}
