#include "lower/merge.h"

#include "lower/broadcast.h"
#include "lower/cost.h"
#include "lower/liveness.h"
#include "lower/slot.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/variable.h"
#include "lower/whole.h"

/* A variable that is loaded once the fork is emitted. */
typedef struct {
    const char *name;
    Slot slot;
    bool *shapeless;
} Stored;

typedef struct {
    const Expr *condition;
    Scope arms[2];
    Variables merged;
    Arrays taken;
    LIST(Stored) stored;
} Fork;

/* Whether a value means the same after the arm, without being stored. */
static bool outlives(Lowering *lw, Value v, const Scope *arm)
{
    if (v.scalar)
        return !depends_on_block(v.scalar, arm->block);
    for (int k = 0; k < arm->block.count; k++)
        if (arm->block.items[k]->kind == ST_LET)
            return false;
    return cost_of(lw, v.tensor).loads == 0;
}

/* A divisor that only the arm has checked must not be 0 when the extent is computed before it. */
static const Poly *with_safe_divisor(const Poly *p, void *context)
{
    const Scope *arm = context;
    const Atom *atom = poly_as_atom(p);
    const Poly *one = poly_int(p->ir, 1);
    if ((atom->kind != ATOM_DIV && atom->kind != ATOM_MOD) ||
        prove_le(arm->outer->facts, one, atom->b) || !prove_le(arm->facts, one, atom->b))
        return p;
    return (atom->kind == ATOM_DIV ? poly_div : poly_mod)(atom->a, poly_max(atom->b, one));
}

/* Null if it must be kept in a cell. */
static const Poly *merged_extent(Lowering *lw, const Fork *fork, const Poly *a, const Poly *b)
{
    a = poly_map(a, with_safe_divisor, (void *)&fork->arms[0]);
    b = poly_map(b, with_safe_divisor, (void *)&fork->arms[1]);
    const bool sees_a = !depends_on_block(expr_whole(a), fork->arms[0].block),
               sees_b = !depends_on_block(expr_whole(b), fork->arms[1].block);
    if (sees_a && prove_whole(lw->scope.facts, a) && prove_equal(fork->arms[1].facts, a, b))
        return a;
    if (sees_b && prove_whole(lw->scope.facts, b) && prove_equal(fork->arms[0].facts, a, b))
        return b;
    if (!sees_a || !sees_b || fork->condition->time != TIME_CREATE || poly_time(a) != TIME_CREATE ||
        poly_time(b) != TIME_CREATE)
        return NULL;
    return extent_if(lw, fork->condition, a, b);
}

static Form merged_form(Lowering *lw, const Fork *fork, const char *name, const Value *values)
{
    Form form = {0};
    for (int side = 0; side < 2; side++)
        form_cover(lw, &form, name, values[side], &fork->arms[side]);
    if (values[0].class == CLASS_UNSET || values[1].class == CLASS_UNSET)
        return form;
    const Vector a = padded(lw, dims_of(lw, values[0]), form.dims.rank),
                 b = padded(lw, dims_of(lw, values[1]), form.dims.rank);
    for (int k = 0; k < form.dims.rank; k++)
        form.dims.at[k] =
            form.dims.at[k] ? form.dims.at[k] : merged_extent(lw, fork, a.at[k], b.at[k]);
    return form;
}

static bool is_taken(const Fork *fork, const Array *array)
{
    for (int k = 0; k < fork->taken.count; k++)
        if (fork->taken.items[k] == array)
            return true;
    return false;
}

/* An array from before the fork that one arm has the variable in already, or null. */
static const Array *common_array(Lowering *lw, const Fork *fork, const Form *form,
                                 const Value *values)
{
    for (int side = 0; side < 2 && form->known; side++) {
        const Writable *place = viewed_array(lw->scope.writable, values[side]);
        const Array *array = reusable_array(&lw->scope, values[side], form);
        if (place && !form_varies(form) && place->array->type == form->type &&
            (place->size
                 ? prove_equal(lw->scope.facts, place->size, vector_product(lw->ir, &form->dims))
                 : is_view_of(values[1 - side], place->array)))
            array = place->array;
        if (array && !is_taken(fork, array))
            return array;
    }
    return NULL;
}

