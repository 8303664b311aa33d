#include "codegen/exprs.h"

#include <math.h>

#include "codegen/loops.h"
#include "codegen/polys.h"
#include "codegen/ranges.h"
#include "codegen/roots.h"
#include "ir/walk.h"
#include "support/fatal.h"

/* The operators that are calls. A null means that the operation leaves such a value as it is. */
static const struct {
    Op op;
    const char *real, *complex;
} functions[] = {
    {OP_POW, "pow", "moa_cpow"},
    {OP_TIMES_I, "moa_times_i", "moa_times_i"},
    {OP_CONJ, NULL, "moa_conj"},
    {OP_REAL, NULL, "moa_real"},
    {OP_IMAG, "moa_imag", "moa_imag"},
    {OP_COMPLEX, "moa_make", "moa_make"},
    {OP_ABS, "fabs", "__builtin_cabs"},
    {OP_ANGLE, "__builtin_carg", "__builtin_carg"},
    {OP_SIGN, "moa_sign", "moa_csign"},
    {OP_SQRT, "sqrt", "__builtin_csqrt"},
    {OP_EXP, "exp", "__builtin_cexp"},
    {OP_LOG, "log", "__builtin_clog"},
    {OP_LOG2, "log2", "moa_clog2"},
    {OP_LOG10, "log10", "moa_clog10"},
    {OP_SIN, "sin", "__builtin_csin"},
    {OP_COS, "cos", "__builtin_ccos"},
    {OP_TAN, "tan", "__builtin_ctan"},
    {OP_ASIN, "asin", "__builtin_casin"},
    {OP_ACOS, "acos", "__builtin_cacos"},
    {OP_ATAN, "atan", "__builtin_catan"},
    {OP_SINH, "sinh", "__builtin_csinh"},
    {OP_COSH, "cosh", "__builtin_ccosh"},
    {OP_TANH, "tanh", "__builtin_ctanh"},
    {OP_ASINH, "asinh", "__builtin_casinh"},
    {OP_ACOSH, "acosh", "__builtin_cacosh"},
    {OP_ATANH, "atanh", "__builtin_catanh"},
    {OP_FLOOR, "floor", "moa_cfloor"},
    {OP_CEIL, "ceil", "moa_cceil"},
    {OP_ROUND, "round", "moa_cround"},
    {OP_FIX, "trunc", "moa_ctrunc"},
    {OP_MIN, "moa_fmin", "moa_cmin"},
    {OP_MAX, "moa_fmax", "moa_cmax"},
    {OP_EXPM1, "expm1", "expm1"},
    {OP_LOG1P, "log1p", "log1p"},
    {OP_ATAN2, "atan2", "atan2"},
    {OP_HYPOT, "hypot", "hypot"},
    {OP_MOD, "moa_fmod", "moa_fmod"},
    {OP_REM, "moa_frem", "moa_frem"},
    {OP_BITAND, "moa_bitand", "moa_bitand"},
};

static Type wider(Type a, Type b)
{
    return a > b ? a : b;
}

static Code number_code(Printer *p, const Expr *e)
{
    return expr_code(p, e, wider(e->type, TYPE_REAL));
}

static Code function_code(Printer *p, const Expr *e)
{
    const int operands = op_info(e->op.op)->operands;
    const Type type = wider(e->type, wider(e->op.args[0]->type, e->op.args[operands - 1]->type));
    for (int k = 0; k < COUNT_OF(functions); k++) {
        if (functions[k].op != e->op.op)
            continue;
        const char *function = type == TYPE_COMPLEX ? functions[k].complex : functions[k].real;
        const Code a = number_code(p, e->op.args[0]);
        if (operands == 2)
            return call2(p, function, a, number_code(p, e->op.args[1]));
        return function ? call1(p, function, a) : a;
    }
    fatal_bug("%s has no C function", op_info(e->op.op)->spelling);
}

/* C itself spares a real operand's missing imaginary part any arithmetic. */
static Code arithmetic_code(Printer *p, const Expr *e)
{
    const Expr *turned = eighth_turn_operand(e);
    if (turned)
        return call1(p, "moa_eighth_turn", number_code(p, turned));
    const Expr *const *args = e->op.args;
    const Code a = number_code(p, args[0]);
    const Code b = number_code(p, args[1]);
    if (e->op.op == OP_MUL && args[0]->type == TYPE_COMPLEX && args[1]->type == TYPE_COMPLEX)
        return call2(p, "moa_mul", a, b);
    return infix(p, a, op_info(e->op.op)->spelling, b);
}

