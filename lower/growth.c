#include "lower/growth.h"

#include "ir/simplify.h"
#include "lower/check.h"
#include "lower/fork.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/variable.h"
#include "lower/whole.h"

void size_colons(Lowering *lw, Value base, Value right, Subscripts *subscripts)
{
    const int rank = subscripts->dims.rank;
    const Expr *is_bare = expr_bool(lw->ir, rank > 1);
    int spanning = 0, colons = 0;
    for (int k = 0; rank > 1 && k < base.tensor->shape.rank; k++)
        is_bare = both(is_bare, expr_le(extent_of(lw, base, k), poly_int(lw->ir, k >= 2)));
    for (int k = 0; k < rank; k++) {
        colons += !subscripts->at[k].value.tensor;
        spanning += !subscripts->at[k].value.scalar;
    }
    if (colons == 0 || !may_hold(lw, is_bare))
        return;
    Vector given = dims_of(lw, right);
    if (spanning == 1)
        given = vector_of(numel_of(lw, right));
    else if (spanning != given.rank && colons < rank)
        given = without_ones(&given);
    given = padded(lw, given, spanning);
    for (int k = 0, next = 0; k < rank; next += !subscripts->at[k++].value.scalar) {
        Subscript *colon = &subscripts->at[k];
        if (colon->value.tensor)
            continue;
        colon->count = colon->reach = extent_if(lw, is_bare, given.at[next], colon->count);
    }
    subscripts->single = false;
}

typedef struct {
    const char *name;
    const Subscripts *subscripts;
} Growth;

static const Poly *larger(Lowering *lw, const Poly *a, const Poly *b)
{
    return b ? simplify_poly(lw->scope.facts, poly_max(a, b)) : a;
}

/* With one subscript, a column grows down, and a row or nothing grows along. */
static Vector linear_growth(Lowering *lw, const Vector *old, const Poly *reach)
{
    const Poly *one = poly_int(lw->ir, 1);
    const Expr *is_row = expr_le(old->at[0], one);
    const Expr *may_grow = and_is_matrix(one_of(is_row, extent_is(old->at[1], 1)), old);
    demand_index(lw, may_grow, "an index past the end can make only a vector grow");
    return matrix_dims(extent_if(lw, is_row, one, reach), extent_if(lw, is_row, reach, one));
}

static Vector grown_dims(Lowering *lw, const Vector *old, const Subscripts *subscripts)
{
    if (subscripts->dims.rank == 1)
        return linear_growth(lw, old, subscripts->at[0].reach);
    for (int k = subscripts->dims.rank; k < old->rank; k++)
        demand_index(lw, extent_is(old->at[k], 1),
                     "an array can grow only with a subscript for each dimension");
    Vector dims = subscripts->dims;
    for (int k = 0; k < dims.rank; k++)
        dims.at[k] = larger(lw, dims.at[k], subscripts->at[k].reach);
    return dims;
}

/* Whether each element keeps its offset. */
static const Expr *only_appends(Lowering *lw, Vector old, const Vector *dims)
{
    old = padded(lw, old, dims->rank);
    const Expr *all = expr_bool(lw->ir, true), *rest_is_one = all;
    for (int k = dims->rank - 2; k >= 0; k--) {
        rest_is_one = both(rest_is_one, extent_is(old.at[k + 1], 1));
        all = both(all, one_of(expr_eq(old.at[k], dims->at[k]), rest_is_one));
    }
    return all;
}

static Value padded_with_zeros(Lowering *lw, Value v, const Vector *seen, const Vector *dims)
{
    const Vector shape = reversed(dims), corner = origin_of(lw, dims->rank);
    const Tensor *zeros = type_of(v) == TYPE_BOOL
                              ? tensor_formula(&shape, NULL, expr_bool(lw->ir, false))
                              : tensor_zeros(lw->ir, &shape);
    if (holds(lw, extent_is(numel_of(lw, v), 0)))
        return of_class(tensor_value(lw, zeros), v.class);
    return of_class(
        tensor_value(lw, tensor_update(zeros, &corner, tensor_with_dims(v.tensor, seen))), v.class);
}

typedef struct {
    Value old;
    Vector seen, dims; /* before, with the same rank, and after */
    const Array *array;
} Enlargement;

