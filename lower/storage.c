#include "lower/storage.h"

#include <string.h>

#include "ir/walk.h"
#include "lower/cost.h"
#include "lower/liveness.h"
#include "lower/value.h"
#include "lower/variable.h"
#include "psi/psi.h"

/* Beyond these, a formula that builds on formulas repeats too much work. */
enum { MAX_LOADS = 12, MAX_NODES = 500, MAX_DEPTH = 64 };
enum { MAX_SPARSE_NODES = 20000, MAX_SCALAR_NODES = 6 };

static bool exhausts(const Expr *e, void *budget)
{
    return e->kind == EX_REDUCE || --*(int *)budget < 0;
}

static bool is_one_too_many(const Atom *atom, void *left)
{
    (void)atom;
    return --*(int *)left < 0;
}

/* As after many lines like j = mod(3 * j, n), each of which would hold all the earlier ones. */
static bool is_long_index(const Expr *e)
{
    enum { MAX_ATOMS = 64 };
    return expr_as_whole(e) && poly_any_atom(e->exact.poly, is_one_too_many, &(int){MAX_ATOMS});
}

const Expr *held(Lowering *lw, const char *stem, const Expr *e)
{
    /* Short formulas of the sizes stay visible, so that tests on them can be understood. */
    int budget = e->time == TIME_CREATE || e->type == TYPE_BOOL ? MAX_SCALAR_NODES : 1;
    bool int_without_poly = e->type == TYPE_INT && e->kind != EX_EXACT;
    if (e->loads || int_without_poly || is_long_index(e) || expr_any(e, exhausts, &budget))
        return emit_let(lw, stem, e->type, e);
    return e;
}

Type storage_type(Type type)
{
    return type == TYPE_INT ? TYPE_REAL : type;
}

void allow_writing(Lowering *lw, const Array *array, const Poly *size)
{
    Writable writable = {array, size, lw->scope.writable};
    lw->scope.writable = arena_copy(lw->arena, &writable, sizeof writable);
}

void note_unread(Lowering *lw, const Array *array)
{
    map_set(lw->arena, &lw->scope.unread, array->name,
            arena_copy(lw->arena, &lw->scope.bindings, sizeof(NameMap)));
}

const Array *array_for_size(Lowering *lw, const char *stem, Type type, const Poly *size)
{
    const Array *array = fresh_array(&lw->names, stem, storage_type(type));
    return poly_time(size) == TIME_RUN ? array_dynamic(array) : array;
}

void declare_array(Lowering *lw, const Array *array, const Poly *size)
{
    emit(lw, stmt_declare(lw->span, array, expr_whole(size)));
    note_unread(lw, array);
    allow_writing(lw, array, size);
}

const Array *new_array(Lowering *lw, const char *stem, Type type, const Poly *size)
{
    const Array *array = array_for_size(lw, stem, type, size);
    declare_array(lw, array, size);
    return array;
}

void store_cell(Lowering *lw, const Array *cell, const Expr *value)
{
    if (cell)
        emit(lw, stmt_store(lw->span, ref_scalar(cell), value));
}

void write_run(Lowering *lw, const Array *array, const Poly *size, const Poly *first,
               const Tensor *elements)
{
    const Poly *count = elements->shape.at[0];
    enter_loop(lw, fresh_index(lw, "k", count), count);
    const Vector k = vector_of(poly_var(lw->scope.index));
    const Expr *element = psi_element(&lw->names, lw->scope.facts, elements, &k);
    emit(lw, stmt_store(lw->span, ref_flat(array, size, poly_add(first, k.at[0])), element));
    finish_loop(lw);
}

Value write_array(Lowering *lw, const Array *array, Value v)
{
    const Tensor *view = tensor_array(array, &v.tensor->shape);
    if (v.scalar)
        emit(lw, stmt_store(lw->span, ref_scalar(array), v.scalar));
    else
        emit(lw, stmt_assign(lw->span, view, v.tensor));
    return with_elements_of(v, tensor_value(lw, view));
}

Value stored_copy(Lowering *lw, const char *stem, Type type, Value v)
{
    return write_array(lw, new_array(lw, stem, type, numel_of(lw, v)), v);
}

Value detached(Lowering *lw, const char *stem, Value v)
{
    if (v.scalar)
        return with_elements_of(v, scalar_value(lw, held(lw, stem, v.scalar)));
    return cost_of(lw, v.tensor).loads > 0 ? stored_copy(lw, stem, type_of(v), v) : v;
}

Value reusable(Lowering *lw, Value v)
{
    Cost cost = cost_of(lw, v.tensor);
    if (!cost.reduces || cost.sparse)
        return v;
    return v.scalar ? detached(lw, "total", v) : stored_copy(lw, "partial", type_of(v), v);
}

bool is_view_of(Value v, const Array *array)
{
    if (v.scalar)
        return v.scalar == expr_load(ref_scalar(array));
    return v.tensor->kind == TN_ARRAY && v.tensor->array == array;
}

