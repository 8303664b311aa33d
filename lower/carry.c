/* How a loop carries its variables from round to round, and what they are after it. */
#include <string.h>

#include "ir/simplify.h"
#include "ir/walk.h"
#include "lower/call.h"
#include "lower/check.h"
#include "lower/exponent.h"
#include "lower/liveness.h"
#include "lower/loop.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/variable.h"
#include "lower/whole.h"

static Vector dims_at(Lowering *lw, const Loop *loop, Vector dims, const Poly *round)
{
    for (int k = 0; k < dims.rank; k++)
        dims.at[k] =
            simplify_poly(lw->scope.facts, poly_substitute(dims.at[k], loop->index, round));
    return dims;
}

static Value carried_value(Lowering *lw, const Loop *loop, const Carried *variable,
                           const Poly *round)
{
    if (variable->carry == CARRY_FORMULA)
        return of_class(scalar_value(lw, expr_substitute(variable->formula, loop->index, round)),
                        variable->entry.class);
    Vector dims = dims_at(lw, loop, variable->dims, round);
    Value v = array_value(lw, variable->array, &dims);
    v.shapeless = variable->shapeless;
    return of_class(v, variable->entry.class);
}

static void start_slot(Lowering *lw, Carried *variable)
{
    if (variable->entry.class == CLASS_UNSET)
        set_value(lw, variable->name, variable->entry);
    const Value entry = value_or_unset(lw, &lw->scope, variable->name);
    const Array *reused = reusable_array(&lw->scope, entry, &variable->form);
    variable->slot = slot_new(lw, variable->name, &variable->form, reused);
    slot_declare(lw, &variable->slot, reused);
    slot_store_variable(lw, &variable->slot, variable->name);
}

void store_carried(Lowering *lw, Loop *loop)
{
    const Future *after = lw->scope.future;
    lw->scope.future = &loop->head;
    for (int k = 0; k < loop->variables.count; k++) {
        if (loop->variables.items[k].carry == CARRY_STORED)
            send_home(lw, loop->variables.items[k].name);
    }
    for (int k = 0; k < loop->variables.count; k++) {
        Carried *variable = &loop->variables.items[k];
        if (variable->carry == CARRY_STORED)
            variable->array = own_array(lw, variable->name, variable->type);
        if (variable->carry == CARRY_SLOT)
            start_slot(lw, variable);
    }
    lw->scope.future = after;
}

static bool is_own(const Loop *loop, const Carried *variable)
{
    return is_loop_variable(loop->stmt, variable->name);
}

/* Whether a counter has stepped by at most one in each of so many rounds. */
static const Expr *keeps_pace(const Carried *variable, Value v, const Poly *rounds)
{
    const Poly *now = v.scalar ? expr_as_whole(v.scalar) : NULL;
    return now && variable->paced_from ? expr_le(now, poly_add(variable->paced_from, rounds))
                                       : NULL;
}

static Value load_after(Lowering *lw, const Carried *variable, const Poly *rounds)
{
    const Value v = slot_load(lw, &variable->slot);
    if (keeps_pace(variable, v, rounds))
        lw->scope.facts = facts_assume(lw->scope.facts, keeps_pace(variable, v, rounds));
    return v;
}

static void bind_slot(Lowering *lw, const Loop *loop, const Carried *variable)
{
    const Slot *slot = &variable->slot;
    if (slot->array)
        allow_writing(lw, slot->array,
                      form_varies(&slot->form) ? NULL : vector_product(lw->ir, &slot->form.dims));
    if (!is_own(loop, variable))
        set_value(lw, variable->name, load_after(lw, variable, poly_var(loop->index)));
}

void bind_carried(Lowering *lw, const Loop *loop)
{
    for (int k = 0; k < loop->variables.count; k++) {
        const Carried *variable = &loop->variables.items[k];
        if (variable->carry == CARRY_NONE && !is_own(loop, variable))
            set_value(lw, variable->name, unset_value(lw));
        if (variable->carry == CARRY_SLOT)
            bind_slot(lw, loop, variable);
        if (variable->carry == CARRY_NONE || variable->carry == CARRY_SLOT)
            continue;
        if (variable->carry == CARRY_FORMULA && variable->factor)
            demand_power_fits(lw, variable->factor, poly_var(loop->index));
        Value v = carried_value(lw, loop, variable, poly_var(loop->index));
        set_binding(lw, (Binding){.name = variable->name, .value = v, .home = variable->array});
        if (variable->array)
            allow_writing(lw, variable->array, numel_of(lw, variable->entry));
    }
}

