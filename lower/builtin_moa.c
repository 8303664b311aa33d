/* The package moa: the operators of the psi calculus, as tensors that psi reduction removes.
 * specs/+moa has their plain definitions. */
#include "ir/simplify.h"
#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/catenation.h"
#include "lower/check.h"
#include "lower/moa.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/whole.h"

static Value last_operand(const Call *call)
{
    return call->args.items[call->args.count - 1];
}

/* The first `count` of the items, as a column. */
static Value column_of(Lowering *lw, const Vector *items, const Poly *count)
{
    const Var *k = fresh_index(lw, "k", count);
    const Expr *item = expr_whole(items->rank > 0 ? items->at[items->rank - 1] : count);
    for (int at = items->rank - 2; at >= 0; at--)
        item = expr_select(expr_eq(poly_var(k), poly_int(lw->ir, at)), expr_whole(items->at[at]),
                           item);
    return tensor_value(lw, sequence(k, count, item));
}

static const Tensor *axes_reversed(const Tensor *tensor)
{
    int order[MAX_RANK], long_axes = 0;
    for (int axis = 0; axis < tensor->shape.rank; axis++) {
        order[axis] = tensor->shape.rank - 1 - axis;
        long_axes += !poly_is(tensor->shape.at[axis], 1);
    }
    return long_axes > 1 ? tensor_transpose(tensor, order)
                         : tensor_with_dims(tensor, &tensor->shape);
}

/* From a tensor whose axes are in the order of the calculus. */
static Value from_row_major(Lowering *lw, const Tensor *tensor)
{
    return tensor_value(lw, axes_reversed(tensor));
}

static const Tensor *ravel_of(Lowering *lw, Value v)
{
    const Vector length = vector_of(numel_of(lw, v));
    return tensor_reshape(axes_reversed(tensor_of_rank(lw, v, 2)), &length);
}

/* Operators whose first operand is a vector. Its length may vary a little, as a shape's does. */

typedef Value VectorRule(Lowering *lw, const Call *call, const Vector *items);

typedef struct {
    const Call *call;
    VectorRule *rule;
} VectorUse;

static Value with_length(Lowering *lw, const int *length, void *context)
{
    const VectorUse *use = context;
    const Vector items = whole_items(lw, use->call, use->call->args.items[0], *length);
    return use->rule(lw, use->call, &items);
}

static Value with_vector(Lowering *lw, const Call *call, VectorRule *rule)
{
    const Alternatives lengths = possible_lengths(lw, call->args.items[0]);
    if (lengths.count == 0)
        refuse(lw, "the first operand of %s must be known to have at most %d elements", call->name,
               MAX_DIMS);
    return by_cases(lw, lengths, with_length, &(VectorUse){call, rule});
}

static void demand_shape(Lowering *lw, const Call *call, const Vector *shape)
{
    for (int k = 0; k < shape->rank; k++)
        demand(lw, expr_le(poly_int(lw->ir, 0), shape->at[k]), "an extent of %s must be at least 0",
               call->name);
}

static void demand_below(Lowering *lw, const Call *call, const Poly *index, const Poly *extent)
{
    demand_index(lw, both(expr_le(poly_int(lw->ir, 0), index), expr_lt(index, extent)),
                 arena_printf(lw->arena, "the index %s of %s must be at least 0 and below %s",
                              extent_text(lw, index), call->name, extent_text(lw, extent)));
}

static Value iota_rule(Lowering *lw, const Call *call, const Vector *extents)
{
    demand_shape(lw, call, extents);
    Vector shape = *extents;
    vector_append(&shape, poly_int(lw->ir, extents->rank));
    const Var *indices[MAX_RANK];
    const Vector index = fresh_indices(lw, &shape, indices, &(const Facts *){lw->scope.facts});
    const Expr *item = expr_whole(index.at[0]);
    for (int axis = 1; axis < extents->rank; axis++)
        item = expr_select(expr_eq(index.at[extents->rank], poly_int(lw->ir, axis)),
                           expr_whole(index.at[axis]), item);
    return from_row_major(lw, tensor_formula(&shape, indices, item));
}

