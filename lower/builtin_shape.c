/* Questions about shapes, and matrices with structural zeros. */
#include "ir/simplify.h"
#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/builtin.h"
#include "lower/catenation.h"
#include "lower/condition.h"
#include "lower/dimension.h"
#include "lower/extents.h"
#include "lower/fork.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/whole.h"

/* Trailing extents of 1 do not count. */
static const Poly *rank_now(Lowering *lw, const Vector *dims)
{
    const Poly *rank = poly_int(lw->ir, 2);
    for (int k = 2; k < dims->rank; k++) {
        if (!may_hold(lw, extent_is(dims->at[k], 1)))
            rank = poly_int(lw->ir, k + 1);
        else
            rank =
                poly_max(rank, poly_times(poly_plus(poly_neg(one_if_one(dims->at[k])), 1), k + 1));
    }
    return simplify_poly(lw->scope.facts, rank);
}

static Values extents_asked_for(Lowering *lw, const Call *call)
{
    const Value *args = call->args.items;
    const Values dims = call->args.count == 2 && !args[1].scalar
                            ? elements_of(lw, args[1], "a vector of dimensions")
                            : (Values){call->args.items + 1, call->args.count - 1};
    if (call->wanted > 1 && call->wanted > dims.count)
        refuse(lw, "the size in one dimension is one result");
    Values extents = {0};
    for (int k = 0; k < dims.count; k++)
        PUSH(lw->arena, extents,
             whole_value(lw, extent_along(lw, args[0], named_dim(lw, dims.items[k]))));
    return extents;
}

static Value lower_size(Lowering *lw, Call *call)
{
    const Value v = call->args.items[0];
    const Vector dims = call->wanted > 1 ? dims_seen_by(lw, v, call->wanted) : dims_of(lw, v);
    Values extents = {0};
    for (int k = 0; k < dims.rank; k++)
        PUSH(lw->arena, extents, whole_value(lw, dims.at[k]));
    if (call->args.count > 1)
        extents = extents_asked_for(lw, call);
    if (call->wanted > 1 && extents.count > 1) {
        call->further = (Values){extents.items + 1, extents.count - 1};
        return extents.items[0];
    }
    const Value row = catenated(lw, 1, extents, false);
    const Poly *rank = rank_now(lw, &dims);
    if (call->args.count > 1 || poly_is(rank, dims.rank))
        return row;
    const Var *k = fresh_index(lw, "k", rank);
    return picked(lw, row, 1, sequence(k, rank, expr_var(k)));
}

static Value lower_numel(Lowering *lw, Call *call)
{
    return whole_value(lw, numel_of(lw, call->args.items[0]));
}

static Value lower_length(Lowering *lw, Call *call)
{
    Vector dims = dims_of(lw, call->args.items[0]);
    const Poly *longest = dims.at[0], *numel = numel_of(lw, call->args.items[0]);
    if (is_vector(&dims))
        return whole_value(lw, numel);
    for (int k = 1; k < dims.rank; k++)
        longest = poly_max(longest, dims.at[k]);
    bool square = dims.rank == 2 && dims.at[0] == dims.at[1];
    return whole_value(lw, square ? dims.at[0] : poly_min(longest, numel));
}

static Value lower_ndims(Lowering *lw, Call *call)
{
    const Vector dims = dims_of(lw, call->args.items[0]);
    return whole_value(lw, rank_now(lw, &dims));
}

static Value lower_isempty(Lowering *lw, Call *call)
{
    return scalar_value(lw, expr_le(numel_of(lw, call->args.items[0]), poly_int(lw->ir, 0)));
}

static Value lower_rows(Lowering *lw, Call *call)
{
    return whole_value(lw, extent_of(lw, call->args.items[0], 0));
}

static Value lower_columns(Lowering *lw, Call *call)
{
    return whole_value(lw, extent_of(lw, call->args.items[0], 1));
}

static Value lower_zeros(Lowering *lw, Call *call)
{
    const bool is_logical = take_class_option(lw, call);
    const Vector dims = dims_from_arguments(lw, call, 0);
    return zeros_or_false(lw, &dims, is_logical);
}

static Value identity(Lowering *lw, const Call *call)
{
    Vector dims = dims_from_arguments(lw, call, 0);
    if (dims.rank > 2)
        refuse(lw, "eye has two dimensions");
    const Poly *zero = poly_int(lw->ir, 0);
    const Poly *order = whole_of(lw, whole_value(lw, poly_min(dims.at[0], dims.at[1])), "");
    Vector diagonal = vector_of(order), shape = reversed(&dims), corner = {2, {zero, zero}};
    const Tensor *square = tensor_diagonal(tensor_formula(&diagonal, NULL, expr_int(lw->ir, 1)));
    if (dims.at[0] == dims.at[1])
        return tensor_value(lw, square);
    return tensor_value(lw, tensor_update(tensor_zeros(lw->ir, &shape), &corner, square));
}

static Value lower_eye(Lowering *lw, Call *call)
{
    return take_class_option(lw, call) ? as_logical(lw, identity(lw, call)) : identity(lw, call);
}

