/* Operators, folded as they are built. Each fold_ function returns null if it has nothing to do. */
#include <math.h>

#include "ir/expr.h"
#include "ir/expr_node.h"

/* Beyond these, arithmetic is left to floating point: coefficients would overflow, and a polynomial
 * of high degree loses accuracy when it is multiplied out. */
static const double MAX_HEIGHT = 0x1p58;
enum { MAX_DEGREE = 3, MAX_EXACT_TERMS = 24 };

static bool is_exact(const Expr *e)
{
    return e->kind == EX_EXACT;
}

static bool is_rational(const Expr *e)
{
    return is_exact(e) && !e->exact.pi && !e->exact.imaginary;
}

static bool is_rational_constant(const Expr *e)
{
    return is_rational(e) && poly_is_constant(e->exact.poly);
}

static bool is_value(const Expr *e, int64_t value)
{
    return is_rational(e) && poly_is(e->exact.poly, value);
}

static bool is_any_zero(const Expr *e)
{
    return e->kind == EX_ZERO || is_value(e, 0);
}

/* A constant times powers of primes: it is never zero. */
static bool is_power_term(const Poly *p)
{
    if (p->count != 1)
        return false;
    const Monomial *monomial = p->terms[0].monomial;
    return monomial->count == 0 || monomial->factors[0].atom->kind == ATOM_PRIME;
}

static int64_t degree(const Poly *p)
{
    int64_t highest = 0;
    for (const Term *term = p->terms; term < p->terms + p->count; term++) {
        int64_t sum = 0;
        for (int k = 0; k < term->monomial->count; k++) {
            Factor factor = term->monomial->factors[k];
            if (factor.atom->kind != ATOM_PRIME && poly_is_constant(factor.exponent))
                sum += ratio_floor(poly_constant_term(factor.exponent));
        }
        highest = sum > highest ? sum : highest;
    }
    return highest;
}

static bool can_multiply(const Poly *a, const Poly *b)
{
    return poly_height(a) * poly_height(b) < MAX_HEIGHT && degree(a) + degree(b) <= MAX_DEGREE &&
           a->count * b->count <= MAX_EXACT_TERMS;
}

static bool has_whole_coefficients(const Poly *p)
{
    for (int k = 0; k < p->count; k++)
        if (p->terms[k].coefficient.den != 1)
            return false;
    return true;
}

static bool can_add(const Poly *a, const Poly *b)
{
    if (a->count + b->count > 2 * MAX_EXACT_TERMS)
        return false;
    if (has_whole_coefficients(a) && has_whole_coefficients(b))
        return poly_height(a) + poly_height(b) < MAX_HEIGHT;
    return poly_height(a) * poly_height(b) < MAX_HEIGHT;
}

static const Expr *exact_like(const Expr *e, const Poly *poly)
{
    return e->type == TYPE_INT ? expr_whole(poly)
                               : expr_exact(poly, e->exact.pi, e->exact.imaginary);
}

/* The turns of a root of unity in any of its spellings, or null. */
static const Poly *as_turns(const Expr *e)
{
    if (e->kind == EX_ROOT)
        return e->turns;
    if (is_exact(e) && !e->exact.pi && (poly_is(e->exact.poly, 1) || poly_is(e->exact.poly, -1)))
        return poly_ratio(e->ir, ratio_of(2 * poly_is(e->exact.poly, -1) + e->exact.imaginary, 4));
    if (!expr_is_op(e, OP_NEG) && !expr_is_op(e, OP_TIMES_I))
        return NULL;
    const Poly *inner = as_turns(e->op.args[0]);
    Ratio turn = ratio_of(1, e->op.op == OP_NEG ? 2 : 4);
    return inner ? poly_add(inner, poly_ratio(e->ir, turn)) : NULL;
}

static const Expr *negate(const Expr *e)
{
    return expr_unary(OP_NEG, e);
}

