/* Sums, products, extremes and searches. */
#include "ir/simplify.h"
#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/call.h"
#include "lower/condition.h"
#include "lower/dimension.h"
#include "lower/fork.h"
#include "lower/mask.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/whole.h"

static Value reduced(Lowering *lw, Value v, int dim, const Call *call)
{
    if (poly_is(extent_of(lw, v, dim), 1))
        return v;
    const int axis = v.tensor->shape.rank - 1 - dim;
    return tensor_value(lw, tensor_reduce(call->builtin->op, axis, v.tensor));
}

typedef struct {
    const Call *call;
    const Poly *dim;
    Vector result;
} Total;

/* Octave reduces a 0-by-0 matrix as if it were 0-by-1. */
static Value total_unless_bare(Lowering *lw, bool is_bare, void *context)
{
    const Total *total = context;
    const Call *call = total->call;
    if (is_bare)
        return filled(lw, &total->result, expr_int(lw->ir, call->builtin->op == OP_MUL));
    return along_dim(lw, call->args.items[0], total->dim, reduced, call, &total->result);
}

static Value lower_total(Lowering *lw, Call *call)
{
    const Value v = call->args.items[0] = as_number(lw, call->args.items[0]);
    Total total = {call, dim_argument(lw, call, 1), dims_of(lw, v)};
    const Expr *is_bare = negation(expr_eq(total.dim, poly_int(lw->ir, 1)));
    for (int k = 0; k < total.result.rank; k++)
        is_bare = both(is_bare, extent_is(total.result.at[k], k >= 2));
    for (int k = 0; k < total.result.rank; k++) {
        const Expr *is_reduced = expr_eq(total.dim, poly_int(lw->ir, k));
        total.result.at[k] = extent_if(lw, k == 1 ? one_of(is_reduced, is_bare) : is_reduced,
                                       poly_int(lw->ir, 1), total.result.at[k]);
    }
    return either(lw, is_bare, total_unless_bare, &total);
}

/* For any, a NaN is not true; for all, it is not false. */
static Value lower_any(Lowering *lw, Call *call)
{
    const Value v = call->args.items[0];
    call->args.items[0] = type_of(v) <= TYPE_INT ? as_logical(lw, v)
                                                 : map_binary(lw, OP_AND, as_logical(lw, v),
                                                              map_binary(lw, OP_EQ, v, v));
    return as_logical(lw, lower_total(lw, call));
}

static Value lower_all(Lowering *lw, Call *call)
{
    call->args.items[0] = map_unary(lw, OP_NOT, as_logical(lw, call->args.items[0]));
    return map_unary(lw, OP_NOT, lower_any(lw, call));
}

typedef struct {
    Value v;
    int dim;
    const Call *call;
} Reduction;

static Value extreme_unless_empty(Lowering *lw, bool is_empty, void *context)
{
    const Reduction *of = context;
    Vector dims = padded(lw, dims_of(lw, of->v), of->dim + 1);
    dims.at[of->dim] = poly_int(lw->ir, 0);
    return is_empty ? zeros_value(lw, &dims) : reduced(lw, of->v, of->dim, of->call);
}

/* An extent of 0 stays 0. */
static const Poly *at_most_one(Lowering *lw, const Poly *extent)
{
    return simplify_poly(lw->scope.facts, poly_min(extent, poly_int(lw->ir, 1)));
}

static Value extreme_along(Lowering *lw, Value v, int dim, const Call *call)
{
    const Poly *length = extent_of(lw, v, dim);
    if (poly_is(length, 1))
        return v;
    Vector dims = dims_of(lw, v);
    dims.at[dim] = at_most_one(lw, length);
    if (length == numel_of(lw, v) && !poly_is_constant(dims.at[dim])) {
        const Expr *any = negation(extent_is(length, 0));
        const Value lazy = {.tensor = tensor_reduce(call->builtin->op, 0, flattened(lw, v))};
        enter_branch(lw, any);
        const Expr *only = element_at(lw, lazy, poly_int(lw->ir, 0));
        leave_scope(lw);
        return filled(lw, &dims, held(lw, "extreme", expr_select(any, only, expr_int(lw->ir, 0))));
    }
    const Value extreme =
        either(lw, extent_is(length, 0), extreme_unless_empty, &(Reduction){v, dim, call});
    return reshaped(lw, extreme, &dims);
}

static Value direction_of(Lowering *lw, const Call *call)
{
    return int_value(lw, call->builtin->op == OP_MAX ? 1 : -1);
}

static Value extreme_of_pair(Lowering *lw, const Call *call)
{
    if (call->wanted > 1)
        refuse(lw, "'%s' of two arrays has one result", call->name);
    const Value a = call->args.items[0], b = call->args.items[1];
    const Type type = wider(type_of(a), type_of(b));
    if (type == TYPE_COMPLEX)
        return call_private(lw, "extreme_of_pair", (const Value[]){a, b, direction_of(lw, call)},
                            3);
    const Value extreme = map_binary(lw, call->builtin->op, as_number(lw, a), as_number(lw, b));
    return type == TYPE_BOOL ? as_logical(lw, extreme) : extreme;
}

/* The clamp changes nothing, but lets proofs see that the index is in range. */
static Value within(Lowering *lw, Value index, const Poly *length)
{
    if (!index.scalar)
        return index;
    const Expr *whole = held(lw, "place", expr_unary(OP_TO_INT, index.scalar));
    return whole_value(lw, poly_min(poly_max(expr_as_whole(whole), poly_int(lw->ir, 1)), length));
}

static Value lower_extreme(Lowering *lw, Call *call)
{
    if (call->args.count == 2)
        return extreme_of_pair(lw, call);
    if (call->args.count == 3 && !is_empty_matrix(call->args.items[1]))
        refuse(lw, "with a dimension, the second argument of '%s' must be []", call->name);
    const Poly *dim = dim_argument(lw, call, 2);
    Value v = as_number(lw, call->args.items[0]);
    if (call->wanted < 2 && type_of(v) != TYPE_COMPLEX) {
        Vector result = dims_of(lw, v);
        for (int k = 0; k < result.rank; k++)
            result.at[k] = extent_if(lw, expr_eq(dim, poly_int(lw->ir, k)),
                                     at_most_one(lw, result.at[k]), result.at[k]);
        v = along_dim(lw, v, dim, extreme_along, call, &result);
    } else {
        const Value args[] = {v, whole_value(lw, poly_plus(dim, 1)), direction_of(lw, call)};
        const Values results = call_private_for(lw, "extreme", args, COUNT_OF(args), 2);
        PUSH(lw->arena, call->further, within(lw, results.items[1], numel_of(lw, v)));
        v = results.items[0];
    }
    return type_of(call->args.items[0]) == TYPE_BOOL ? as_logical(lw, v) : v;
}

static Value lower_positions(Lowering *lw, Call *call)
{
    return true_positions(lw, call->args.items[0]);
}

const Builtin reducing_builtins[] = {
    {"__find__", 1, 1, lower_positions, RULE_COUNT, 0},
    {"sum", 1, 2, lower_total, RULE_ARITHMETIC, OP_ADD},
    {"prod", 1, 2, lower_total, RULE_ARITHMETIC, OP_MUL},
    {"any", 1, 2, lower_any, RULE_LOGICAL, OP_ADD},
    {"all", 1, 2, lower_all, RULE_LOGICAL, OP_ADD},
    {"min", 1, 3, lower_extreme, RULE_EXTREME, OP_MIN},
    {"max", 1, 3, lower_extreme, RULE_EXTREME, OP_MAX},
    {0},
};
