/* Simplification of expressions and statements. Polys are in ir/simplify_poly.c. */
#include "ir/simplify.h"

#include <math.h>
#include <stdlib.h>

#include "ir/expr_node.h"
#include "ir/facts_node.h"
#include "ir/walk.h"

static const Ref *simplify_ref(const Facts *facts, const Ref *ref);

static bool is_positive(const Facts *facts, const Poly *whole)
{
    return prove_lt(facts, poly_int(whole->ir, 0), whole);
}

/* A power that may not fit in 64 bits must stay a real. */
static bool has_modest_powers(const Facts *facts, const Poly *p)
{
    for (const Term *term = p->terms; term < p->terms + p->count; term++)
        for (int k = 0; k < term->monomial->count; k++) {
            const Factor factor = term->monomial->factors[k];
            const int64_t prime = factor.atom->prime;
            const double room =
                62.5 - log2(fabs((double)term->coefficient.num / (double)term->coefficient.den));
            if (prime && !prove_le(facts, factor.exponent,
                                   poly_int(p->ir, (int64_t)floor(room / log2((double)prime)))))
                return false;
        }
    return true;
}

/* A positive whole number that makes p whole, or null. */
static const Poly *common_denominator(const Facts *facts, const Poly *p)
{
    const Poly *denominator = poly_int(p->ir, 1);
    for (int t = 0; t < p->count; t++) {
        const Poly *scaled = poly_mul(poly_term(p->ir, p->terms[t]), denominator);
        if (prove_whole(facts, scaled))
            continue;
        const Term term = scaled->terms[0];
        denominator = poly_times(denominator, term.coefficient.den);
        for (int k = 0; k < term.monomial->count; k++) {
            const Factor factor = term.monomial->factors[k];
            for (int e = 0; e < factor.exponent->count; e++) {
                const Poly *part = poly_neg(poly_term(p->ir, factor.exponent->terms[e]));
                if (!prove_nonnegative(facts, factor.exponent) && prove_nonnegative(facts, part))
                    denominator = poly_mul(denominator, poly_factor((Factor){factor.atom, part}));
            }
        }
    }
    const double modest = 0x1p20;
    bool clears = poly_height(denominator) < modest && prove_whole(facts, poly_mul(p, denominator));
    clears = clears && has_modest_powers(facts, denominator) &&
             has_modest_powers(facts, poly_mul(p, denominator));
    return clears && is_positive(facts, denominator) ? denominator : NULL;
}

static const Poly *floor_of(const Facts *facts, const Poly *p)
{
    const Poly *denominator = common_denominator(facts, p);
    return denominator ? simplify_poly(facts, poly_div(poly_mul(p, denominator), denominator))
                       : NULL;
}

static const Poly *round_exact(const Facts *facts, Op op, const Poly *p)
{
    const bool up = op == OP_CEIL || (op != OP_FLOOR && !prove_nonnegative(facts, p));
    if (up && op != OP_CEIL && !prove_nonnegative(facts, poly_neg(p)))
        return NULL;
    p = up ? poly_neg(p) : p;
    const Poly *half = poly_ratio(p->ir, ratio_of(1, 2));
    const Poly *below = floor_of(facts, op == OP_ROUND ? poly_add(p, half) : p);
    return below && up ? poly_neg(below) : below;
}

/* Digits below a stride cannot change the sign: g 2^q + row < 2^q is g < 1. */
static const Expr *without_lower_digits(const Facts *facts, const Expr *test)
{
    const Poly *p = test->test.poly;
    for (int k = 0; !test->test.equality && !poly_has_compound(p) && k < p->count; k++) {
        const Monomial *monomial = p->terms[k].monomial;
        if (monomial->count != 2 || monomial->factors[1].atom->kind != ATOM_PRIME)
            continue;
        const Ratio scale = p->terms[k].coefficient;
        const Poly *stride =
            poly_scale(poly_factor(monomial->factors[1]), ratio_of(llabs(scale.num), scale.den));
        const Poly *upper =
            prove_whole(facts, stride) ? simplify_poly(facts, poly_div(p, stride)) : p;
        if (poly_is_linear(upper) && !poly_has_compound(upper))
            return expr_test(upper, false);
    }
    return test;
}

/* A power is never zero: g 2^q == 0 is g == 0. */
static const Expr *without_powers(const Expr *test)
{
    const Poly *p = test->test.poly;
    if (!test->test.equality || p->count != 1)
        return test;
    const Monomial *monomial = p->terms[0].monomial;
    const Poly *rest = poly_int(p->ir, 1);
    for (int k = 0; k < monomial->count; k++) {
        const Factor factor = monomial->factors[k];
        if (factor.atom->kind != ATOM_PRIME && !poly_is(factor.exponent, 1))
            return test;
        if (factor.atom->kind != ATOM_PRIME)
            rest = poly_mul(rest, poly_factor(factor));
    }
    return expr_test(rest, true);
}