static const Expr *fold_neg(const Expr *a)
{
    if (is_exact(a))
        return exact_like(a, poly_neg(a->exact.poly));
    if (a->kind == EX_NUMBER)
        return expr_number(a->ir, -a->number);
    if (a->kind == EX_ZERO)
        return a;
    return expr_is_op(a, OP_NEG) ? a->op.args[0] : NULL;
}

static const Expr *fold_times_i(const Expr *a)
{
    if (is_exact(a)) {
        const Poly *poly = a->exact.imaginary ? poly_neg(a->exact.poly) : a->exact.poly;
        return expr_exact(poly, a->exact.pi, !a->exact.imaginary);
    }
    if (a->kind == EX_ZERO)
        return a;
    if (expr_is_op(a, OP_NEG))
        return negate(expr_unary(OP_TIMES_I, a->op.args[0]));
    return expr_is_op(a, OP_TIMES_I) ? negate(a->op.args[0]) : NULL;
}

static const Expr *fold_conj(const Expr *a)
{
    if (a->type != TYPE_COMPLEX)
        return a;
    if (is_exact(a))
        return negate(a);
    const Poly *turns = as_turns(a);
    if (turns)
        return expr_root(poly_neg(turns));
    return expr_is_op(a, OP_CONJ) ? a->op.args[0] : NULL;
}

static const Expr *fold_part(Op op, const Expr *a)
{
    if (a->type != TYPE_COMPLEX)
        return op == OP_REAL || a->kind == EX_ZERO ? a : expr_int(a->ir, 0);
    if (is_exact(a))
        return op == OP_REAL ? expr_int(a->ir, 0) : expr_exact(a->exact.poly, a->exact.pi, false);
    if (expr_is_op(a, OP_NEG))
        return negate(expr_unary(op, a->op.args[0]));
    if (expr_is_op(a, OP_COMPLEX))
        return a->op.args[op == OP_IMAG];
    if (!expr_is_op(a, OP_TIMES_I))
        return NULL;
    return op == OP_IMAG ? expr_unary(OP_REAL, a->op.args[0])
                         : negate(expr_unary(OP_IMAG, a->op.args[0]));
}

/* z, if a is real(z) and b is i imag(z): this is how a cosine and a sine become one root. */
static const Expr *rejoined_parts(const Expr *a, const Expr *b)
{
    if (!expr_is_op(a, OP_REAL) || !expr_is_op(b, OP_TIMES_I))
        return NULL;
    const Expr *whole = a->op.args[0];
    return b->op.args[0] == expr_unary(OP_IMAG, whole) ? whole : NULL;
}

static const Expr *fold_sum(Op op, const Expr *a, const Expr *b)
{
    const bool minus = op == OP_SUB;
    if (is_any_zero(b))
        return a;
    if (is_any_zero(a))
        return minus ? negate(b) : b;
    if (is_exact(a) && is_exact(b) && a->exact.pi == b->exact.pi &&
        a->exact.imaginary == b->exact.imaginary && can_add(a->exact.poly, b->exact.poly)) {
        const Poly *sum = (minus ? poly_sub : poly_add)(a->exact.poly, b->exact.poly);
        return exact_like(a->type > b->type ? a : b, sum);
    }
    if (expr_is_op(b, OP_NEG))
        return expr_binary(minus ? OP_ADD : OP_SUB, a, b->op.args[0]);
    if (expr_is_op(a, OP_NEG) && !minus)
        return expr_binary(OP_SUB, b, a->op.args[0]);
    const Expr *whole = rejoined_parts(a, b);
    return whole && minus ? expr_unary(OP_CONJ, whole) : whole;
}

static const Expr *exact_product(const Expr *a, const Expr *b)
{
    if ((a->exact.pi && b->exact.pi) || !can_multiply(a->exact.poly, b->exact.poly))
        return NULL;
    const Poly *product = poly_mul(a->exact.poly, b->exact.poly);
    if (a->type == TYPE_INT && b->type == TYPE_INT)
        return expr_whole(product);
    const Expr *result = expr_exact(product, a->exact.pi || b->exact.pi, a->exact.imaginary);
    return b->exact.imaginary ? expr_unary(OP_TIMES_I, result) : result;
}

