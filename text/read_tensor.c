/* Whole-array expressions. Ranks are checked here; extents are left to the evaluator. */
#include "text/reader.h"

static const Tensor *read_of_rank(Reader *r, const Syntax *syntax, int rank)
{
    const Tensor *tensor = read_tensor(r, syntax);
    if (tensor->shape.rank != rank)
        reader_fail(r, syntax, "this has %d axes, where it must have %d", tensor->shape.rank, rank);
    return tensor;
}

static const Tensor *read_view(Reader *r, const Syntax *call)
{
    const Vector shape = read_vector(r, part(call, 0));
    return tensor_array(read_array(r, part(call, 1)), &shape);
}

static const Tensor *read_formula(Reader *r, const Syntax *call)
{
    const Vector shape = read_vector(r, part(call, 0));
    const Syntax *names = part(call, 1);
    if (names->kind != SYN_VECTOR || names->parts.count != shape.rank)
        reader_fail(r, names, "each axis needs a name, or _");
    const Meaning *outer = r->scope;
    const Var *indices[MAX_RANK] = {NULL};
    for (int k = 0; k < shape.rank; k++)
        if (!spelt(part(names, k), "_"))
            indices[k] = scope_bind_var(r, part(names, k), TYPE_INT, poly_time(shape.at[k]));
    const Expr *body = read_expr(r, part(call, 2));
    scope_return_to(r, outer);
    return tensor_formula(&shape, indices, body);
}

static const Tensor *read_zeros(Reader *r, const Syntax *call)
{
    const Vector shape = read_vector(r, part(call, 0));
    return tensor_zeros(r->ir, &shape);
}

static const Tensor *read_reshape(Reader *r, const Syntax *call)
{
    const Vector shape = read_vector(r, part(call, 0));
    return tensor_reshape(read_tensor(r, part(call, 1)), &shape);
}

static const Tensor *read_broadcast(Reader *r, const Syntax *call)
{
    const Vector shape = read_vector(r, part(call, 0));
    return tensor_broadcast(read_of_rank(r, part(call, 1), shape.rank), &shape);
}

static const Tensor *read_transpose(Reader *r, const Syntax *call)
{
    const Vector axes = read_vector(r, part(call, 0));
    int order[MAX_RANK] = {0};
    bool seen[MAX_RANK] = {false};
    for (int k = 0; k < axes.rank; k++) {
        order[k] = read_axis(r, part(part(call, 0), k), axes.rank);
        if (seen[order[k]])
            reader_fail(r, part(call, 0), "axis %d is named twice", order[k]);
        seen[order[k]] = true;
    }
    return tensor_transpose(read_of_rank(r, part(call, 1), axes.rank), order);
}

static const Tensor *read_catenate(Reader *r, const Syntax *call)
{
    const Tensor *first = read_tensor(r, part(call, 1));
    const int axis = read_axis(r, part(call, 0), first->shape.rank);
    return tensor_catenate(axis, first, read_of_rank(r, part(call, 2), first->shape.rank));
}

static const Tensor *read_index(Reader *r, const Syntax *call)
{
    const int rank = call->parts.count - 1;
    const Tensor *of = read_of_rank(r, part(call, rank), rank);
    const Tensor *picks[MAX_RANK] = {NULL};
    for (int k = 0; k < rank; k++)
        if (!spelt(part(call, k), ":"))
            picks[k] = read_of_rank(r, part(call, k), 1);
    return tensor_index(of, picks);
}

static const Tensor *read_update(Reader *r, const Syntax *call)
{
    const Vector corner = read_vector(r, part(call, 0));
    const Tensor *of = read_of_rank(r, part(call, 1), corner.rank);
    return tensor_update(of, &corner, read_of_rank(r, part(call, 2), corner.rank));
}

static const Tensor *read_map(Reader *r, const Syntax *call)
{
    const Op op = read_op(r, part(call, 0), call->parts.count - 1);
    const Tensor *args[3] = {read_tensor(r, part(call, 1))};
    Type types[3] = {args[0]->type};
    for (int k = 1; k < op_info(op)->operands; k++) {
        args[k] = read_of_rank(r, part(call, k + 1), args[0]->shape.rank);
        types[k] = args[k]->type;
    }
    check_operands(r, part(call, 0), op, types);
    return tensor_map(op, args);
}

static const Tensor *read_diagonal(Reader *r, const Syntax *call)
{
    return tensor_diagonal(read_of_rank(r, part(call, 0), 1));
}

static const Tensor *read_outer(Reader *r, const Syntax *call)
{
    const Tensor *a = read_tensor(r, part(call, 0)), *b = read_tensor(r, part(call, 1));
    expect_rank(r, call, a->shape.rank + b->shape.rank);
    return tensor_outer(a, b);
}

static const Tensor *read_inner(Reader *r, const Syntax *call)
{
    const Tensor *a = read_of_rank(r, part(call, 0), 2);
    return tensor_inner(a, read_of_rank(r, part(call, 1), 2));
}

static const Tensor *read_reduce(Reader *r, const Syntax *call)
{
    const Op op = read_reduction_op(r, part(call, 0));
    const Tensor *of = read_tensor(r, part(call, 2));
    return tensor_reduce(op, read_axis(r, part(call, 1), of->shape.rank), of);
}

const Tensor *read_tensor(Reader *r, const Syntax *syntax)
{
    static const struct {
        const char *name;
        int arguments; /* 0 if that varies */
        const Tensor *(*read)(Reader *r, const Syntax *call);
    } operators[] = {
        {"view", 2, read_view},           {"formula", 3, read_formula},
        {"zeros", 1, read_zeros},         {"reshape", 2, read_reshape},
        {"broadcast", 2, read_broadcast}, {"transpose", 2, read_transpose},
        {"catenate", 3, read_catenate},   {"index", 0, read_index},
        {"update", 3, read_update},       {"map", 0, read_map},
        {"diagonal", 1, read_diagonal},   {"outer", 2, read_outer},
        {"inner", 2, read_inner},         {"reduce", 3, read_reduce},
    };
    for (int k = 0; syntax->kind == SYN_CALL && k < COUNT_OF(operators); k++) {
        if (!spelt(syntax, operators[k].name))
            continue;
        if (operators[k].arguments)
            expect_arguments(r, syntax, operators[k].arguments);
        return operators[k].read(r, syntax);
    }
    reader_fail(r, syntax, "an array operator, such as view or reshape, must stand here");
}
