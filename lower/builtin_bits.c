/* Operations on binary digits, through division and remainder. */
#include <float.h>

#include "ir/simplify.h"
#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/builtin.h"
#include "lower/call.h"
#include "lower/check.h"
#include "lower/power.h"
#include "lower/value.h"
#include "lower/whole.h"

static Value whole_operand(Lowering *lw, const Call *call, Value v)
{
    const char *what = arena_printf(lw->arena, "an operand of %s", call->name);
    if (v.scalar)
        return whole_value(lw, whole_of(lw, v, what));
    v = as_number(lw, narrowed(lw, v, what));
    demand_everywhere(lw, where_whole(lw, v),
                      arena_printf(lw->arena, "%s must be a whole number", what));
    return v;
}

static Value natural_operand(Lowering *lw, const Call *call, int which)
{
    Value v = whole_operand(lw, call, call->args.items[which]);
    demand_everywhere(lw, map_binary(lw, OP_LE, int_value(lw, 0), v),
                      arena_printf(lw->arena, "an operand of %s must be at least 0", call->name));
    return v;
}

static Value lower_bitshift(Lowering *lw, Call *call)
{
    Value v = natural_operand(lw, call, 0), shift = whole_operand(lw, call, call->args.items[1]);
    if (!v.scalar || !shift.scalar || poly_time(expr_as_whole(v.scalar)) == TIME_RUN)
        return call_private(lw, "shifted_bits", (const Value[]){v, shift}, 2);
    Value shifted = map_unary(lw, OP_FLOOR, map_binary(lw, OP_MUL, v, power_of_two(lw, shift)));
    Value limit = whole_value(lw, poly_pow2(poly_int(lw->ir, DBL_MANT_DIG - 1)));
    demand_everywhere(lw, map_binary(lw, OP_LE, shifted, limit),
                      "the result of bitshift must be at most 2^52");
    return shifted;
}

static bool is_power_of_two(Value v, int64_t offset)
{
    const Poly *p = v.scalar ? expr_as_whole(v.scalar) : NULL;
    return p && poly_exponent_of_2(poly_plus(p, offset));
}

/* bitand(n, n-1) */
static Value without_low_bit(Lowering *lw, const Poly *n)
{
    if (poly_exponent_of_2(n))
        return int_value(lw, 0);
    suspect_power(lw, n);
    const Poly *digits = poly_plus(poly_log2(n), 1), *zero = poly_int(lw->ir, 0);
    const Var *k = fresh_index(lw, "digit", digits);
    const Poly *power = poly_pow2(poly_var(k));
    const Expr *rest = expr_select(expr_eq(poly_mod(n, power), zero),
                                   expr_whole(poly_sub(n, power)), expr_whole(n));
    rest = expr_binary(OP_MAX, expr_reduce(OP_MIN, k, digits, rest), expr_whole(zero));
    rest = emit_let(lw, "rest", TYPE_REAL, rest);
    if (size_with_value(lw, n))
        size_with_value(lw, n)->without_low_bit = rest;
    return scalar_value(lw, rest);
}

/* The bits that both operands have. */
static Value common_bits(Lowering *lw, const Call *call, const Value *operands)
{
    for (int side = 0; side < 2; side++) {
        Value v = operands[side], mask = operands[1 - side];
        if (is_power_of_two(mask, 0)) {
            Value above = map_unary(lw, OP_FLOOR, map_binary(lw, OP_DIV, v, mask));
            return map_binary(lw, OP_MUL, map_binary(lw, OP_MOD, above, int_value(lw, 2)), mask);
        }
        if (is_power_of_two(mask, 1))
            return map_binary(lw, OP_MOD, v, map_binary(lw, OP_ADD, mask, int_value(lw, 1)));
    }
    const Value limit = scalar_value(lw, expr_number(lw->ir, 2 / DBL_EPSILON));
    for (int side = 0; side < 2; side++)
        if (!operands[side].scalar)
            demand_everywhere(
                lw, map_binary(lw, OP_LE, operands[side], limit),
                arena_printf(lw->arena, "an operand of %s must be at most 2^53", call->name));
    return map_binary(lw, OP_BITAND, operands[0], operands[1]);
}

static Value in_operands_class(Lowering *lw, const Call *call, Value v)
{
    const Type type = wider(type_of(call->args.items[0]), type_of(call->args.items[1]));
    return type == TYPE_BOOL ? as_logical(lw, v) : v;
}