/* Moves a sign or a quarter turn from a factor out of the product. */
static const Expr *product_without_turn(const Expr *const factors[2], int which)
{
    const Expr *factor = factors[which];
    const Expr *bare[2] = {factors[0], factors[1]};
    Op turn = OP_NEG;
    if (is_value(factor, 1))
        return factors[1 - which];
    if (expr_is_op(factor, OP_NEG) || expr_is_op(factor, OP_TIMES_I)) {
        turn = factor->op.op;
        bare[which] = factor->op.args[0];
    } else if (is_exact(factor) && factor->exact.imaginary && as_turns(factor)) {
        turn = OP_TIMES_I;
        bare[which] = expr_unary(OP_IMAG, factor);
    } else if (is_exact(factor) && poly_is_constant(factor->exact.poly) &&
               poly_constant_term(factor->exact.poly).num < 0) {
        bare[which] = negate(factor);
    } else {
        return NULL;
    }
    return expr_unary(turn, expr_op(OP_MUL, bare));
}

static const Expr *fold_mul(const Expr *a, const Expr *b)
{
    if (is_exact(a) && is_exact(b))
        return exact_product(a, b);
    if (a->kind == EX_ROOT && b->kind == EX_ROOT && can_add(a->turns, b->turns))
        return expr_root(poly_add(a->turns, b->turns));
    const Expr *const factors[2] = {a, b};
    const Expr *folded = product_without_turn(factors, 0);
    return folded ? folded : product_without_turn(factors, 1);
}

const Expr *expr_exact_quotient(const Expr *a, const Expr *b)
{
    if (b->exact.pi && !a->exact.pi)
        return NULL;
    const Poly *inverse = poly_over(poly_int(a->ir, b->exact.imaginary ? -1 : 1), b->exact.poly);
    return exact_product(expr_exact(a->exact.poly, a->exact.pi && !b->exact.pi, a->exact.imaginary),
                         expr_exact(inverse, false, b->exact.imaginary));
}

static const Expr *fold_div(const Expr *a, const Expr *b)
{
    if (is_value(b, 1))
        return a;
    if (is_exact(a) && is_exact(b))
        return is_power_term(b->exact.poly) ? expr_exact_quotient(a, b) : NULL;
    if (is_rational(b) && poly_exponent_of_2(b->exact.poly))
        return expr_binary(OP_MUL, a, expr_binary(OP_DIV, expr_int(a->ir, 1), b));
    if (as_turns(b))
        return expr_binary(OP_MUL, a, expr_unary(OP_CONJ, b));
    return expr_is_op(a, OP_NEG) ? negate(expr_binary(OP_DIV, a->op.args[0], b)) : NULL;
}

static const Expr *fold_exact_power(const Expr *base, const Poly *exponent)
{
    const Poly *poly = base->exact.poly;
    double constant = fabs((double)ratio_floor(poly_constant_term(exponent)));
    if (!is_power_term(poly) || pow(poly_height(poly), fmax(constant, 1)) >= MAX_HEIGHT ||
        degree(exponent) > 1)
        return NULL;
    const Poly *power = poly_power(poly, exponent);
    return power ? expr_exact(power, false, false) : NULL;
}

static const Expr *fold_pow(const Expr *a, const Expr *b)
{
    const Poly *exponent = expr_as_whole(b);
    if (!exponent)
        return NULL;
    if (poly_is(exponent, 0))
        return expr_int(a->ir, 1);
    const Poly *turns = as_turns(a);
    if (turns && can_multiply(turns, exponent)) {
        const Expr *root = expr_root(poly_mul(turns, exponent));
        return a->type == TYPE_COMPLEX ? root : expr_unary(OP_REAL, root);
    }
    const Expr *power = is_rational(a) ? fold_exact_power(a, exponent) : NULL;
    if (power)
        return power;
    if (poly_is(exponent, 1))
        return a;
    if (poly_is(exponent, 2) || (poly_is(exponent, 3) && is_exact(a)))
        return expr_binary(OP_MUL, a, expr_binary(OP_POW, a, expr_whole(poly_plus(exponent, -1))));
    return NULL;
}

