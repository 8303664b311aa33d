#include "lower/arithmetic.h"

#include "lower/broadcast.h"
#include "lower/check.h"
#include "lower/exponent.h"
#include "lower/kinds.h"
#include "lower/linear.h"
#include "lower/power.h"
#include "lower/storage.h"
#include "lower/truth.h"
#include "lower/value.h"
#include "lower/whole.h"
#include "support/fatal.h"

Value where_real(Lowering *lw, Value v)
{
    return map_binary(lw, OP_EQ, map_unary(lw, OP_IMAG, v), int_value(lw, 0));
}

Value where_whole(Lowering *lw, Value v)
{
    return map_binary(lw, OP_EQ, map_unary(lw, OP_FLOOR, v), v);
}

const Expr *is_real_now(Lowering *lw, Value v)
{
    return all_of(lw, where_real(lw, v));
}

/* An angle of -pi counts as pi. In a real array, even negative numbers have the angle 0. */
static Value turning_of(Lowering *lw, Value v, const Expr *is_real)
{
    const Value angle = map_unary(lw, OP_ANGLE, v),
                pi = scalar_value(lw, expr_exact(poly_int(lw->ir, 1), true, false));
    return map_select(
        lw, scalar_value(lw, is_real), int_value(lw, 0),
        map_select(lw, map_binary(lw, OP_EQ, angle, map_unary(lw, OP_NEG, pi)), pi, angle));
}

/* Octave orders complex numbers by magnitude and then angle, unless both turn out to be real. */
static Value compare_complex(Lowering *lw, Op op, Value a, Value b)
{
    a = detached(lw, "left", a);
    b = detached(lw, "right", b);
    const Expr *a_is_real = held(lw, "is_real", is_real_now(lw, a));
    const Expr *b_is_real = held(lw, "is_real", is_real_now(lw, b));
    const Value both_real = scalar_value(lw, both(a_is_real, b_is_real));
    const Value abs_a = map_unary(lw, OP_ABS, a), abs_b = map_unary(lw, OP_ABS, b);
    const Value by_angle =
        map_binary(lw, op, turning_of(lw, a, a_is_real), turning_of(lw, b, b_is_real));
    const Value polar = map_select(lw, map_binary(lw, OP_EQ, abs_a, abs_b), by_angle,
                                   map_binary(lw, op, abs_a, abs_b));
    return map_select(lw, both_real,
                      map_binary(lw, op, map_unary(lw, OP_REAL, a), map_unary(lw, OP_REAL, b)),
                      polar);
}

/* So that `isrow(x) == 1` is decided, and tells as much, as `isrow(x)` does. */
static bool is_truth_constant(Value v, bool truth)
{
    const Poly *whole = v.scalar ? expr_as_whole(v.scalar) : NULL;
    return whole ? poly_is(whole, truth) : v.scalar && expr_is_bool(v.scalar, truth);
}

static Value compare(Lowering *lw, Op op, Value a, Value b)
{
    for (int side = 0; side < 2; side++) {
        Value *own = side == 0 ? &a : &b;
        const Value other = side == 0 ? b : a;
        if (type_of(*own) != TYPE_BOOL)
            continue;
        if (op == OP_EQ && is_truth_constant(other, true))
            return of_class(*own, CLASS_PLAIN);
        if (op == OP_EQ && is_truth_constant(other, false))
            return map_unary(lw, OP_NOT, *own);
        if (is_truth_constant(*own, true) || is_truth_constant(*own, false))
            *own = int_value(lw, is_truth_constant(*own, true));
    }
    Fraction gap;
    if (a.scalar && b.scalar && rational_of(a.scalar) && rational_of(b.scalar) &&
        as_fraction(lw, poly_sub(rational_of(a.scalar), rational_of(b.scalar)), &gap))
        return map_binary(lw, op, whole_value(lw, gap.num), int_value(lw, 0));
    if (op != OP_EQ && wider(type_of(a), type_of(b)) == TYPE_COMPLEX)
        return compare_complex(lw, op, a, b);
    return map_binary(lw, op, a, b);
}

Value as_logical(Lowering *lw, Value v)
{
    if (type_of(v) == TYPE_BOOL)
        return of_class(v, CLASS_PLAIN);
    return map_unary(lw, OP_NOT, compare(lw, OP_EQ, v, int_value(lw, 0)));
}

Value as_number(Lowering *lw, Value v)
{
    return type_of(v) == TYPE_BOOL ? map_select(lw, v, int_value(lw, 1), int_value(lw, 0))
                                   : of_class(v, CLASS_PLAIN);
}

Value as_complex(Lowering *lw, Value v)
{
    return type_of(v) == TYPE_COMPLEX ? v : map_binary(lw, OP_COMPLEX, v, int_value(lw, 0));
}

