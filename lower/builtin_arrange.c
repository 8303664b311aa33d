/* Functions that move elements without changing them. */
#include "lower/arithmetic.h"
#include "lower/builtin.h"
#include "lower/catenation.h"
#include "lower/check.h"
#include "lower/dimension.h"
#include "lower/extents.h"
#include "lower/fields.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/whole.h"

/* What `[]` stands for in a reshape. */
static const Poly *missing_extent(Lowering *lw, const Poly *numel, const Poly *others)
{
    const Poly *zero = poly_int(lw->ir, 0);
    demand(lw, expr_lt(zero, others), "the other extents of a reshape with [] must not be 0");
    const char *what = arena_printf(lw->arena, "the extent %s / %s of the reshape",
                                    extent_text(lw, numel), extent_text(lw, others));
    if (poly_over(numel, others))
        return whole_of(lw, scalar_value(lw, expr_exact(poly_over(numel, others), false, false)),
                        what);
    demand(lw, expr_eq(poly_mod(numel, others), zero), "%s must be a whole number", what);
    return poly_div(numel, others);
}

static Value lower_reshape(Lowering *lw, Call *call)
{
    Value v = call->args.items[0];
    Values extents = {call->args.items + 1, call->args.count - 1};
    if (extents.count == 1 && needs_fields(lw, extents.items[0]) &&
        !prove_le(lw->scope.facts, numel_of(lw, extents.items[0]), poly_int(lw->ir, MAX_DIMS)))
        return reshaped_to_fields(lw, v, extents.items[0]);
    if (extents.count == 1)
        extents = listed_extents(lw, extents.items[0]);
    if (extents.count < 2)
        refuse(lw, "reshape needs at least two extents");
    Vector dims = padded(lw, (Vector){0}, extents.count), own = reversed(&v.tensor->shape);
    int missing = -1;
    for (int k = 0; k < extents.count; k++) {
        if (is_empty_matrix(extents.items[k]) && missing < 0) {
            missing = k;
            continue;
        }
        dims.at[k] = whole_of(lw, extents.items[k], "an extent");
        demand(lw, expr_le(poly_int(lw->ir, 0), dims.at[k]), "an extent must be at least 0");
    }
    const Poly *numel = numel_of(lw, v), *product = vector_product(lw->ir, &dims);
    if (missing >= 0)
        dims.at[missing] = missing_extent(lw, numel, product);
    else
        demand(lw, expr_eq(numel, product), "%s and %s must have equally many elements to reshape",
               dims_text(lw, &own), dims_text(lw, &dims));
    return reshaped(lw, v, &dims);
}

static Value lower_permute(Lowering *lw, Call *call)
{
    if (call->args.items[0].fields || needs_fields(lw, call->args.items[1]))
        return permuted_fields(lw, call->args.items[0], call->args.items[1]);
    Values sources = elements_of(lw, call->args.items[1], "the order of permute");
    int rank = sources.count, order[MAX_RANK] = {0};
    bool used[MAX_RANK] = {0}, valid = rank >= dims_of(lw, call->args.items[0]).rank;
    for (int k = 0; valid && k < rank; k++) {
        int dim = dim_of(lw, sources.items[k]);
        valid = dim < rank && !used[dim];
        used[dim] = true;
        order[rank - 1 - k] = rank - 1 - dim;
    }
    if (!valid)
        refuse(lw, "the order of permute must name each dimension once");
    return tensor_value(lw, tensor_transpose(tensor_of_rank(lw, call->args.items[0], rank), order));
}

static Value lower_ipermute(Lowering *lw, Call *call)
{
    const Values order = elements_of(lw, call->args.items[1], "the order of ipermute");
    Values inverse = {0};
    for (int dim = 0; dim < order.count; dim++)
        for (int k = 0; k < order.count; k++)
            if (dim_of(lw, order.items[k]) == dim)
                PUSH(lw->arena, inverse, int_value(lw, k + 1));
    for (int k = 0; k < order.count; k++)
        if (inverse.count < order.count ||
            dim_of(lw, order.items[dim_of(lw, inverse.items[k])]) != k)
            refuse(lw, "the order of ipermute must name each dimension once");
    call->args.items[1] = catenated(lw, 1, inverse, false);
    return lower_permute(lw, call);
}

/* Each extent of 1 gives way to those after it. A matrix stays as it is. */
static Value lower_squeeze(Lowering *lw, Call *call)
{
    const Vector dims = dims_of(lw, call->args.items[0]);
    const Poly *one = poly_int(lw->ir, 1);
    const Expr *is_matrix = and_is_matrix(expr_bool(lw->ir, true), &dims);
    Vector kept = dims;
    for (int from = dims.rank - 2; from >= 0; from--) {
        const Expr *goes = both(negation(is_matrix), extent_is(dims.at[from], 1));
        for (int k = from; k < dims.rank; k++)
            kept.at[k] = extent_if(lw, goes, k + 1 < dims.rank ? kept.at[k + 1] : one, kept.at[k]);
    }
    return reshaped(lw, call->args.items[0], &kept);
}

