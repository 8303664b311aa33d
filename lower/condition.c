#include "lower/condition.h"

#include "ir/simplify.h"

const Expr *negation(const Expr *condition)
{
    return expr_unary(OP_NOT, condition);
}

const Expr *both(const Expr *a, const Expr *b)
{
    return expr_binary(OP_AND, a, b);
}

const Expr *one_of(const Expr *a, const Expr *b)
{
    return expr_binary(OP_OR, a, b);
}

const Expr *extent_is(const Poly *extent, int64_t value)
{
    return value == 0 ? expr_le(extent, poly_int(extent->ir, 0))
                      : expr_eq(extent, poly_int(extent->ir, value));
}

bool may_hold(Lowering *lw, const Expr *condition)
{
    return !holds(lw, negation(condition)) &&
           !expr_is_bool(simplify_expr(lw->scope.facts, condition), false);
}

bool holds(Lowering *lw, const Expr *condition)
{
    return prove(lw->scope.facts, condition);
}

const Expr *has_a_side_of_one(const Vector *dims)
{
    return one_of(extent_is(dims->at[0], 1), extent_is(dims->at[1], 1));
}

const Expr *and_is_matrix(const Expr *condition, const Vector *dims)
{
    for (int k = 2; k < dims->rank; k++)
        condition = both(condition, extent_is(dims->at[k], 1));
    return condition;
}

const Expr *is_long_only_in(const Vector *dims, int dim)
{
    const Expr *all = expr_bool(dims->at[dim]->ir, true);
    for (int k = 0; k < dims->rank; k++) {
        const Expr *one = extent_is(dims->at[k], 1);
        all = both(all, k == dim ? negation(one) : one);
    }
    return all;
}
