/* Constants, and functions of each element. */
#include <float.h>
#include <math.h>

#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/builtin.h"
#include "lower/call.h"
#include "lower/condition.h"
#include "lower/extents.h"
#include "lower/linear.h"
#include "lower/power.h"
#include "lower/value.h"

static Value constant(Lowering *lw, Call *call, const Expr *value)
{
    const bool is_logical = take_class_option(lw, call);
    if (is_logical && call->builtin->rule != RULE_COUNT && call->builtin->rule != RULE_LOGICAL)
        refuse(lw, "'%s' cannot be logical", call->name);
    const Vector dims = dims_from_arguments(lw, call, 0);
    return filled(lw, &dims,
                  is_logical && value->type != TYPE_BOOL ? expr_bool(lw->ir, true) : value);
}

static Value lower_pi(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_exact(poly_int(lw->ir, 1), true, false));
}

static Value lower_unit(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_exact(poly_int(lw->ir, 1), false, true));
}

static Value lower_e(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_number(lw->ir, exp(1)));
}

static Value lower_inf(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_number(lw->ir, INFINITY));
}

static Value lower_nan(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_number(lw->ir, NAN));
}

static Value lower_eps(Lowering *lw, Call *call)
{
    if (call->args.count == 1 && call->args.items[0].class != CLASS_TEXT)
        return call_private(lw, "spacing", call->args.items, 1);
    return constant(lw, call, expr_number(lw->ir, DBL_EPSILON));
}

static Value lower_realmax(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_number(lw->ir, DBL_MAX));
}

static Value lower_realmin(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_number(lw->ir, DBL_MIN));
}

static Value lower_flintmax(Lowering *lw, Call *call)
{
    take_class_option(lw, call);
    return scalar_value(lw, expr_number(lw->ir, 2 / DBL_EPSILON));
}

static Value lower_true(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_bool(lw->ir, true));
}

static Value lower_false(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_bool(lw->ir, false));
}

static Value lower_ones(Lowering *lw, Call *call)
{
    return constant(lw, call, expr_int(lw->ir, 1));
}

static Value plain(Lowering *lw, Call *call)
{
    return map_unary(lw, call->builtin->op, as_number(lw, call->args.items[0]));
}

/* The operand, made complex if the function may leave the reals there. */
static Value widened_operand(Lowering *lw, const Call *call)
{
    Value v = as_number(lw, call->args.items[0]);
    bool stays_real = kind_at(lw, call->site).type != TYPE_COMPLEX ||
                      (call->builtin->rule != RULE_COMPLEX && surely_nonnegative(lw, v));
    if (stays_real && call->builtin->op != OP_LOG1P)
        confirm_sign(lw, v, scalar_value(lw, expr_number(lw->ir, 0.5)));
    return stays_real ? v : as_complex(lw, above_the_cut(lw, v));
}

static Value partial(Lowering *lw, Call *call)
{
    return map_unary(lw, call->builtin->op, widened_operand(lw, call));
}

static Value lower_angle(Lowering *lw, Call *call)
{
    return map_unary(lw, OP_ANGLE, above_the_cut(lw, call->args.items[0]));
}

/* For a real operand above 1, Octave takes the lower side of the cut. */
static Value inverse_sine(Lowering *lw, Call *call)
{
    Value v = call->args.items[0], result = partial(lw, call);
    Value on_axis = where_real(lw, v);
    Value beyond = map_binary(lw, OP_LT, int_value(lw, 1), map_unary(lw, OP_REAL, v));
    return map_select(lw, map_binary(lw, OP_AND, on_axis, beyond), map_unary(lw, OP_CONJ, result),
                      result);
}

static Value lower_log2(Lowering *lw, Call *call)
{
    if (call->wanted < 2)
        return log2_of(lw, widened_operand(lw, call));
    const Values parts = call_private_for(lw, "binary_parts", call->args.items, 1, 2);
    PUSH(lw->arena, call->further, parts.items[1]);
    return parts.items[0];
}

static Value of_reals(Lowering *lw, Call *call)
{
    for (int k = 0; k < call->args.count; k++)
        call->args.items[k] = narrowed(lw, call->args.items[k],
                                       arena_printf(lw->arena, "an argument of %s", call->name));
    if (call->args.count == 1)
        return plain(lw, call);
    Value a = as_number(lw, call->args.items[0]), b = as_number(lw, call->args.items[1]);
    return map_binary(lw, call->builtin->op, a, b);
}

static Value lower_expm1(Lowering *lw, Call *call)
{
    return type_of(call->args.items[0]) == TYPE_COMPLEX
               ? call_private(lw, "complex_expm1", call->args.items, 1)
               : plain(lw, call);
}

