#include "rewrite/bounds.h"

#include "ir/walk.h"

static bool gather_bound(const Stmt *stmt, void *inners)
{
    const Var *var = stmt_bound_var(stmt);
    if (!var || var->type != TYPE_INT)
        return false;
    const bool counts =
        stmt->kind == ST_FOR && poly_is(stmt->loop.start, 0) && poly_is(stmt->loop.step, 1);
    PUSH(var->ir->arena, *(Inners *)inners,
         (Inner){var, counts ? stmt->loop.count : NULL,
                 stmt->kind == ST_LET ? expr_as_whole(stmt->let.value) : NULL});
    return false;
}

/* Copies of a reduction share its index, and may differ in their counts. */
static bool gather_reduction(const Expr *e, void *context)
{
    Inners *inners = context;
    if (e->kind != EX_REDUCE)
        return false;
    for (int k = 0; k < inners->count; k++)
        if (inners->items[k].var == e->reduce.index) {
            if (inners->items[k].count != e->reduce.count)
                inners->items[k].count = NULL;
            return false;
        }
    PUSH(e->ir->arena, *inners, (Inner){e->reduce.index, e->reduce.count, NULL});
    return false;
}

Inners inners_of(const Stmt *loop)
{
    Inners inners = {0};
    stmt_any((Block){&loop, 1}, gather_bound, &inners);
    block_any_expr(loop->loop.body, gather_reduction, &inners);
    return inners;
}

static const Inner *inner_for(Inners inners, const Var *var)
{
    for (int k = 0; var && k < inners.count; k++)
        if (inners.items[k].var == var)
            return &inners.items[k];
    return NULL;
}

static bool is_inner(const Atom *atom, void *inners)
{
    return inner_for(*(const Inners *)inners, atom->var) != NULL;
}

bool is_invariant(Inners inners, const Poly *p)
{
    return !poly_any_atom(p, is_inner, &inners);
}

const Poly *spelt_out(Inners inners, const Poly *p)
{
    for (int k = inners.count - 1; k >= 0; k--)
        if (inners.items[k].value)
            p = poly_substitute(p, inners.items[k].var, inners.items[k].value);
    return p;
}

const Facts *facts_while_running(Inners inners, const Facts *facts, const Poly *offset)
{
    for (const Inner *inner = inners.items; inner < END_OF(inners); inner++) {
        const Atom *clamp = inner->count ? poly_as_atom(inner->count) : NULL;
        if (clamp && clamp->kind == ATOM_MAX && poly_mentions(offset, inner->var) &&
            (poly_is(clamp->a, 0) || poly_is(clamp->b, 0)))
            facts = facts_assume(facts, expr_le(inner->count, poly_add(clamp->a, clamp->b)));
    }
    return facts;
}

const Poly *invariant_factor(Inners inners, Ir *ir, Term term)
{
    const Poly *product = poly_ratio(ir, term.coefficient);
    for (int f = 0; f < term.monomial->count; f++) {
        const Poly *factor = poly_factor(term.monomial->factors[f]);
        product = is_invariant(inners, factor) ? poly_mul(product, factor) : product;
    }
    return product;
}

static Bounds below(Inners inners, const Facts *facts, const Poly *count)
{
    const Poly *most = count ? bounds_of(inners, facts, count).high : NULL;
    return most ? (Bounds){poly_int(most->ir, 0), poly_plus(most, -1)} : (Bounds){0};
}