/* Compilers warn of an int compared with itself and of a bool compared with 2, but not of reals. */
static Code comparison_code(Printer *p, const Expr *e, const char *symbol)
{
    const Expr *const *args = e->op.args;
    if (args[0]->type == TYPE_INT && args[1]->type == TYPE_INT && args[0] != args[1]) {
        const Code a = expr_code(p, args[0], TYPE_INT);
        return infix(p, a, symbol, expr_code(p, args[1], TYPE_INT));
    }
    const Code a = number_code(p, args[0]);
    return infix(p, a, symbol, number_code(p, args[1]));
}

static bool needs_statements(const Expr *e)
{
    return e->reduces;
}

static void assign(Printer *p, Named variable, Code value)
{
    changes(p, variable, add_line(p, "%s = %s;", variable.name, value.text));
}

static Code choice_by_statements(Printer *p, Type type, const Expr *const args[3])
{
    const Lines outer = suspend_line(p);
    const Named chosen = declare_mutable(p, c_type(type), "chosen", "0");
    const Place outside = enter(p, "if (%s)", expr_code(p, args[0], TYPE_BOOL).text);
    assign(p, chosen, expr_code(p, args[1], type));
    enter_else(p);
    assign(p, chosen, expr_code(p, args[2], type));
    leave(p, outside);
    resume_line(p, outer);
    return primary(use(p, chosen));
}

static Code choice_code(Printer *p, const Expr *e, Type type)
{
    const Expr *const *args = e->op.args;
    if (needs_statements(args[1]) || needs_statements(args[2]))
        return choice_by_statements(p, type, args);
    const char *condition = operand(p, expr_code(p, args[0], TYPE_BOOL), PREC_OR);
    const char *yes = operand(p, expr_code(p, args[1], type), PREC_OR);
    const char *no = operand(p, expr_code(p, args[2], type), PREC_OR);
    return (Code){format(p, "%s ? %s : %s", condition, yes, no), PREC_LOOSE};
}

static bool is_real_datum(const Expr *e)
{
    return e->kind == EX_VAR && e->type == TYPE_REAL && e->time == TIME_RUN;
}

const Poly *index_test_extent(const Expr *low, const Expr *high)
{
    if (!expr_is_op(low, OP_LE) || !expr_is_op(high, OP_LT) ||
        low->op.args[1] != high->op.args[0] || !is_real_datum(low->op.args[1]))
        return NULL;
    const Poly *first = expr_as_whole(low->op.args[0]), *end = expr_as_whole(high->op.args[1]);
    return first && poly_is(first, 1) && end && !may_overflow(end) ? poly_plus(end, -1) : NULL;
}

static Code logical_code(Printer *p, const Expr *e)
{
    const bool both = e->op.op == OP_AND;
    const Expr *first = e->op.args[0], *second = e->op.args[1];
    const Poly *extent = both ? index_test_extent(first, second) : NULL;
    if (extent) {
        const Code index = number_code(p, first->op.args[1]);
        return call2(p, "moa_is_index", index, int_code(p, extent));
    }
    if (needs_statements(second)) {
        const Expr *decided = expr_bool(p->ir, !both);
        const Expr *const args[] = {first, both ? second : decided, both ? decided : second};
        return choice_by_statements(p, TYPE_BOOL, args);
    }
    const Code a = expr_code(p, first, TYPE_BOOL);
    return infix(p, a, both ? "&&" : "||", expr_code(p, second, TYPE_BOOL));
}

Code negated_code(Printer *p, const Expr *condition)
{
    if (condition->kind == EX_TEST)
        return test_code(p, condition->test.poly, condition->test.equality, true);
    if (expr_is_op(condition, OP_NOT))
        return expr_code(p, condition->op.args[0], TYPE_BOOL);
    if (expr_is_op(condition, OP_EQ))
        return comparison_code(p, condition, "!=");
    return prefixed(p, "!", expr_code(p, condition, TYPE_BOOL));
}

static Code op_code(Printer *p, const Expr *e)
{
    const Op op = e->op.op;
    if (op == OP_ADD || op == OP_SUB || op == OP_MUL || op == OP_DIV)
        return arithmetic_code(p, e);
    if (op == OP_EQ || op == OP_LT || op == OP_LE)
        return comparison_code(p, e, op_info(op)->spelling);
    if (op == OP_AND || op == OP_OR)
        return logical_code(p, e);
    if (op == OP_NEG)
        return prefixed(p, "-", number_code(p, e->op.args[0]));
    if (op == OP_NOT)
        return negated_code(p, e->op.args[0]);
    if (op == OP_TO_INT && is_real_datum(e->op.args[0])) /* as moa_is_index converts it */
        return call1(p, "moa_whole_part", number_code(p, e->op.args[0]));
    if (op == OP_TO_INT)
        return expr_code(p, e->op.args[0], TYPE_INT);
    return op == OP_SELECT ? choice_code(p, e, e->type) : function_code(p, e);
}