static const Expr *fold_circular(Op op, const Expr *a)
{
    if (!is_exact(a) || (!is_value(a, 0) && (!a->exact.pi || a->exact.imaginary != (op == OP_EXP))))
        return NULL;
    const Expr *root = expr_root(poly_scale(a->exact.poly, ratio_of(1, 2)));
    return op == OP_EXP ? root : expr_unary(op == OP_COS ? OP_REAL : OP_IMAG, root);
}

static const Expr *fold_sqrt(const Expr *a)
{
    int64_t square = 0;
    if (expr_is_op(a, OP_COMPLEX) && is_value(a->op.args[1], 0) && is_rational(a->op.args[0])) {
        const Expr *root = fold_sqrt(negate(a->op.args[0]));
        return root ? expr_unary(OP_TIMES_I, root) : NULL;
    }
    if (!is_rational(a) || !poly_as_int(a->exact.poly, &square) || square < 0)
        return NULL;
    int64_t root = llround(sqrt((double)square));
    return root * root == square ? expr_int(a->ir, root) : NULL;
}

static const Expr *fold_rounding(Op op, const Expr *a)
{
    if (a->type <= TYPE_INT)
        return a;
    if (!is_rational_constant(a))
        return NULL;
    Ratio value = poly_constant_term(a->exact.poly);
    if (value.num < 0)
        return negate(expr_unary(op == OP_FLOOR  ? OP_CEIL
                                 : op == OP_CEIL ? OP_FLOOR
                                                 : op,
                                 negate(a)));
    int64_t below = ratio_floor(value);
    bool up = op == OP_CEIL || (op == OP_ROUND && value.num % value.den >= (value.den + 1) / 2);
    return expr_int(a->ir, below + up);
}

static const Expr *fold_comparison(Op op, const Expr *a, const Expr *b)
{
    if (!is_rational(a) || !is_rational(b) || !can_add(a->exact.poly, b->exact.poly))
        return NULL;
    const Poly *low = a->exact.poly, *high = b->exact.poly;
    const Poly *gap = poly_sub(high, low);
    if (poly_is_constant(gap)) {
        low = poly_int(a->ir, 0);
        high = poly_int(a->ir, poly_constant_term(gap).num);
    } else if (a->type != TYPE_INT || b->type != TYPE_INT) {
        return NULL;
    }
    return (op == OP_EQ ? expr_eq : op == OP_LT ? expr_lt : expr_le)(low, high);
}

static const Expr *fold_not(const Expr *a)
{
    if (a->kind == EX_TEST && !a->test.equality)
        return expr_lt(a->test.poly, poly_int(a->ir, 0));
    if (expr_is_op(a, OP_AND) || expr_is_op(a, OP_OR))
        return expr_binary(a->op.op == OP_AND ? OP_OR : OP_AND, expr_unary(OP_NOT, a->op.args[0]),
                           expr_unary(OP_NOT, a->op.args[1]));
    return expr_is_op(a, OP_NOT) ? a->op.args[0] : NULL;
}

static const Expr *fold_connective(Op op, const Expr *a, const Expr *b)
{
    const bool decisive = op == OP_OR;
    if (a == b || expr_is_bool(a, decisive) || expr_is_bool(b, !decisive))
        return a;
    return expr_is_bool(b, decisive) || expr_is_bool(a, !decisive) ? b : NULL;
}

static const Expr *fold_select(const Expr *condition, const Expr *a, const Expr *b)
{
    if (a == b || expr_is_bool(condition, true))
        return a;
    if (expr_is_bool(a, true) && expr_is_bool(b, false))
        return condition;
    if (expr_is_bool(a, false) && expr_is_bool(b, true))
        return expr_unary(OP_NOT, condition);
    return expr_is_bool(condition, false) ? b : NULL;
}