static bool visible_outside(const Scope *body, const Vector *dims)
{
    for (int k = 0; k < dims->rank; k++)
        if (depends_on_block(expr_whole(dims->at[k]), body->block))
            return false;
    return true;
}

static void use_slot(Lowering *lw, Carried *variable)
{
    variable->carry = CARRY_SLOT;
    variable->paced_from = variable->entry.scalar && !variable->entry.is_set
                               ? expr_as_whole(variable->entry.scalar)
                               : NULL;
    variable->array = NULL;
    variable->after = (Value){0};
    /* Nothing of the loop's is in the value from before it. */
    form_cover(lw, &variable->form, variable->name, variable->entry,
               &(Scope){variable->before, .facts = variable->before->facts});
}

static bool *shape_needed(Lowering *lw, const Loop *loop, const Carried *variable)
{
    const char *key = arena_printf(lw->arena, "%p %s", (const void *)loop->stmt, variable->name);
    const void **slot = table_string_slot(&lw->shapes_needed, key);
    if (!*slot)
        *slot = NEW(lw->arena, bool);
    return (bool *)*slot;
}

/* The shape that a round leaves is the next one's, if that formula also fits the first round.
 * Failing that, the shape is dropped, unless something has asked for it. */
static void weaken_shape(Lowering *lw, const Loop *loop, Carried *variable, Value last)
{
    Vector entry = reversed(&variable->entry.tensor->shape), end = reversed(&last.tensor->shape);
    bool first_change = vector_equal(&variable->dims, &entry);
    if (first_change && !last.shapeless && visible_outside(&lw->scope, &end)) {
        Vector first = dims_at(lw, loop, end, poly_int(lw->ir, -1));
        variable->dims = dims_at(lw, loop, end, poly_plus(poly_var(loop->index), -1));
        if (vector_equal(&first, &entry) && !vector_equal(&variable->dims, &entry))
            return;
    }
    variable->shapeless = shape_needed(lw, loop, variable);
    variable->dims = column_dims(numel_of(lw, variable->entry));
    if (*variable->shapeless)
        use_slot(lw, variable);
}

static bool keeps_class(Value entry, Value last)
{
    return same_class(entry, last) && !last.is_set;
}

static const Poly *exact_quotient(const Poly *p, void *context)
{
    Lowering *lw = context;
    const Atom *atom = poly_as_atom(p);
    const bool is_exact = atom->kind == ATOM_DIV && poly_over(atom->a, atom->b) &&
                          holds(lw, expr_eq(poly_mod(atom->a, atom->b), poly_int(lw->ir, 0)));
    return is_exact ? poly_over(atom->a, atom->b) : p;
}

/* A reshape with [] leaves b div(a, b), which the prover does not see to be a. The check tells it.
 */
static bool keeps_size(Lowering *lw, const Carried *variable, Value last)
{
    const Poly *before = numel_of(lw, variable->entry), *after = numel_of(lw, last);
    if (prove_equal(lw->scope.facts, before, after))
        return true;
    return poly_map(before, exact_quotient, lw) == poly_map(after, exact_quotient, lw) &&
           require_condition(lw, expr_eq(before, after), FAIL_INDEX,
                             arena_printf(lw->arena, "'%s' keeps its size", variable->name));
}

static bool confirm_stored(Lowering *lw, const Loop *loop, Carried *variable, Value last)
{
    if (!keeps_class(variable->entry, last) || !keeps_size(lw, variable, last)) {
        use_slot(lw, variable);
        return false;
    }
    const bool fits = type_of(last) <= variable->array->type;
    variable->type = wider(variable->type, type_of(last));
    const Vector next = dims_at(lw, loop, variable->dims, poly_plus(poly_var(loop->index), 1));
    const Vector end = reversed(&last.tensor->shape);
    if (variable->shapeless || (!last.shapeless && same_dims(lw, &next, &end)))
        return fits;
    weaken_shape(lw, loop, variable, last);
    return false;
}

/* A whole number starts in a slot, which keeps it an int if it only counts. */
static void store_or_count(Lowering *lw, Carried *variable)
{
    const Value entry = variable->entry;
    variable->carry = CARRY_STORED;
    if (entry.class >= CLASS_HANDLE || entry.is_set || (entry.scalar && type_of(entry) == TYPE_INT))
        use_slot(lw, variable);
}