static void enlarge_array(Lowering *lw, bool appends, void *context)
{
    const Enlargement *e = context;
    const Poly *before = numel_of(lw, e->old), *size = vector_product(lw->ir, &e->dims);
    const Value old = appends ? e->old : detached(lw, "before", e->old);
    emit(lw, stmt_resize(lw->span, e->array, expr_whole(size)));
    const Vector added = vector_of(poly_sub(size, before));
    if (appends)
        write_run(lw, e->array, size, before,
                  tensor_formula(&added, NULL,
                                 e->array->type == TYPE_BOOL ? expr_bool(lw->ir, false)
                                                             : expr_int(lw->ir, 0)));
    else
        write_array(lw, e->array, padded_with_zeros(lw, old, &e->seen, &e->dims));
}

static void grow_if_needed(Lowering *lw, bool grows, void *context)
{
    const Growth *growth = context;
    if (!grows)
        return;
    const Value old = value_or_unset(lw, &lw->scope, growth->name);
    const Vector own = dims_of(lw, old);
    Enlargement e = {old, growth->subscripts->dims, grown_dims(lw, &own, growth->subscripts), NULL};
    const bool is_linear = e.seen.rank == 1;
    const Writable *place = viewed_array(lw->scope.writable, old);
    if (!place || place->size) {
        const Vector flat = vector_of(growth->subscripts->at[0].reach);
        set_value(lw, growth->name,
                  reshaped(lw, padded_with_zeros(lw, old, &e.seen, is_linear ? &flat : &e.dims),
                           &e.dims));
        return;
    }
    e.array = place->array;
    protect_readers(lw, e.array, growth->name);
    fork_on(lw, is_linear ? expr_bool(lw->ir, true) : only_appends(lw, e.seen, &e.dims), NULL,
            enlarge_array, &e);
    set_value(lw, growth->name, of_class(array_value(lw, e.array, &e.dims), old.class));
}

/* Where the new extents are plain maxima, a value that is not stored needs no fork. */
static bool grow_lazily(Lowering *lw, const char *name, const Subscripts *subscripts)
{
    const Value old = value_or_unset(lw, &lw->scope, name);
    const Writable *place = viewed_array(lw->scope.writable, old);
    Vector own = dims_of(lw, old);
    if ((place && !place->size) ||
        own.rank > (subscripts->dims.rank > 1 ? subscripts->dims.rank : 2))
        return false;
    if (subscripts->dims.rank > 1) {
        const Vector dims = grown_dims(lw, &own, subscripts);
        set_value(lw, name, padded_with_zeros(lw, old, &subscripts->dims, &dims));
        return true;
    }
    const int along = poly_is(own.at[0], 1) ? 1 : 0;
    if (!along && (!poly_is(own.at[1], 1) || may_hold(lw, expr_le(own.at[0], poly_int(lw->ir, 1)))))
        return false;
    Vector dims = own;
    dims.at[along] = larger(lw, own.at[along], subscripts->at[0].reach);
    set_value(lw, name, padded_with_zeros(lw, old, &own, &dims));
    return true;
}

const Expr *reaches_past_end(Lowering *lw, const Subscripts *subscripts)
{
    const Expr *grows = expr_bool(lw->ir, false);
    for (int k = 0; k < subscripts->dims.rank; k++)
        if (subscripts->at[k].reach)
            grows = one_of(grows, expr_lt(subscripts->dims.at[k], subscripts->at[k].reach));
    return grows;
}

void grow_variable(Lowering *lw, const char *name, Subscripts *subscripts)
{
    const Expr *grows = reaches_past_end(lw, subscripts);
    if (!may_hold(lw, grows))
        return;
    const Future *after = lw->scope.future;
    AstName grown = {name, lw->span};
    const Future including = {.results = {&grown, 1}, .then = after};
    lw->scope.future = &including;
    if (!grow_lazily(lw, name, subscripts))
        fork_on(lw, grows, NULL, grow_if_needed, &(Growth){name, subscripts});
    lw->scope.future = after;
    subscripts->dims =
        dims_seen_by(lw, value_or_unset(lw, &lw->scope, name), subscripts->dims.rank);
}
