#include "lower/slot.h"

#include <stdlib.h>

#include "lower/storage.h"
#include "lower/value.h"
#include "lower/variable.h"
#include "lower/whole.h"

enum { MAX_TAME_STEP = 1 << 20 };

/* A whole number that can only grow by steps, however often it is fed back, so that it cannot
 * overflow where a double would not. */
static bool is_tame(const Expr *e)
{
    const Poly *p = expr_as_whole(e);
    int fed_back = 0;
    for (int k = 0; p && k < p->count; k++) {
        const Poly *term = poly_term(p->ir, p->terms[k]);
        if (llabs(p->terms[k].coefficient.num) > MAX_TAME_STEP)
            return false;
        if (poly_time(term) == TIME_CREATE)
            continue;
        if (++fed_back > 1 || !(poly_as_var(term) || poly_as_var(poly_neg(term))))
            return false;
    }
    return p != NULL;
}

static bool means_the_same_outside(const Poly *extent, const Scope *inner)
{
    if (poly_is_constant(extent) || !inner)
        return poly_is_constant(extent);
    return !depends_on_block(expr_whole(extent), inner->block) &&
           !(inner->index && poly_mentions(extent, inner->index)) &&
           prove_whole(inner->outer->facts, extent) &&
           prove_nonnegative(inner->outer->facts, extent);
}

static Class joined_class(const Form *form, Value v)
{
    if (form->class != v.class || (form->type == TYPE_BOOL) != (type_of(v) == TYPE_BOOL))
        return CLASS_UNSURE;
    return v.class;
}

bool form_cover(Lowering *lw, Form *form, const char *name, Value v, const Scope *inner)
{
    const Form before = *form;
    form->is_counter |= v.is_counter;
    form->maybe_unset |= v.class == CLASS_UNSET || v.is_set;
    if (v.class == CLASS_HANDLE)
        refuse(lw, "which function '%s' is must be known at compile time", name);
    if (v.class == CLASS_UNSET) {
        form->bounds = (Bounds){0};
        return before.maybe_unset;
    }
    const Vector own = padded(lw, dims_of(lw, v), form->dims.rank);
    const Poly *whole = v.scalar && !form->maybe_unset ? expr_as_whole(v.scalar) : NULL;
    const Bounds guessed = form->known      ? form->bounds
                           : whole && inner ? likely_bounds(lw, inner->outer)
                                            : (Bounds){0};
    const Bounds bounds = bounds_kept(lw, inner ? inner->facts : lw->scope.facts, guessed, whole);
    const bool is_bounded = bounds.below.count > 0 && bounds.above.count > 0;
    const Type type =
        is_bounded || (v.scalar && is_tame(v.scalar)) ? TYPE_INT : storage_type(type_of(v));
    if (form->known) {
        form->class = joined_class(form, v);
        form->dims = padded(lw, form->dims, own.rank);
    } else {
        *form = (Form){true, form->maybe_unset, form->is_counter, type, v.class, .dims = own};
    }
    for (int k = 0; k < own.rank; k++) {
        const Poly *fixed = form->dims.at[k];
        const bool stays =
            before.known
                ? fixed && prove_equal(inner ? inner->facts : lw->scope.facts, fixed, own.at[k])
                : means_the_same_outside(fixed, inner);
        form->dims.at[k] = stays ? fixed : NULL;
    }
    form->bounds = bounds;
    form->type = wider(form->type, type);
    form->type = form_is_scalar(form) ? form->type : storage_type(form->type);
    const bool keeps_bounds =
        form->type != TYPE_INT ||
        (bounds.below.count == guessed.below.count && bounds.above.count == guessed.above.count);
    return before.known && keeps_bounds && before.maybe_unset == form->maybe_unset &&
           before.is_counter == form->is_counter && before.type == form->type &&
           before.class == form->class && vector_equal(&before.dims, &form->dims);
}

bool form_varies(const Form *form)
{
    for (int k = 0; k < form->dims.rank; k++)
        if (!form->dims.at[k])
            return true;
    return false;
}

bool form_is_scalar(const Form *form)
{
    for (int k = 0; k < form->dims.rank; k++)
        if (!form->dims.at[k] || !poly_is(form->dims.at[k], 1))
            return false;
    return true;
}

Slot slot_new(Lowering *lw, const char *stem, const Form *form, const Array *reused)
{
    static const char *const suffixes[] = {"rows", "cols", "pages"};
    Slot slot = {.form = *form, .array = reused};
    if (!form->known)
        return slot;
    if (!reused)
        slot.array = fresh_array(&lw->names, stem, form->type);
    if (!reused &&
        (form_varies(form) || poly_time(vector_product(lw->ir, &form->dims)) == TIME_RUN))
        slot.array = array_dynamic(slot.array);
    for (int k = 0; k < form->dims.rank; k++)
        if (!form->dims.at[k])
            slot.extents[k] = fresh_array(
                &lw->names, arena_printf(lw->arena, "%s_%s", stem, suffixes[k < 2 ? k : 2]),
                TYPE_INT);
    if (form->maybe_unset)
        slot.is_set =
            fresh_array(&lw->names, arena_printf(lw->arena, "%s_is_set", stem), TYPE_BOOL);
    return slot;
}

Arrays slot_arrays(Lowering *lw, const Slot *slot)
{
    Arrays arrays = {0};
    if (slot->array)
        PUSH(lw->arena, arrays, slot->array);
    for (int k = 0; k < slot->form.dims.rank; k++)
        if (slot->extents[k])
            PUSH(lw->arena, arrays, slot->extents[k]);
    if (slot->is_set)
        PUSH(lw->arena, arrays, slot->is_set);
    return arrays;
}