static bool confirm_slot(Lowering *lw, const Loop *loop, Carried *variable, Value last)
{
    Form *form = &variable->form;
    const bool was_counter = form->type == TYPE_INT;
    const Expr *paced = keeps_pace(variable, last, poly_plus(poly_var(loop->index), 1));
    const bool keeps_up = !variable->paced_from || (paced && holds(lw, paced));
    variable->paced_from = keeps_up ? variable->paced_from : NULL;
    if (form_cover(lw, form, variable->name, last, &lw->scope) && keeps_up)
        return true;
    if (was_counter && form->type > TYPE_INT && form_is_scalar(form) && !form->maybe_unset &&
        form->class == variable->entry.class && !is_own(loop, variable)) {
        variable->carry = CARRY_STORED;
        variable->type = form->type;
    }
    return false;
}

/* For a variable that only the loop sets and that is read after it: one round's value will do. */
static bool can_keep_last(Lowering *lw, const Loop *loop, Value last)
{
    const Vector dims = reversed(&last.tensor->shape);
    const Poly *size = numel_of(lw, last);
    return last.class < CLASS_HANDLE && !last.is_set && visible_outside(&lw->scope, &dims) &&
           !poly_mentions(size, loop->index);
}

static const Expr *runs_at_all(const Loop *loop)
{
    return expr_lt(poly_int(loop->index->ir, 0), loop->range.count);
}

/* With no rounds, nothing would fill the array of the last value, and yet it might be copied. */
static bool may_be_copied_unset(Lowering *lw, const Loop *loop, const Carried *variable, Value last)
{
    return is_own(loop, variable) && !prove(variable->before->facts, runs_at_all(loop)) &&
           !is_surely_read(lw, loop->head.then, variable->name) &&
           (!last.scalar || depends_on_block(last.scalar, lw->scope.block));
}

/* False if the end of a round contradicts what was assumed, which is then weakened. */
static bool confirm(Lowering *lw, const Loop *loop, Carried *variable)
{
    if (variable->carry == CARRY_NONE && !is_live(lw, loop->head.then, variable->name))
        return true;
    const Value last = value_or_unset(lw, &lw->scope, variable->name);
    switch (variable->carry) {
    case CARRY_NONE:
        if (!can_keep_last(lw, loop, last) || may_be_copied_unset(lw, loop, variable, last))
            use_slot(lw, variable);
        return variable->carry == CARRY_NONE;
    case CARRY_FORMULA:
        if (last.scalar ==
                carried_value(lw, loop, variable, poly_plus(poly_var(loop->index), 1)).scalar &&
            keeps_class(variable->entry, last))
            return true;
        store_or_count(lw, variable);
        return false;
    case CARRY_STORED:
        return confirm_stored(lw, loop, variable, last);
    case CARRY_SLOT:
        break;
    }
    return confirm_slot(lw, loop, variable, last);
}

bool confirm_carried(Lowering *lw, Loop *loop)
{
    bool all = true;
    for (int k = 0; k < loop->variables.count; k++)
        all = confirm(lw, loop, &loop->variables.items[k]) && all;
    return all;
}

static void keep_last_value(Lowering *lw, Carried *variable)
{
    const Value last = value_or_unset(lw, &lw->scope, variable->name);
    variable->entry.class = last.class;
    if (last.scalar && !depends_on_block(last.scalar, lw->scope.block)) {
        variable->formula = last.scalar;
        variable->after = last;
        return;
    }
    variable->formula = NULL;
    variable->dims = reversed(&last.tensor->shape);
    variable->array = array_for_size(lw, variable->name, type_of(last), numel_of(lw, last));
    variable->shapeless = last.shapeless;
    variable->after = write_array(lw, variable->array, last);
}

void pass_on_carried(Lowering *lw, Loop *loop)
{
    for (int k = 0; k < loop->variables.count; k++) {
        Carried *variable = &loop->variables.items[k];
        if (variable->carry == CARRY_NONE && is_live(lw, loop->head.then, variable->name))
            keep_last_value(lw, variable);
        else if (variable->carry == CARRY_SLOT && is_own(loop, variable))
            slot_store_variable(lw, &variable->slot, variable->name);
    }
    for (int k = 0; k < loop->variables.count; k++) {
        Carried *variable = &loop->variables.items[k];
        if (variable->carry == CARRY_STORED) {
            variable->after = find_binding(&lw->scope, variable->name)->value;
            move_variable(lw, variable->name, variable->array);
        } else if (variable->carry == CARRY_SLOT && !is_own(loop, variable)) {
            slot_store_variable(lw, &variable->slot, variable->name);
        }
    }
}