/* How far the diagonal starts to the right of the corner, or with `sign` -1 below it. */
static const Poly *diagonal_start(Lowering *lw, const Call *call, int sign)
{
    if (call->args.count == 1)
        return poly_int(lw->ir, 0);
    return at_least_zero(lw, poly_times(whole_of(lw, call->args.items[1], "a diagonal"), sign));
}

static Value diagonal_matrix(Lowering *lw, const Call *call)
{
    const Value v = reusable(lw, call->args.items[0]);
    const Poly *right = diagonal_start(lw, call, 1), *down = diagonal_start(lw, call, -1);
    const Poly *order = poly_add(numel_of(lw, v), poly_add(right, down));
    const Vector shape = matrix_dims(order, order), corner = matrix_dims(right, down);
    const Tensor *square = tensor_diagonal(flattened(lw, v));
    if (order != numel_of(lw, v))
        square = tensor_update(tensor_zeros(lw->ir, &shape), &corner, square);
    const Value matrix = tensor_value(lw, square);
    return type_of(v) == TYPE_BOOL ? as_logical(lw, matrix) : matrix;
}

static Value diagonal_of(Lowering *lw, const Call *call)
{
    const Value v = call->args.items[0];
    const Vector dims = dims_of(lw, v), column = column_dims(numel_of(lw, v));
    const Poly *right = diagonal_start(lw, call, 1), *down = diagonal_start(lw, call, -1);
    const Poly *count =
        at_least_zero(lw, simplify_poly(lw->scope.facts, poly_min(poly_sub(dims.at[0], down),
                                                                  poly_sub(dims.at[1], right))));
    const Var *k = fresh_index(lw, "k", count);
    const Poly *offset =
        poly_add(poly_add(poly_var(k), down), poly_mul(poly_add(poly_var(k), right), dims.at[0]));
    const Value diagonal =
        picked(lw, reshaped(lw, v, &column), 0, sequence(k, count, expr_whole(offset)));
    const Expr *is_bare = both(extent_is(dims.at[0], 0), extent_is(dims.at[1], 0));
    const Vector shape =
        matrix_dims(count, extent_if(lw, is_bare, poly_int(lw->ir, 0), poly_int(lw->ir, 1)));
    return reshaped(lw, diagonal, &shape);
}

static Value built_or_extracted(Lowering *lw, bool builds, void *call)
{
    return of_class(builds ? diagonal_matrix(lw, call) : diagonal_of(lw, call), CLASS_PLAIN);
}

static Value lower_diag(Lowering *lw, Call *call)
{
    call->args.items[0] =
        as_matrix(lw, call->args.items[0], "diag needs a vector or a matrix, but gets", "");
    const Vector dims = dims_of(lw, call->args.items[0]);
    /* For a scalar, both meanings agree. */
    if (call->args.count == 1 && !is_vector(&dims) &&
        prove_equal(lw->scope.facts, dims.at[0], dims.at[1]))
        return diagonal_of(lw, call);
    return either(lw, has_a_side_of_one(&dims), built_or_extracted, call);
}

static Value kronecker(Lowering *lw, Value a, Value b)
{
    const Vector outer = dims_seen_by(lw, a, 2), inner = dims_seen_by(lw, b, 2);
    a = reshaped(lw, a, &outer);
    b = reshaped(lw, b, &inner);
    if (a.scalar || b.scalar)
        return map_binary(lw, OP_MUL, a, b);
    a = reusable(lw, a);
    const Tensor *pairs = tensor_outer(a.tensor, reusable(lw, b).tensor);
    Vector dims =
        matrix_dims(poly_mul(outer.at[0], inner.at[0]), poly_mul(outer.at[1], inner.at[1]));
    return tensor_value(
        lw, tensor_with_dims(tensor_transpose(pairs, (const int[]){0, 2, 1, 3}), &dims));
}

static Value lower_kron(Lowering *lw, Call *call)
{
    Value product = call->args.items[0];
    for (int k = 1; k < call->args.count; k++)
        product = kronecker(lw, product, call->args.items[k]);
    return as_number(lw, product);
}

const Builtin shape_builtins[] = {
    {"size", 1, 1 + MAX_DIMS, lower_size, RULE_EXTENTS, 0},
    {"numel", 1, 1, lower_numel, RULE_COUNT, 0},
    {"length", 1, 1, lower_length, RULE_COUNT, 0},
    {"ndims", 1, 1, lower_ndims, RULE_COUNT, 0},
    {"rows", 1, 1, lower_rows, RULE_COUNT, 0},
    {"columns", 1, 1, lower_columns, RULE_COUNT, 0},
    {"isempty", 1, 1, lower_isempty, RULE_LOGICAL, 0},
    {"zeros", 0, MAX_DIMS, lower_zeros, RULE_COUNT, 0},
    {"eye", 0, 3, lower_eye, RULE_COUNT, 0},
    {"diag", 1, 2, lower_diag, RULE_SAME, 0},
    {"kron", 2, ANY_NUMBER, lower_kron, RULE_ARITHMETIC, 0},
    {0},
};
