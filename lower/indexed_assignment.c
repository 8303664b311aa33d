#include "lower/indexed_assignment.h"

#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/call.h"
#include "lower/check.h"
#include "lower/cost.h"
#include "lower/fork.h"
#include "lower/growth.h"
#include "lower/liveness.h"
#include "lower/storage.h"
#include "lower/text.h"
#include "lower/value.h"
#include "lower/variable.h"
#include "psi/psi.h"

/* Whether each product of some of the first extents of `a` is such a product of `b`'s too. */
static const Expr *cuts_are_among(Lowering *lw, const Vector *a, const Vector *b)
{
    const Expr *all = expr_bool(lw->ir, true);
    for (Vector own = *a; --own.rank > 0;) {
        const Poly *cut = vector_product(lw->ir, &own);
        const Expr *found = expr_bool(lw->ir, false);
        for (Vector other = *b; other.rank >= 0; other.rank--)
            found = one_of(found, expr_eq(cut, vector_product(lw->ir, &other)));
        all = both(all, found);
    }
    return all;
}

/* Extents of 1 do not count, and some may be 1 only at run time. */
static const Expr *shapes_fit(Lowering *lw, Vector left, Vector right)
{
    const Expr *as_many = expr_eq(vector_product(lw->ir, &left), vector_product(lw->ir, &right));
    if (left.rank != 2 || right.rank != 2)
        return both(as_many, one_of(extent_is(vector_product(lw->ir, &left), 0),
                                    both(cuts_are_among(lw, &left, &right),
                                         cuts_are_among(lw, &right, &left))));
    const Expr *same = both(expr_eq(left.at[0], right.at[0]), expr_eq(left.at[1], right.at[1]));
    const Expr *vectors = both(has_a_side_of_one(&left), has_a_side_of_one(&right));
    const Expr *lenient = one_of(vectors, extent_is(vector_product(lw->ir, &left), 0));
    return may_hold(lw, lenient) ? one_of(same, both(as_many, lenient)) : same;
}

/* The right side, in the shape of the selection. */
static const Tensor *conformed(Lowering *lw, Value v, const Vector *dims)
{
    const Vector shape = reversed(dims);
    if (v.scalar)
        return tensor_formula(&shape, NULL, reusable(lw, v).scalar);
    const Poly *count = vector_product(lw->ir, dims);
    const Vector given = dims->rank == 1 ? vector_of(numel_of(lw, v)) : dims_of(lw, v);
    const Vector left = without_ones(dims), right = without_ones(&given);
    if (same_dims(lw, &left, &right))
        return tensor_with_dims(v.tensor, dims);
    const Expr *is_scalar = is_scalar_now(lw, v), *fits = shapes_fit(lw, left, right);
    const bool may_spread =
        may_hold(lw, is_scalar) &&
        !prove_equal(facts_assume(lw->scope.facts, is_scalar), count, poly_int(lw->ir, 1));
    demand(lw, may_spread ? one_of(fits, is_scalar) : fits,
           "the %s elements on the left must match the %s on the right", dims_text(lw, dims),
           dims_text(lw, &given));
    const Vector column = column_dims(numel_of(lw, v));
    return tensor_with_dims(
        (may_spread ? spread_to(lw, reshaped(lw, v, &column), 0, count) : v).tensor, dims);
}

/* Lays a block over a value that is not stored, which keeps structural zeros out of memory. */
static bool update_lazily(Lowering *lw, const char *name, Value base, const Subscripts *subscripts,
                          const Tensor *patch)
{
    Vector corner = {0}, dims = reversed(&base.tensor->shape);
    for (int dim = subscripts->dims.rank - 1; dim >= 0; dim--) {
        if (!subscripts->at[dim].first || poly_time(subscripts->at[dim].first) != TIME_CREATE)
            return false;
        vector_append(&corner, subscripts->at[dim].first);
    }
    bool sparse = cost_of(lw, base.tensor).sparse && !is_vector(&dims);
    if (viewed_array(lw->scope.writable, base) || cost_of(lw, patch).reduces ||
        (subscripts->single && !sparse))
        return false;
    const Tensor *whole =
        tensor_update(tensor_with_dims(base.tensor, &subscripts->dims), &corner, patch);
    assign_variable(
        lw, name, with_elements_of(base, tensor_value(lw, tensor_with_dims(whole, &dims))), false);
    return true;
}