static Value value_after(Lowering *lw, const Loop *loop, Carried variable, const Scope *body)
{
    if (variable.carry == CARRY_SLOT)
        return load_after(lw, &variable, at_least_zero(lw, loop->rounds_made));
    const Poly *final = poly_plus(loop->rounds_made, -1);
    if (variable.carry == CARRY_NONE) {
        variable.carry = variable.array ? CARRY_STORED : CARRY_FORMULA;
        return carried_value(lw, loop, &variable, final);
    }
    if (variable.shapeless && !loop->condition && !variable.after.shapeless &&
        holds(lw, runs_at_all(loop))) {
        Vector dims = reversed(&variable.after.tensor->shape);
        variable.shapeless = visible_outside(body, &dims) ? NULL : variable.shapeless;
        variable.dims = variable.shapeless ? variable.dims : dims;
        return carried_value(lw, loop, &variable, final);
    }
    return carried_value(lw, loop, &variable, at_least_zero(lw, loop->rounds_made));
}

/* Octave leaves a loop's variable empty if there are no rounds. Here it may then not be read. */
static bool is_checked_when_read(Lowering *lw, const Loop *loop, const Carried *variable)
{
    return is_own(loop, variable) && !holds(lw, runs_at_all(loop)) &&
           (variable->carry == CARRY_SLOT || !is_surely_read(lw, loop->head.then, variable->name));
}

void declare_last_values(Lowering *lw, const Loop *loop)
{
    for (int k = 0; k < loop->variables.count; k++) {
        const Carried *variable = &loop->variables.items[k];
        if (variable->carry != CARRY_NONE || !variable->after.tensor)
            continue;
        if (!is_checked_when_read(lw, loop, variable))
            demand(lw, runs_at_all(loop),
                   "the loop must run at least once, as '%s' is used after it", variable->name);
        if (variable->array)
            declare_array(lw, variable->array, numel_of(lw, variable->after));
    }
}

void bind_after_loop(Lowering *lw, const Loop *loop, const Scope *body)
{
    for (int k = 0; k < loop->variables.count; k++) {
        const Carried *variable = &loop->variables.items[k];
        const bool is_lost = variable->carry == CARRY_NONE && !variable->after.tensor;
        Value v = is_lost ? unset_value(lw) : value_after(lw, loop, *variable, body);
        if (!is_lost && is_checked_when_read(lw, loop, variable)) {
            v.is_set = v.is_set ? v.is_set : runs_at_all(loop);
            v.is_counter = true;
        }
        set_value(lw, variable->name, v);
    }
}

/* With no earlier value, the last round's is all that is needed, provided that there is one. */
static bool needs_carrying(Lowering *lw, const Loop *loop, const Carried *variable)
{
    if (is_own(loop, variable))
        return false;
    if (!is_live(lw, &loop->head, variable->name) || round_reads(lw, loop->stmt, variable->name))
        return round_reads(lw, loop->stmt, variable->name);
    if (variable->entry.class != CLASS_UNSET || loop->condition)
        return true;
    return !holds(lw, runs_at_all(loop)) && (!is_surely_read(lw, loop->head.then, variable->name) ||
                                             is_function_name(lw, variable->name));
}

void list_carried(Lowering *lw, Loop *loop)
{
    const Scope *before = scope_snapshot(lw);
    const Variables assigned = assigned_by(lw->arena, loop->stmt);
    for (int k = 0; k < assigned.count; k++) {
        Carried variable = {
            .name = map_name_at(assigned, k), .before = before, .entry = unset_value(lw)};
        const bool is_stop = loop->stmt->stop && strcmp(variable.name, loop->stmt->stop) == 0;
        if (is_stop)
            continue;
        if (!is_own(loop, &variable) && is_live(lw, &loop->head, variable.name))
            variable.entry = value_or_unset(lw, &lw->scope, variable.name);
        if (needs_carrying(lw, loop, &variable)) {
            variable.type = type_of(variable.entry);
            variable.dims = reversed(&variable.entry.tensor->shape);
            variable.shapeless = variable.entry.shapeless;
            store_or_count(lw, &variable);
        }
        PUSH(lw->arena, loop->variables, variable);
    }
}
