/* The operators of the package moa that apply a function. It is lowered once, for the cell at a
 * symbolic index of the frame, and if that takes no storage the whole result is one formula. */
#include <string.h>

#include "ir/walk.h"
#include "lower/arithmetic.h"
#include "lower/call.h"
#include "lower/check.h"
#include "lower/handles.h"
#include "lower/moa.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/whole.h"
#include "psi/psi.h"

typedef struct {
    const Call *call;
    Values operands;
    int cell_ranks[2];
    int frame_ranks[2]; /* each operand's frame is the end of the whole frame */
    Vector frame;
    bool gives_scalars;
} Application;

static Value result_at(Lowering *lw, const Application *app, const Vector *index)
{
    Value cells[2];
    for (int k = 0; k < app->operands.count; k++) {
        Vector own = {0};
        for (int axis = index->rank - app->frame_ranks[k]; axis < index->rank; axis++)
            vector_append(&own, index->at[axis]);
        cells[k] = item_at(lw, app->operands.items[k], &own);
    }
    const Value v = call_handle(lw, app->call->args.items[0], app->call->site,
                                (Values){cells, app->operands.count}, 1)
                        .items[0];
    lw->span = app->call->site->span;
    if (!app->gives_scalars)
        return as_array(lw, v);
    return of_class(scalar_value(lw, scalar_of(lw, v, "the result of a pointwise function")),
                    v.class);
}

static Vector enter_frame_loops(Lowering *lw, const Vector *frame, const Var **indices)
{
    Vector index = {0};
    for (int axis = 0; axis < frame->rank; axis++) {
        indices[axis] = fresh_index(lw, "k", frame->at[axis]);
        enter_loop(lw, indices[axis], frame->at[axis]);
        vector_append(&index, poly_var(indices[axis]));
    }
    return index;
}

static void finish_frame_loops(Lowering *lw, const Vector *frame)
{
    for (int axis = 0; axis < frame->rank; axis++)
        finish_loop(lw);
}

/* The frame's axes, then the result's in a tensor's order. */
static Vector stacked_shape(const Vector *frame, const Vector *dims)
{
    Vector shape = *frame;
    for (int k = dims->rank - 1; k >= 0; k--)
        vector_append(&shape, dims->at[k]);
    return shape;
}

static Value unstacked(Lowering *lw, const Tensor *stack, int frame_rank, Class class)
{
    const int own = stack->shape.rank - frame_rank;
    int order[MAX_RANK];
    for (int axis = 0; axis < stack->shape.rank; axis++)
        order[axis] = axis < own ? frame_rank + axis : stack->shape.rank - 1 - axis;
    return of_class(tensor_value(lw, tensor_transpose(stack, order)), class);
}

/* Inside the frame's loops. */
static bool is_same_for_all(Lowering *lw, const Vector *dims, const Vector *index)
{
    for (int k = 0; k < dims->rank; k++) {
        if (mentions_bound(expr_whole(dims->at[k]), lw->scope.block))
            return false;
        for (int axis = 0; axis < index->rank; axis++)
            if (poly_mentions(dims->at[k], poly_as_var(index->at[axis])))
                return false;
    }
    return true;
}

static Value conforming(Lowering *lw, const Application *app, Value v, const Vector *dims)
{
    demand_equal_extents(lw, app->call, "results", dims_of(lw, v), *dims);
    return reshaped(lw, v, dims);
}

/* Inside the frame's loops, which it ends. Null if the result needs storage. */
static const Tensor *as_formula(Lowering *lw, const Application *app, Value v, const Var **indices)
{
    const Block block = lw->scope.block;
    const Facts *facts = lw->scope.facts;
    if (!only_checks(block))
        return NULL;
    const Vector index = fresh_indices(lw, &v.tensor->shape, indices + app->frame.rank, &facts);
    const Expr *body =
        freed_from(psi_element(&lw->names, facts, v.tensor, &index), block, !v.scalar);
    if (!body)
        return NULL;
    if (!block_has(block, ST_CHECK))
        lw->scope.block = (Block){0};
    finish_frame_loops(lw, &app->frame);
    const Vector dims = dims_of(lw, v), shape = stacked_shape(&app->frame, &dims);
    return tensor_formula(&shape, indices, body);
}

