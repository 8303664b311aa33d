#include "planner/pieces.h"

#include "ir/simplify.h"

#include "planner/breakpoints.h"
#include "planner/ranks.h"
#include "planner/threads.h"
#include "planner/tuned.h"

/* With this many digits above the stages', blocks alone are enough for any likely machine. */
enum { AMPLE_FREE_BITS = 10 };

static const Poly *constant(const Dealer *d, int64_t value)
{
    return poly_int(d->plan->ir, value);
}

static Step on_all(const Dealer *d, Step step)
{
    step.loop = d->first;
    step.last = d->last;
    return step;
}

static const Facts *facts_here(const Dealer *d)
{
    return site_of(d->plan, d->s.loop).facts;
}

/* As many pieces as there are processors, but a power of two, and within each of the limits. */
static bool choose_pieces(Dealer *d, const Poly *const *limits, int count)
{
    const Poly *most = d->dealing.level == LOOP_RANKS ? rank_piece_bits(d->plan->ir)
                                                      : poly_log2(thread_count(d->plan));
    const Expr *possible = simplify_expr(facts_here(d), expr_le(constant(d, 0), d->s.count));
    for (int k = 0; k < count; k++) {
        const Facts *facts = facts_assume(facts_here(d), possible);
        possible =
            expr_binary(OP_AND, possible, simplify_expr(facts, expr_le(constant(d, 0), limits[k])));
    }
    if (!expr_is_bool(possible, true) &&
        (expr_is_bool(possible, false) ||
         !take(d->plan, on_all(d, (Step){.rule = RULE_SPECIALISE, .value = possible}))))
        return false;
    const Poly *limit = limits[0];
    for (int k = 1; k < count; k++)
        limit = simplify_poly(facts_here(d), poly_min(limit, limits[k]));
    const Step step = {
        .rule = RULE_CHOOSE,
        .value = expr_whole(most),
        .sizes = {constant(d, 0), d->dealing.level == LOOP_RANKS ? limit : poly_min(most, limit)},
        .stem = "piece_bits"};
    const Var *bits = take_making(d->plan, on_all(d, step));
    d->piece_bits = bits ? poly_var(bits) : NULL;
    d->pieces = bits ? poly_pow2(d->piece_bits) : NULL;
    return bits != NULL;
}

/* Whole passes after the redistribution, as few as can be, and if possible the full path before.
 * The tuned path on threads needs at least one. */
static const Poly *usual_low_count(const Dealer *d)
{
    const Stages *s = &d->s;
    const int64_t group = d->dealing.tuned ? stages_per_pass(s) : 1;
    const bool on_threads = d->dealing.level == LOOP_THREADS && has_threads(d->plan->target);
    const Poly *reserved = on_threads ? digits_for_threads(d) : d->piece_bits;
    const Poly *overlap = poly_max(poly_sub(poly_add(s->highest, reserved), s->bits),
                                   constant(d, on_threads && d->dealing.tuned));
    const Poly *low =
        poly_sub(s->count, poly_times(poly_div(poly_plus(overlap, group * s->pitch - 1),
                                               constant(d, group * s->pitch)),
                                      group));
    const Poly *full_path = constant(d, FULL_PATH_STAGES / s->pitch);
    if (on_threads)
        full_path = poly_min(full_path, poly_plus(s->count, -group));
    return d->dealing.tuned ? poly_max(low, full_path) : low;
}

static const Var *choose_breakpoint(Dealer *d)
{
    const Poly *usual = usual_low_count(d);
    Step step = {.rule = d->dealing.takes_breakpoint ? RULE_BREAKPOINT : RULE_CHOOSE,
                 .value = expr_whole(d->s.ascending ? usual : poly_sub(d->s.count, usual)),
                 .stem = "early"};
    early_stages_range(&d->s, d->piece_bits, step.sizes);
    step.value = simplify_expr(facts_here(d), step.value);
    for (int k = 0; k < COUNT_OF(step.sizes); k++)
        step.sizes[k] = simplify_poly(facts_here(d), step.sizes[k]);
    return take_making(d->plan, on_all(d, step));
}