static Value merge_by_storing(Lowering *lw, Fork *fork, const char *name, Value *values)
{
    bool *shapeless = values[0].shapeless ? values[0].shapeless : values[1].shapeless;
    for (int side = 0; shapeless && side < 2; side++) {
        const Vector column = column_dims(vector_product(lw->ir, &values[side].tensor->shape));
        if (values[side].class == CLASS_UNSET)
            continue;
        values[side].tensor = tensor_with_dims(values[side].tensor, &column);
        values[side].shapeless = NULL;
    }
    const Form form = merged_form(lw, fork, name, values);
    const Array *reused = common_array(lw, fork, &form, values);
    const Slot slot = slot_new(lw, name, &form, reused);
    slot_declare(lw, &slot, reused);
    PUSH(lw->arena, fork->taken, slot.array);
    const Scope outer = lw->scope;
    for (int side = 0; side < 2; side++) {
        lw->scope = fork->arms[side];
        if (slot.array && !reused)
            note_unread(lw, slot.array);
        set_value(lw, name, values[side]);
        slot_store_variable(lw, &slot, name);
        fork->arms[side] = lw->scope;
    }
    lw->scope = outer;
    PUSH(lw->arena, fork->stored, (Stored){name, slot, shapeless});
    return unset_value(lw);
}

static bool are_alike(Value a, Value b)
{
    return !a.shapeless && !b.shapeless && !a.is_set && !b.is_set && same_class(a, b) &&
           a.class < CLASS_HANDLE && vector_equal(&a.tensor->shape, &b.tensor->shape);
}

static Value merge_values(Lowering *lw, Fork *fork, const char *name, Value *values)
{
    if (values[0].class == values[1].class && values[0].class >= CLASS_HANDLE &&
        values[0].closure == values[1].closure)
        return values[0];
    const Poly *size = vector_product(lw->ir, &values[0].tensor->shape);
    if (fork->condition->loads || !are_alike(values[0], values[1]) ||
        !prove_whole(lw->scope.facts, size) || !outlives(lw, values[0], &fork->arms[0]) ||
        !outlives(lw, values[1], &fork->arms[1]))
        return merge_by_storing(lw, fork, name, values);
    Value chosen = map_select(lw, scalar_value(lw, fork->condition), values[0], values[1]);
    return detached(lw, name, of_class(chosen, values[0].class));
}

static bool is_unchanged(const Binding *before, const Binding *after)
{
    return before && after && before->value.tensor == after->value.tensor &&
           before->value.class == after->value.class &&
           before->value.is_set == after->value.is_set &&
           before->value.closure == after->value.closure;
}

/* False if there is nothing to do for the variable. */
static bool merge_variable(Lowering *lw, Fork *fork, const char *name)
{
    const Binding *a = find_binding(&fork->arms[0], name), *b = find_binding(&fork->arms[1], name);
    const Binding *before = find_binding(&lw->scope, name);
    if (has_variable(fork->merged, name) || (is_unchanged(before, a) && is_unchanged(before, b)))
        return false;
    add_variable(lw->arena, &fork->merged, name);
    if ((a && !a->value.tensor) || (b && !b->value.tensor)) {
        forbid_reading(lw, name, (a && !a->value.tensor ? a : b)->reason);
    } else if (is_live(lw, lw->scope.future, name)) {
        Value values[] = {value_or_unset(lw, &fork->arms[0], name),
                          value_or_unset(lw, &fork->arms[1], name)};
        set_value(lw, name, merge_values(lw, fork, name, values));
    } else {
        set_value(lw, name, unset_value(lw));
    }
    return true;
}

/* The next position in one arm of a variable that either arm may have changed. */
static int next_change(const Fork *fork, NameMap before, int side, int from)
{
    const int own = map_next_change(fork->arms[side].bindings, before, from);
    const int other = map_next_change(fork->arms[1 - side].bindings, before, from);
    return other < own && other < before.count ? other : own;
}

/* Storing one variable can displace another, so this goes on until nothing changes. */
static void merge_arms(Lowering *lw, Fork *fork)
{
    const NameMap before = lw->scope.bindings;
    for (bool changed = true; changed;) {
        changed = false;
        for (int side = 0; side < 2; side++) {
            const NameMap *arm = &fork->arms[side].bindings;
            for (int k = 0; (k = next_change(fork, before, side, k)) < arm->count; k++)
                changed |= merge_variable(lw, fork, map_name_at(*arm, k));
        }
    }
}

void emit_fork(Lowering *lw, const Expr *condition, const Scope arms[2])
{
    const Span span = lw->span;
    Fork fork = {condition, .arms = {arms[0], arms[1]}};
    merge_arms(lw, &fork);
    if (fork.arms[0].block.count + fork.arms[1].block.count > 0)
        emit(lw, stmt_if(span, fork.condition, fork.arms[0].block, fork.arms[1].block));
    for (int k = 0; k < fork.stored.count; k++) {
        const Stored *stored = &fork.stored.items[k];
        Value v = slot_load(lw, &stored->slot);
        v.shapeless = stored->shapeless;
        set_value(lw, stored->name, v);
    }
}