void slot_declare(Lowering *lw, const Slot *slot, const Array *reused)
{
    const Arrays arrays = slot_arrays(lw, slot);
    for (int k = 1; k < arrays.count; k++)
        emit(lw, stmt_declare(lw->span, arrays.items[k], expr_int(lw->ir, 1)));
    if (reused || !slot->array)
        return;
    const Poly *size = form_varies(&slot->form) ? NULL : vector_product(lw->ir, &slot->form.dims);
    emit(lw, stmt_declare(lw->span, slot->array, size ? expr_whole(size) : expr_int(lw->ir, 0)));
    note_unread(lw, slot->array);
    allow_writing(lw, slot->array, size);
}

static const Tensor *without_reshape(const Tensor *tensor)
{
    return tensor->kind == TN_RESHAPE ? tensor->args[0] : tensor;
}

/* The stored array with which the tensor's elements begin, or null. */
static const Tensor *stored_prefix(const Tensor *tensor)
{
    tensor = without_reshape(tensor);
    for (int axis = 0; tensor->kind == TN_CATENATE && axis < tensor->axis; axis++)
        if (!poly_is(tensor->shape.at[axis], 1))
            return NULL;
    if (tensor->kind == TN_CATENATE)
        return stored_prefix(tensor->args[0]);
    return tensor->kind == TN_ARRAY ? tensor : NULL;
}

const Array *reusable_array(const Scope *scope, Value v, const Form *form)
{
    const Tensor *prefix = v.tensor && form_varies(form) ? stored_prefix(v.tensor) : NULL;
    for (const Writable *w = scope->writable; prefix && w; w = w->next)
        if (w->array == prefix->array)
            return !w->size && w->array->type == form->type ? w->array : NULL;
    return NULL;
}

/* Stores all but the prefix, which is in place. */
static void append_parts(Lowering *lw, const Array *array, const Poly *size, const Tensor *tensor)
{
    tensor = without_reshape(tensor);
    if (tensor->kind != TN_CATENATE)
        return;
    append_parts(lw, array, size, tensor->args[0]);
    const Poly *count = vector_product(lw->ir, &tensor->args[1]->shape);
    const Vector flat = vector_of(count);
    write_run(lw, array, size, vector_product(lw->ir, &tensor->args[0]->shape),
              tensor_with_dims(tensor->args[1], &flat));
}

static void store_resizing(Lowering *lw, const Array *array, Value v)
{
    const Tensor *prefix = stored_prefix(v.tensor);
    const bool extends = prefix && prefix->array == array;
    if (extends && prefix == without_reshape(v.tensor))
        return;
    if (!extends && tensor_reads(v.tensor, array))
        v = detached(lw, array->stem, v);
    const Poly *size = numel_of(lw, v);
    emit(lw, stmt_resize(lw->span, array, expr_whole(size)));
    if (extends)
        append_parts(lw, array, size, v.tensor);
    else
        write_array(lw, array, v);
}

void slot_store(Lowering *lw, const Slot *slot, Value v)
{
    if (!slot->array)
        return;
    store_cell(lw, slot->is_set, v.is_set ? v.is_set : expr_bool(lw->ir, v.class != CLASS_UNSET));
    Vector dims =
        v.class == CLASS_UNSET ? slot->form.dims : padded(lw, dims_of(lw, v), slot->form.dims.rank);
    for (int k = 0; k < dims.rank; k++) {
        dims.at[k] = dims.at[k] ? dims.at[k] : poly_int(lw->ir, 0);
        store_cell(lw, slot->extents[k], expr_whole(dims.at[k]));
    }
    if (v.class == CLASS_UNSET) /* it may still be copied */
        v = filled(lw, &dims, expr_bool(lw->ir, false));
    if (form_varies(&slot->form))
        store_resizing(lw, slot->array, v);
    else if (!is_view_of(v, slot->array))
        write_array(lw, slot->array, v);
}

void slot_store_variable(Lowering *lw, const Slot *slot, const char *name)
{
    const Value v = value_or_unset(lw, &lw->scope, name);
    if (slot->array)
        protect_readers(lw, slot->array, name);
    slot_store(lw, slot, v);
    /* Until it is loaded again, it must not count as a reader of anything else. */
    set_value(lw, name, unset_value(lw));
}

static const Expr *load_cell(Lowering *lw, const Array *cell)
{
    return held(lw, cell->stem, expr_load(ref_scalar(cell)));
}

Value slot_load(Lowering *lw, const Slot *slot)
{
    if (!slot->array)
        return unset_value(lw);
    Vector dims = slot->form.dims;
    for (int k = 0; k < dims.rank; k++)
        if (slot->extents[k])
            dims.at[k] =
                named_extent(lw, slot->extents[k]->stem, expr_load(ref_scalar(slot->extents[k])));
    Value v = array_value(lw, slot->array, &dims);
    v = v.scalar ? scalar_value(lw, load_cell(lw, slot->array)) : v;
    if (v.scalar && expr_as_whole(v.scalar))
        lw->scope.facts = facts_within(lw->scope.facts, slot->form.bounds, expr_as_whole(v.scalar));
    v.class = slot->form.class;
    v.is_set = slot->is_set ? load_cell(lw, slot->is_set) : NULL;
    v.is_counter = slot->form.is_counter;
    return v;
}