double reduction_start(Op op)
{
    return op == OP_ADD ? 0 : op == OP_MUL ? 1 : NAN; /* which loses to any number */
}

static Code reduction_code(Printer *p, const Expr *e)
{
    const Op op = e->reduce.op;
    const char *stem = op == OP_ADD ? "sum" : op == OP_MUL ? "product" : "extreme";
    const Lines outer = suspend_line(p);
    const Named total =
        declare_mutable(p, c_type(e->type), stem, real_literal(p, reduction_start(op)).text);
    const Var *so_far = var_named(p->ir, format(p, "%s.reduced", total.name), e->type, TIME_RUN);
    bind_var(p, so_far, total);
    const Place outside = enter_counted_loop(p, e->reduce.index, e->reduce.count);
    assign(p, total, expr_code(p, expr_binary(op, expr_var(so_far), e->reduce.body), e->type));
    leave(p, outside);
    resume_line(p, outer);
    return primary(use(p, total));
}

static Code exact_code(Printer *p, const Expr *e)
{
    Code value = primary("MOA_PI");
    if (!e->exact.pi)
        value = hoisted_real_code(p, e->exact.poly);
    else if (!poly_is(e->exact.poly, 1))
        value = infix(p, real_code(p, e->exact.poly), "*", value);
    return e->exact.imaginary ? call2(p, "moa_make", real_literal(p, 0), value) : value;
}

static Code load_code(Printer *p, const Ref *ref)
{
    const Storage *storage = storage_of(p, ref->array);
    const char *name = use(p, storage->c);
    if (storage->scalar)
        return primary(name);
    const char *offset = int_code(p, ref->offset).text;
    if (storage->text_of)
        return primary(format(p, "moa_char_code(%s[%s])", name, offset));
    p->has_lanes |= ref->planar;
    return primary(format(p, ref->planar ? "moa_get_planar(%s, %s)" : "%s[%s]", name, offset));
}

void add_store(Printer *p, const Ref *ref, Code value)
{
    const Storage *storage = storage_of(p, ref->array);
    if (storage->scalar) {
        assign(p, storage->c, value);
        return;
    }
    const char *offset = int_code(p, ref->offset).text;
    if (storage->text_of)
        value = prefixed(p, "(char)", value);
    p->has_lanes |= ref->planar;
    line_keep(add_line(p, ref->planar ? "moa_set_planar(%s, %s, %s);" : "%s[%s] = %s;",
                       use(p, storage->c), offset, value.text));
}

/* The value as its own type. */
static Code plain_code(Printer *p, const Expr *e)
{
    switch (e->kind) {
    case EX_NUMBER:
        return real_literal(p, e->number);
    case EX_EXACT:
        return e->type == TYPE_INT ? saturated_code(p, e->exact.poly) : exact_code(p, e);
    case EX_ROOT:
        return root_code(p, e->turns);
    case EX_TEST:
        return test_code(p, e->test.poly, e->test.equality, false);
    case EX_VAR:
        return primary(use_var(p, e->var));
    case EX_LOAD:
        return load_code(p, e->load);
    case EX_OP:
        return op_code(p, e);
    case EX_REDUCE:
        return reduction_code(p, e);
    case EX_ZERO:
        break;
    }
    return real_literal(p, 0);
}

Code expr_code(Printer *p, const Expr *e, Type type)
{
    if (expr_as_whole(e) && type >= TYPE_REAL)
        return real_code(p, expr_as_whole(e));
    if (expr_is_op(e, OP_SELECT) && e->type == TYPE_INT && type >= TYPE_REAL)
        return choice_code(p, e, TYPE_REAL); /* a branch may be too large for an int */
    const Code code = plain_code(p, e);
    if (e->type == type || (e->type == TYPE_REAL && type == TYPE_COMPLEX))
        return code;
    if (type == TYPE_BOOL)
        return infix(p, code, "!=", primary("0"));
    return prefixed(p, type == TYPE_INT ? "(int64_t)" : "(double)", code);
}

void visit_sure_parts(const Expr *e, void (*visit)(const Expr *part, void *context), void *context)
{
    visit(e, context);
    if (e->kind != EX_OP || op_is_lazy(e->op.op))
        return;
    for (int k = 0; k < op_info(e->op.op)->operands; k++)
        visit_sure_parts(e->op.args[k], visit, context);
}
