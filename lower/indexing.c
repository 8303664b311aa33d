#include "lower/indexing.h"

#include "lower/condition.h"
#include "lower/storage.h"
#include "lower/subscript.h"
#include "lower/value.h"
#include "lower/whole.h"
#include "psi/psi.h"

static const Tensor *gathered(Lowering *lw, const Tensor *source, const Subscripts *subscripts)
{
    Vector dims = selection_dims(subscripts), shape = reversed(&dims);
    const Array *array = new_array(lw, "gathered", source->type, vector_product(lw->ir, &dims));
    Place place = enter_selection(lw, subscripts);
    const Expr *element = psi_element(&lw->names, lw->scope.facts, source, &place.position);
    emit(lw, stmt_store(lw->span, ref_new(array, &shape, &place.index, false), element));
    leave_selection(lw, subscripts);
    return tensor_array(array, &shape);
}

/* The only dimension whose extent is not the constant 1, or else -1. */
static int long_dim(const Vector *dims)
{
    int found = -1;
    for (int k = 0; k < dims->rank; k++)
        if (!poly_is(dims->at[k], 1))
            found = found == -1 ? k : -2;
    return found < 0 ? -1 : found;
}

/* x(index) has the shape of the index, but the direction of x if both are vectors. */
static Vector linear_dims(Lowering *lw, Value base, const Subscript *subscript)
{
    if (!subscript->value.tensor || subscript->value.scalar)
        return column_dims(subscript->count);
    const Poly *one = poly_int(lw->ir, 1);
    Vector own = dims_of(lw, base), index = dims_of(lw, subscript->value);
    const int along = long_dim(&own), index_along = long_dim(&index);
    if (along >= 0 && index_along >= 0 &&
        (along == index_along ||
         prove_le(facts_assume(lw->scope.facts, extent_is(own.at[along], 1)), subscript->count,
                  one) ||
         !may_hold(lw, extent_is(own.at[along], 1)))) {
        own.at[along] = subscript->count;
        return own;
    }
    const int rank = own.rank > index.rank ? own.rank : index.rank;
    own = padded(lw, own, rank);
    index = padded(lw, index, rank);
    const Expr *is_vector = expr_bool(lw->ir, false), *turns = is_vector;
    for (int k = 0; k < rank; k++)
        is_vector = one_of(is_vector, is_long_only_in(&index, k));
    for (int k = 0; k < rank; k++)
        turns = one_of(turns, is_long_only_in(&own, k));
    turns = both(is_vector, turns);
    for (int k = 0; k < rank && may_hold(lw, turns); k++)
        index.at[k] = extent_if(
            lw, turns, extent_if(lw, extent_is(own.at[k], 1), one, subscript->count), index.at[k]);
    return index;
}

static Value selection(Lowering *lw, Value base, const AstExpr *site)
{
    Subscripts subscripts =
        analyse_subscripts(lw, base, site, subscript_values(lw, base, site), false);
    const Tensor *source = tensor_with_dims(base.tensor, &subscripts.dims);
    if (subscripts.single) {
        Place place = enter_selection(lw, &subscripts);
        return scalar_value(lw, psi_element(&lw->names, lw->scope.facts, source, &place.position));
    }
    Vector dims = subscripts.dims.rank == 1 ? linear_dims(lw, base, &subscripts.at[0])
                                            : selection_dims(&subscripts);
    const Tensor *selected =
        subscripts.from_data ? gathered(lw, source, &subscripts) : section_of(source, &subscripts);
    return tensor_value(lw, tensor_with_dims(selected, &dims));
}

Value read_indexed(Lowering *lw, Value base, const AstExpr *site)
{
    return site->index.args.count == 0 ? base : of_class(selection(lw, base, site), base.class);
}
