#include "lower/mask.h"

#include "lower/arithmetic.h"
#include "lower/condition.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/whole.h"

static Vector found_dims(Lowering *lw, Value v, const Poly *count)
{
    const Poly *one = poly_int(lw->ir, 1);
    const Vector own = dims_of(lw, v), *mask = &own;
    if (mask->rank == 2 && poly_is(mask->at[0], 1))
        return poly_is(mask->at[1], 1) ? matrix_dims(count, count) : row_dims(count);
    if (mask->rank == 2 && poly_is(mask->at[1], 1))
        return column_dims(count);
    const Expr *is_row =
        and_is_matrix(both(extent_is(mask->at[0], 1), negation(extent_is(mask->at[1], 1))), mask);
    const Expr *is_square = is_scalar_now(lw, v);
    if (type_of(v) != TYPE_BOOL)
        is_square = one_of(
            is_square, both(extent_is(mask->at[0], 0), extent_is(dims_seen_by(lw, v, 2).at[1], 0)));
    return matrix_dims(extent_if(lw, is_row, one, count),
                       extent_if(lw, one_of(is_row, is_square), count, one));
}

Value true_positions(Lowering *lw, Value mask)
{
    const Poly *size = numel_of(lw, mask), *one = poly_int(lw->ir, 1);
    const Array *positions = fresh_array(&lw->names, "positions", TYPE_INT);
    positions = poly_time(size) == TIME_RUN ? array_dynamic(positions) : positions;
    const Ref *found = ref_scalar(fresh_array(&lw->names, "found", TYPE_INT));
    emit(lw, stmt_declare(lw->span, positions, expr_whole(size)));
    emit(lw, stmt_declare(lw->span, found->array, expr_whole(one)));
    emit(lw, stmt_store(lw->span, found, expr_int(lw->ir, 0)));
    enter_loop(lw, fresh_index(lw, "k", size), size);
    const Poly *k = poly_var(lw->scope.index);
    const Expr *is_true = element_at(lw, as_logical(lw, mask), k);
    enter_branch(lw, is_true);
    const Poly *next = expr_as_whole(held(lw, "next", expr_load(found)));
    emit(lw, stmt_store(lw->span, ref_flat(positions, size, next), expr_whole(poly_plus(k, 1))));
    emit(lw, stmt_store(lw->span, found, expr_whole(poly_plus(next, 1))));
    const Block keep = leave_scope(lw).block;
    emit(lw, stmt_if(lw->span, is_true, keep, (Block){0}));
    finish_loop(lw);
    const Poly *count = named_extent(lw, "count", expr_load(found));
    lw->scope.facts = facts_assume(lw->scope.facts, expr_le(count, size));
    const Vector dims = found_dims(lw, mask, count);
    return array_value(lw, positions, &dims);
}

Value mask_as_index(Lowering *lw, Value mask)
{
    const Value positions = true_positions(lw, mask);
    const Vector own = dims_of(lw, mask);
    const Poly *count = numel_of(lw, positions), *one = poly_int(lw->ir, 1);
    Vector dims = padded(lw, dims_of(lw, positions), own.rank);
    for (int k = 2; k < own.rank; k++) {
        const Expr *along = is_long_only_in(&own, k);
        dims.at[0] = extent_if(lw, along, one, dims.at[0]);
        dims.at[k] = extent_if(lw, along, count, one);
    }
    return reshaped(lw, positions, &dims);
}