static void scatter(Lowering *lw, const Array *array, Subscripts *subscripts, const Tensor *patch)
{
    if (!subscripts->single && tensor_reads(patch, array)) {
        Vector dims = selection_dims(subscripts);
        patch = tensor_with_dims(detached(lw, "moved", tensor_value(lw, patch)).tensor, &dims);
    }
    for (int dim = 0; dim < subscripts->dims.rank; dim++) {
        Subscript *subscript = &subscripts->at[dim];
        if (subscript->from_data && tensor_reads(subscript->value.tensor, array))
            subscript->value = detached(lw, "positions", subscript->value);
    }
    Vector shape = reversed(&subscripts->dims);
    Place place = enter_selection(lw, subscripts);
    const Expr *element = psi_element(&lw->names, lw->scope.facts, patch, &place.index);
    emit(lw, stmt_store(lw->span, ref_new(array, &shape, &place.position, false), element));
    leave_selection(lw, subscripts);
}

static Value set_or_empty(Lowering *lw, bool is_set, void *context)
{
    (void)lw;
    const Value *pair = context;
    return is_set ? pair[0] : pair[1];
}

void demand_set_if_read(Lowering *lw, const AstExpr *target)
{
    const char *name = target_name(target);
    const Value base = value_or_unset(lw, &lw->scope, name);
    if ((base.class != CLASS_UNSET && !base.is_set) || is_function_name(lw, name))
        return;
    for (int k = 0; k < target->index.args.count; k++)
        if (reads(target->index.args.items[k], name))
            set_value(lw, name, read_variable(lw, name));
}

Value starting_value(Lowering *lw, const char *name, Value right)
{
    Value base = as_array(lw, value_or_unset(lw, &lw->scope, name));
    if (base.is_counter)
        return read_variable(lw, name);
    const Vector none = matrix_dims(poly_int(lw->ir, 0), poly_int(lw->ir, 0));
    const Value like = base.class == CLASS_UNSET ? right : base;
    const Value empty = of_class(zeros_or_false(lw, &none, type_of(like) == TYPE_BOOL), like.class);
    const Expr *is_set = base.is_set;
    base.is_set = NULL;
    if (base.class == CLASS_UNSET)
        return empty;
    return is_set ? either(lw, is_set, set_or_empty, (Value[]){base, empty}) : base;
}

/* An array keeps its class and converts what it takes, but no complex value fits a logical one. */
static void settle_classes(Lowering *lw, Value *base, Value *v)
{
    demand_sure_class(lw, *base, "the array that this assigns to");
    if (base->class == CLASS_TEXT) {
        *v = as_text(lw, *v);
    } else if (type_of(*base) != TYPE_BOOL) {
        *v = as_number(lw, *v);
    } else if (type_of(*v) != TYPE_COMPLEX) {
        *v = as_logical(lw, *v);
    } else {
        *v = map_select(lw, scalar_value(lw, held(lw, "is_real", is_real_now(lw, *v))),
                        as_number(lw, as_logical(lw, *v)), *v);
        *base = of_class(as_number(lw, *base), CLASS_UNSURE);
    }
}

/* x(mask) = scalar needs no list of positions. */
static bool assign_under_mask(Lowering *lw, const char *name, Value base, Values subscripts,
                              Value v)
{
    const Value mask = subscripts.items[0];
    if (subscripts.count > 1 || !v.scalar || !mask.tensor || type_of(mask) != TYPE_BOOL ||
        !prove_equal(lw->scope.facts, numel_of(lw, mask), numel_of(lw, base)))
        return false;
    const Vector dims = dims_of(lw, base);
    const Value chosen = map_select(lw, reshaped(lw, mask, &dims), detached(lw, "value", v), base);
    assign_variable(
        lw, name, of_class(type_of(base) == TYPE_BOOL ? chosen : as_number(lw, chosen), base.class),
        false);
    return true;
}

static bool may_grow(const Subscripts *subscripts)
{
    for (int k = 0; k < subscripts->dims.rank; k++)
        if (subscripts->at[k].reach)
            return true;
    return false;
}