Value narrowed(Lowering *lw, Value v, const char *what)
{
    if (type_of(v) != TYPE_COMPLEX)
        return v;
    v = reusable(lw, v);
    demand_everywhere(lw, where_real(lw, v), arena_printf(lw->arena, "%s must be real", what));
    return map_unary(lw, OP_REAL, v);
}

Value above_the_cut(Lowering *lw, Value v)
{
    if (type_of(v) != TYPE_COMPLEX || (v.scalar && v.scalar->kind == EX_EXACT))
        return v;
    v = v.scalar ? detached(lw, "operand", v) : reusable(lw, v);
    Value on_axis = where_real(lw, v);
    return map_select(lw, on_axis, as_complex(lw, map_unary(lw, OP_REAL, v)), v);
}

bool surely_nonnegative(Lowering *lw, Value v)
{
    if (!v.scalar || type_of(v) == TYPE_COMPLEX)
        return false;
    return holds(lw, compare(lw, OP_LE, int_value(lw, 0), v).scalar);
}

Value power_of(Lowering *lw, const AstExpr *site, Value base, Value exponent)
{
    bool as_is = kind_at(lw, site).type != TYPE_COMPLEX || type_of(exponent) <= TYPE_INT ||
                 surely_nonnegative(lw, base);
    if (as_is)
        confirm_sign(lw, base, exponent);
    base = guarded_base(lw, base, exponent);
    return as_number(
        lw,
        map_binary(lw, OP_POW, as_is ? base : as_complex(lw, above_the_cut(lw, base)), exponent));
}

Value power_of_two(Lowering *lw, Value exponent)
{
    return map_binary(lw, OP_POW, guarded_base(lw, int_value(lw, 2), exponent), exponent);
}

Value log2_of(Lowering *lw, Value v)
{
    const Poly *p = v.scalar ? rational_of(v.scalar) : NULL;
    if (p && p->count == 1)
        suspect_power(lw, p);
    return map_unary(lw, OP_LOG2, v);
}

static Value quotient(Lowering *lw, Value a, Value b)
{
    if (a.scalar && expr_is_op(a.scalar, OP_LOG) &&
        b.scalar == expr_unary(OP_LOG, expr_int(lw->ir, 2)))
        return log2_of(lw, scalar_value(lw, a.scalar->op.args[0]));
    return map_binary(lw, OP_DIV, a, b);
}

static Value logical(Lowering *lw, Op op, Value a, Value b)
{
    a = as_logical(lw, a);
    return map_binary(lw, op, a, as_logical(lw, b));
}

Value apply_operator(Lowering *lw, const AstExpr *site, AstOperator op, Value a, Value b)
{
    switch (op) {
    case AST_OP_ADD:
        return as_number(lw, map_binary(lw, OP_ADD, a, b));
    case AST_OP_SUBTRACT:
        return as_number(lw, map_binary(lw, OP_SUB, a, b));
    case AST_OP_MULTIPLY:
        return as_number(lw, map_binary(lw, OP_MUL, a, b));
    case AST_OP_MATRIX_MULTIPLY:
        return as_number(lw, matrix_product(lw, a, b));
    case AST_OP_DIVIDE:
        return as_number(lw, quotient(lw, a, b));
    case AST_OP_LEFT_DIVIDE:
        return as_number(lw, quotient(lw, b, a));
    case AST_OP_MATRIX_DIVIDE:
    case AST_OP_MATRIX_LEFT_DIVIDE:
    case AST_OP_MATRIX_POWER:
        return apply_linear(lw, site, op, a, b);
    case AST_OP_POWER:
        return power_of(lw, site, a, b);
    case AST_OP_LESS:
        return compare(lw, OP_LT, a, b);
    case AST_OP_LESS_EQUAL:
        return compare(lw, OP_LE, a, b);
    case AST_OP_GREATER:
        return compare(lw, OP_LT, b, a);
    case AST_OP_GREATER_EQUAL:
        return compare(lw, OP_LE, b, a);
    case AST_OP_EQUAL:
        return compare(lw, OP_EQ, a, b);
    case AST_OP_NOT_EQUAL:
        return map_unary(lw, OP_NOT, compare(lw, OP_EQ, a, b));
    case AST_OP_AND:
        return logical(lw, OP_AND, a, b);
    case AST_OP_OR:
        return logical(lw, OP_OR, a, b);
    case AST_OP_NEGATE:
        return map_unary(lw, OP_NEG, as_number(lw, a));
    case AST_OP_PLUS:
        return as_number(lw, a);
    case AST_OP_NOT:
        return map_unary(lw, OP_NOT, as_logical(lw, a));
    case AST_OP_CONJUGATE_TRANSPOSE:
        return transposed(lw, type_of(a) == TYPE_COMPLEX ? map_unary(lw, OP_CONJ, a) : a);
    case AST_OP_TRANSPOSE:
        return transposed(lw, a);
    case AST_OP_SHORT_AND:
    case AST_OP_SHORT_OR:
        break;
    }
    fatal_bug("%s cannot be applied to values", ast_operator_text(op));
}