static Value lower_bitand(Lowering *lw, Call *call)
{
    const Expr *a = call->args.items[0].scalar, *b = call->args.items[1].scalar;
    for (int side = 0; side < 2 && a && b && expr_as_whole(a) && expr_as_whole(b); side++)
        if (poly_plus(expr_as_whole(side ? b : a), -1) == expr_as_whole(side ? a : b))
            return without_low_bit(lw, expr_as_whole(natural_operand(lw, call, side).scalar));
    Value operands[2] = {natural_operand(lw, call, 0)};
    operands[1] = natural_operand(lw, call, 1);
    return in_operands_class(lw, call, common_bits(lw, call, operands));
}

/* The sum of the operands, less so many times the bits that they share. No step of it exceeds the
 * result, so that none is rounded. */
static Value sum_less_common(Lowering *lw, const Call *call, int times)
{
    Value operands[2] = {natural_operand(lw, call, 0)};
    operands[1] = natural_operand(lw, call, 1);
    const Value common = common_bits(lw, call, operands);
    const Value second = times == 2 ? map_binary(lw, OP_SUB, operands[1], common) : operands[1];
    return in_operands_class(
        lw, call, map_binary(lw, OP_ADD, map_binary(lw, OP_SUB, operands[0], common), second));
}

static Value lower_bitor(Lowering *lw, Call *call)
{
    return sum_less_common(lw, call, 1);
}

static Value lower_bitxor(Lowering *lw, Call *call)
{
    return sum_less_common(lw, call, 2);
}

/* The second result is the 1-origin index of each element, as a column for a column. */
static Value in_reversed_order(Lowering *lw, Call *call, const Poly *radix)
{
    Value v = call->args.items[0];
    Vector dims = dims_of(lw, v);
    demand(lw, dims.rank > 2 ? expr_bool(lw->ir, false) : has_a_side_of_one(&dims),
           "%s needs a vector, but gets %s", call->name, dims_text(lw, &dims));
    const Poly *length = numel_of(lw, v), *digits = poly_exponent_in(length, radix);
    const bool binary = poly_is(radix, 2);
    notice_power_of(lw, length, radix);
    if (binary)
        suspect_power(lw, length);
    if (!digits) {
        digits = simplify_poly(lw->scope.facts, poly_log(length, radix));
        demand(lw, expr_eq(length, poly_raise(radix, digits)),
               "the length %s must be a power of %s for %s", extent_text(lw, length),
               binary ? "two" : extent_text(lw, radix), call->name);
    }
    const Var *k = fresh_index(lw, "k", length);
    const Poly *position = poly_reverse_in(poly_var(k), digits, radix);
    const Tensor *indices = sequence(k, length, expr_whole(poly_plus(position, 1)));
    PUSH(lw->arena, call->further, tensor_value(lw, tensor_with_dims(indices, &dims)));
    const Tensor *positions = sequence(k, length, expr_whole(position));
    if (is_vector(&dims))
        return picked(lw, v, poly_is(dims.at[1], 1) ? 0 : 1, positions);
    const Vector column = column_dims(length);
    return reshaped(lw, picked(lw, reshaped(lw, v, &column), 0, positions), &dims);
}

static Value lower_bitrevorder(Lowering *lw, Call *call)
{
    return in_reversed_order(lw, call, poly_int(lw->ir, 2));
}

static Value lower_digitrevorder(Lowering *lw, Call *call)
{
    enum { MAX_RADIX = 36 };
    const Poly *radix = whole_of(lw, call->args.items[1], "the radix");
    demand(lw,
           expr_binary(OP_AND, expr_le(poly_int(lw->ir, 2), radix),
                       expr_le(radix, poly_int(lw->ir, MAX_RADIX))),
           "the radix of digitrevorder must be from 2 to %d", MAX_RADIX);
    return in_reversed_order(lw, call, radix);
}

const Builtin bit_builtins[] = {
    {"bitshift", 2, 2, lower_bitshift, RULE_COUNT, 0},
    {"bitand", 2, 2, lower_bitand, RULE_BITS, 0},
    {"bitor", 2, 2, lower_bitor, RULE_BITS, 0},
    {"bitxor", 2, 2, lower_bitxor, RULE_BITS, 0},
    {"bitrevorder", 1, 1, lower_bitrevorder, RULE_REORDERED, 0},
    {"digitrevorder", 2, 2, lower_digitrevorder, RULE_REORDERED, 0},
    {0},
};
