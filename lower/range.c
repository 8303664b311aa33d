#include "lower/range.h"

#include <float.h>

#include "ir/simplify.h"
#include "lower/arithmetic.h"
#include "lower/check.h"
#include "lower/fork.h"
#include "lower/power.h"
#include "lower/storage.h"
#include "lower/text.h"
#include "lower/value.h"
#include "lower/whole.h"

/* The floor of a rational value, or null. */
static const Poly *exact_floor(Lowering *lw, const Expr *e)
{
    Fraction fraction;
    if (!rational_of(e) || !as_fraction(lw, rational_of(e), &fraction))
        return NULL;
    if (poly_exponent_of_2(fraction.den) && !poly_is_constant(fraction.den))
        suspect_power(lw, fraction.num);
    notice_halving(lw, fraction.num, fraction.den);
    return simplify_poly(lw->scope.facts, poly_div(fraction.num, fraction.den));
}

static const Poly *range_count(Lowering *lw, Range range, const Expr *last)
{
    const Expr *zero = expr_int(lw->ir, 0), *still = expr_binary(OP_EQ, range.step, zero);
    if (holds(lw, still))
        return poly_int(lw->ir, 0);
    demand(lw, negation(still), "the step of a range must not be 0");
    const Poly *by = expr_as_whole(range.step);
    const Expr *steps = expr_binary(OP_DIV, expr_binary(OP_SUB, last, range.first), range.step);
    steps = simplify_expr(lw->scope.facts, steps);
    const Poly *floor = exact_floor(lw, steps);
    if (floor)
        return poly_plus(floor, 1);
    if (by && expr_as_whole(range.first) && expr_as_whole(last)) {
        const Poly *whole_steps =
            poly_div(poly_sub(expr_as_whole(last), expr_as_whole(range.first)), by);
        return expr_as_whole(
            emit_let(lw, "count", TYPE_INT, expr_whole(poly_plus(whole_steps, 1))));
    }
    /* As in Octave, a last element that overshoots by a rounding error counts. */
    const Expr *count = expr_binary(OP_ADD, steps, expr_int(lw->ir, 1));
    count = expr_binary(OP_MUL, count, expr_number(lw->ir, 1 + 3 * DBL_EPSILON));
    count = expr_select(expr_binary(OP_LT, steps, zero), zero, expr_unary(OP_FLOOR, count));
    return at_least_zero(lw, whole_of(lw, scalar_value(lw, count), "the length of a range"));
}

/* A range takes the real part of the first element of each operand, as in 1:size(x). */
static Value first_element(Lowering *lw, bool is_void, void *context)
{
    const Value *pair = context;
    if (is_void)
        return pair[1];
    const Expr *first = element_at(lw, as_number(lw, pair[0]), poly_int(lw->ir, 0));
    return scalar_value(lw, first->type == TYPE_COMPLEX ? expr_unary(OP_REAL, first) : first);
}

Range range_of(Lowering *lw, Value first, Value step, Value last)
{
    Range range = {.is_text = first.class == CLASS_TEXT || step.class == CLASS_TEXT ||
                              last.class == CLASS_TEXT};
    /* With an empty operand it is 1:1:0. */
    const Expr *is_void =
        one_of(one_of(extent_is(numel_of(lw, first), 0), extent_is(numel_of(lw, step), 0)),
               extent_is(numel_of(lw, last), 0));
    first = either(lw, is_void, first_element, (Value[]){first, int_value(lw, 1)});
    step = either(lw, is_void, first_element, (Value[]){step, int_value(lw, 1)});
    last = either(lw, is_void, first_element, (Value[]){last, int_value(lw, 0)});
    range.first = held(lw, "first", real_of(lw, first, "the start of a range"));
    range.step = held(lw, "step", real_of(lw, step, "the step of a range"));
    range.last = held(lw, "last", real_of(lw, last, "the end of a range"));
    range.count = range_count(lw, range, range.last);
    return range;
}

const Expr *range_element(Range range, const Var *index)
{
    return expr_binary(OP_ADD, range.first, expr_binary(OP_MUL, range.step, expr_var(index)));
}

void assume_within_range(Lowering *lw, Range range, const Var *index)
{
    const Poly *element =
        expr_as_whole(simplify_expr(lw->scope.facts, range_element(range, index)));
    const Poly *last = expr_as_whole(range.last), *step = expr_as_whole(range.step);
    if (element && last && step && !poly_is_constant(step) &&
        prove_nonnegative(lw->scope.facts, step) && !holds(lw, expr_le(element, last)))
        lw->scope.facts = facts_assume(lw->scope.facts, expr_le(element, last));
}

Value in_class_of_range(Lowering *lw, Range range, Value elements)
{
    return range.is_text ? as_text(lw, elements) : elements;
}

Value range_value(Lowering *lw, Range range)
{
    Vector dims = row_dims(at_least_zero(lw, range.count));
    const Var *index = fresh_index(lw, "k", range.count);
    const Tensor *elements = sequence(index, dims.at[1], range_element(range, index));
    return in_class_of_range(lw, range, tensor_value(lw, tensor_with_dims(elements, &dims)));
}
