#include "lower/broadcast.h"

#include "lower/check.h"
#include "lower/power.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/whole.h"

bool are_undeclared_sizes(Lowering *lw, const Poly *a, const Poly *b)
{
    const Size *first = size_with_value(lw, a), *second = size_with_value(lw, b);
    return first && second && first->is_undeclared && second->is_undeclared;
}

static bool may_stretch(Lowering *lw, const Poly *extent, const Poly *other)
{
    return may_hold(lw, extent_is(extent, 1)) &&
           !prove_equal(facts_assume(lw->scope.facts, extent_is(extent, 1)), other,
                        poly_int(lw->ir, 1)) &&
           !are_undeclared_sizes(lw, extent, other);
}

Value spread_to(Lowering *lw, Value v, int dim, const Poly *extent)
{
    const Var *k = fresh_index(lw, "k", extent);
    const Poly *last = poly_plus(extent_of(lw, v, dim), -1);
    return picked(lw, reusable(lw, v), dim,
                  sequence(k, extent, expr_whole(poly_min(poly_var(k), last))));
}

/* Where an extent may be 1 at run time, that operand is spread out, so that the two then match. */
static void conform(Lowering *lw, Value *a, Value *b)
{
    const Vector left = dims_of(lw, *a), right = dims_of(lw, *b);
    for (int k = 0; k < left.rank && k < right.rank; k++) {
        const Poly *x = left.at[k], *y = right.at[k];
        if (x == y || poly_is(x, 1) || poly_is(y, 1) || prove_equal(lw->scope.facts, x, y))
            continue;
        const bool stretches[] = {may_stretch(lw, x, y), may_stretch(lw, y, x)};
        const Expr *fits = stretches[0] ? one_of(expr_eq(x, y), extent_is(x, 1)) : expr_eq(x, y);
        demand(lw, stretches[1] ? one_of(fits, extent_is(y, 1)) : fits,
               "the shapes %s and %s must match", dims_text(lw, &left), dims_text(lw, &right));
        const Poly *extent = !stretches[0]  ? x
                             : stretches[1] ? extent_if(lw, extent_is(x, 1), y, x)
                                            : y;
        *a = stretches[0] ? spread_to(lw, *a, k, extent) : *a;
        *b = stretches[1] ? spread_to(lw, *b, k, extent) : *b;
    }
}

/* Of operands that conform. */
static Vector broadcast_dims(Lowering *lw, Vector a, Vector b)
{
    int rank = a.rank > b.rank ? a.rank : b.rank;
    Vector dims = padded(lw, a, rank), other = padded(lw, b, rank);
    for (int k = 0; k < rank; k++)
        dims.at[k] = poly_is(dims.at[k], 1) ? other.at[k] : dims.at[k];
    return dims;
}

static const Tensor *stretched(Lowering *lw, Value v, const Vector *dims)
{
    Vector shape = reversed(dims);
    if (v.scalar)
        return tensor_formula(&shape, NULL, reusable(lw, v).scalar);
    Vector own = padded(lw, reversed(&v.tensor->shape), dims->rank);
    for (int k = 0; k < own.rank; k++)
        if (!poly_is(own.at[k], 1))
            own.at[k] = dims->at[k];
    if (vector_equal(&own, dims))
        return tensor_with_dims(v.tensor, dims);
    return tensor_broadcast(tensor_with_dims(reusable(lw, v).tensor, &own), &shape);
}

static Value map_values(Lowering *lw, Op op, const Value *given, int count)
{
    Value args[3] = {given[0], given[count > 1], given[count - 1]};
    /* The first pair comes again, as one of it may have been spread since. */
    static const int pairs[][2] = {{0, 1}, {0, 2}, {1, 2}, {0, 1}};
    for (int p = 0; p < (count == 3 ? COUNT_OF(pairs) : count - 1); p++)
        if (!args[pairs[p][0]].scalar && !args[pairs[p][1]].scalar)
            conform(lw, &args[pairs[p][0]], &args[pairs[p][1]]);
    const Expr *scalars[3] = {0};
    const Value *array = NULL;
    int arrays = 0;
    for (int k = 0; k < count; k++) {
        scalars[k] = args[k].scalar;
        array = scalars[k] ? array : &args[k];
        arrays += !scalars[k];
    }
    if (!array)
        return scalar_value(lw, in_whole_digits(lw, expr_op(op, scalars)));
    Vector dims = arrays == 1 ? reversed(&array->tensor->shape) : dims_of(lw, args[0]);
    for (int k = 1; arrays > 1 && k < count; k++)
        dims = broadcast_dims(lw, dims, dims_of(lw, args[k]));
    const Tensor *tensors[3] = {0};
    for (int k = 0; k < count; k++)
        tensors[k] = stretched(lw, args[k], &dims);
    Value result = tensor_value(lw, tensor_map(op, tensors));
    result.shapeless = array->shapeless;
    return result;
}

Value map_unary(Lowering *lw, Op op, Value a)
{
    return map_values(lw, op, &a, 1);
}

Value map_binary(Lowering *lw, Op op, Value a, Value b)
{
    return map_values(lw, op, (const Value[]){a, b}, 2);
}

Value map_select(Lowering *lw, Value condition, Value a, Value b)
{
    return map_values(lw, OP_SELECT, (const Value[]){condition, a, b}, 3);
}