static bool split_at_breakpoint(Dealer *d)
{
    const Stages *s = &d->s;
    const Poly *const limits[] = {
        poly_div(poly_plus(s->bits, 1 - s->width), constant(d, 2)),
        poly_add(s->lowest, poly_times(s->count, s->pitch)),
        poly_plus(poly_sub(s->bits, s->lowest), s->pitch - s->width),
    };
    const Var *early = choose_pieces(d, limits, COUNT_OF(limits)) ? choose_breakpoint(d) : NULL;
    const Var *late =
        early ? take_making(d->plan,
                            (Step){.rule = RULE_SPLIT, .loop = s->loop, .sizes = {poly_var(early)}})
              : NULL;
    if (!late)
        return false;
    d->low_count = s->ascending ? poly_var(early) : poly_sub(s->count, poly_var(early));
    d->phases[0] = (Phase){s->loop, d->first, s->loop, s->ascending};
    d->phases[1] = (Phase){late, late, d->last == s->loop ? late : d->last, !s->ascending};
    d->phase_count = 2;
    return true;
}

static bool find_phases(Dealer *d)
{
    const Poly *free_bits = poly_sub(d->s.bits, d->s.highest);
    int64_t free = 0;
    if (poly_as_int(free_bits, &free) ? free < AMPLE_FREE_BITS : !poly_is_constant(d->s.highest))
        return split_at_breakpoint(d);
    d->phases[d->phase_count++] = (Phase){d->s.loop, d->first, d->last, true};
    return choose_pieces(d, &free_bits, 1);
}

Step partition_of(const Dealer *d, const Phase *phase)
{
    const Poly *stride = poly_over(d->s.size, d->pieces);
    /* Threads share cache lines, so they take their turns in runs as long as can be. */
    if (!phase->is_low && d->dealing.level == LOOP_THREADS)
        stride = poly_over(poly_pow2(poly_add(d->s.lowest, poly_times(d->low_count, d->s.pitch))),
                           d->pieces);
    else if (!phase->is_low)
        stride = constant(d, 1);
    return (Step){
        RULE_PARTITION, phase->first, phase->last, d->s.array, .sizes = {stride, d->pieces},
        .stem = "p"};
}

void tune_phase(Dealer *d, const Phase *phase)
{
    const bool shares_digits = !phase->is_low && d->dealing.level == LOOP_THREADS;
    if (d->dealing.level == LOOP_RANKS && has_threads(d->plan->target) &&
        plan_phase_of_rank(d->plan, phase, d->dealing.tuned))
        return;
    if (d->dealing.tuned)
        plan_tuned_stages(
            d->plan, phase->stages,
            (Tuning){!phase->is_low, shares_digits ? d->piece_bits : NULL, .stays_in_place = true});
}

static bool deal(Plan *plan, const Var *loop, Dealing dealing, bool with_sweeps)
{
    Dealer d = {.plan = plan, .dealing = dealing};
    if (!find_stages(plan->derivation.onf, loop, &d.s) || !is_binary(&d.s))
        return false;
    d.first = with_sweeps ? adjoining_sweep(plan, &d.s, true) : NULL;
    d.last = with_sweeps ? adjoining_sweep(plan, &d.s, false) : NULL;
    d.first = d.first ? d.first : loop;
    d.last = d.last ? d.last : loop;
    return find_phases(&d) && (dealing.level == LOOP_RANKS ? run_on_ranks(&d) : run_on_threads(&d));
}

bool plan_stages_in_pieces(Plan *plan, const Var *loop, Dealing dealing)
{
    const Plan before = *plan;
    for (int with_sweeps = 1; with_sweeps >= 0; with_sweeps--) {
        if (deal(plan, loop, dealing, with_sweeps))
            return true;
        *plan = before;
    }
    return false;
}

bool plan_breakpoint_check(Plan *plan, const Var *loop, const Var *nest)
{
    Dealer d = {.plan = plan, .dealing = {.takes_breakpoint = true}, .last = loop};
    if (!find_stages(plan->derivation.onf, loop, &d.s) || !is_binary(&d.s))
        return false;
    const Var *sweep = nest ? nest : adjoining_sweep(plan, &d.s, true);
    d.first = sweep ? sweep : loop;
    d.piece_bits = constant(&d, 0);
    return choose_breakpoint(&d) != NULL;
}