static Value lower_transpose(Lowering *lw, Call *call)
{
    return transposed(lw, call->args.items[0]);
}

static Value lower_ctranspose(Lowering *lw, Call *call)
{
    Value v = call->args.items[0];
    return apply_operator(lw, call->site, AST_OP_CONJUGATE_TRANSPOSE, v, v);
}

static Value lower_cat(Lowering *lw, Call *call)
{
    Values parts = {call->args.items + 1, call->args.count - 1};
    return catenated(lw, dim_of(lw, call->args.items[0]), parts, false);
}

static Value lower_horzcat(Lowering *lw, Call *call)
{
    return catenated(lw, 1, call->args, true);
}

static Value lower_vertcat(Lowering *lw, Call *call)
{
    return catenated(lw, 0, call->args, true);
}

static Value lower_repmat(Lowering *lw, Call *call)
{
    Value v = reusable(lw, call->args.items[0]);
    Vector copies = dims_from_arguments(lw, call, 1), own = padded(lw, dims_of(lw, v), copies.rank);
    copies = padded(lw, copies, own.rank);
    Vector spaced = {0}, stretched = {0}, dims = {0};
    for (int k = 0; k < own.rank; k++) {
        vector_append(&spaced, own.at[k]);
        vector_append(&spaced, poly_int(lw->ir, 1));
        vector_append(&stretched, own.at[k]);
        vector_append(&stretched, copies.at[k]);
        vector_append(&dims, poly_mul(own.at[k], copies.at[k]));
    }
    Vector shape = reversed(&stretched);
    const Tensor *tiles = tensor_broadcast(tensor_with_dims(v.tensor, &spaced), &shape);
    return tensor_value(lw, tensor_with_dims(tiles, &dims));
}

static Value flipped_along(Lowering *lw, Value v, int dim, const Call *call)
{
    (void)call;
    return flipped(lw, v, dim);
}

static Value lower_flip(Lowering *lw, Call *call)
{
    const Vector dims = dims_of(lw, call->args.items[0]);
    return along_dim(lw, call->args.items[0], dim_argument(lw, call, 1), flipped_along, call,
                     &dims);
}

static Value lower_fliplr(Lowering *lw, Call *call)
{
    return flipped(lw, call->args.items[0], 1);
}

static Value lower_flipud(Lowering *lw, Call *call)
{
    return flipped(lw, call->args.items[0], 0);
}

static Value rotated(Lowering *lw, Value v, int dim, Value amount)
{
    const Poly *extent = extent_of(lw, v, dim), *shift = whole_of(lw, amount, "a shift");
    if (poly_is(extent, 0) || poly_is(shift, 0))
        return v;
    const Var *k = fresh_index(lw, "k", extent);
    const Poly *position = poly_mod(poly_sub(poly_var(k), shift), extent);
    return picked(lw, v, dim, sequence(k, extent, expr_whole(position)));
}

static Value rotated_by_argument(Lowering *lw, Value v, int dim, const Call *call)
{
    return rotated(lw, v, dim, call->args.items[1]);
}

static Value lower_circshift(Lowering *lw, Call *call)
{
    Value v = call->args.items[0], amount = call->args.items[1];
    const Vector dims = dims_of(lw, v);
    if (call->args.count == 3 || amount.scalar)
        return along_dim(lw, v, dim_argument(lw, call, 2), rotated_by_argument, call, &dims);
    Values amounts = elements_of(lw, amount, "a vector of shifts");
    for (int dim = 0; dim < amounts.count; dim++)
        v = rotated(lw, v, dim, amounts.items[dim]);
    return v;
}

const Builtin arranging_builtins[] = {
    {"reshape", 2, 1 + MAX_DIMS, lower_reshape, RULE_SAME, 0},
    {"permute", 2, 2, lower_permute, RULE_SAME, 0},
    {"ipermute", 2, 2, lower_ipermute, RULE_SAME, 0},
    {"squeeze", 1, 1, lower_squeeze, RULE_SAME, 0},
    {"transpose", 1, 1, lower_transpose, RULE_SAME, 0},
    {"ctranspose", 1, 1, lower_ctranspose, RULE_SAME, 0},
    {"cat", 2, ANY_NUMBER, lower_cat, RULE_JOIN_REST, 0},
    {"horzcat", 1, ANY_NUMBER, lower_horzcat, RULE_JOIN, 0},
    {"vertcat", 1, ANY_NUMBER, lower_vertcat, RULE_JOIN, 0},
    {"repmat", 2, 1 + MAX_DIMS, lower_repmat, RULE_SAME, 0},
    {"flip", 1, 2, lower_flip, RULE_SAME, 0},
    {"fliplr", 1, 1, lower_fliplr, RULE_SAME, 0},
    {"flipud", 1, 1, lower_flipud, RULE_SAME, 0},
    {"circshift", 2, 3, lower_circshift, RULE_SAME, 0},
    {0},
};
