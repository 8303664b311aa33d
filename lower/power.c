#include "lower/power.h"

#include "ir/print.h"
#include "ir/simplify.h"
#include "lower/exponent.h"
#include "lower/whole.h"

/* Also one that -D fixes, which is still a power of a radix that it leaves open. */
static Size *any_size_with_value(Lowering *lw, const Poly *p)
{
    for (int k = 0; k < lw->sizes.count; k++)
        if (lw->sizes.items[k].value == p)
            return &lw->sizes.items[k];
    return NULL;
}

Size *size_with_value(Lowering *lw, const Poly *p)
{
    return p && !poly_is_constant(p) ? any_size_with_value(lw, p) : NULL;
}

void suspect_power(Lowering *lw, const Poly *p)
{
    for (int t = 0; t < p->count; t++) {
        const Monomial *monomial = p->terms[t].monomial;
        for (int f = 0; f < monomial->count; f++) {
            const Atom *atom = monomial->factors[f].atom;
            Size *size = atom->kind == ATOM_VAR ? size_with_value(lw, poly_var(atom->var)) : NULL;
            if (size && size->power == POWER_UNLIKELY)
                size->power = POWER_SUSPECTED;
        }
    }
}

void notice_halving(Lowering *lw, const Poly *p, const Poly *divisor)
{
    int64_t bits;
    if (!poly_exponent_of_2(divisor) || !poly_as_int(poly_exponent_of_2(divisor), &bits))
        return;
    for (int t = 0; t < p->count && !lw->tuned; t++) {
        Size *size = size_with_value(lw, poly_term(lw->ir, (Term){{1, 1}, p->terms[t].monomial}));
        int64_t needed = bits - ratio_valuation(p->terms[t].coefficient, 2);
        if (size && size->least_bits < needed)
            size->least_bits = needed;
    }
}

static void notice_power(Lowering *lw, const Poly *p)
{
    Size *size = size_with_value(lw, p);
    if (size && size->power != POWER_REQUIRED && !lw->scope.outer && !lw->tuned) {
        size->power = POWER_REQUIRED;
        escape(lw, OUTCOME_RESTART);
    }
}

bool is_a_radix(const Lowering *lw, const Size *size)
{
    for (int k = 0; k < lw->sizes.count; k++)
        if (lw->sizes.items[k].radix == poly_var(size->var))
            return true;
    return false;
}

static bool may_be_radix(Lowering *lw, const Size *size, const Poly *base)
{
    int64_t number = 0;
    if (poly_as_int(base, &number))
        return number > 2 && (size->power != POWER_REQUIRED || poly_exponent_of_2(base));
    const Size *other = poly_as_var(base) ? size_with_value(lw, base) : NULL;
    return other && other != size && !other->radix && size->power != POWER_REQUIRED;
}

/* `digits` is the spec's own formula for the exponent, or null. */
static void notice_radix(Lowering *lw, const Poly *p, const Poly *base, const Expr *digits)
{
    Size *size = base && poly_as_var(base) ? any_size_with_value(lw, p) : size_with_value(lw, p);
    if (base && poly_is(base, 2))
        notice_power(lw, p);
    if (!size || !base || size->radix || is_a_radix(lw, size) || lw->scope.outer || lw->tuned ||
        !may_be_radix(lw, size, base))
        return;
    size->power = POWER_REQUIRED;
    size->radix = base;
    size->tested_digits = digits;
    escape(lw, OUTCOME_RESTART);
}

void notice_power_of(Lowering *lw, const Poly *p, const Poly *base)
{
    notice_radix(lw, p, base, NULL);
}