static Value lower_log1p(Lowering *lw, Call *call)
{
    if (type_of(call->args.items[0]) == TYPE_COMPLEX)
        return call_private(lw, "complex_log1p", call->args.items, 1);
    const Value inside = of_reals(lw, call), v = call->args.items[0];
    if (type_of(widened_operand(lw, call)) != TYPE_COMPLEX)
        return inside;
    Value sum = as_complex(lw, map_binary(lw, OP_ADD, v, int_value(lw, 1)));
    return map_select(lw, map_binary(lw, OP_LT, v, int_value(lw, -1)), map_unary(lw, OP_LOG, sum),
                      inside);
}

static Value lower_hypot(Lowering *lw, Call *call)
{
    for (int k = 0; k < call->args.count; k++)
        if (type_of(call->args.items[k]) == TYPE_COMPLEX)
            call->args.items[k] = map_unary(lw, OP_ABS, call->args.items[k]);
    return of_reals(lw, call);
}

static Value lower_complex(Lowering *lw, Call *call)
{
    return call->args.count == 1 ? as_complex(lw, call->args.items[0]) : of_reals(lw, call);
}

static Value lower_double(Lowering *lw, Call *call)
{
    return as_number(lw, call->args.items[0]);
}

static Value lower_pow2(Lowering *lw, Call *call)
{
    const Value power = power_of_two(lw, call->args.items[call->args.count - 1]);
    return call->args.count == 1 ? power : map_binary(lw, OP_MUL, call->args.items[0], power);
}

/* The least e with 2^e >= p, for p >= 0. */
static const Poly *ceiling_log2(const Poly *p)
{
    const Poly *exponent = poly_exponent_of_2(p);
    return exponent ? exponent : poly_log2(poly_plus(poly_times(p, 2), -1));
}

static Value lower_nextpow2(Lowering *lw, Call *call)
{
    Value v = map_unary(lw, OP_ABS, call->args.items[0]);
    const Poly *whole = v.scalar ? expr_as_whole(v.scalar) : NULL;
    if (whole && whole->count == 1)
        suspect_power(lw, whole);
    const Poly *signed_whole = v.scalar ? expr_as_whole(call->args.items[0].scalar) : NULL;
    if (!whole && signed_whole && poly_time(signed_whole) == TIME_CREATE) {
        /* Under a name, so that the power has one form whatever is known of the sign. */
        const Poly *magnitude = poly_max(signed_whole, poly_neg(signed_whole));
        whole = expr_as_whole(emit_let(lw, "magnitude", TYPE_INT, expr_whole(magnitude)));
    }
    if (whole) {
        const Value exponent = whole_value(lw, ceiling_log2(whole));
        /* So that padding up to the power gives just that length. */
        const Expr *is_enough = expr_le(whole, poly_pow2(expr_as_whole(exponent.scalar)));
        if (!holds(lw, is_enough))
            lw->scope.facts = facts_assume(lw->scope.facts, is_enough);
        if (signed_whole && signed_whole != whole)
            lw->scope.facts = facts_assume(
                lw->scope.facts, expr_le(signed_whole, poly_pow2(expr_as_whole(exponent.scalar))));
        return exponent;
    }
    Value zero = int_value(lw, 0);
    return map_select(lw, map_binary(lw, OP_EQ, v, zero), zero,
                      map_unary(lw, OP_CEIL, map_unary(lw, OP_LOG2, v)));
}

static Value lower_xor(Lowering *lw, Call *call)
{
    Value a = as_logical(lw, call->args.items[0]), b = as_logical(lw, call->args.items[1]);
    return map_select(lw, a, map_unary(lw, OP_NOT, b), b);
}

