#include "lower/linear.h"

#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/call.h"
#include "lower/check.h"
#include "lower/fork.h"
#include "lower/kinds.h"
#include "lower/power.h"
#include "lower/storage.h"
#include "lower/value.h"

static Value product_of_matrices(Lowering *lw, Value a, Value b)
{
    Vector left = dims_seen_by(lw, a, 2), right = dims_seen_by(lw, b, 2);
    demand(lw, expr_eq(left.at[1], right.at[0]),
           "the inner extents of the matrix product of %s and %s must match", dims_text(lw, &left),
           dims_text(lw, &right));
    if (poly_is(left.at[1], 1) || poly_is(right.at[0], 1)) {
        left.at[1] = right.at[0] = poly_int(lw->ir, 1);
        a = reshaped(lw, a, &left);
        return map_binary(lw, OP_MUL, a, reshaped(lw, b, &right));
    }
    right.at[0] = left.at[1];
    const Tensor *first = (poly_is(right.at[1], 1) ? a : reusable(lw, a)).tensor;
    const Tensor *second = (poly_is(left.at[0], 1) ? b : reusable(lw, b)).tensor;
    return tensor_value(
        lw, tensor_inner(tensor_with_dims(second, &right), tensor_with_dims(first, &left)));
}

static Value scaled_by_second(Lowering *lw, bool is_scalar, void *context)
{
    const Value *pair = context;
    if (!is_scalar)
        return product_of_matrices(lw, pair[0], pair[1]);
    return map_binary(lw, OP_MUL, pair[0], detached(lw, "factor", as_scalar(lw, pair[1])));
}

/* A factor that turns out to be a scalar, where the inner extents differ. */
static const Expr *merely_scales(Lowering *lw, Value factor, const Value *pair)
{
    const Poly *left = extent_of(lw, pair[0], 1), *right = extent_of(lw, pair[1], 0);
    const Expr *is_scalar = is_scalar_now(lw, factor);
    if (are_undeclared_sizes(lw, left, right) ||
        (pair[0].tensor->shape.rank + pair[1].tensor->shape.rank == 4 &&
         prove_equal(facts_assume(lw->scope.facts, is_scalar), left, right)))
        return expr_bool(lw->ir, false);
    return is_scalar;
}

static Value scaled_by_first(Lowering *lw, bool is_scalar, void *context)
{
    const Value *pair = context;
    if (!is_scalar)
        return either(lw, merely_scales(lw, pair[1], pair), scaled_by_second, context);
    return map_binary(lw, OP_MUL, detached(lw, "factor", as_scalar(lw, pair[0])), pair[1]);
}

Value matrix_product(Lowering *lw, Value a, Value b)
{
    if (a.scalar || b.scalar)
        return map_binary(lw, OP_MUL, a, b);
    Value pair[] = {a, b};
    return either(lw, merely_scales(lw, a, pair), scaled_by_first, pair);
}

typedef struct {
    const AstExpr *site;
    AstOperator op;
    Value square, other; /* the divisor or the base, and the dividend or the exponent */
} Operation;

static Value only_scalar(Lowering *lw, Value v, const char *what, const char *hint)
{
    if (v.scalar)
        return v;
    if (!may_hold(lw, is_scalar_now(lw, v)) || size_with_value(lw, extent_of(lw, v, 0)) ||
        size_with_value(lw, extent_of(lw, v, 1)))
        refuse_with_hint(lw, arena_printf(lw->arena, "%s is not supported", what), hint);
    demand(lw, is_scalar_now(lw, v), "this operand must be a scalar, as %s is not supported", what);
    return detached(lw, "operand", as_scalar(lw, v));
}

static Value with_scalar(Lowering *lw, const Operation *of, Value scalar)
{
    if (of->op == AST_OP_MATRIX_POWER)
        return power_of(lw, of->site, scalar, of->other);
    return apply_operator(lw, of->site, AST_OP_DIVIDE, of->other, scalar);
}

static Value with_matrix(Lowering *lw, const Operation *of)
{
    if (kind_at(lw, of->site).nonnegative && !lw->signs_are_unsure) {
        lw->signs_are_unsure = true;
        escape(lw, OUTCOME_RESTART);
    }
    const char *name = of->op == AST_OP_MATRIX_POWER    ? "matrix_power"
                       : of->op == AST_OP_MATRIX_DIVIDE ? "right_quotient"
                                                        : "left_quotient";
    const Value args[] = {as_number(lw, of->square), as_number(lw, of->other)};
    return call_private(lw, name, args, COUNT_OF(args));
}

static Value by_shape(Lowering *lw, bool is_scalar, void *context)
{
    const Operation *of = context;
    if (!is_scalar)
        return with_matrix(lw, of);
    return with_scalar(lw, of, detached(lw, "operand", as_scalar(lw, of->square)));
}

/* What the order of the square matrix must be. */
static const Poly *order_needed(Lowering *lw, const Operation *of)
{
    return of->op == AST_OP_MATRIX_POWER ? extent_of(lw, of->square, 0)
                                         : extent_of(lw, of->other, of->op == AST_OP_MATRIX_DIVIDE);
}

static bool may_be_matrix(Lowering *lw, const Operation *of)
{
    if (of->square.scalar)
        return false;
    const Vector dims = dims_of(lw, of->square);
    return may_hold(
        lw, both(expr_lt(poly_int(lw->ir, 1), dims.at[0]),
                 both(expr_eq(dims.at[0], dims.at[1]), expr_eq(dims.at[0], order_needed(lw, of)))));
}

Value apply_linear(Lowering *lw, const AstExpr *site, AstOperator op, Value a, Value b)
{
    const bool is_power = op == AST_OP_MATRIX_POWER, is_right = op == AST_OP_MATRIX_DIVIDE;
    const char *hint = is_power ? ".^ works element by element" : "./ divides element by element";
    Operation of = {site, op, is_right ? b : a, is_right ? a : b};
    if (is_power)
        of.other = only_scalar(lw, b, "a matrix as an exponent", hint);
    if (!may_be_matrix(lw, &of))
        return with_scalar(
            lw, &of,
            only_scalar(lw, of.square,
                        is_power ? "a power of a matrix that is not square"
                                 : "division by a matrix that is not square or does not match",
                        hint));
    /* Elimination serves for a scalar too, if the other operand is sure to match it. */
    if (!is_power &&
        prove_equal(lw->scope.facts, extent_of(lw, of.square, 0), order_needed(lw, &of)))
        return with_matrix(lw, &of);
    return either(lw, is_scalar_now(lw, of.square), by_shape, &of);
}

void confirm_sign(Lowering *lw, Value base, Value exponent)
{
    if (!lw->signs_are_unsure || wider(type_of(base), type_of(exponent)) == TYPE_COMPLEX)
        return;
    const Value is_whole = where_whole(lw, exponent);
    const Value is_negative = map_binary(lw, OP_LT, base, int_value(lw, 0));
    demand_everywhere(lw, map_binary(lw, OP_OR, is_whole, map_unary(lw, OP_NOT, is_negative)),
                      "a real root or logarithm of a matrix quotient needs it to be at least 0");
}
