/* What specs/lib needs and MATLAB cannot say. No spec may name these. */
#include "ir/simplify.h"
#include "lower/builtin.h"
#include "lower/check.h"
#include "lower/dimension.h"
#include "lower/extents.h"
#include "lower/power.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/whole.h"

/* __first_dim__(x) is the first whose extent is not 1. */
static Value lower_first_dim(Lowering *lw, Call *call)
{
    return whole_value(lw, poly_plus(default_dim(lw, call->args.items[0]), 1));
}

/* __first_long_dim__(x) is the first whose extent is more than 1, or else 1. */
static Value lower_first_long_dim(Lowering *lw, Call *call)
{
    const Vector dims = dims_of(lw, call->args.items[0]);
    const Poly *dim = poly_int(lw->ir, 0);
    for (int k = dims.rank - 1; k >= 0; k--) {
        dim = extent_if(lw, expr_lt(poly_int(lw->ir, 1), dims.at[k]), poly_int(lw->ir, k), dim);
    }
    return whole_value(lw, poly_plus(poly_min(dim, poly_int(lw->ir, dims.rank - 1)), 1));
}

/* __slices__(x, dim) sees x as before-by-length-by-after, so that dim becomes the second. */
static Value lower_slices(Lowering *lw, Call *call)
{
    const Value v = call->args.items[0];
    const Poly *dim = dim_argument(lw, call, 1);
    Vector dims = vector_of(span_around(lw, v, dim, -MAX_RANK, 0));
    vector_append(&dims, extent_along(lw, v, dim));
    vector_append(&dims, span_around(lw, v, dim, 1, MAX_RANK));
    return reshaped(lw, v, &dims);
}

/* __unsliced__(y, x) gives y the shape of x, and __unsliced__(y, x, dim) does so but for the length
 * of the slices. The caller sees to it that the numbers of elements agree. */
static Value lower_unsliced(Lowering *lw, Call *call)
{
    const Value slices = call->args.items[0];
    Vector dims = dims_of(lw, call->args.items[1]);
    if (call->args.count == 2)
        return reshaped(lw, slices, &dims);
    const Poly *dim = dim_argument(lw, call, 2), *length = extent_of(lw, slices, 1);
    int64_t known;
    if (poly_as_int(dim, &known) && !poly_is(length, 1))
        dims = padded(lw, dims, known < MAX_DIMS ? (int)known + 1 : MAX_DIMS + 1);
    demand(lw, one_of(expr_lt(dim, poly_int(lw->ir, dims.rank)), extent_is(length, 1)),
           "a dimension that is known only at run time must be at most %d", dims.rank);
    for (int k = 0; k < dims.rank; k++)
        dims.at[k] = extent_if(lw, expr_eq(dim, poly_int(lw->ir, k)), length, dims.at[k]);
    return reshaped(lw, slices, &dims);
}

/* __count__(x) is x, checked to be whole and at least 0, so that formulas with it are exact. */
static Value lower_count(Lowering *lw, Call *call)
{
    const Poly *count = whole_of(lw, call->args.items[0], "an extent");
    demand(lw, expr_le(poly_int(lw->ir, 0), count), "an extent must be at least 0");
    return whole_value(lw, count);
}

/* __state_extents__(x) is x. The rewrite rules cannot see that an extent chosen by a test is at
 * least 0, unless a check says so. */
static Value lower_state_extents(Lowering *lw, Call *call)
{
    const Vector dims = dims_of(lw, call->args.items[0]);
    const Facts *known = facts_at_start(lw->program);
    for (int k = 0; k < dims.rank; k++)
        if (poly_as_var(dims.at[k]) && poly_time(dims.at[k]) == TIME_CREATE &&
            !prove_nonnegative(known, dims.at[k]))
            emit(lw, stmt_check(lw->span, expr_le(poly_int(lw->ir, 0), dims.at[k]), FAIL_INDEX,
                                "an extent must be at least 0"));
    return call->args.items[0];
}

/* __stored__(x) is x, worked out here and not at each use. */
static Value lower_stored(Lowering *lw, Call *call)
{
    const Value v = call->args.items[0];
    const Poly *whole = v.scalar ? expr_as_whole(v.scalar) : NULL;
    if (whole)
        return poly_is_constant(whole)
                   ? v
                   : scalar_value(lw, emit_let(lw, "extent", TYPE_INT, v.scalar));
    return stored_copy(lw, "stored", type_of(v), v);
}

static bool only_arranges(const Tensor *tensor)
{
    const bool arranges =
        tensor->kind == TN_RESHAPE || tensor->kind == TN_TRANSPOSE || tensor->kind == TN_INDEX;
    return arranges ? only_arranges(tensor->args[0]) : tensor->kind == TN_ARRAY;
}

