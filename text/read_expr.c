/* Scalar expressions. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "ir/print.h"
#include "text/reader.h"

const Ref *read_ref(Reader *r, const Syntax *syntax)
{
    const Array *array = read_array(r, syntax);
    const Vector shape = read_vector(r, part(syntax, 0));
    const Vector index = read_vector(r, part(syntax, 1));
    const bool planar = part(syntax, 2) != NULL;
    if (shape.rank != index.rank)
        reader_fail(r, syntax, "the shape has %d axes, and the index %d", shape.rank, index.rank);
    if (planar && array->type != TYPE_COMPLEX)
        reader_fail(r, syntax, "only a complex array can be planar");
    return ref_new(array, &shape, &index, planar);
}

Op read_op(Reader *r, const Syntax *syntax, int operands)
{
    int takes = 0;
    for (Op op = 0; op <= OP_SELECT; op++) {
        if (!spelt(syntax, op_text_name(op)) && !spelt(syntax, op_info(op)->spelling))
            continue;
        takes = op_info(op)->operands;
        if (takes == operands)
            return op;
    }
    if (takes)
        reader_fail(r, syntax, "'%s' takes %d operand%s, not %d", syntax->text, takes,
                    takes == 1 ? "" : "s", operands);
    reader_fail(r, syntax, "there is no function '%s' on numbers", syntax->text);
}

Op read_reduction_op(Reader *r, const Syntax *syntax)
{
    const Op op = read_op(r, syntax, 2);
    if (op != OP_ADD && op != OP_MUL && op != OP_MIN && op != OP_MAX)
        reader_fail(r, syntax, "a reduction is by +, *, min or max");
    return op;
}

/* ir/ops.h lists first the operators on any numbers, then those on reals, then those on bools. */
void check_operands(Reader *r, const Syntax *at, Op op, const Type *types)
{
    for (int k = 0; k < (op == OP_SELECT ? 1 : op_info(op)->operands); k++) {
        const Type widest = op >= OP_NOT                     ? TYPE_BOOL
                            : op > OP_EQ || op == OP_COMPLEX ? TYPE_REAL
                                                             : TYPE_COMPLEX;
        if (types[k] > widest)
            reader_fail(r, at, "an operand of '%s' cannot be %s", at->text, type_name(types[k]));
    }
}

static const Expr *read_constant(Reader *r, const Syntax *syntax)
{
    if (spelt(syntax, "pi") || spelt(syntax, "1i"))
        return expr_exact(poly_int(r->ir, 1), spelt(syntax, "pi"), spelt(syntax, "1i"));
    if (spelt(syntax, "Inf") || spelt(syntax, "NaN"))
        return expr_number(r->ir, spelt(syntax, "Inf") ? INFINITY : NAN);
    return spelt(syntax, "zero") ? expr_int(r->ir, 0) : expr_bool(r->ir, spelt(syntax, "true"));
}

static const Expr *read_reduction(Reader *r, const Syntax *call)
{
    expect_arguments(r, call, 3);
    const Op op = read_reduction_op(r, part(call, 0));
    const Syntax *range = part(call, 1);
    if (range->kind != SYN_OPERATOR || !spelt(range, "<"))
        reader_fail(r, range, "a range such as k < n must stand here");
    const Meaning *outer = r->scope;
    const Poly *count = read_poly(r, part(range, 1));
    const Var *index = scope_bind_var(r, part(range, 0), TYPE_INT, poly_time(count));
    const Expr *body = read_expr(r, part(call, 2));
    scope_return_to(r, outer);
    return expr_reduce(op, index, count, body);
}

static const Expr *read_operation(Reader *r, const Syntax *syntax)
{
    const Op op = spelt(syntax, "^") ? OP_POW : read_op(r, syntax, syntax->parts.count);
    const Expr *args[3] = {NULL};
    Type types[3] = {TYPE_BOOL};
    for (int k = 0; k < syntax->parts.count; k++) {
        args[k] = read_expr(r, part(syntax, k));
        types[k] = args[k]->type;
    }
    check_operands(r, syntax, op, types);
    const bool compares = op == OP_EQ || op == OP_LT || op == OP_LE;
    const Poly *left = compares ? expr_as_whole(args[0]) : NULL;
    const Poly *right = compares ? expr_as_whole(args[1]) : NULL;
    if (left && right)
        return (op == OP_EQ ? expr_eq : op == OP_LT ? expr_lt : expr_le)(left, right);
    return expr_op(op, args);
}

static const Expr *read_call(Reader *r, const Syntax *call)
{
    if (spelt(call, "reduce"))
        return read_reduction(r, call);
    if (!spelt(call, "root") && !spelt(call, "exact") && !spelt(call, "whole"))
        return read_operation(r, call);
    expect_arguments(r, call, 1);
    const Poly *p = read_poly(r, part(call, 0));
    if (spelt(call, "exact"))
        return expr_exact(p, false, false);
    return spelt(call, "root") ? expr_root(p) : expr_whole(p);
}

static const Expr *read_variable(Reader *r, const Syntax *name)
{
    const Meaning *meaning = scope_find(r, name);
    spoil_if_unknown(r, name);
    if (!meaning)
        reader_fail(r, name, "'%s' is not known here", name->text);
    if (!meaning->var)
        reader_fail(r, name, "the array '%s' needs a shape and an index, as in %s<n>[i]",
                    name->text, name->text);
    return expr_var(meaning->var);
}

const Expr *read_expr(Reader *r, const Syntax *syntax)
{
    if (looks_like_poly(r, syntax)) {
        const Poly *p = read_poly(r, syntax);
        return poly_is_constant(p) ? expr_exact(p, false, false) : expr_whole(p);
    }
    if (syntax->kind == SYN_NUMBER)
        return expr_number(r->ir, strtod(syntax->text, NULL));
    if (syntax->kind == SYN_OPERATOR && syntax->parts.count == 1 && spelt(part(syntax, 0), "0.0"))
        return expr_number(r->ir, -0.0);
    if (syntax->kind == SYN_NAME)
        return read_variable(r, syntax);
    if (syntax->kind == SYN_CONSTANT)
        return read_constant(r, syntax);
    if (syntax->kind == SYN_ACCESS)
        return expr_load(read_ref(r, syntax));
    if (syntax->kind == SYN_CALL)
        return read_call(r, syntax);
    if (syntax->kind != SYN_OPERATOR)
        reader_fail(r, syntax, "a scalar must stand here");
    return read_operation(r, syntax);
}

const Expr *read_typed(Reader *r, const Syntax *syntax, Type widest)
{
    const Expr *e = read_expr(r, syntax);
    if (e->type > widest)
        fail_on_type(r, syntax, e->type, widest);
    return e;
}
