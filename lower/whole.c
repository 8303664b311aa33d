#include "lower/whole.h"

#include <float.h>

#include "ir/simplify.h"
#include "lower/check.h"
#include "lower/power.h"
#include "lower/storage.h"
#include "lower/value.h"

enum { MAX_CONSTANT = 1 << 20, MAX_DENOMINATORS = 4 };

static const Poly *fractional_terms(Lowering *lw, const Poly *p)
{
    const Poly *sum = poly_int(lw->ir, 0);
    for (int t = 0; t < p->count; t++) {
        const Poly *term = poly_term(lw->ir, p->terms[t]);
        if (!prove_whole(lw->scope.facts, term))
            sum = poly_add(sum, term);
    }
    return sum;
}

static const Poly *denominator_of(Lowering *lw, Term term)
{
    const Poly *den = poly_int(lw->ir, term.coefficient.den);
    for (int f = 0; f < term.monomial->count; f++) {
        Factor factor = term.monomial->factors[f];
        if (prove_nonnegative(lw->scope.facts, factor.exponent))
            continue;
        for (int t = 0; t < factor.exponent->count; t++) {
            const Poly *part = poly_neg(poly_term(lw->ir, factor.exponent->terms[t]));
            if (part->terms[0].coefficient.num > 0)
                den = poly_mul(den, poly_factor((Factor){factor.atom, part}));
        }
    }
    return den;
}

bool as_fraction(Lowering *lw, const Poly *p, Fraction *fraction)
{
    const Poly *den = poly_int(lw->ir, 1);
    for (int round = 0; round < MAX_DENOMINATORS; round++) {
        *fraction = (Fraction){poly_mul(p, den), den};
        const Poly *rest = fractional_terms(lw, fraction->num);
        if (rest->count == 0)
            return prove_whole(lw->scope.facts, den) &&
                   prove_lt(lw->scope.facts, poly_int(lw->ir, 0), den);
        den = poly_mul(den, denominator_of(lw, rest->terms[0]));
    }
    return false;
}

const Expr *scalar_of(Lowering *lw, Value v, const char *what)
{
    if (v.scalar)
        return simplify_expr(lw->scope.facts, as_array(lw, v).scalar);
    const Vector dims = dims_of(lw, v);
    demand(lw, is_scalar_now(lw, v), "%s must be a scalar, but is %s", what, dims_text(lw, &dims));
    return held(lw, "only", simplify_expr(lw->scope.facts, element_at(lw, v, poly_int(lw->ir, 0))));
}

const Expr *real_of(Lowering *lw, Value v, const char *what)
{
    const Expr *e = scalar_of(lw, v, what), *zero = expr_int(lw->ir, 0);
    if (e->type == TYPE_BOOL)
        return expr_select(e, expr_int(lw->ir, 1), zero);
    if (e->type != TYPE_COMPLEX)
        return e;
    demand(lw, expr_binary(OP_EQ, expr_unary(OP_IMAG, e), zero), "%s must be real", what);
    return expr_unary(OP_REAL, e);
}

typedef void Demand(Lowering *lw, const Expr *condition, const char *message);

/* Null if whole-number arithmetic cannot decide it. */
static const Poly *whole_of_rational(Lowering *lw, const Poly *p, Demand *need, const char *message)
{
    const Poly *rest = fractional_terms(lw, p), *zero = poly_int(lw->ir, 0);
    const Poly *exponent = poly_exponent_of_2(rest);
    if (!exponent)
        exponent = poly_exponent_of_2(poly_neg(rest));
    if (exponent) {
        need(lw, expr_le(zero, exponent), message);
        return p;
    }
    Fraction fraction;
    if (!as_fraction(lw, rest, &fraction))
        return NULL;
    if (poly_exponent_of_2(fraction.den))
        suspect_power(lw, fraction.num);
    need(lw, expr_eq(poly_mod(fraction.num, fraction.den), zero), message);
    return poly_add(poly_sub(p, rest), poly_div(fraction.num, fraction.den));
}

bool is_rounding(const Expr *e)
{
    return expr_is_op(e, OP_FLOOR) || expr_is_op(e, OP_CEIL) || expr_is_op(e, OP_ROUND) ||
           expr_is_op(e, OP_FIX);
}

/* Whole by its form, unless it is not finite. */
static bool is_rounded(const Lowering *lw, const Expr *e)
{
    for (const Scope *scope = &lw->scope; e->kind == EX_VAR && scope; scope = scope->outer)
        for (int k = scope->block.count - 1; k >= 0; k--)
            if (scope->block.items[k]->kind == ST_LET && scope->block.items[k]->let.var == e->var)
                return is_rounded(lw, scope->block.items[k]->let.value);
    if (expr_is_op(e, OP_ADD) || expr_is_op(e, OP_SUB))
        return e->op.args[1]->type <= TYPE_INT && is_rounded(lw, e->op.args[0]);
    return e->type <= TYPE_INT || is_rounding(e);
}

static const Var *known_conversion(const Lowering *lw, const Expr *e)
{
    for (const Conversion *known = lw->scope.conversions; known; known = known->next)
        if (known->from == e)
            return known->to;
    return NULL;
}

static const Poly *converted(Lowering *lw, const Expr *e, const Expr *as_int)
{
    const Poly *whole =
        expr_as_whole(emit_let(lw, e->kind == EX_VAR ? e->var->stem : "whole", TYPE_INT, as_int));
    const Conversion conversion = {e, poly_as_var(whole), lw->scope.conversions};
    if (!e->loads)
        lw->scope.conversions = arena_copy(lw->arena, &conversion, sizeof conversion);
    return whole;
}