static Bounds atom_bounds(Inners inners, const Facts *facts, const Atom *atom)
{
    if (atom->kind == ATOM_VAR) {
        const Inner *inner = inner_for(inners, atom->var);
        return inner->value ? bounds_of(inners, facts, inner->value)
                            : below(inners, facts, inner->count);
    }
    if (atom->kind == ATOM_REVERSE)
        return below(inners, facts, poly_raise(atom_base(atom), atom->b));
    if (!atom->b)
        return (Bounds){0};
    const bool divides =
        is_invariant(inners, atom->b) && prove_lt(facts, poly_int(atom->b->ir, 0), atom->b);
    if (atom->kind == ATOM_MOD && divides)
        return below(inners, facts, atom->b);
    if (atom->kind != ATOM_MIN && atom->kind != ATOM_MAX && !(atom->kind == ATOM_DIV && divides))
        return (Bounds){0};
    const Bounds a = bounds_of(inners, facts, atom->a), b = bounds_of(inners, facts, atom->b);
    return a.low && b.low ? (Bounds){poly_atom(atom->kind, a.low, b.low),
                                     poly_atom(atom->kind, a.high, b.high)}
                          : (Bounds){0};
}

static Bounds varying_bounds(Inners inners, const Facts *facts, Ir *ir, const Monomial *monomial)
{
    Bounds product = {0};
    for (int f = 0; f < monomial->count; f++) {
        const Factor factor = monomial->factors[f];
        if (is_invariant(inners, poly_factor(factor)))
            continue;
        const Bounds own =
            poly_is(factor.exponent, 1) ? atom_bounds(inners, facts, factor.atom) : (Bounds){0};
        if (!own.low || (product.low && !(prove_nonnegative(facts, own.low) &&
                                          prove_nonnegative(facts, product.low))))
            return (Bounds){0};
        product = product.low
                      ? (Bounds){poly_mul(product.low, own.low), poly_mul(product.high, own.high)}
                      : own;
    }
    return product.low ? product : (Bounds){poly_int(ir, 1), poly_int(ir, 1)};
}

Bounds bounds_of(Inners inners, const Facts *facts, const Poly *p)
{
    Bounds sum = {poly_int(p->ir, 0), poly_int(p->ir, 0)};
    for (int k = 0; k < p->count; k++) {
        const Poly *factor = invariant_factor(inners, p->ir, p->terms[k]);
        const Bounds own = varying_bounds(inners, facts, p->ir, p->terms[k].monomial);
        const bool rises = own.low == own.high || prove_nonnegative(facts, factor);
        if (!own.low || (!rises && !prove_nonnegative(facts, poly_neg(factor))))
            return (Bounds){0};
        sum.low = poly_add(sum.low, poly_mul(factor, rises ? own.low : own.high));
        sum.high = poly_add(sum.high, poly_mul(factor, rises ? own.high : own.low));
    }
    return sum;
}

static const Poly *extreme(const Facts *facts, AtomKind kind, const Poly *a, const Poly *b)
{
    if (a == b || prove_le(facts, a, b))
        return kind == ATOM_MIN ? a : b;
    if (prove_le(facts, b, a))
        return kind == ATOM_MIN ? b : a;
    return poly_atom(kind, a, b);
}

Bounds bounds_joined(const Facts *facts, Bounds a, Bounds b)
{
    if (!a.low || !b.low)
        return (Bounds){0};
    return (Bounds){extreme(facts, ATOM_MIN, a.low, b.low),
                    extreme(facts, ATOM_MAX, a.high, b.high)};
}

static bool may_be_undefined(const Atom *atom, void *facts)
{
    if (atom->kind == ATOM_REVERSE)
        return !prove_nonnegative(facts, atom->a) ||
               !prove_lt(facts, atom->a, poly_raise(atom_base(atom), atom->b));
    if (atom->a && !prove_whole(facts, atom->a))
        return true;
    if (!atom->b)
        return false;
    if (!prove_whole(facts, atom->b))
        return true;
    return (atom->kind == ATOM_DIV || atom->kind == ATOM_MOD) && !poly_is_constant(atom->b) &&
           !prove_lt(facts, poly_int(atom->b->ir, 0), atom->b);
}

bool is_defined(const Facts *facts, const Poly *p)
{
    return prove_whole(facts, p) && !poly_any_atom(p, may_be_undefined, (void *)facts);
}