const Writable *viewed_array(const Writable *among, Value v)
{
    const Array *array = v.scalar ? (v.scalar->kind == EX_LOAD ? v.scalar->load->array : NULL)
                         : v.tensor->kind == TN_ARRAY ? v.tensor->array
                                                      : NULL;
    if (!array || !is_view_of(v, array))
        return NULL;
    for (; among; among = among->next)
        if (among->array == array && (!v.scalar || (among->size && poly_is(among->size, 1))))
            return among;
    return NULL;
}

void resume_caller(Lowering *lw, const Scope *caller)
{
    const Writable *gained = lw->scope.writable;
    lw->scope.bindings = caller->bindings;
    lw->scope.unread = caller->unread;
    lw->scope.frame = caller->frame;
    lw->scope.future = caller->future;
    lw->scope.end = caller->end;
    lw->scope.lookups = caller->lookups;
    lw->scope.writable = caller->writable;
    for (; gained; gained = gained->next)
        allow_writing(lw, gained->array, gained->size);
}

void protect_readers(Lowering *lw, const Array *array, const char *name)
{
    const NameMap *noted = map_value(lw->scope.unread, array->name), *now = &lw->scope.bindings;
    const NameMap harmless = noted ? *noted : (NameMap){0};
    for (int k = 0; (k = map_next_change(*now, harmless, k)) < now->count; k++) {
        const Binding other = *binding_at(*now, k);
        if (other.value.tensor && strcmp(other.name, name) != 0 &&
            tensor_reads(other.value.tensor, array) && is_live(lw, lw->scope.future, other.name))
            set_value(lw, other.name, detached(lw, other.name, other.value));
    }
    note_unread(lw, array);
    /* The named one may still read it, and so must count as bound since then. */
    if (find_binding(&lw->scope, name))
        set_binding(lw, *find_binding(&lw->scope, name));
}

void move_variable(Lowering *lw, const char *name, const Array *array)
{
    Value v = find_binding(&lw->scope, name)->value;
    if (is_view_of(v, array))
        return;
    protect_readers(lw, array, name);
    set_value(lw, name, write_array(lw, array, v));
}

static bool fits_home(Lowering *lw, const Binding *binding)
{
    for (const Writable *w = lw->scope.writable; w && binding->home && binding->value.tensor;
         w = w->next)
        if (w->array == binding->home)
            return w->size && binding->value.class < CLASS_HANDLE &&
                   (type_of(binding->value) == TYPE_BOOL) == (w->array->type == TYPE_BOOL) &&
                   type_of(binding->value) <= w->array->type &&
                   prove_equal(lw->scope.facts, w->size, numel_of(lw, binding->value));
    return false;
}

void send_home(Lowering *lw, const char *name)
{
    const Binding *binding = find_binding(&lw->scope, name);
    if (binding && fits_home(lw, binding) && !viewed_array(lw->scope.writable, binding->value))
        move_variable(lw, name, binding->home);
}

const Array *own_array(Lowering *lw, const char *name, Type type)
{
    Value v = find_binding(&lw->scope, name)->value;
    const Writable *place = viewed_array(lw->scope.writable, v);
    if (place && place->array->type >= type) {
        protect_readers(lw, place->array, name);
        return place->array;
    }
    set_value(lw, name, stored_copy(lw, name, wider(type, type_of(v)), v));
    return lw->scope.writable->array;
}

static void record_alias(Lowering *lw, const char *name, const Poly *value)
{
    if (!value || poly_is_constant(value) || poly_as_var(value))
        return;
    for (int k = 0; k < lw->program->aliases.count; k++)
        if (lw->program->aliases.items[k].value == value)
            return;
    PUSH(lw->arena, lw->program->aliases, (Alias){name, value});
}

/* Nothing follows but the return from the outermost function. */
static bool at_the_end(const Scope *scope)
{
    const Future *future = scope->future;
    while (future && future->rest.count == 0 && !future->loop)
        future = future->then;
    return !future && !scope->frame->caller;
}

static bool worth_storing(Lowering *lw, Value v)
{
    Cost cost = cost_of(lw, v.tensor);
    Vector dims = reversed(&v.tensor->shape);
    if (cost.sparse && !is_vector(&dims))
        return cost.nodes > MAX_SPARSE_NODES;
    return !at_the_end(&lw->scope) && (cost.reduces || cost.loads > MAX_LOADS ||
                                       cost.nodes > MAX_NODES || cost.depth > MAX_DEPTH);
}

void assign_variable(Lowering *lw, const char *name, Value v, bool in_place)
{
    set_value(lw, name, v);
    const Binding *binding = find_binding(&lw->scope, name);
    Cost cost = cost_of(lw, v.tensor);
    bool computes = v.scalar ? v.scalar->loads : cost.loads > 1 || cost.reduces;
    if (in_place && computes && fits_home(lw, binding)) {
        move_variable(lw, name, binding->home);
    } else if (v.scalar) {
        record_alias(lw, name, expr_as_whole(v.scalar));
        set_value(lw, name, detached(lw, name, v));
    } else if (worth_storing(lw, v)) {
        set_value(lw, name, stored_copy(lw, name, type_of(v), v));
    }
}
