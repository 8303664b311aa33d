/* From the lowest digits up, the stages fall into these parts, which descending stages run
 * backwards:
 *   - the lead: 3 stages, which are all that mix the lanes, or 4 if no other pass can take one;
 *   - the pairs: up to two passes of 2 stages, so that the rest divides;
 *   - the middle: passes of 3 stages, the lower ones block by block;
 *   - the tail: 3 stages, or 2 if there are too few.
 * A permutation or a scaling next to the stages joins the lead or the tail, and between those two a
 * complex array lies in cells. Those numbers are for binary digits: in base 3 a pass has 2 stages,
 * and in larger bases 1. */
#include "planner/tuned.h"

#include "ir/simplify.h"
#include "planner/blocks.h"
#include "planner/pass.h"
#include "rewrite/nest.h"

/* Eight complex vectors, their weights and the temporaries just fit in 32 registers. */
enum { DIGITS_PER_PASS = 3 };

int64_t stages_per_pass(const Stages *stages)
{
    if (stages->pitch > 1)
        return 1;
    return is_binary(stages) ? DIGITS_PER_PASS : poly_is(stages->base, 3) ? 2 : 1;
}

static const Var *outermost_repetition(const Plan *plan, const Stages *s)
{
    const Site site = site_of(plan, s->loop);
    const Var *outer = NULL;
    for (int k = site.path.count - 1; k >= 0; k--) {
        const Stmt *around = frame_stmt(&site.path.items[k]);
        if (!is_plain_loop(around))
            break;
        const Site there = site_of(plan, around->loop.index);
        if (!site_sees_poly(&there, s->size) || !site_sees_poly(&there, s->lowest) ||
            !site_sees_poly(&there, s->count))
            break;
        outer = around->loop.index;
    }
    return outer;
}

static void size_the_ends(Tuner *t)
{
    int64_t lowest = 0, count = 0;
    t->group = stages_per_pass(&t->s);
    t->mixes_lanes =
        !t->tuning.is_remnant && poly_as_int(t->s.lowest, &lowest) && lowest < lane_digits(&t->s);
    t->least_lead =
        t->mixes_lanes ? (lane_digits(&t->s) - lowest + t->s.pitch - 1) / t->s.pitch : t->group;
    t->tail = t->group;
    if (t->tuning.is_remnant) {
        t->least_lead = 0;
        t->tail = t->high_sweep ? t->group : 0;
    } else if (poly_as_int(t->s.count, &count) && count < t->least_lead + t->group) {
        const bool one_pass = count <= t->least_lead + (t->group > 1);
        t->least_lead = one_pass ? count : t->least_lead;
        t->tail = count - t->least_lead;
    }
    t->has_short_tail = !t->tuning.is_remnant && t->group == DIGITS_PER_PASS && t->tail == t->group;
}

static const Expr *and_unless_proved(const Facts *facts, const Expr *so_far, const Expr *more)
{
    return expr_binary(OP_AND, so_far, simplify_expr(facts_assume(facts, so_far), more));
}

/* Enough stages for both ends, and enough local digits for the lanes. */
static const Expr *tuned_condition(const Tuner *t)
{
    const Facts *facts = site_of(t->plan, t->outer ? t->outer : t->s.loop).facts;
    const Poly *lane_bits = tuner_int(t, lane_digits(&t->s));
    const Poly *least =
        poly_max(tuner_int(t, t->least_lead + t->tail - t->has_short_tail),
                 tuner_int(t, t->tuning.served_stages + (t->tuning.served_stages > 0)));
    const Expr *condition = simplify_expr(facts, expr_le(least, t->s.count));
    if (t->plan->lanes_are_reserved)
        return condition;
    if (!t->mixes_lanes) {
        const Poly *taken =
            t->tuning.reserved_bits ? poly_add(lane_bits, t->tuning.reserved_bits) : lane_bits;
        return and_unless_proved(facts, condition, expr_le(taken, t->s.lowest));
    }
    const Poly *lead_top = poly_plus(t->s.lowest, (t->least_lead - 1) * t->s.pitch + t->s.width);
    const Poly *across =
        is_binary(&t->s) && t->tail > 0 ? poly_exponent_of_2(lane_count(t->plan->ir)) : lane_bits;
    return and_unless_proved(facts, condition,
                             expr_le(poly_add(poly_max(lead_top, lane_bits), across), t->s.bits));
}

static bool specialise_for_size(Tuner *t)
{
    const Expr *condition = tuned_condition(t);
    return !expr_is_bool(condition, false) &&
           (expr_is_bool(condition, true) ||
            take(t->plan, deciding(t, on_all_stages(t, (Step){.rule = RULE_SPECIALISE,
                                                              .value = condition}))));
}