static const Expr *simplify_test(const Facts *facts, const Expr *test)
{
    test = without_powers(without_lower_digits(facts, test));
    if (prove(facts, test))
        return expr_bool(test->ir, true);
    return prove(facts, expr_unary(OP_NOT, test)) ? expr_bool(test->ir, false) : test;
}

static const Expr *compare_exact(const Facts *facts, Op op, const Poly *a, const Poly *b)
{
    const Poly *denominator = common_denominator(facts, poly_sub(b, a));
    if (!denominator)
        return NULL;
    const Poly *gap = poly_mul(poly_sub(b, a), denominator);
    return simplify_test(facts, expr_test(op == OP_LT ? poly_plus(gap, -1) : gap, op == OP_EQ));
}

static bool is_nonzero_term(const Facts *facts, const Poly *p)
{
    for (int k = 0; p->count == 1 && k < p->terms[0].monomial->count; k++) {
        const Atom *atom = p->terms[0].monomial->factors[k].atom;
        if (atom->kind != ATOM_PRIME &&
            !is_positive(facts, poly_factor((Factor){atom, poly_int(p->ir, 1)})))
            return false;
    }
    return p->count == 1;
}

static const Expr *divide_exact(const Facts *facts, const Expr *a, const Expr *b)
{
    if (is_nonzero_term(facts, b->exact.poly))
        return expr_exact_quotient(a, b);
    if (!expr_as_whole(a) || !expr_as_whole(b))
        return NULL;
    const Poly *quotient = prove_quotient(facts, a->exact.poly, b->exact.poly);
    return quotient ? expr_whole(quotient) : NULL;
}

static const Expr *simplify_exact_op(const Facts *facts, Op op, const Expr *const *args)
{
    const Expr *second = args[1] && !args[2] ? args[1] : args[0];
    if (op == OP_DIV && args[0]->kind == EX_EXACT && second->kind == EX_EXACT)
        return divide_exact(facts, args[0], second);
    const Poly *a = rational_of(args[0]), *b = rational_of(second);
    if (!a || !b)
        return NULL;
    if (op == OP_FLOOR || op == OP_CEIL || op == OP_ROUND || op == OP_FIX) {
        const Poly *rounded = round_exact(facts, op, a);
        return rounded ? expr_whole(rounded) : NULL;
    }
    if (op == OP_EQ || op == OP_LT || op == OP_LE)
        return compare_exact(facts, op, a, b);
    if (op == OP_ABS && (prove_nonnegative(facts, a) || prove_nonnegative(facts, poly_neg(a))))
        return prove_nonnegative(facts, a) ? args[0] : expr_unary(OP_NEG, args[0]);
    if ((op == OP_MOD || (op == OP_REM && prove_nonnegative(facts, a))) && expr_as_whole(args[0]) &&
        expr_as_whole(second) && is_positive(facts, b))
        return expr_whole(poly_mod(a, b));
    return NULL;
}

static const Expr *simplify_op(const Facts *facts, const Expr *e)
{
    const Op op = e->op.op;
    const Expr *args[3] = {simplify_expr(facts, e->op.args[0])};
    for (int k = 1; k < op_info(op)->operands; k++) {
        const Facts *known = facts;
        if (op_is_lazy(op)) {
            const bool taken_if = op != OP_OR && k == 1;
            if (expr_is_bool(args[0], !taken_if)) {
                args[k] = e->op.args[k];
                continue;
            }
            known = facts_assume(facts, taken_if ? args[0] : expr_unary(OP_NOT, args[0]));
        }
        args[k] = simplify_expr(known, e->op.args[k]);
    }
    const Expr *result = simplify_exact_op(facts, op, args);
    if (!result)
        result = expr_op_as(e->type, op, args);
    const bool is_leaf =
        result->kind == EX_EXACT || result->kind == EX_ROOT || result->kind == EX_TEST;
    return is_leaf ? simplify_expr(facts, result) : result;
}

/* Those at the top of the expression, counted up to a limit. */
static int count_selects(const Expr *e, int limit)
{
    if (limit == 0 || !expr_is_op(e, OP_SELECT))
        return 0;
    const int first = 1 + count_selects(e->op.args[1], limit - 1);
    return first + count_selects(e->op.args[2], limit - first);
}

/* A long literal is a tree of selects. Where its index has powers in it, a proof from the guards
 * around takes milliseconds, and in such a tree they decide nothing. */
static bool is_long_lookup(const Expr *e)
{
    enum { MANY = 64 };
    return expr_is_op(e, OP_SELECT) && e->op.args[0]->kind == EX_TEST &&
           !poly_is_linear(e->op.args[0]->test.poly) && count_selects(e, MANY) == MANY;
}

static const Expr *simplify_lookup(const Facts *facts, const Expr *e)
{
    if (!expr_is_op(e, OP_SELECT))
        return simplify_expr(facts, e);
    const Expr *condition = simplify_expr(facts, e->op.args[0]);
    if (expr_is_bool(condition, true) || expr_is_bool(condition, false))
        return simplify_lookup(facts, e->op.args[expr_is_bool(condition, true) ? 1 : 2]);
    const Expr *first = simplify_lookup(facts, e->op.args[1]);
    return expr_select(condition, first, simplify_lookup(facts, e->op.args[2]));
}

