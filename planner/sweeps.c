#include "planner/sweeps.h"

#include "ir/walk.h"
#include "rewrite/nest.h"

enum { MAX_LAG = 4, MAX_WRAPPED = 8 };

/* The second sweep then finds the first one's rows still in the cache. */
static void lag_second_step(Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    if (!site.program)
        return;
    const Block pair = site_first(&site)->loop.body;
    if (pair.count != 2 || nest_of(plan->ir, pair.items[0]).loops.count < 2)
        return;
    Step step = {.rule = RULE_LAG, .loop = first_loop(pair), .last = last_loop(pair)};
    for (int distance = 0; distance <= MAX_LAG; distance++) {
        step.sizes[0] = poly_int(plan->ir, distance);
        if (take(plan, step))
            return;
    }
}

void plan_time_steps(Plan *plan)
{
    const Loops loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; k < loops.count; k++)
        if (take(plan, (Step){.rule = RULE_ALTERNATE, .loop = loops.items[k]}) &&
            plan->target == TARGET_SEQ)
            lag_second_step(plan, loops.items[k]);
}

typedef struct {
    const Stmt *loop;
    int64_t early, late; /* turns that wrap */
} Wraps;

static bool note_wrap(const Atom *atom, void *context)
{
    Wraps *wraps = context;
    int64_t shift = 0;
    if (atom->kind == ATOM_MOD && atom->b == wraps->loop->loop.count &&
        poly_as_int(poly_sub(atom->a, poly_var(wraps->loop->loop.index)), &shift) &&
        shift >= -MAX_WRAPPED && shift <= MAX_WRAPPED) {
        wraps->early = -shift > wraps->early ? -shift : wraps->early;
        wraps->late = shift > wraps->late ? shift : wraps->late;
    }
    return false;
}

static bool note_wraps(const Poly *poly, void *wraps)
{
    return poly_any_atom(poly, note_wrap, wraps);
}

const Var *split_off_wraps(Plan *plan, const Var *loop)
{
    Ir *ir = plan->ir;
    const Site site = site_of(plan, loop);
    Wraps wraps = {site_first(&site), 0, 0};
    block_any_poly(wraps.loop->loop.body, note_wraps, &wraps);
    const Poly *middle = poly_plus(wraps.loop->loop.count, -wraps.early - wraps.late);
    const Expr *has_middle = expr_lt(poly_int(ir, 0), middle);
    if (wraps.early + wraps.late == 0)
        return loop;
    if (!prove(site.facts, has_middle) &&
        !take(plan, (Step){RULE_SPECIALISE, loop, .value = has_middle}))
        return NULL;
    if (wraps.early > 0)
        loop = take_making(plan, (Step){RULE_SPLIT, loop, .sizes = {poly_int(ir, wraps.early)}});
    if (loop && wraps.late > 0 && !take(plan, (Step){RULE_SPLIT, loop, .sizes = {middle}}))
        return NULL;
    return loop;
}
