#include "lower/exponent.h"

#include <math.h>

#include "lower/check.h"
#include "lower/value.h"

enum { MAX_BITS = 62, FEW_LEVELS = 16, MAX_PLAIN_EXPONENT = 2 };

static const Expr *within(const Poly *p, int64_t limit)
{
    return expr_binary(OP_AND, expr_le(poly_int(p->ir, -limit), p),
                       expr_le(p, poly_int(p->ir, limit)));
}

static const Expr *fit_condition(const Lowering *lw, const Poly *base, const Poly *exponent)
{
    for (const Size *size = lw->sizes.items; size < END_OF(lw->sizes); size++)
        if (size->radix == base && size->bits && !poly_is_constant(base))
            return expr_binary(OP_AND, expr_le(poly_neg(poly_var(size->bits)), exponent),
                               expr_le(exponent, poly_var(size->bits)));
    if (!poly_is_constant(base))
        return within(exponent, MAX_PLAIN_EXPONENT);
    double bits = log2(poly_height(base));
    return bits < 1 ? expr_bool(base->ir, true) : within(exponent, (int64_t)(MAX_BITS / bits));
}

/* The `size` arguments, and rounded functions of the sizes, such as floor(log2(n)). */
static const Facts *with_few_levels(Lowering *lw)
{
    const Facts *facts = lw->scope.facts;
    for (int k = 0; k < lw->program->arguments.count; k++) {
        const Var *var = lw->program->arguments.items[k].var;
        if (var && var->time == TIME_CREATE &&
            !holds(lw, negation(within(poly_var(var), FEW_LEVELS))))
            facts = facts_assume(facts, within(poly_var(var), FEW_LEVELS));
    }
    for (const Conversion *known = lw->scope.conversions; known; known = known->next)
        if (known->to->time == TIME_CREATE)
            facts = facts_assume(facts, within(poly_var(known->to), FEW_LEVELS));
    return facts;
}

bool power_fits(Lowering *lw, const Poly *base, const Poly *exponent)
{
    const Expr *condition = fit_condition(lw, base, exponent);
    return holds(lw, condition) || (poly_is_constant(base) && !holds(lw, negation(condition)) &&
                                    prove(with_few_levels(lw), condition));
}

void demand_power_fits(Lowering *lw, const Poly *base, const Poly *exponent)
{
    demand(lw, fit_condition(lw, base, exponent),
           "a power that depends on sizes must be at most 2^%d", MAX_BITS);
}

static bool fits_everywhere(Lowering *lw, const Poly *base, Value exponent)
{
    Scope before = lw->scope;
    const Poly *count = numel_of(lw, exponent);
    enter_loop(lw, fresh_index(lw, "k", count), count);
    const Expr *element = element_at(lw, exponent, poly_var(lw->scope.index));
    bool fits = expr_as_whole(element) ? holds(lw, fit_condition(lw, base, expr_as_whole(element)))
                                       : element->loads;
    lw->scope = before;
    return fits;
}

Value guarded_base(Lowering *lw, Value base, Value exponent)
{
    const Poly *exact = base.scalar ? rational_of(base.scalar) : NULL;
    if (!exact || (!exponent.scalar && fits_everywhere(lw, exact, exponent)))
        return base;
    const Poly *power = exponent.scalar ? rational_of(exponent.scalar) : NULL;
    if (exponent.scalar && !(power && prove_whole(lw->scope.facts, power)))
        return base;
    if (power && !poly_is_constant(exact) && !poly_is_constant(power))
        return base; /* only in_whole_digits folds this */
    if (power && power_fits(lw, exact, power)) {
        demand_power_fits(lw, exact, power);
        return base;
    }
    return scalar_value(lw, emit_let(lw, "base", TYPE_REAL, base.scalar));
}