static const Expr *simplify_root(const Facts *facts, const Poly *turns)
{
    turns = simplify_poly(facts, turns);
    const Poly *fraction = turns;
    for (int k = 0; k < turns->count; k++) {
        const Poly *term = poly_term(turns->ir, turns->terms[k]);
        if (prove_whole(facts, term))
            fraction = poly_sub(fraction, term);
    }
    return expr_root(fraction);
}

static const Expr *simplify_parts(const Facts *facts, const Expr *e)
{
    switch (e->kind) {
    case EX_EXACT: {
        const Poly *poly = simplify_poly(facts, e->exact.poly);
        if (e->type == TYPE_INT ||
            (rational_of(e) && prove_whole(facts, poly) && has_modest_powers(facts, poly)))
            return expr_whole(poly);
        return expr_exact(poly, e->exact.pi, e->exact.imaginary);
    }
    case EX_ROOT:
        return simplify_root(facts, e->turns);
    case EX_TEST:
        return simplify_test(facts,
                             expr_test(simplify_poly(facts, e->test.poly), e->test.equality));
    case EX_LOAD:
        return expr_load(simplify_ref(facts, e->load));
    case EX_OP:
        return is_long_lookup(e) ? simplify_lookup(facts, e) : simplify_op(facts, e);
    case EX_REDUCE: {
        const Poly *count = simplify_poly(facts, e->reduce.count);
        const Facts *inside = facts_with_index(facts, e->reduce.index, count);
        const Expr *body = simplify_expr(inside, e->reduce.body);
        if (e->reduce.op == OP_ADD && expr_as_whole(body) && poly_is(expr_as_whole(body), 0))
            return body;
        return expr_reduce_as(e->type, e->reduce.op, e->reduce.index, count, body);
    }
    case EX_NUMBER:
    case EX_ZERO:
    case EX_VAR:
        break;
    }
    return e;
}

const Expr *simplify_expr(const Facts *facts, const Expr *e)
{
    const void **answer = ir_answer(e->ir, ASK_SIMPLER_EXPR, e, facts);
    if (!*answer)
        *answer = simplify_parts(facts, e);
    return *answer;
}

static const Poly *simplify_hook(const Poly *p, void *facts)
{
    return simplify_poly(facts, p);
}

static const Expr *simplify_expr_hook(const Expr *e, void *facts)
{
    return simplify_expr(facts, e);
}

static const Ref *simplify_ref(const Facts *facts, const Ref *ref)
{
    ref = map_ref(&(Mapper){.poly = simplify_hook, .context = (void *)facts}, ref);
    /* A view whose digits only join up again hides a plain offset. */
    const Poly *offset = simplify_poly(facts, ref->offset);
    if (offset == ref->offset)
        return ref;
    const Vector size = vector_of(vector_product(offset->ir, &ref->shape)), at = vector_of(offset);
    return ref_new(ref->array, &size, &at, ref->planar);
}

static const Ref *simplify_ref_hook(const Ref *ref, void *facts)
{
    return simplify_ref(facts, ref);
}

static void simplify_into(BlockEdit *out, const Facts **facts, Block block);

/* Null if the statement goes, or gives way to one of its branches. */
static const Stmt *simplify_stmt(BlockEdit *out, const Facts **facts, const Stmt *stmt)
{
    const Mapper mapper = {simplify_expr_hook, NULL, simplify_ref_hook, simplify_hook,
                           (void *)*facts};
    stmt = map_stmt_head(out->ir, &mapper, stmt);
    const bool is_condition = stmt->kind == ST_CHECK || stmt->kind == ST_IF;
    const bool holds = is_condition && expr_is_bool(stmt_expr(stmt), true);
    if (stmt->kind == ST_IF && (holds || expr_is_bool(stmt->branch.condition, false))) {
        simplify_into(out, facts, holds ? stmt->branch.then : stmt->branch.otherwise);
        return NULL;
    }
    Block inner[2];
    for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
        inner[b] = simplify_block(out->ir, facts_inside(*facts, stmt, b), inner[b]);
    return holds ? NULL : stmt_with_blocks(out->ir, stmt, inner);
}

static void simplify_into(BlockEdit *out, const Facts **facts, Block block)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        Notes *notes = stmt_notes(stmt);
        if (!notes || notes->simple_under != *facts)
            stmt = simplify_stmt(out, facts, stmt);
        if (!stmt)
            continue;
        if (notes && stmt == block.items[k])
            notes->simple_under = *facts;
        edit_append(out, stmt);
        *facts = facts_after(*facts, stmt);
    }
}

Block simplify_block(Ir *ir, const Facts *facts, Block block)
{
    BlockEdit edit = {ir, .old = block};
    simplify_into(&edit, &facts, block);
    return edit.block;
}