static Value psi_rule(Lowering *lw, const Call *call, const Vector *index)
{
    for (int k = 0; k < index->rank; k++)
        demand_below(lw, call, index->at[k], extent_of(lw, last_operand(call), k));
    return item_at(lw, last_operand(call), index);
}

static Value gamma_rule(Lowering *lw, const Call *call, const Vector *shape)
{
    demand(lw, expr_eq(numel_of(lw, last_operand(call)), poly_int(lw->ir, shape->rank)),
           "the shape and the index of %s must be equally long", call->name);
    const Vector index = whole_items(lw, call, last_operand(call), shape->rank);
    for (int k = 0; k < index.rank; k++)
        demand_below(lw, call, index.at[k], shape->at[k]);
    return whole_value(lw, gamma_offset(lw->ir, &index, shape));
}

static Value gamma_inverse_rule(Lowering *lw, const Call *call, const Vector *shape)
{
    demand_shape(lw, call, shape);
    const Poly *offset = whole_of(lw, last_operand(call), "an offset");
    demand_below(lw, call, offset, vector_product(lw->ir, shape));
    Vector index = *shape;
    for (int axis = shape->rank - 1; axis >= 0; axis--) {
        demand(lw, expr_lt(poly_int(lw->ir, 0), shape->at[axis]),
               "an extent of %s must be at least 1", call->name);
        index.at[axis] = axis > 0 ? poly_mod(offset, shape->at[axis]) : offset;
        offset = poly_div(offset, shape->at[axis]);
    }
    return column_of(lw, &index, poly_int(lw->ir, index.rank));
}

static Value reshape_rule(Lowering *lw, const Call *call, const Vector *extents)
{
    demand_shape(lw, call, extents);
    const Vector shape = padded(lw, *extents, 1);
    Value v = last_operand(call);
    const Poly *has = numel_of(lw, v), *wanted = vector_product(lw->ir, &shape);
    if (prove_equal(lw->scope.facts, has, wanted))
        return of_class(from_row_major(lw, tensor_reshape(ravel_of(lw, v), &shape)), v.class);
    demand(lw, one_of(negation(extent_is(has, 0)), extent_is(wanted, 0)),
           "%s needs elements to repeat", call->name);
    const Var *k = fresh_index(lw, "k", wanted);
    const Poly *position = poly_var(k);
    if (!prove_le(lw->scope.facts, wanted, has)) {
        position = poly_mod(position, poly_max(has, poly_int(lw->ir, 1)));
        v = reusable(lw, v);
    }
    const Tensor *pick = sequence(k, wanted, expr_whole(position));
    const Tensor *filling = tensor_index(ravel_of(lw, v), &pick);
    return of_class(from_row_major(lw, tensor_reshape(filling, &shape)), v.class);
}

/* Gives the positions that a count keeps of an extent. */
typedef const Tensor *AxisRule(Lowering *lw, const Call *call, const Poly *count,
                               const Poly *extent);

static Value along_axes(Lowering *lw, const Call *call, const Vector *counts, AxisRule *rule)
{
    Value v = last_operand(call);
    for (int dim = 0; dim < counts->rank; dim++)
        v = picked(lw, v, dim, rule(lw, call, counts->at[dim], extent_of(lw, v, dim)));
    return v;
}

static const Poly *checked_magnitude(Lowering *lw, const Call *call, const Poly *count,
                                     const Poly *extent)
{
    demand_index(lw, both(expr_le(count, extent), expr_le(poly_neg(count), extent)),
                 arena_printf(lw->arena, "the count %s of %s must not go beyond the extent %s",
                              extent_text(lw, count), call->name, extent_text(lw, extent)));
    return simplify_poly(lw->scope.facts, poly_max(count, poly_neg(count)));
}

