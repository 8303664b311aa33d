#include "lower/bounds.h"

#include "lower/variable.h"
#include "support/effort.h"

/* Each guess costs proofs, and a wrong one may cost another try at a loop. */
enum { MAX_GUESSES = 12 };

static void add_guess(Lowering *lw, Polys *guesses, const Poly *guess)
{
    for (int k = 0; k < guesses->count; k++)
        if (guesses->items[k] == guess)
            return;
    if (guesses->count < MAX_GUESSES)
        PUSH(lw->arena, *guesses, guess);
}

Bounds likely_bounds(Lowering *lw, const Scope *scope)
{
    Bounds bounds = {0};
    add_guess(lw, &bounds.below, poly_int(lw->ir, 1));
    add_guess(lw, &bounds.below, poly_int(lw->ir, 0));
    const Poly *latest = NULL;
    for (int k = 0; k < scope->bindings.count && bounds.above.count < MAX_GUESSES; k++) {
        const Tensor *tensor = binding_at(scope->bindings, k)->value.tensor;
        effort_spend(1);
        for (int axis = 0; tensor && axis < tensor->shape.rank; axis++) {
            const Poly *extent = tensor->shape.at[axis];
            if (extent == latest || poly_is(extent, 0) || poly_is(extent, 1))
                continue;
            latest = extent;
            for (int more = -1; more <= 1; more++)
                add_guess(lw, &bounds.above, poly_plus(extent, more));
        }
    }
    /* A counter that steps at most once in a round stays behind the loop's index. */
    for (const Scope *around = scope; around; around = around->outer)
        for (int more = 0; around->index && more <= 2; more++)
            add_guess(lw, &bounds.above, poly_plus(poly_var(around->index), more));
    return bounds;
}

Bounds bounds_kept(Lowering *lw, const Facts *facts, Bounds bounds, const Poly *value)
{
    Bounds kept = {0};
    for (int k = 0; value && k < bounds.below.count; k++)
        if (prove_le(facts, bounds.below.items[k], value))
            PUSH(lw->arena, kept.below, bounds.below.items[k]);
    for (int k = 0; value && k < bounds.above.count; k++)
        if (prove_le(facts, value, bounds.above.items[k]))
            PUSH(lw->arena, kept.above, bounds.above.items[k]);
    return kept;
}

const Facts *facts_within(const Facts *facts, Bounds bounds, const Poly *value)
{
    for (int k = 0; k < bounds.below.count + bounds.above.count; k++) {
        const Expr *bound = k < bounds.below.count
                                ? expr_le(bounds.below.items[k], value)
                                : expr_le(value, bounds.above.items[k - bounds.below.count]);
        facts = prove(facts, bound) ? facts : facts_assume(facts, bound);
    }
    return facts;
}