static const Tensor *as_stored(Lowering *lw, const Application *app, Type type, const Vector *dims)
{
    const Vector shape = stacked_shape(&app->frame, dims);
    const Poly *size = vector_product(lw->ir, &shape);
    const Array *array = new_array(lw, "cells", type, size);
    const Var *indices[MAX_RANK];
    const Vector index = enter_frame_loops(lw, &app->frame, indices);
    const Value v = conforming(lw, app, result_at(lw, app, &index), dims);
    const Poly *first =
        poly_mul(gamma_offset(lw->ir, &index, &app->frame), vector_product(lw->ir, dims));
    write_run(lw, array, size, first, flattened(lw, v));
    finish_frame_loops(lw, &app->frame);
    return tensor_array(array, &shape);
}

static Value applied(Lowering *lw, const Application *app)
{
    const Vector origin = origin_of(lw, app->frame.rank);
    if (origin.rank == 0)
        return result_at(lw, app, &origin);
    const Var *indices[MAX_RANK];
    Scope before = lw->scope;
    Vector index = enter_frame_loops(lw, &app->frame, indices);
    Value v = result_at(lw, app, &index);
    Vector dims = dims_of(lw, v);
    if (!is_same_for_all(lw, &dims, &index)) {
        /* The first cell gives the shape, and the others are checked against it. */
        lw->scope = before;
        dims = dims_of(lw, result_at(lw, app, &origin));
        before = lw->scope;
        index = enter_frame_loops(lw, &app->frame, indices);
        v = conforming(lw, app, result_at(lw, app, &index), &dims);
    }
    const Tensor *stack = as_formula(lw, app, v, indices);
    if (!stack) {
        lw->scope = before;
        stack = as_stored(lw, app, type_of(v), &dims);
    }
    return unstacked(lw, stack, app->frame.rank, v.class);
}

/* The operands are the arguments from the `from`-th on. */
static Application application_of(Lowering *lw, const Call *call, int from)
{
    if (call->args.items[0].class != CLASS_HANDLE)
        refuse(lw, "the first operand of %s must be a function handle, such as @plus", call->name);
    for (int k = 1; k < call->args.count; k++)
        as_array(lw, call->args.items[k]);
    return (Application){call, .operands = {call->args.items + from, call->args.count - from}};
}

/* The longer frame is the whole. The other operand's cells are used again and again. */
static Application with_frames(Lowering *lw, Application app, const int *ranks, Value *operands)
{
    Vector frames[2] = {{0}};
    for (int k = 0; k < app.operands.count && k < COUNT_OF(frames); k++) {
        const Vector dims = padded(lw, extents_between(lw, app.operands.items[k], 0, ranks[k]), 2);
        operands[k] = reshaped(lw, app.operands.items[k], &dims);
        frames[k] = extents_between(lw, operands[k], 0, ranks[k] - app.cell_ranks[k]);
        app.frame_ranks[k] = frames[k].rank;
    }
    const int shorter = frames[0].rank < frames[1].rank ? 0 : 1;
    app.frame = frames[1 - shorter];
    Vector end = {0};
    for (int axis = app.frame.rank - frames[shorter].rank; axis < app.frame.rank; axis++)
        vector_append(&end, app.frame.at[axis]);
    demand_equal_extents(lw, app.call, "frames", end, frames[shorter]);
    if (app.operands.count == 2 && end.rank < app.frame.rank)
        operands[shorter] = reusable(lw, operands[shorter]);
    app.operands.items = operands;
    return app;
}

static Value omega_at_ranks(Lowering *lw, const int *ranks, void *context)
{
    Value operands[2];
    const Application app = with_frames(lw, *(Application *)context, ranks, operands);
    for (int axis = 0; axis < app.frame.rank; axis++)
        demand(lw, expr_lt(poly_int(lw->ir, 0), app.frame.at[axis]),
               "%s needs cells, so the extent %s must not be 0", app.call->name,
               extent_text(lw, app.frame.at[axis]));
    return applied(lw, &app);
}