static bool end_pass(Tuner *t, const Var *stages, const Var *sweep, bool low_end)
{
    const bool sweep_is_first = low_end == t->s.ascending;
    return plan_pass(t->plan, sweep_is_first ? sweep : NULL, stages, sweep_is_first ? NULL : sweep);
}

/* An end pass of at most `most` stages, with a version for each number that it may have. */
static bool end_passes(Tuner *t, const Var *stages, const Var *sweep, bool low_end,
                       const Poly *count, int64_t most)
{
    const Facts *facts = site_of(t->plan, stages).facts;
    int64_t known = 0;
    if (prove_constant(facts, count, &known))
        return end_pass(t, stages, sweep, low_end);
    while (most > 1 &&
           expr_is_bool(simplify_expr(facts, expr_eq(count, tuner_int(t, most))), false))
        most--;
    const bool sweep_is_first = low_end == t->s.ascending;
    const Step step = {RULE_SPECIALISE, sweep && sweep_is_first ? sweep : stages,
                       sweep && !sweep_is_first ? sweep : stages,
                       .value = expr_eq(count, tuner_int(t, most))};
    if (most < 2 || !take(t->plan, step))
        return false;
    const Site longer = site_of(t->plan, stages);
    if (longer.path.count == 0 ||
        frame_stmt(&longer.path.items[longer.path.count - 1])->kind != ST_IF)
        return false;
    const Block shorter = frame_stmt(&longer.path.items[longer.path.count - 1])->branch.otherwise;
    const Var *outer = (sweep_is_first ? first_loop : last_loop)(shorter);
    const Var *inner = (sweep_is_first ? last_loop : first_loop)(shorter);
    return end_pass(t, stages, sweep, low_end) &&
           end_passes(t, inner, sweep ? outer : NULL, low_end, count, most - 1);
}

/* The loop keeps its name, and now counts passes. */
static bool passes_of(Tuner *t, const Var *loop, int64_t stages_each)
{
    if (!loop)
        return true;
    const Var *stages = take_making(
        t->plan, (Step){.rule = RULE_LIFT, .loop = loop, .sizes = {tuner_int(t, stages_each)}});
    return stages && plan_pass(t->plan, NULL, stages, NULL);
}

/* One table for each pass would be as long as the array. */
static const Poly *factor_bits(Tuner *t)
{
    enum { SHORT_TABLE_BITS = 8 };
    if (!is_binary(&t->s) || t->tuning.reserved_bits)
        return NULL;
    const Step step = {.value = expr_whole(tuner_int(t, SHORT_TABLE_BITS)),
                       .sizes = {tuner_int(t, MAX_LANE_BITS), t->s.lowest},
                       .stem = "table_bits"};
    return chosen(t, on_all_stages(t, step));
}

static bool tune_remnant(Tuner *t)
{
    const Poly *spare = named(t, poly_mod(t->s.count, tuner_int(t, t->group)), "singles");
    const Poly *table_bits = factor_bits(t);
    const Step all = on_all_stages(t, (Step){0});
    const Region passes = region_of(t->plan, all.loop, all.last);
    const Var *middle = t->s.loop, *singles = NULL, *tail = NULL;
    if (!spare || !split_off(t->plan, &middle, spare, t->s.ascending, &singles) ||
        !split_off(t->plan, &middle, tuner_int(t, t->tail), !t->s.ascending, &tail) ||
        !passes_of(t, singles, 1) || !passes_of(t, middle, t->group) ||
        (tail && !end_pass(t, tail, t->high_sweep, false)))
        return false;
    if (table_bits)
        factor_weights(t->plan, &passes, table_bits);
    return true;
}

/* The bit if a count of digits is below the limit, and otherwise 0. Unlike min, div is exact in
 * proofs. */
static const Poly *if_below(const Tuner *t, const Poly *count, int64_t limit, const Poly *bit)
{
    const Poly *is_below =
        poly_div(poly_plus(poly_neg(count), MOST_DIGITS + limit - 1), tuner_int(t, MOST_DIGITS));
    return poly_div(poly_add(is_below, bit), tuner_int(t, 2));
}

/* With 2 or 4 stages after the lead, the tail is a pair. */
static const Poly *tail_stages(const Tuner *t)
{
    const Poly *count = poly_plus(t->s.count, -t->least_lead), *tail = tuner_int(t, t->tail);
    const Poly *is_even = poly_mod(poly_plus(count, 1), tuner_int(t, 2));
    return t->has_short_tail ? poly_sub(tail, if_below(t, count, 5, is_even)) : tail;
}