static const Tensor *taken(Lowering *lw, const Call *call, const Poly *count, const Poly *extent)
{
    const Poly *length = checked_magnitude(lw, call, count, extent);
    const Var *k = fresh_index(lw, "k", length);
    const Expr *from_front = expr_whole(poly_var(k));
    const Expr *from_back = expr_whole(poly_add(poly_var(k), poly_add(extent, count)));
    if (prove_nonnegative(lw->scope.facts, count))
        return sequence(k, length, from_front);
    if (prove_nonnegative(lw->scope.facts, poly_neg(count)))
        return sequence(k, length, from_back);
    return sequence(k, length,
                    expr_select(expr_lt(count, poly_int(lw->ir, 0)), from_back, from_front));
}

static const Tensor *dropped(Lowering *lw, const Call *call, const Poly *count, const Poly *extent)
{
    const Poly *length = poly_sub(extent, checked_magnitude(lw, call, count, extent));
    const Var *k = fresh_index(lw, "k", length);
    return sequence(k, length, expr_whole(poly_add(poly_var(k), at_least_zero(lw, count))));
}

static const Tensor *rotated(Lowering *lw, const Call *call, const Poly *count, const Poly *extent)
{
    (void)call;
    const Var *k = fresh_index(lw, "k", extent);
    const Poly *period = poly_max(extent, poly_int(lw->ir, 1));
    return sequence(k, extent, expr_whole(poly_mod(poly_add(poly_var(k), count), period)));
}

static Value take_rule(Lowering *lw, const Call *call, const Vector *counts)
{
    return along_axes(lw, call, counts, taken);
}

static Value drop_rule(Lowering *lw, const Call *call, const Vector *counts)
{
    return along_axes(lw, call, counts, dropped);
}

static Value rotate_rule(Lowering *lw, const Call *call, const Vector *counts)
{
    return along_axes(lw, call, counts, rotated);
}

static Value transpose_rule(Lowering *lw, const Call *call, const Vector *targets)
{
    const Value v = last_operand(call);
    const int rank = targets->rank;
    int order[MAX_RANK] = {0};
    bool used[MAX_RANK] = {0};
    for (int k = 0; k < rank; k++) {
        const int to = constant_of(lw, whole_value(lw, targets->at[k]), "the order of the axes");
        if (to < 0 || to >= rank || used[to])
            refuse_as_error(lw, FAIL_INDEX, "the order of moa.transpose must name each axis once");
        used[to] = true;
        order[rank - 1 - to] = rank - 1 - k;
    }
    demand_rank(lw, call, v, rank);
    const Vector dims = extents_between(lw, v, 0, rank);
    if (rank < 2)
        return v;
    return of_class(tensor_value(lw, tensor_transpose(tensor_with_dims(v.tensor, &dims), order)),
                    v.class);
}

