#include "lower/deletion.h"

#include "lower/call.h"
#include "lower/cost.h"
#include "lower/indexed_assignment.h"
#include "lower/storage.h"
#include "lower/subscript.h"
#include "lower/value.h"
#include "lower/variable.h"

static Value with_extent_zero(Lowering *lw, Value base, int count)
{
    Vector dims =
        count == 1 ? matrix_dims(poly_int(lw->ir, 0), poly_int(lw->ir, 0)) : dims_of(lw, base);
    dims.at[0] = poly_int(lw->ir, 0);
    return zeros_or_false(lw, &dims, type_of(base) == TYPE_BOOL);
}

static Value without_slices(Lowering *lw, Value base, int dim, Value index)
{
    const Value args[] = {whole_value(lw, extent_of(lw, base, dim)), index};
    const Value kept = call_private(lw, "kept_positions", args, COUNT_OF(args));
    Vector dims = padded(lw, dims_of(lw, base), dim + 1);
    const Poly *before = poly_int(lw->ir, 1), *after = before;
    for (int k = 0; k < dims.rank; k++) {
        before = k < dim ? poly_mul(before, dims.at[k]) : before;
        after = k > dim ? poly_mul(after, dims.at[k]) : after;
    }
    const Vector slices = {3, {before, dims.at[dim], after}};
    const Value left =
        call_private(lw, "middle_slices", (const Value[]){reshaped(lw, base, &slices), kept}, 2);
    dims.at[dim] = numel_of(lw, kept);
    return reshaped(lw, left, &dims);
}

/* Octave keeps a range as such in variables and through arithmetic with scalars. */
static bool may_be_a_range(Lowering *lw, const AstExpr *syntax, Value index)
{
    return syntax->kind == AST_RANGE ||
           ((syntax->kind == AST_NAME || syntax->kind == AST_BINARY) &&
            index.tensor->kind != TN_CATENATE && cost_of(lw, index.tensor).loads == 0);
}

void delete_indexed(Lowering *lw, const AstExpr *target)
{
    const char *name = target_name(target);
    lw->span = target->span;
    demand_set_if_read(lw, target);
    const Value base = starting_value(lw, name, empty_value(lw));
    set_value(lw, name, base);
    const Values values = subscript_values(lw, base, target);
    int named = 0, dim = 0;
    for (int k = 0; k < values.count; k++)
        if (values.items[k].tensor && named++ == 0)
            dim = k;
    lw->span = target->span;
    if (named > 1 && values.count > 2)
        unsupported(lw, "a deletion with more than one index that is not a colon");
    Value left;
    if (named == 0)
        left = with_extent_zero(lw, base, values.count);
    else if (values.count == 1)
        left = call_private(
            lw, "without_elements",
            (const Value[]){
                base, values.items[0],
                int_value(lw, !may_be_a_range(lw, target->index.args.items[0], values.items[0])),
                int_value(lw, target->index.args.items[0]->kind == AST_RANGE)},
            4);
    else if (named == 1)
        left = without_slices(lw, base, dim, values.items[dim]);
    else
        left = call_private(lw, "without_block",
                            (const Value[]){base, values.items[0], values.items[1]}, 3);
    assign_variable(lw, name, of_class(left, base.class), false);
}