/* A longer lead spills registers, so it takes a stage only if no other pass can. */
static const Poly *lead_stages(const Tuner *t)
{
    const Poly *rest = poly_plus(t->s.count, -t->least_lead - t->tail);
    const Poly *odd = poly_mod(poly_mod(rest, tuner_int(t, t->group)), tuner_int(t, 2));
    if (t->group == DIGITS_PER_PASS)
        odd = t->has_short_tail ? tuner_int(t, 0) : if_below(t, rest, 2, odd);
    return poly_plus(odd, t->least_lead);
}

/* Makes the passes. `passes` gets all of them, and `blocking` those that may run block by block. */
static bool make_passes(Tuner *t, Region *passes, Blocking *blocking)
{
    const Poly *lead = named(t, lead_stages(t), "lead");
    const Poly *last = lead ? named(t, tail_stages(t), "tail") : NULL;
    const Poly *between = last ? poly_sub(t->s.count, poly_add(lead, last)) : NULL;
    const Poly *pairs = !last ? NULL
                        : t->group == DIGITS_PER_PASS
                            ? named(t, poly_mod(poly_neg(between), tuner_int(t, t->group)), "pairs")
                            : tuner_int(t, 0);
    if (!pairs)
        return false;
    const Step all = on_all_stages(t, (Step){0});
    *passes = region_of(t->plan, all.loop, all.last);
    const Var *middle = t->s.loop, *first = NULL, *second = NULL, *tail = NULL;
    if (!split_off(t->plan, &middle, lead, t->s.ascending, &first) || !first ||
        !split_off(t->plan, &middle, poly_times(pairs, 2), t->s.ascending, &second) ||
        !split_off(t->plan, &middle, last, !t->s.ascending, &tail))
        return false;
    const Poly *done = poly_add(lead, poly_times(pairs, 2));
    *blocking = (Blocking){
        second, poly_add(t->s.lowest, poly_times(done, t->s.pitch)), NULL, middle, t->s.bits, last,
        NULL};
    return end_passes(t, first, t->low_sweep, true, lead, t->least_lead + 1) &&
           passes_of(t, second, 2) && passes_of(t, middle, t->group) &&
           (!tail || end_passes(t, tail, t->high_sweep, false, last, t->tail));
}

static void keep_in_cells(Tuner *t, const Region *passes)
{
    take(t->plan, on_region(t->plan, passes, (Step){.rule = RULE_PLANAR, .array = t->s.array}));
}

static bool tune_fully(Tuner *t)
{
    Region passes;
    Blocking blocking;
    if (!make_passes(t, &passes, &blocking))
        return false;
    keep_in_cells(t, &passes);
    if (t->tuning.may_be_long && is_binary(&t->s) && !t->outer && t->has_short_tail) {
        block_for_memory(t, &blocking, &passes);
    } else {
        gather_weights(t->plan, &passes); /* first, as a choice outside the region would move it */
        block_for_caches(t, &blocking);
    }
    return true;
}

/* A count that can never reach the full path is tuned at its greatest value. */
static bool specialise_few_stages(Tuner *t)
{
    const Facts *facts = site_of(t->plan, t->s.loop).facts;
    int64_t most = FULL_PATH_STAGES;
    while (most > 1 && prove_lt(facts, t->s.count, tuner_int(t, most)))
        most--;
    if (t->tuning.is_remnant || poly_is_constant(t->s.count) || most == FULL_PATH_STAGES)
        return true;
    const Step step = {.rule = RULE_SPECIALISE, .value = expr_le(tuner_int(t, most), t->s.count)};
    return take(t->plan, deciding(t, on_all_stages(t, step))) &&
           find_stages(t->plan->derivation.onf, t->s.loop, &t->s);
}

static bool tune(Plan *plan, const Var *loop, Tuning tuning, bool with_sweeps)
{
    Tuner t = {.plan = plan, .tuning = tuning};
    if (!find_stages(plan->derivation.onf, loop, &t.s))
        return false;
    if (tuning.is_confined)
        t.s.bits = t.s.highest;
    if (with_sweeps) {
        t.low_sweep = tuning.is_remnant ? NULL : adjoining_sweep(plan, &t.s, t.s.ascending);
        t.high_sweep = adjoining_sweep(plan, &t.s, !t.s.ascending);
    }
    t.outer = tuning.stays_in_place ? tuning.outer : outermost_repetition(plan, &t.s);
    if (!specialise_few_stages(&t))
        return false;
    size_the_ends(&t);
    if (t.tail == 0)
        t.high_sweep = NULL;
    const Step all = on_all_stages(&t, (Step){.rule = RULE_RECIPROCAL});
    if (!specialise_for_size(&t))
        return false;
    const Var *const parts[] = {all.loop, loop, all.last};
    for (int k = 0; k < COUNT_OF(parts); k++)
        take(plan, (Step){.rule = RULE_RECIPROCAL, .loop = parts[k]});
    return tuning.is_remnant ? tune_remnant(&t) : tune_fully(&t);
}