static const Expr *fold_unary(Op op, const Expr *a)
{
    if (op == OP_NEG)
        return fold_neg(a);
    if (op == OP_TIMES_I)
        return fold_times_i(a);
    if (op == OP_CONJ)
        return fold_conj(a);
    if (op == OP_REAL || op == OP_IMAG)
        return fold_part(op, a);
    if (op == OP_EXP || op == OP_COS || op == OP_SIN)
        return fold_circular(op, a);
    if (op == OP_FLOOR || op == OP_CEIL || op == OP_ROUND || op == OP_FIX)
        return fold_rounding(op, a);
    if (op == OP_SQRT)
        return fold_sqrt(a);
    if (op == OP_NOT)
        return fold_not(a);
    if (op == OP_TO_INT)
        return a->type == TYPE_INT ? a : NULL;
    if (op == OP_LOG2 && is_rational(a) && poly_exponent_of_2(a->exact.poly))
        return expr_whole(poly_exponent_of_2(a->exact.poly));
    return NULL;
}

static const Expr *fold_binary(Op op, const Expr *a, const Expr *b)
{
    if (op == OP_ADD || op == OP_SUB)
        return fold_sum(op, a, b);
    if (op == OP_MUL)
        return fold_mul(a, b);
    if (op == OP_DIV)
        return fold_div(a, b);
    if (op == OP_POW)
        return fold_pow(a, b);
    if (op == OP_EQ || op == OP_LT || op == OP_LE)
        return fold_comparison(op, a, b);
    if (op == OP_AND || op == OP_OR)
        return fold_connective(op, a, b);
    if ((op == OP_MIN || op == OP_MAX) && expr_as_whole(a) && expr_as_whole(b))
        return expr_whole((op == OP_MIN ? poly_min : poly_max)(a->exact.poly, b->exact.poly));
    return NULL;
}

const Expr *expr_op(Op op, const Expr *const *args)
{
    const int operands = op_info(op)->operands;
    const Expr *folded = operands == 1   ? fold_unary(op, args[0])
                         : operands == 2 ? fold_binary(op, args[0], args[1])
                                         : fold_select(args[0], args[1], args[2]);
    return folded ? folded : expr_op_node(op, args);
}

/* These do not agree with their real namesakes on all of the real line. */
static bool differs_on_reals(Op op)
{
    return op == OP_POW || op == OP_SQRT || op == OP_LOG || op == OP_LOG2 || op == OP_LOG10 ||
           op == OP_ASIN || op == OP_ACOS || op == OP_ACOSH || op == OP_ATANH || op == OP_MIN ||
           op == OP_MAX;
}

static const Expr *operand_as(Type type, Op op, const Expr *operand)
{
    if (type != TYPE_COMPLEX || operand->type == TYPE_COMPLEX || !differs_on_reals(op))
        return operand;
    return expr_binary(OP_COMPLEX, operand, expr_int(operand->ir, 0));
}

const Expr *expr_op_as(Type type, Op op, const Expr *const *args)
{
    const Expr *kept[3] = {args[0], args[0], args[0]};
    for (int k = 1; k < op_info(op)->operands; k++)
        kept[k] = args[k];
    bool whole_power = op == OP_POW && kept[1]->type <= TYPE_INT;
    if (kept[1]->type != TYPE_COMPLEX && !whole_power)
        kept[0] = operand_as(type, op, kept[0]);
    return expr_op(op, kept);
}

const Expr *expr_reduce_as(Type type, Op op, const Var *index, const Poly *count, const Expr *body)
{
    return expr_reduce(op, index, count, operand_as(type, op, body));
}

const Expr *expr_unary(Op op, const Expr *a)
{
    return expr_op(op, (const Expr *const[3]){a});
}

const Expr *expr_binary(Op op, const Expr *a, const Expr *b)
{
    return expr_op(op, (const Expr *const[3]){a, b});
}

const Expr *expr_select(const Expr *condition, const Expr *a, const Expr *b)
{
    return expr_op(OP_SELECT, (const Expr *const[3]){condition, a, b});
}