void bind_digits(Lowering *lw, Size *size)
{
    const Poly *whole = poly_var(size->var), *radix = size->radix;
    const char *message = arena_printf(lw->arena, "%s must be at least 2", poly_text(radix));
    if (!poly_is_constant(radix))
        emit(lw, stmt_check(lw->span, expr_le(poly_int(lw->ir, 2), radix), FAIL_SIZE, message));
    size->bits = size->bits ? size->bits : fresh_var(&lw->names, "t", TYPE_INT, TIME_CREATE);
    emit(lw, stmt_let(lw->span, size->bits, expr_whole(poly_log(whole, radix))));
    size->value = poly_raise(radix, poly_var(size->bits));
    message =
        arena_printf(lw->arena, "%s must be a power of %s", size->var->stem, poly_text(radix));
    emit(lw, stmt_check(lw->span, expr_eq(whole, size->value), FAIL_SIZE, message));
}

typedef struct {
    const Poly *number, *base;
} Logarithm;

/* log(number) / log(base) for whole operands, with any one of the logarithms. */
static bool is_logarithm(const Expr *e, Logarithm *log)
{
    if (!expr_is_op(e, OP_DIV))
        return false;
    const Expr *above = e->op.args[0], *below = e->op.args[1];
    if ((!expr_is_op(above, OP_LOG) && !expr_is_op(above, OP_LOG2) &&
         !expr_is_op(above, OP_LOG10)) ||
        !expr_is_op(below, above->op.op))
        return false;
    *log = (Logarithm){expr_as_whole(above->op.args[0]), expr_as_whole(below->op.args[0])};
    return log->number && log->base;
}

/* Null unless the logarithm is whole, but for its rounding errors. */
static const Poly *exact_logarithm(Lowering *lw, const Expr *e)
{
    Logarithm log;
    const Poly *digits = is_logarithm(e, &log) ? poly_exponent_in(log.number, log.base) : NULL;
    return digits && prove_le(lw->scope.facts, poly_int(lw->ir, 2), log.base) ? digits : NULL;
}

/* A constant that outweighs a logarithm's rounding errors, and does not carry. */
static bool is_margin(const Expr *e)
{
    const double least = 1e-12, most = 0.99;
    double value = e->kind == EX_NUMBER ? e->number : 0;
    if (rational_of(e) && poly_is_constant(rational_of(e)))
        value = (double)poly_constant_term(rational_of(e)).num /
                (double)poly_constant_term(rational_of(e)).den;
    return value >= least && value <= most;
}

/* The operand of a rounding that rounding errors cannot move to another whole number, or null. */
static const Expr *safely_rounded(const Expr *e)
{
    if (expr_is_op(e, OP_ROUND))
        return e->op.args[0];
    const bool down = expr_is_op(e, OP_FLOOR) || expr_is_op(e, OP_FIX);
    if (!down && !expr_is_op(e, OP_CEIL))
        return NULL;
    const Expr *sum = e->op.args[0];
    return expr_is_op(sum, down ? OP_ADD : OP_SUB) && is_margin(sum->op.args[1]) ? sum->op.args[0]
                                                                                 : NULL;
}

static const Expr *exact_power(Lowering *lw, const Expr *e)
{
    const Poly *base = rational_of(e->op.args[0]), *exponent = expr_as_whole(e->op.args[1]);
    const Size *size = base && exponent ? size_with_value(lw, base) : NULL;
    if (!size || !is_a_radix(lw, size) || !power_fits(lw, base, exponent))
        return e;
    return expr_exact(poly_raise(base, exponent), false, false);
}

/* From base^a == base^b, where only the second is known to fit, a == b; or null. */
static const Expr *equal_exponents(Lowering *lw, const Expr *power, const Expr *other)
{
    if (!expr_is_op(power, OP_POW) || !expr_as_whole(other))
        return NULL;
    const Poly *base = expr_as_whole(power->op.args[0]), *a = expr_as_whole(power->op.args[1]);
    const Poly *b = base && a ? poly_exponent_in(expr_as_whole(other), base) : NULL;
    return b && prove_le(lw->scope.facts, poly_int(lw->ir, 2), base) ? expr_eq(a, b) : NULL;
}