#define VECTOR_OPERATOR(name)                                                                      \
    static Value lower_##name(Lowering *lw, Call *call)                                            \
    {                                                                                              \
        return with_vector(lw, call, name##_rule);                                                 \
    }

VECTOR_OPERATOR(iota)
VECTOR_OPERATOR(psi)
VECTOR_OPERATOR(gamma)
VECTOR_OPERATOR(gamma_inverse)
VECTOR_OPERATOR(reshape)
VECTOR_OPERATOR(take)
VECTOR_OPERATOR(drop)
VECTOR_OPERATOR(rotate)

static Value reversed_at_rank(Lowering *lw, const int *rank, void *context)
{
    const Value v = last_operand(context);
    const Vector dims = extents_between(lw, v, 0, *rank);
    return of_class(tensor_value(lw, axes_reversed(tensor_with_dims(v.tensor, &dims))), v.class);
}

static Value lower_transpose(Lowering *lw, Call *call)
{
    if (call->args.count == 2)
        return with_vector(lw, call, transpose_rule);
    return by_cases(lw, possible_ranks(lw, last_operand(call), 2), reversed_at_rank, call);
}

static Value lower_dim(Lowering *lw, Call *call)
{
    return whole_value(lw, rank_of(lw, call->args.items[0]));
}

static Value lower_shape(Lowering *lw, Call *call)
{
    const Value v = call->args.items[0];
    Vector dims = dims_of(lw, v);
    if (call->args.count == 1)
        return column_of(lw, &dims, rank_of(lw, v));
    const int rank = constant_of(lw, call->args.items[1], "a rank");
    if (rank < 0)
        refuse_as_error(lw, FAIL_INDEX, "a rank must be at least 0");
    demand_rank(lw, call, v, rank);
    dims = padded(lw, dims, rank);
    return column_of(lw, &dims, poly_int(lw->ir, rank));
}

static Value lower_tau(Lowering *lw, Call *call)
{
    return whole_value(lw, numel_of(lw, call->args.items[0]));
}

static Value product_of_length(Lowering *lw, const int *length, void *context)
{
    const Value *v = context;
    Value product = int_value(lw, 1);
    for (int k = 0; k < *length; k++)
        product = map_binary(lw, OP_MUL, product,
                             scalar_value(lw, element_at(lw, *v, poly_int(lw->ir, k))));
    return product;
}

/* The product of a short vector is written out, so that it is exact and may be an extent. */
static Value lower_pi(Lowering *lw, Call *call)
{
    Value v = as_number(lw, call->args.items[0]);
    const Alternatives lengths = possible_lengths(lw, v);
    if (lengths.count > 0)
        return by_cases(lw, lengths, product_of_length, &v);
    return tensor_value(lw, tensor_reduce(OP_MUL, 0, flattened(lw, v)));
}

static Value lower_ravel(Lowering *lw, Call *call)
{
    return tensor_value(lw, ravel_of(lw, call->args.items[0]));
}

static Value lower_reverse(Lowering *lw, Call *call)
{
    return flipped(lw, call->args.items[0], 0);
}

static Value lower_cat(Lowering *lw, Call *call)
{
    const Value a = call->args.items[0], b = call->args.items[1];
    demand_equal_extents(lw, call, "items", extents_between(lw, a, 1, a.tensor->shape.rank),
                         extents_between(lw, b, 1, b.tensor->shape.rank));
    return catenated(lw, 0, call->args, false);
}

const Builtin moa_builtins[] = {
    {"moa.dim", 1, 1, lower_dim, RULE_COUNT, 0},
    {"moa.delta", 1, 1, lower_dim, RULE_COUNT, 0},
    {"moa.shape", 1, 2, lower_shape, RULE_COUNT, 0},
    {"moa.rho", 1, 2, lower_shape, RULE_COUNT, 0},
    {"moa.tau", 1, 1, lower_tau, RULE_COUNT, 0},
    {"moa.pi", 1, 1, lower_pi, RULE_ARITHMETIC, 0},
    {"moa.iota", 1, 1, lower_iota, RULE_COUNT, 0},
    {"moa.psi", 2, 2, lower_psi, RULE_LAST, 0},
    {"moa.ravel", 1, 1, lower_ravel, RULE_LAST, 0},
    {"moa.rav", 1, 1, lower_ravel, RULE_LAST, 0},
    {"moa.gamma", 2, 2, lower_gamma, RULE_COUNT, 0},
    {"moa.gamma_inverse", 2, 2, lower_gamma_inverse, RULE_COUNT, 0},
    {"moa.gamma_inv", 2, 2, lower_gamma_inverse, RULE_COUNT, 0},
    {"moa.reshape", 2, 2, lower_reshape, RULE_LAST, 0},
    {"moa.cat", 2, 2, lower_cat, RULE_JOIN, 0},
    {"moa.catenate", 2, 2, lower_cat, RULE_JOIN, 0},
    {"moa.take", 2, 2, lower_take, RULE_LAST, 0},
    {"moa.drop", 2, 2, lower_drop, RULE_LAST, 0},
    {"moa.reverse", 1, 1, lower_reverse, RULE_LAST, 0},
    {"moa.rotate", 2, 2, lower_rotate, RULE_LAST, 0},
    {"moa.transpose", 1, 2, lower_transpose, RULE_LAST, 0},
    {"moa.pointwise", 2, 3, lower_pointwise, RULE_AS_GIVEN, 0},
    {"moa.reduce", 2, 2, lower_reduce, RULE_FOLD, 0},
    {"moa.red", 2, 2, lower_reduce, RULE_FOLD, 0},
    {"moa.omega", 3, 4, lower_omega, RULE_ON_CELLS, 0},
    {0},
};
