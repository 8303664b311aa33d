#include "planner/ranks.h"

#include "rewrite/locality.h"

/* Ranks that number no power of two get 4 to 8 pieces each, so that none has a quarter too many. */
enum { EXTRA_PIECE_BITS = 3 };

const Poly *rank_piece_bits(Ir *ir)
{
    const Poly *ranks = poly_var(var_setting(ir, SETTING_PROCESSORS)), *bits = poly_log2(ranks);
    const Poly *is_uneven = poly_min(poly_sub(ranks, poly_pow2(bits)), poly_int(ir, 1));
    return poly_add(bits, poly_times(is_uneven, EXTRA_PIECE_BITS));
}

/* A block that is read or written in reversed order is a cyclic share, but of another piece. */
static void follow_cyclic_ports(const Dealer *d, const Var *piece)
{
    const Site site = site_of(d->plan, piece);
    const Accesses accesses = accesses_in(site.ir, site.facts, site_run(&site));
    for (int k = 0; k < accesses.count; k++) {
        Digit digit;
        if (common_digit(site_first(&site), (Accesses){&accesses.items[k], 1}, &digit) &&
            digit.reversed && poly_is(digit.stride, 1)) {
            take(d->plan, (Step){.rule = RULE_REVERSE, .loop = piece});
            return;
        }
    }
}

static bool privatise_all(Dealer *d, const Var *piece, const Phase *phase)
{
    Ir *ir = d->plan->ir;
    const Site site = site_of(d->plan, piece);
    const Arrays arrays = arrays_accessed(ir, accesses_in(ir, site.facts, site_run(&site)));
    const Arrays own = arrays_declared(site_run(&site));
    for (int k = 0; k < arrays.count; k++) {
        const Array *array = arrays.items[k];
        const char *part = array != d->s.array ? "part" : phase->is_low ? "block" : "cyclic";
        const Step step = {.rule = d->plan->strategy.storage == STORAGE_FULL && array == d->s.array
                                       ? RULE_REPLICATE
                                       : RULE_PRIVATISE,
                           .loop = piece,
                           .array = array,
                           .stem = arena_printf(ir->arena, "%s_%s", array->stem, part)};
        if (!arrays_contain(own, array) && !take(d->plan, step))
            return false;
    }
    return true;
}

/* A rank sees only its share, so the passes are made within that. */
bool run_on_ranks(Dealer *d)
{
    const Var *pieces[2] = {NULL, NULL};
    for (int k = 0; k < d->phase_count; k++) {
        pieces[k] = take_making(d->plan, partition_of(d, &d->phases[k]));
        if (pieces[k] && d->plan->strategy.layout == LAYOUT_CYCLIC)
            follow_cyclic_ports(d, pieces[k]);
        if (!pieces[k] || !privatise_all(d, pieces[k], &d->phases[k]))
            return false;
    }
    if (pieces[1] && d->plan->strategy.exchange == EXCHANGE_DIRECT)
        take(d->plan, (Step){.rule = RULE_EXCHANGE, .loop = pieces[1], .array = d->s.array});
    if (!take(d->plan, (Step){.rule = RULE_RANKS, .loop = pieces[0], .last = pieces[1]}))
        return false;
    for (int k = 0; k < d->phase_count; k++)
        tune_phase(d, &d->phases[k]);
    return true;
}

/* What arrives can then share no storage with what the loop reads. For the FFT that makes about 6
 * shares, where the other layouts promise 4. */
void plan_overlaps(Plan *plan)
{
    const Loops loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; plan->strategy.layout == LAYOUT_ROOT && k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        if (site_first(&site)->loop.kind == LOOP_RANKS)
            take(plan, (Step){.rule = RULE_OVERLAP, .loop = loops.items[k]});
    }
}