const Expr *in_whole_digits(Lowering *lw, const Expr *e)
{
    if (e->kind != EX_OP || e->time != TIME_CREATE)
        return e;
    if (expr_is_op(e, OP_POW))
        return exact_power(lw, e);
    for (int side = 0; side < 2 && expr_is_op(e, OP_EQ); side++)
        if (equal_exponents(lw, e->op.args[side], e->op.args[1 - side]))
            return equal_exponents(lw, e->op.args[side], e->op.args[1 - side]);
    const Poly *digits = safely_rounded(e) ? exact_logarithm(lw, safely_rounded(e)) : NULL;
    if (digits)
        return expr_whole(digits);
    /* log(243)/log(3) is just below 5. A spec that tests such a value fails there, as in Octave. */
    for (const Size *size = lw->sizes.items; size < END_OF(lw->sizes); size++)
        if (size->tested_digits && !lw->scope.outer &&
            simplify_expr(lw->scope.facts, size->tested_digits) == e) {
            const Expr *exact = expr_var(size->bits);
            emit(lw, stmt_check(lw->span, expr_binary(OP_EQ, e, exact), FAIL_SIZE,
                                arena_printf(lw->arena, "the logarithm of %s must come out whole",
                                             size->var->stem)));
            return exact;
        }
    return e;
}

static bool is_int(const Expr *e, int64_t value)
{
    return e == expr_int(e->ir, value);
}

static bool is_rounded(const Expr *e)
{
    return e->type == TYPE_INT || is_rounding(e);
}

/* A long formula has a name by now. */
static const Expr *spelt_out(const Lowering *lw, const Expr *e)
{
    for (int k = 0; e->kind == EX_VAR && k < lw->scope.block.count; k++) {
        const Stmt *stmt = lw->scope.block.items[k];
        if (stmt->kind == ST_LET && stmt->let.var == e->var)
            return stmt->let.value;
    }
    return e;
}

/* Notices the size that a == b shows to be a power. */
static void notice_equation(Lowering *lw, const Expr *a, const Expr *b)
{
    Logarithm log;
    const Expr *digits = expr_is_op(b, OP_POW) ? spelt_out(lw, b->op.args[1]) : NULL;
    if (digits && is_rounded(digits))
        notice_radix(lw, expr_as_whole(a), expr_as_whole(b->op.args[0]),
                     digits->kind == EX_OP ? digits : NULL);
    if ((expr_is_op(a, OP_MOD) || expr_is_op(a, OP_REM)) && is_int(a->op.args[1], 1) &&
        is_int(b, 0))
        notice_equation(lw, a->op.args[0], b);
    if (expr_is_op(a, OP_SUB) && is_int(b, 0))
        notice_equation(lw, a->op.args[0], a->op.args[1]);
    if (expr_is_op(a, OP_LOG2) && is_rounded(b))
        notice_power(lw, expr_as_whole(a->op.args[0]));
    if (is_logarithm(a, &log) && is_rounded(spelt_out(lw, b)))
        notice_radix(lw, log.number, log.base, a);
    for (int k = 0; k < lw->sizes.count; k++)
        if (lw->sizes.items[k].without_low_bit == a && is_int(b, 0))
            notice_power(lw, lw->sizes.items[k].value);
}

void notice_power_test(Lowering *lw, const Expr *condition)
{
    if (expr_is_op(condition, OP_EQ)) {
        notice_equation(lw, condition->op.args[0], condition->op.args[1]);
        notice_equation(lw, condition->op.args[1], condition->op.args[0]);
    }
    if (condition->kind != EX_TEST || !condition->test.equality)
        return;
    for (int k = 0; k < lw->sizes.count; k++) {
        const Poly *size = poly_var(lw->sizes.items[k].var), *zero = condition->test.poly;
        const Poly *const others[] = {poly_sub(size, zero), poly_add(size, zero)};
        for (int side = 0; side < COUNT_OF(others); side++)
            if (poly_exponent_of_2(others[side]) && !poly_is(others[side], 1))
                notice_power(lw, size);
            else
                notice_power_of(lw, size, poly_base_of(others[side]));
    }
}