/* __in_memory__(x) is the same, but copies nothing whose elements are stored already. */
static Value lower_in_memory(Lowering *lw, Call *call)
{
    const Value v = call->args.items[0];
    return only_arranges(v.tensor) ? v : lower_stored(lw, call);
}

/* __unset__(extents...) is a complex array whose elements must be set before they are read. */
static Value lower_unset(Lowering *lw, Call *call)
{
    const Vector dims = dims_from_arguments(lw, call, 0);
    return array_value(lw, new_array(lw, "work", TYPE_COMPLEX, vector_product(lw->ir, &dims)),
                       &dims);
}

/* __place__(x, n) is an x that is known to be an index up to n. It is clamped and not checked, so
 * that a loop around it cannot fail. */
static Value lower_place(Lowering *lw, Call *call)
{
    const Expr *number = expr_unary(OP_TO_INT, real_of(lw, call->args.items[0], "a place"));
    const Poly *place = expr_as_whole(emit_let(lw, "place", TYPE_INT, number));
    const Poly *last = whole_of(lw, call->args.items[1], "an extent");
    const Poly *one = poly_int(lw->ir, 1);
    demand(lw, expr_le(one, last), "an extent must be at least 1");
    const Expr *clamped = expr_whole(poly_min(poly_max(place, one), last));
    const Poly *name = expr_as_whole(emit_let(lw, "place", TYPE_INT, clamped));
    lw->scope.facts = facts_assume(lw->scope.facts, both(expr_le(one, name), expr_le(name, last)));
    return whole_value(lw, name);
}

/* __has_complex_type__(x) is known at compile time, which isreal(x) need not be. */
static Value lower_has_complex_type(Lowering *lw, Call *call)
{
    return bool_value(lw, type_of(call->args.items[0]) == TYPE_COMPLEX);
}

/* __is_constant__(n) tells whether a whole number is known at compile time. */
static Value lower_is_constant(Lowering *lw, Call *call)
{
    const Poly *n = whole_of(lw, call->args.items[0], "an extent");
    return bool_value(lw, poly_is_constant(n));
}

/* __log2__(n) is floor(log2(max(n, 1))) in the form that the test for a version has. */
static Value lower_log2(Lowering *lw, Call *call)
{
    const Poly *n = whole_of(lw, call->args.items[0], "an extent");
    if (n->count == 1)
        suspect_power(lw, n);
    const Poly *bits = simplify_poly(lw->scope.facts, poly_log2(n));
    return whole_value(lw,
                       poly_has_compound(bits) ? named_extent(lw, "t", expr_whole(bits)) : bits);
}

/* __is_real_wanted__() tells whether the caller uses only the real part of the result. */
static Value lower_is_real_wanted(Lowering *lw, Call *call)
{
    (void)call;
    return bool_value(lw, lw->scope.frame->is_real_wanted);
}

/* __spares_memory__() tells whether a further array must not be traded for less work. */
static Value lower_spares_memory(Lowering *lw, Call *call)
{
    (void)call;
    return bool_value(lw, lw->options->spares_memory);
}

const Builtin library_builtins[] = {
    {"__spares_memory__", 0, 0, lower_spares_memory, RULE_LOGICAL, 0},
    {"__is_real_wanted__", 0, 0, lower_is_real_wanted, RULE_LOGICAL, 0},
    {"__has_complex_type__", 1, 1, lower_has_complex_type, RULE_LOGICAL, 0},
    {"__is_constant__", 1, 1, lower_is_constant, RULE_LOGICAL, 0},
    {"__log2__", 1, 1, lower_log2, RULE_COUNT, 0},
    {"__unset__", 1, MAX_DIMS, lower_unset, RULE_COMPLEX, 0},
    {"__place__", 2, 2, lower_place, RULE_COUNT, 0},
    {"__count__", 1, 1, lower_count, RULE_COUNT, 0},
    {"__in_memory__", 1, 1, lower_in_memory, RULE_SAME, 0},
    {"__state_extents__", 1, 1, lower_state_extents, RULE_SAME, 0},
    {"__stored__", 1, 1, lower_stored, RULE_SAME, 0},
    {"__first_dim__", 1, 1, lower_first_dim, RULE_COUNT, 0},
    {"__first_long_dim__", 1, 1, lower_first_long_dim, RULE_COUNT, 0},
    {"__slices__", 1, 2, lower_slices, RULE_SAME, 0},
    {"__unsliced__", 2, 3, lower_unsliced, RULE_SAME, 0},
    {0},
};
