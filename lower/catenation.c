#include "lower/catenation.h"

#include "ir/simplify.h"
#include "lower/arithmetic.h"
#include "lower/check.h"
#include "lower/fork.h"
#include "lower/value.h"
#include "lower/whole.h"

enum { MAX_PARTS = 4096 };

/* Halving keeps a long list of elements shallow. */
static const Tensor *joined(int axis, const Tensor *const *parts, int count)
{
    if (count == 1)
        return parts[0];
    const Tensor *first = joined(axis, parts, count / 2);
    return tensor_catenate(axis, first, joined(axis, parts + count / 2, count - count / 2));
}

static const Expr *has_dims(const Vector *dims, int64_t rows, int64_t columns)
{
    return and_is_matrix(both(extent_is(dims->at[0], rows), extent_is(dims->at[1], columns)), dims);
}

static const Expr *is_empty_vector(const Vector *dims, bool brackets)
{
    return brackets ? one_of(has_dims(dims, 1, 0), has_dims(dims, 0, 1))
                    : expr_bool(dims->at[0]->ir, false);
}

/* The parts so far, which all have `dims` but for their extents along `dim`. */
typedef struct {
    int dim;
    bool brackets;
    Vector dims;
    LIST(const Tensor *) tensors;
} Pile;

static const Tensor *whole_pile(const Pile *pile)
{
    return joined(pile->dims.rank - 1 - pile->dim, pile->tensors.items, pile->tensors.count);
}

static void add_fitting(Lowering *lw, Pile *pile, const Tensor *tensor, const Poly *along)
{
    Vector own = pile->dims;
    own.at[pile->dim] = along;
    PUSH(lw->arena, pile->tensors, tensor_with_dims(tensor, &own));
    pile->dims.at[pile->dim] = poly_add(pile->dims.at[pile->dim], along);
}

static void restart_pile(Lowering *lw, Pile *pile, const Tensor *tensor, Vector dims)
{
    const Poly *along = dims.at[pile->dim];
    pile->dims = dims;
    pile->dims.at[pile->dim] = poly_int(lw->ir, 0);
    pile->tensors.items = NULL;
    pile->tensors.count = 0;
    add_fitting(lw, pile, tensor, along);
}

/* A part that is skipped has no elements, so it is seen with the other's extents and a length of 0.
 */
static void add_perhaps_empty(Lowering *lw, Pile *pile, const Tensor *tensor, const Vector *own,
                              const Expr *const skipped[2])
{
    const Poly *zero = poly_int(lw->ir, 0);
    Vector dims = pile->dims;
    for (int k = 0; k < dims.rank; k++) {
        const Poly *instead =
            k == pile->dim ? zero : extent_if(lw, both(skipped[0], skipped[1]), zero, own->at[k]);
        const bool keeps_own = k != pile->dim && !may_hold(lw, skipped[1]);
        dims.at[k] = keeps_own ? own->at[k] : extent_if(lw, skipped[0], instead, dims.at[k]);
    }
    restart_pile(lw, pile, whole_pile(pile), dims);
    add_fitting(lw, pile, tensor, extent_if(lw, skipped[1], zero, own->at[pile->dim]));
}

static void add_part(Lowering *lw, Pile *pile, Value part)
{
    const Vector own = padded(lw, dims_of(lw, part), pile->dims.rank), *so_far = &pile->dims;
    const Expr *fits = expr_bool(lw->ir, true);
    for (int k = 0; k < own.rank; k++)
        fits = k == pile->dim ? fits : both(fits, expr_eq(own.at[k], so_far->at[k]));
    if (holds(lw, fits) || fits == expr_bool(lw->ir, true)) {
        add_fitting(lw, pile, part.tensor, own.at[pile->dim]);
        return;
    }
    const Expr *none_so_far = has_dims(so_far, 0, 0), *none = has_dims(&own, 0, 0);
    const Expr *const skipped[2] = {
        both(negation(fits),
             both(negation(none), one_of(none_so_far, is_empty_vector(so_far, pile->brackets)))),
        both(negation(fits),
             one_of(none, both(negation(none_so_far), is_empty_vector(&own, pile->brackets))))};
    const bool may_skip = may_hold(lw, skipped[0]) || may_hold(lw, skipped[1]);
    demand(lw, may_skip ? one_of(fits, one_of(skipped[0], skipped[1])) : fits,
           "%s and %s must match in all but dimension %d to be joined", dims_text(lw, so_far),
           dims_text(lw, &own), pile->dim + 1);
    if (!may_skip)
        add_fitting(lw, pile, part.tensor, own.at[pile->dim]);
    else if (holds(lw, skipped[0]) && !may_hold(lw, skipped[1]))
        restart_pile(lw, pile, part.tensor, own);
    else if (!holds(lw, skipped[1]) || may_hold(lw, skipped[0]))
        add_perhaps_empty(lw, pile, part.tensor, &own, skipped);
}