Value lower_omega(Lowering *lw, Call *call)
{
    Application app = application_of(lw, call, 2);
    const int count = app.operands.count;
    const Value d = call->args.items[1];
    const int length = constant_of(lw, whole_value(lw, numel_of(lw, d)), "the number of ranks");
    if (length != count && length != 2 * count)
        refuse(lw, "with %s, %s needs %s", count == 1 ? "one array" : "two arrays", call->name,
               count == 1 ? "the rank of its cells" : "the rank of each one's cells");
    const Vector items = whole_items(lw, call, d, length);
    int ranks[4] = {0};
    for (int k = 0; k < length; k++) {
        ranks[k] = constant_of(lw, whole_value(lw, items.at[k]), "a rank");
        const int least = k < count ? 0 : ranks[k - count];
        if (ranks[k] < least || ranks[k] > MAX_DIMS)
            refuse(lw, "the rank %d must be from %d to %d", ranks[k], least, MAX_DIMS);
        if (k < count)
            app.cell_ranks[k] = ranks[k];
        else
            demand_rank(lw, call, app.operands.items[k - count], ranks[k]);
    }
    if (length > count)
        return omega_at_ranks(lw, ranks + count, &app);
    Alternatives all = possible_ranks(lw, app.operands.items[0], ranks[0]);
    if (count == 2)
        all = paired(lw, all, possible_ranks(lw, app.operands.items[1], ranks[1]));
    return by_cases(lw, all, omega_at_ranks, &app);
}

static Value pointwise_at_ranks(Lowering *lw, const int *ranks, void *context)
{
    Value operands[2];
    const Application app = with_frames(lw, *(Application *)context, ranks, operands);
    if (holds(lw, extent_is(vector_product(lw->ir, &app.frame), 0)))
        return zeros_value(lw, &app.frame);
    return applied(lw, &app);
}

Value lower_pointwise(Lowering *lw, Call *call)
{
    Application app = application_of(lw, call, 1);
    app.gives_scalars = true;
    if (call->wanted > 1)
        refuse(lw, "'%s' has one result", call->name);
    const Value a = app.operands.items[0], b = app.operands.items[app.operands.count - 1];
    const Vector left = dims_of(lw, a), right = dims_of(lw, b);
    const int rank = left.rank > right.rank ? left.rank : right.rank;
    if (a.scalar || b.scalar || same_dims(lw, &left, &right))
        return pointwise_at_ranks(lw, (int[]){a.scalar ? 0 : rank, b.scalar ? 0 : rank}, &app);
    const Expr *first = is_scalar_now(lw, a), *second = is_scalar_now(lw, b);
    Alternative all[] = {{both(negation(first), negation(second)), {rank, rank}},
                         {first, {0, rank}},
                         {both(negation(first), second), {rank, 0}}};
    return by_cases(lw, (Alternatives){all, COUNT_OF(all)}, pointwise_at_ranks, &app);
}

static bool is_handle_of(Value f, const char *name)
{
    return f.closure->syntax->kind == AST_HANDLE && strcmp(f.closure->syntax->name, name) == 0;
}

/* Other functions than these four need an array for the partial result. */
Value lower_reduce(Lowering *lw, Call *call)
{
    const Value f = call->args.items[0], v = application_of(lw, call, 1).operands.items[0];
    const Vector first = vector_of(poly_int(lw->ir, 0));
    const bool is_ordered =
        v.class == CLASS_PLAIN && (type_of(v) == TYPE_INT || type_of(v) == TYPE_REAL);
    Op op = is_handle_of(f, "plus") ? OP_ADD : OP_MUL;
    if (!is_handle_of(f, "plus") && !is_handle_of(f, "times")) {
        demand(lw, expr_lt(first.at[0], extent_of(lw, v, 0)),
               "%s needs an item, unless its function is @plus or @times", call->name);
        if (!is_ordered || (!is_handle_of(f, "max") && !is_handle_of(f, "min")))
            return call_private(lw, "folded_items", call->args.items, 2);
        op = is_handle_of(f, "max") ? OP_MAX : OP_MIN;
    }
    const Tensor *numbers = tensor_of_rank(lw, as_number(lw, v), 2);
    return item_at(lw, tensor_value(lw, tensor_reduce(op, numbers->shape.rank - 1, numbers)),
                   &first);
}