const Builtin elementary_builtins[] = {
    {"pi", 0, MAX_DIMS, lower_pi, RULE_MAGNITUDE, 0},
    {"e", 0, MAX_DIMS, lower_e, RULE_MAGNITUDE, 0},
    {"eps", 0, MAX_DIMS, lower_eps, RULE_MAGNITUDE, 0},
    {"realmax", 0, MAX_DIMS, lower_realmax, RULE_MAGNITUDE, 0},
    {"realmin", 0, MAX_DIMS, lower_realmin, RULE_MAGNITUDE, 0},
    {"flintmax", 0, 1, lower_flintmax, RULE_MAGNITUDE, 0},
    {"Inf", 0, MAX_DIMS, lower_inf, RULE_MAGNITUDE, 0},
    {"inf", 0, MAX_DIMS, lower_inf, RULE_MAGNITUDE, 0},
    {"NaN", 0, MAX_DIMS, lower_nan, RULE_MAGNITUDE, 0},
    {"nan", 0, MAX_DIMS, lower_nan, RULE_MAGNITUDE, 0},
    {"i", 0, MAX_DIMS, lower_unit, RULE_COMPLEX, 0},
    {"j", 0, MAX_DIMS, lower_unit, RULE_COMPLEX, 0},
    {"I", 0, MAX_DIMS, lower_unit, RULE_COMPLEX, 0},
    {"J", 0, MAX_DIMS, lower_unit, RULE_COMPLEX, 0},
    {"true", 0, MAX_DIMS, lower_true, RULE_LOGICAL, 0},
    {"false", 0, MAX_DIMS, lower_false, RULE_LOGICAL, 0},
    {"ones", 0, MAX_DIMS, lower_ones, RULE_COUNT, 0},
    {"double", 1, 1, lower_double, RULE_ARITHMETIC, 0},
    {"complex", 1, 2, lower_complex, RULE_COMPLEX, OP_COMPLEX},
    {"conj", 1, 1, plain, RULE_ARITHMETIC, OP_CONJ},
    {"real", 1, 1, plain, RULE_REAL, OP_REAL},
    {"imag", 1, 1, plain, RULE_REAL, OP_IMAG},
    {"abs", 1, 1, plain, RULE_MAGNITUDE, OP_ABS},
    {"angle", 1, 1, lower_angle, RULE_REAL, 0},
    {"arg", 1, 1, lower_angle, RULE_REAL, 0},
    {"sign", 1, 1, plain, RULE_ROUNDING, OP_SIGN},
    {"floor", 1, 1, plain, RULE_ROUNDING, OP_FLOOR},
    {"ceil", 1, 1, plain, RULE_ROUNDING, OP_CEIL},
    {"round", 1, 1, plain, RULE_ROUNDING, OP_ROUND},
    {"fix", 1, 1, plain, RULE_ROUNDING, OP_FIX},
    {"exp", 1, 1, plain, RULE_EXPONENTIAL, OP_EXP},
    {"pow2", 1, 2, lower_pow2, RULE_EXPONENTIAL, 0},
    {"sqrt", 1, 1, partial, RULE_ROOT, OP_SQRT},
    {"__sqrt__", 1, 1, plain, RULE_MAGNITUDE, OP_SQRT},
    {"log", 1, 1, partial, RULE_LOGARITHM, OP_LOG},
    {"log10", 1, 1, partial, RULE_LOGARITHM, OP_LOG10},
    {"log2", 1, 1, lower_log2, RULE_LOGARITHM, OP_LOG2},
    {"log1p", 1, 1, lower_log1p, RULE_LOGARITHM, OP_LOG1P},
    {"expm1", 1, 1, lower_expm1, RULE_ANALYTIC, OP_EXPM1},
    {"nextpow2", 1, 1, lower_nextpow2, RULE_WHOLE, 0},
    {"sin", 1, 1, plain, RULE_ANALYTIC, OP_SIN},
    {"cos", 1, 1, plain, RULE_ANALYTIC, OP_COS},
    {"tan", 1, 1, plain, RULE_ANALYTIC, OP_TAN},
    {"sinh", 1, 1, plain, RULE_ANALYTIC, OP_SINH},
    {"cosh", 1, 1, plain, RULE_EXPONENTIAL, OP_COSH},
    {"tanh", 1, 1, plain, RULE_ANALYTIC, OP_TANH},
    {"atan", 1, 1, plain, RULE_ANALYTIC, OP_ATAN},
    {"asinh", 1, 1, plain, RULE_ANALYTIC, OP_ASINH},
    {"asin", 1, 1, inverse_sine, RULE_COMPLEX, OP_ASIN},
    {"acos", 1, 1, inverse_sine, RULE_COMPLEX, OP_ACOS},
    {"acosh", 1, 1, partial, RULE_COMPLEX, OP_ACOSH},
    {"atanh", 1, 1, partial, RULE_COMPLEX, OP_ATANH},
    {"atan2", 2, 2, of_reals, RULE_REAL, OP_ATAN2},
    {"hypot", 2, 2, lower_hypot, RULE_MAGNITUDE, OP_HYPOT},
    {"mod", 2, 2, of_reals, RULE_REMAINDER, OP_MOD},
    {"rem", 2, 2, of_reals, RULE_REMAINDER, OP_REM},
    {"xor", 2, 2, lower_xor, RULE_LOGICAL, 0},
    {0},
};