static Class joined_class(Lowering *lw, Values parts)
{
    Class class = CLASS_PLAIN;
    for (int k = 0; k < parts.count; k++)
        if (class != CLASS_TEXT && as_array(lw, parts.items[k]).class != CLASS_PLAIN)
            class = parts.items[k].class;
    return class;
}

void check_part_count(Lowering *lw, int count)
{
    if (count > MAX_PARTS)
        refuse(lw, "a list or a text may have at most %d parts; pass a longer one as an argument",
               MAX_PARTS);
}

Value catenated(Lowering *lw, int dim, Values parts, bool brackets)
{
    const Class class = joined_class(lw, parts);
    check_part_count(lw, parts.count);
    if (parts.count <= 1)
        return parts.count ? parts.items[0] : empty_value(lw);
    Pile pile = {dim, brackets, .dims.rank = dim + 1};
    Type type = TYPE_BOOL;
    Values kept = {0};
    for (int k = 0; k < parts.count; k++) {
        const int rank = dims_of(lw, parts.items[k]).rank;
        pile.dims.rank = rank > pile.dims.rank ? rank : pile.dims.rank;
        type = wider(type, type_of(parts.items[k]));
        if (!is_empty_matrix(parts.items[k]) || (kept.count == 0 && k + 1 == parts.count))
            PUSH(lw->arena, kept, parts.items[k]);
    }
    restart_pile(lw, &pile, kept.items[0].tensor,
                 padded(lw, dims_of(lw, kept.items[0]), pile.dims.rank));
    for (int k = 1; k < kept.count; k++)
        add_part(lw, &pile, kept.items[k]);
    const Value v = tensor_value(lw, whole_pile(&pile));
    return of_class(type == TYPE_BOOL ? as_logical(lw, v) : as_number(lw, v), class);
}

static Value with_blanks(Lowering *lw, Value text, const Poly *width)
{
    const Vector dims =
        matrix_dims(extent_of(lw, text, 0), poly_sub(width, extent_of(lw, text, 1)));
    if (holds(lw, extent_is(dims.at[1], 0)))
        return text;
    const Tensor *blanks = filled(lw, &dims, expr_int(lw->ir, ' ')).tensor;
    const Vector all = matrix_dims(dims.at[0], width);
    return reshaped(lw, tensor_value(lw, tensor_catenate(0, text.tensor, blanks)), &all);
}

static Value text_below(Lowering *lw, bool is_first, void *context)
{
    const Value *pair = context;
    if (is_first)
        return pair[1];
    const Poly *width = simplify_poly(
        lw->scope.facts, poly_max(extent_of(lw, pair[0], 1), extent_of(lw, pair[1], 1)));
    Value parts[2];
    for (int k = 0; k < 2; k++)
        parts[k] = with_blanks(lw, pair[k], width);
    return of_class(catenated(lw, 0, (Values){parts, 2}, false), CLASS_TEXT);
}

Value stacked_text(Lowering *lw, Values rows)
{
    Value all = rows.items[0];
    for (int k = 1; k < rows.count; k++)
        all =
            either(lw, extent_is(numel_of(lw, all), 0), text_below, (Value[]){all, rows.items[k]});
    return all;
}