/* Where nothing is assigned and the shapes differ, Octave does not grow the array. */
static void exclude_idle_growth(Lowering *lw, const Subscripts *subscripts, Value v)
{
    const Vector dims = selection_dims(subscripts);
    if (dims.rank == 1 || v.scalar)
        return;
    const Vector given = dims_of(lw, v);
    Vector sides[] = {without_ones(&dims), without_ones(&given)};
    const int rank = sides[sides[0].rank < sides[1].rank].rank;
    const Expr *same = expr_bool(lw->ir, true), *vectors = same;
    for (int side = 0; side < 2; side++) {
        const Expr *is_vector = expr_bool(lw->ir, false);
        sides[side] = padded(lw, sides[side], rank);
        for (int k = 0; k < rank; k++)
            is_vector = one_of(is_vector, is_long_only_in(&sides[side], k));
        vectors = both(vectors, is_vector);
    }
    for (int k = 0; k < rank; k++)
        same = both(same, expr_eq(sides[0].at[k], sides[1].at[k]));
    const Expr *is_idle = both(reaches_past_end(lw, subscripts), extent_is(numel_of(lw, v), 0));
    demand(lw, one_of(negation(is_idle), one_of(same, vectors)),
           "an empty value can make an array grow only if the shapes match");
}

/* Growth may overwrite any array of a variable, so what is still to be read is copied first. */
static Value kept_through_growth(Lowering *lw, Value base, Value v)
{
    const Writable *place = viewed_array(lw->scope.writable, base);
    const Writable *writable = lw->scope.writable;
    for (const Writable *w = writable; v.tensor && w; w = w->next)
        if (tensor_reads(v.tensor, w->array) && (!place || w == place || v.scalar)) {
            v = detached(lw, "value", v);
            break;
        }
    lw->scope.writable = writable;
    return v;
}

typedef struct {
    const AstExpr *target;
    Value value;
} Assignment;

static void assign_if_set_or_not(Lowering *lw, bool is_set, void *context)
{
    const Assignment *assignment = context;
    const char *name = target_name(assignment->target);
    set_value(lw, name, is_set ? read_variable(lw, name) : unset_value(lw));
    assign_indexed(lw, assignment->target, assignment->value);
}

/* Whether the array's class afterwards depends on whether it was set. */
static bool may_take_class(Value base, Value v)
{
    return base.is_set && !base.is_counter && !same_class(base, v);
}

void assign_indexed(Lowering *lw, const AstExpr *target, Value v)
{
    const char *name = target_name(target);
    demand_set_if_read(lw, target);
    const Value before = value_or_unset(lw, &lw->scope, name);
    if (may_take_class(before, v)) {
        fork_on(lw, before.is_set, NULL, assign_if_set_or_not, &(Assignment){target, v});
        return;
    }
    Value base = starting_value(lw, name, as_array(lw, v));
    base.literal = NULL;
    set_value(lw, name, base);
    const Values values = subscript_values(lw, base, target);
    settle_classes(lw, &base, &v);
    set_value(lw, name, base);
    if (assign_under_mask(lw, name, base, values, v))
        return;
    Subscripts subscripts = analyse_subscripts(lw, base, target, values, true);
    size_colons(lw, base, v, &subscripts);
    if (may_grow(&subscripts)) {
        v = kept_through_growth(lw, base, v);
        for (int k = 0; k < subscripts.dims.rank; k++)
            if (subscripts.at[k].from_data)
                subscripts.at[k].value = kept_through_growth(lw, base, subscripts.at[k].value);
    }
    const Vector dims = selection_dims(&subscripts);
    const Tensor *patch = conformed(lw, v, &dims);
    if (may_grow(&subscripts))
        exclude_idle_growth(lw, &subscripts, v);
    grow_variable(lw, name, &subscripts);
    if (update_lazily(lw, name, value_or_unset(lw, &lw->scope, name), &subscripts, patch))
        return;
    const Array *array = own_array(lw, name, patch->type);
    const Vector shape = reversed(&subscripts.dims);
    if (subscripts.from_data || subscripts.single)
        scatter(lw, array, &subscripts, patch);
    else
        emit(lw,
             stmt_assign(lw->span, section_of(tensor_array(array, &shape), &subscripts), patch));
}
