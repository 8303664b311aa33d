#include "codegen/vectors.h"

#include "codegen/each_lane.h"
#include "codegen/exprs.h"
#include "codegen/lane_memory.h"
#include "codegen/lane_reductions.h"
#include "codegen/roots.h"

static Type number_type(const Expr *e)
{
    return e->type == TYPE_COMPLEX ? TYPE_COMPLEX : TYPE_REAL;
}

static Code vector_number(const LaneLoop *loop, const Expr *e)
{
    return vector_code(loop, e, number_type(e));
}

static Code complex_arithmetic(const LaneLoop *loop, const Expr *e)
{
    static const char *const verbs[] = {
        [OP_ADD] = "add", [OP_SUB] = "sub", [OP_MUL] = "mul", [OP_DIV] = "div"};
    Printer *p = loop->printer;
    const Op op = e->op.op;
    const Expr *turned = eighth_turn_operand(e);
    if (turned)
        return call1(p, "moa_veighth_turn", vector_code(loop, turned, TYPE_COMPLEX));
    const bool swap = e->op.args[0]->type != TYPE_COMPLEX && (op == OP_ADD || op == OP_MUL);
    const Expr *a = e->op.args[swap], *b = e->op.args[!swap];
    const Code left = vector_code(loop, a, TYPE_COMPLEX);
    const char *function =
        format(p, "moa_v%s%s", verbs[op], b->type == TYPE_COMPLEX ? "" : "_real");
    return call2(p, function, left, vector_number(loop, b));
}

/* This and the next few give a null text for what has no vector form. */
static Code binary_op(const LaneLoop *loop, const Expr *e)
{
    Printer *p = loop->printer;
    const Op op = e->op.op;
    const bool arithmetic = op == OP_ADD || op == OP_SUB || op == OP_MUL || op == OP_DIV;
    if (arithmetic && e->type == TYPE_COMPLEX)
        return complex_arithmetic(loop, e);
    const Code couples = couple_load(loop, e);
    if (couples.text)
        return couples;
    const char *function = op == OP_MIN ? "moa_vmin" : op == OP_MAX ? "moa_vmax" : NULL;
    if (e->type == TYPE_COMPLEX)
        function = op == OP_COMPLEX ? "moa_vmake" : NULL;
    if (!arithmetic && !function)
        return (Code){0};
    const Code a = vector_code(loop, e->op.args[0], TYPE_REAL);
    const Code b = vector_code(loop, e->op.args[1], TYPE_REAL);
    return arithmetic ? infix(p, a, op_info(op)->spelling, b) : call2(p, function, a, b);
}

static Code unary_op(const LaneLoop *loop, const Expr *e)
{
    Printer *p = loop->printer;
    const Op op = e->op.op;
    const Expr *a = e->op.args[0];
    if (op == OP_REAL || op == OP_IMAG)
        return call1(p, op == OP_REAL ? "moa_vreal" : "moa_vimag",
                     vector_code(loop, a, TYPE_COMPLEX));
    if (e->type == TYPE_COMPLEX) {
        const char *function = op == OP_NEG       ? "moa_vneg"
                               : op == OP_CONJ    ? "moa_vconj"
                               : op == OP_TIMES_I ? "moa_vtimes_i"
                                                  : NULL;
        return function ? call1(p, function, vector_code(loop, a, TYPE_COMPLEX)) : (Code){0};
    }
    if (op == OP_NEG)
        return prefixed(p, "-", vector_number(loop, a));
    if (op == OP_ABS && a->type != TYPE_COMPLEX)
        return call1(p, "moa_vabs", vector_number(loop, a));
    if (op != OP_ABS && op != OP_SQRT)
        return (Code){0};
    return call1(p, op == OP_ABS ? "moa_vmodulus" : "moa_vsqrt", vector_number(loop, a));
}

void remember_vector(const LaneLoop *loop, const Expr *e, Named c)
{
    *table_pointer_slot(loop->known, e) = arena_copy(loop->printer->arena, &c, sizeof c);
}

/* The C compiler would not see that two of these are the same, as they branch. */
static Code shared_modulus(const LaneLoop *loop, const Expr *e)
{
    Printer *p = loop->printer;
    const Lines outer = suspend_line(p);
    const Named c = declare_constant(p, "moa_reals", "modulus", unary_op(loop, e).text);
    resume_line(p, outer);
    remember_vector(loop, e, c);
    return primary(use(p, c));
}

static Code vector_form(const LaneLoop *loop, const Expr *e)
{
    if (e->type < TYPE_REAL)
        return (Code){0};
    if (e->kind == EX_VAR)
        return primary(use(loop->printer, binding_for(loop->printer, e->var)->c));
    if (e->kind == EX_LOAD)
        return vector_load(loop, e->load);
    const Named *known = *table_pointer_slot(loop->known, e);
    if (known)
        return primary(use(loop->printer, *known));
    if (e->kind == EX_REDUCE)
        return vector_reduction(loop, e);
    if (e->kind != EX_OP || e->op.op == OP_SELECT)
        return (Code){0};
    if (loop->is_reduction && e->op.op == OP_ABS && e->op.args[0]->type == TYPE_COMPLEX)
        return shared_modulus(loop, e);
    return op_info(e->op.op)->operands == 1 ? unary_op(loop, e) : binary_op(loop, e);
}

Code vector_code(const LaneLoop *loop, const Expr *e, Type type)
{
    Printer *p = loop->printer;
    if (!expr_any_binding(p, e, is_varying))
        return call1(p, type == TYPE_COMPLEX ? "moa_spread_complex" : "moa_spread",
                     expr_code(p, e, type));
    Code code = vector_form(loop, e);
    if (!code.text)
        code = primary(use(p, each_lane(p, e, number_type(e), "each")));
    return type == number_type(e) ? code : call1(p, "moa_widen", code);
}