static const Poly *whole_of_real(Lowering *lw, const Expr *e, Demand *need, const char *message)
{
    if (known_conversion(lw, e))
        return poly_var(known_conversion(lw, e));
    const Expr *number = e;
    if (e->type != TYPE_INT) {
        number = held(lw, "number", e);
        const Expr *limit = expr_number(lw->ir, 2 / DBL_EPSILON);
        if (!is_rounded(lw, e))
            need(lw, expr_binary(OP_EQ, expr_unary(OP_FLOOR, number), number), message);
        need(lw, expr_binary(OP_LE, expr_unary(OP_ABS, number), limit), message);
        number = expr_unary(OP_TO_INT, number);
    }
    return converted(lw, e, number);
}

static const Poly *checked_whole(Lowering *lw, Value v, Demand *need, const char *what)
{
    const Expr *e = real_of(lw, v, what);
    if (expr_as_whole(e))
        return expr_as_whole(e);
    const char *message = arena_printf(lw->arena, "%s must be a whole number", what);
    const Poly *whole =
        rational_of(e) ? whole_of_rational(lw, rational_of(e), need, message) : NULL;
    return whole ? simplify_poly(lw->scope.facts, whole) : whole_of_real(lw, e, need, message);
}

static void demand_plainly(Lowering *lw, const Expr *condition, const char *message)
{
    demand(lw, condition, "%s", message);
}

const Poly *whole_of(Lowering *lw, Value v, const char *what)
{
    return checked_whole(lw, v, demand_plainly, what);
}

const Poly *index_of(Lowering *lw, Value v)
{
    return checked_whole(lw, v, demand_index, "an index");
}

const Poly *index_up_to(Lowering *lw, Value v, const Poly *extent, const char *message)
{
    const Expr *e = real_of(lw, v, "an index");
    if (e->type != TYPE_REAL || e->time != TIME_RUN || rational_of(e) || known_conversion(lw, e))
        return index_of(lw, scalar_value(lw, e));
    const Expr *number = held(lw, "number", e), *one = expr_int(lw->ir, 1);
    demand_index(lw, expr_binary(OP_LE, one, number), "an index must be at least 1");
    /* In this form, C can test both ends on the number's whole part. */
    demand_index(lw, expr_binary(OP_LT, number, expr_whole(poly_plus(extent, 1))), message);
    if (!is_rounded(lw, e))
        demand_index(lw, expr_binary(OP_EQ, expr_unary(OP_FLOOR, number), number),
                     "an index must be a whole number");
    const Poly *index = converted(lw, e, expr_unary(OP_TO_INT, number));
    lw->scope.facts = facts_assume(
        lw->scope.facts, both(expr_le(expr_as_whole(one), index), expr_le(index, extent)));
    return index;
}

int constant_of(Lowering *lw, Value v, const char *what)
{
    int64_t value;
    if (!prove_constant(lw->scope.facts, whole_of(lw, v, what), &value))
        refuse(lw, "%s must be known at compile time", what);
    if (value < -MAX_CONSTANT || value > MAX_CONSTANT)
        refuse(lw, "%s is too large", what);
    return (int)value;
}

Values elements_of(Lowering *lw, Value v, const char *what)
{
    const char *length = arena_printf(lw->arena, "the length of %s", what);
    int count = constant_of(lw, whole_value(lw, numel_of(lw, v)), length);
    if (count > MAX_DIMS)
        refuse(lw, "%s must be at most %d", length, MAX_DIMS);
    Values elements = {0};
    for (int k = 0; k < count; k++)
        PUSH(lw->arena, elements, scalar_value(lw, element_at(lw, v, poly_int(lw->ir, k))));
    return elements;
}

int dim_of(Lowering *lw, Value v)
{
    int dim = constant_of(lw, v, "a dimension");
    if (dim < 1 || dim > MAX_DIMS)
        refuse(lw, "a dimension must be from 1 to %d", MAX_DIMS);
    return dim - 1;
}

const Poly *at_least_zero(Lowering *lw, const Poly *p)
{
    if (prove_nonnegative(lw->scope.facts, p))
        return p;
    return simplify_poly(lw->scope.facts, poly_max(p, poly_int(lw->ir, 0)));
}

const Poly *named_extent(Lowering *lw, const char *stem, const Expr *extent)
{
    const Poly *name = expr_as_whole(emit_let(lw, stem, TYPE_INT, extent));
    lw->scope.facts = facts_assume(lw->scope.facts, expr_le(poly_int(lw->ir, 0), name));
    return name;
}

const Poly *extent_if(Lowering *lw, const Expr *condition, const Poly *a, const Poly *b)
{
    const Facts *facts = lw->scope.facts;
    condition = simplify_expr(facts, condition);
    if (!may_hold(lw, condition) ||
        (prove_whole(facts, b) && prove_equal(facts_assume(facts, condition), a, b)))
        return b;
    if (holds(lw, condition) ||
        (prove_whole(facts, a) && prove_equal(facts_assume(facts, negation(condition)), a, b)))
        return a;
    const Expr *chosen = expr_select(condition, expr_whole(a), expr_whole(b));
    const bool is_extent = prove_nonnegative(facts_assume(facts, condition), a) &&
                           prove_nonnegative(facts_assume(facts, negation(condition)), b);
    return is_extent ? named_extent(lw, "extent", chosen)
                     : at_least_zero(lw, expr_as_whole(emit_let(lw, "extent", TYPE_INT, chosen)));
}