static const Expr *condition_for_both(const Tuner *low, const Tuner *high)
{
    const Facts *facts = site_of(low->plan, low->s.loop).facts;
    const Expr *condition =
        and_unless_proved(facts, tuned_condition(low), expr_le(tuner_int(low, 1), high->s.count));
    const Poly *lanes = tuner_int(low, lane_digits(&low->s));
    const Poly *lead_top = poly_add(low->s.lowest, poly_times(lead_stages(low), low->s.pitch));
    if (low->mixes_lanes && low->group > 1) /* with no tail, nothing else gives a long lead room */
        condition =
            and_unless_proved(facts, condition, expr_le(poly_add(lead_top, lanes), low->s.bits));
    return and_unless_proved(facts, condition, expr_le(lanes, high->s.lowest));
}

static void note_ends(const Plan *plan, const Region *region, Phase *phase)
{
    const Block block = region_block(plan, region);
    phase->first = first_loop(block);
    phase->last = last_loop(block);
}

/* Whole passes, and at the end of the digits one of `tail` stages. */
static bool make_upper_passes(Tuner *t, const Poly *tail, Phase *phase)
{
    const Region passes = region_of(t->plan, phase->first, phase->last);
    const Var *middle = t->s.loop, *last = NULL;
    if (!split_off(t->plan, &middle, tail, !t->s.ascending, &last) || !last ||
        !passes_of(t, middle, t->group) ||
        !end_passes(t, last, t->high_sweep, false, tail, t->group))
        return false;
    note_ends(t->plan, &passes, phase);
    return true;
}

static bool start_phase(Tuner *t, const Phase *phase)
{
    if (!find_stages(t->plan->derivation.onf, phase->stages, &t->s))
        return false;
    const Var *end = phase->is_low == t->s.ascending ? phase->first : phase->last;
    *(phase->is_low ? &t->low_sweep : &t->high_sweep) = end == phase->stages ? NULL : end;
    size_the_ends(t);
    t->tail = 0;
    t->has_short_tail = false;
    return true;
}

bool plan_tuned_phases(Plan *plan, Phase phases[2])
{
    Phase *lower = &phases[!phases[0].is_low], *upper = &phases[phases[0].is_low];
    Tuner low = {.plan = plan, .outer = phases[0].first}, high = low;
    if (!start_phase(&low, lower) || !start_phase(&high, upper))
        return false;
    const Expr *condition = condition_for_both(&low, &high);
    if (expr_is_bool(condition, false) ||
        !take(plan, (Step){RULE_SPECIALISE, phases[0].first, phases[1].last, .value = condition}))
        return false;
    const Var *const parts[] = {phases[0].first, phases[0].last, phases[1].first, phases[1].last};
    for (int k = 0; k < COUNT_OF(parts); k++)
        take(plan, (Step){.rule = RULE_RECIPROCAL, .loop = parts[k]});
    const Poly *spare = poly_mod(poly_plus(high.s.count, -1), tuner_int(&high, high.group));
    const Poly *tail = named(&high, poly_plus(spare, 1), "tail");
    Region passes;
    Blocking blocking;
    if (!tail || !make_passes(&low, &passes, &blocking))
        return false;
    note_ends(plan, &passes, lower);
    if (!make_upper_passes(&high, tail, upper))
        return false;
    passes = region_of(plan, phases[0].first, phases[1].last);
    keep_in_cells(&low, &passes);
    passes = region_of(plan, lower->first, lower->last);
    low.outer = NULL;
    blocking.most_bits = high.s.lowest;
    block_for_caches(&low, &blocking);
    /* All that precedes the breakpoint is one more level of blocks, for the last cache. */
    const Poly *part = poly_pow2(high.s.lowest);
    const Step parts_of = {RULE_PARTITION, .array = low.s.array,
                           .sizes = {part, poly_over(low.s.size, part)}, .stem = "block"};
    if (blocking.first && blocking.middle)
        take(plan, in_order(&low, parts_of, blocking.first, blocking.middle));
    note_ends(plan, &passes, lower);
    return true;
}

bool plan_tuned_stages(Plan *plan, const Var *loop, Tuning tuning)
{
    const Plan before = *plan;
    if (tune(plan, loop, tuning, true))
        return true;
    *plan = before;
    if (tune(plan, loop, tuning, false))
        return true;
    *plan = before;
    return false;
}
