/* Gathering facts. Proofs from them are in ir/prove.c. */
#include <string.h>

#include "ir/system.h"
#include "support/effort.h"

const Facts *latest_fact(const Facts *facts, FactKind kind)
{
    return facts->kind == kind ? facts : facts->previous[kind];
}

/* As `7 <= n` does `6 <= n`. A spec that takes elements one by one has many such checks. */
static bool supersedes(const Facts *newer, const Facts *older)
{
    const Poly *slack =
        older && !older->var && !newer->var ? poly_sub(older->poly, newer->poly) : NULL;
    return slack && poly_is_constant(slack) && poly_constant_term(slack).num >= 0;
}

static void link_linear(Facts *node)
{
    const Facts **previous = &node->previous[FACT_LINEAR];
    node->unknowns = unknowns_of(node->poly);
    if (node->linear_count > FIRST_FACTS && supersedes(node, *previous))
        *previous = (*previous)->previous[FACT_LINEAR];
    else if (node->linear_count++ == FIRST_FACTS)
        node->last_of_first = *previous;
}

static const Facts *push(Ir *ir, const Facts *older, Facts fields)
{
    Facts node = {ir,
                  older,
                  .kind = fields.kind,
                  .var = fields.var,
                  .poly = fields.poly,
                  .either = fields.either};
    if (older) {
        for (FactKind kind = 0; kind < FACT_KIND_COUNT; kind++)
            node.previous[kind] = latest_fact(older, kind);
        node.last_of_first = older->last_of_first;
        node.linear_count = older->linear_count;
    }
    if (node.kind == FACT_LINEAR)
        link_linear(&node);
    return ir_intern(ir, NODE_FACTS, &node, sizeof node);
}

const Poly *facts_replace(const Facts *facts, const Poly *p)
{
    const Facts *latest = latest_fact(facts, FACT_REPLACE);
    if (!latest || poly_is_constant(p))
        return p;
    effort_spend(1);
    return poly_substitute(facts_replace(latest->older, p), latest->var, latest->poly);
}

bool poly_is_linear(const Poly *p)
{
    for (const Term *term = p->terms; term < p->terms + p->count; term++)
        for (int k = 0; k < term->monomial->count; k++) {
            Factor factor = term->monomial->factors[k];
            int64_t exponent = 0;
            if (!poly_as_int(factor.exponent, &exponent) || exponent < 0)
                return false;
        }
    return true;
}

/* The greatest e with prime^e <= scale. */
static int floor_log(Ratio scale, int64_t prime)
{
    long double above = (long double)scale.num, below = (long double)scale.den;
    int exponent = 0;
    for (; above < below; exponent--)
        above *= (long double)prime;
    for (; below * (long double)prime <= above; exponent++)
        below *= (long double)prime;
    return exponent;
}

static const Poly *bare_term(const Poly *p, int which)
{
    return poly_term(p->ir, (Term){{1, 1}, p->terms[which].monomial});
}

const Poly *compare_exponents(const Facts *facts, const Poly *p)
{
    if (p->count != 2 || (p->terms[0].coefficient.num < 0) == (p->terms[1].coefficient.num < 0))
        return NULL;
    const Poly *base = poly_base_of(bare_term(p, 0));
    base = base ? base : poly_base_of(bare_term(p, 1));
    const int positive = p->terms[0].coefficient.num < 0;
    const Poly *high = base ? poly_exponent_in(bare_term(p, positive), base) : NULL;
    const Poly *low = base ? poly_exponent_in(bare_term(p, 1 - positive), base) : NULL;
    if (!high || !low || !poly_is_linear(poly_sub(high, low)))
        return NULL;
    const Ratio taken = p->terms[1 - positive].coefficient;
    const Ratio scale = ratio_mul(p->terms[positive].coefficient, ratio_of(-taken.den, taken.num));
    int64_t prime = 0;
    if (poly_as_int(base, &prime))
        return poly_plus(poly_sub(high, low), floor_log(scale, prime));
    const bool is_exact = scale.num == scale.den && prove_le(facts, poly_int(p->ir, 2), base);
    return is_exact ? poly_sub(high, low) : NULL;
}

static const Facts *push_nonnegative(const Facts *facts, const Poly *p);

/* -min(a, b) + c >= 0 says little, but min(a, b) + c >= 0 is a fact on each of a and b. */
static const Facts *push_each_extreme(const Facts *facts, const Poly *p)
{
    for (const Term *term = p->terms; term < p->terms + p->count; term++) {
        const Poly *bare = poly_term(p->ir, (Term){{1, 1}, term->monomial});
        const Atom *atom = poly_as_atom(bare);
        if (!atom || atom->kind != (term->coefficient.num > 0 ? ATOM_MIN : ATOM_MAX))
            continue;
        const Poly *rest = poly_sub(p, poly_term(p->ir, *term));
        facts = push_nonnegative(facts, poly_add(rest, poly_scale(atom->a, term->coefficient)));
        return push_nonnegative(facts, poly_add(rest, poly_scale(atom->b, term->coefficient)));
    }
    return facts;
}

static const Facts *push_nonnegative(const Facts *facts, const Poly *p)
{
    if (poly_is_constant(p))
        return facts;
    const Poly *linear = poly_is_linear(p) ? p : compare_exponents(facts, p);
    Facts fact = {.kind = linear ? FACT_LINEAR : FACT_POWERS, .poly = linear ? linear : p};
    return push_each_extreme(push(facts->ir, facts, fact), p);
}

static const Facts *push_replacement(const Facts *facts, const Var *var, const Poly *value)
{
    enum { MOST_RESTATED = 4 * LATEST_FACTS };
    const Facts *result =
        push(facts->ir, facts, (Facts){.kind = FACT_REPLACE, .var = var, .poly = value});
    const Facts *f = facts;
    for (int k = 0; f && k < MOST_RESTATED; k++, f = f->older)
        if ((f->kind == FACT_LINEAR || f->kind == FACT_POWERS) && poly_mentions(f->poly, var))
            result = push_nonnegative(result, facts_replace(result, f->poly));
    return result;
}

static const Facts *push_zero(const Facts *facts, const Poly *p)
{
    /* Later names first: of two equal sizes, n2 gives way to n. */
    for (int k = p->count - 1; k >= 0 && p->count <= 2; k--) {
        const Var *var = poly_as_var(poly_term(p->ir, (Term){{1, 1}, p->terms[k].monomial}));
        Ratio sign = p->terms[k].coefficient;
        if (!var || sign.den != 1 || (sign.num != 1 && sign.num != -1))
            continue;
        const Poly *value = poly_sub(poly_var(var), poly_scale(p, sign));
        if (!poly_mentions(value, var) && !poly_has_compound(value) &&
            poly_time(value) <= var->time)
            return push_replacement(facts, var, value);
    }
    facts = push_nonnegative(push_nonnegative(facts, p), poly_neg(p));
    /* With no remainder, the quotient times the divisor is the number. */
    const Atom *atom = poly_as_atom(p) ? poly_as_atom(p) : poly_as_atom(poly_neg(p));
    if (!atom || atom->kind != ATOM_MOD || poly_is_constant(atom->b))
        return facts;
    const Poly *excess = poly_sub(atom->a, poly_mul(atom->b, poly_div(atom->a, atom->b)));
    return push_nonnegative(push_nonnegative(facts, excess), poly_neg(excess));
}

/* Of use where zero is an end of the range. If just one value is left, that is a replacement. */
static const Facts *push_nonzero(const Facts *facts, const Poly *p)
{
    if (!prove_nonnegative(facts, p))
        p = poly_neg(p);
    if (!prove_nonnegative(facts, p))
        return facts;
    p = poly_plus(p, -1);
    return prove_nonnegative(facts, poly_neg(p)) ? push_zero(facts, p) : push_nonnegative(facts, p);
}

static const Facts *push_condition(const Facts *facts, const Expr *condition);

/* Null while neither side is refuted. */
static const Expr *surviving_side(const Facts *facts, const Expr *either)
{
    for (int side = 0; side < 2; side++)
        if (prove(facts, expr_unary(OP_NOT, either->op.args[side])))
            return either->op.args[1 - side];
    return NULL;
}

static const Facts *push_condition(const Facts *facts, const Expr *condition)
{
    if (condition->kind == EX_TEST) {
        const Poly *p = facts_replace(facts, condition->test.poly);
        return condition->test.equality ? push_zero(facts, p) : push_nonnegative(facts, p);
    }
    if (expr_is_op(condition, OP_AND))
        return push_condition(push_condition(facts, condition->op.args[0]), condition->op.args[1]);
    if (expr_is_op(condition, OP_NOT) && condition->op.args[0]->kind == EX_TEST)
        return push_nonzero(facts, facts_replace(facts, condition->op.args[0]->test.poly));
    if (!expr_is_op(condition, OP_OR) || condition->loads)
        return facts;
    const Expr *side = surviving_side(facts, condition);
    return side ? push_condition(facts, side)
                : push(facts->ir, facts, (Facts){.kind = FACT_EITHER, .either = condition});
}

const Facts *facts_assume(const Facts *facts, const Expr *condition)
{
    const void **known = ir_answer(facts->ir, ASK_ASSUMED, condition, facts);
    if (*known)
        return *known;
    facts = push_condition(facts, condition);
    const Facts *f = latest_fact(facts, FACT_EITHER);
    for (int k = 0; f && k < LATEST_DISJUNCTIONS; k++, f = f->previous[FACT_EITHER]) {
        const Expr *side = surviving_side(facts, f->either);
        if (side && !prove(facts, side))
            facts = push_condition(facts, side);
    }
    return *known = facts;
}

static const Facts *assume_within(const Facts *facts, const Var *var, const Poly *low,
                                  const Poly *high)
{
    const void **known = ir_answer_on(facts->ir, ASK_WITHIN, (Subject){{facts, var, low, high}});
    if (*known)
        return *known;
    facts = push_nonnegative(facts, facts_replace(facts, poly_sub(poly_var(var), low)));
    return *known = facts_assume(facts, expr_le(poly_var(var), high));
}

const Facts *facts_of_settings(Ir *ir)
{
    const void **known = ir_answer(ir, ASK_SETTINGS, NULL, NULL);
    if (*known)
        return *known;
    const Poly *one = poly_int(ir, 1);
    const Facts *facts = push(ir, NULL, (Facts){.kind = FACT_NONE});
    facts = facts_assume(facts, expr_le(one, poly_var(var_setting(ir, SETTING_PROCESSORS))));
    facts = facts_assume(facts, expr_le(one, poly_var(var_setting(ir, SETTING_THREADS))));
    return *known = assume_within(facts, var_setting(ir, SETTING_LANE_BITS), one,
                                  poly_int(ir, MAX_LANE_BITS));
}

const Facts *facts_with_size(const Facts *facts, const Var *size)
{
    Ir *ir = facts->ir;
    return assume_within(facts, size, poly_int(ir, 0), poly_int(ir, INT64_C(1) << MAX_SIZE_BITS));
}

const Facts *facts_at_start(const Program *program)
{
    const Facts *facts = facts_of_settings(program->ir);
    for (int k = 0; k < program->sizes.count; k++)
        facts = facts_with_size(facts, program->sizes.items[k]);
    return facts;
}

static const Facts *push_index(const Facts *facts, const Var *index, const Poly *low,
                               const Poly *high)
{
    facts = push(facts->ir, facts, (Facts){.kind = FACT_INDEX, .var = index});
    return assume_within(facts, index, low, high);
}

const Facts *facts_with_index(const Facts *facts, const Var *index, const Poly *count)
{
    return push_index(facts, index, poly_int(facts->ir, 0), poly_plus(count, -1));
}

/* The same facts, with those newer than `older` marked as saying nothing of anything but `var`. */
static const Facts *as_definition(const Facts *facts, const Facts *older, const Var *var)
{
    if (facts == older)
        return facts;
    Facts fact = *facts;
    if (fact.kind == FACT_LINEAR && poly_mentions(fact.poly, var))
        fact.var = var;
    return push(facts->ir, as_definition(facts->older, older, var), fact);
}

static const Facts *facts_defining(const Facts *facts, const Var *var, const Poly *low,
                                   const Poly *high)
{
    const void **known = ir_answer_on(facts->ir, ASK_DEFINED, (Subject){{facts, var, low, high}});
    if (!*known)
        *known = as_definition(assume_within(facts, var, low, high), facts, var);
    return *known;
}

static const Facts *facts_after_let(const Facts *facts, const Var *var, const Expr *value)
{
    const Poly *whole = expr_as_whole(value);
    if (var->type != TYPE_INT || !whole)
        return facts;
    whole = facts_replace(facts, whole);
    if (poly_is_constant(whole))
        return push_replacement(facts, var, whole);
    return facts_defining(facts, var, whole, whole);
}

const Facts *facts_after(const Facts *facts, const Stmt *stmt)
{
    if (stmt->kind == ST_LET)
        return facts_after_let(facts, stmt->let.var, stmt->let.value);
    if (stmt->kind == ST_CHOOSE)
        return facts_defining(facts, stmt->choose.var, stmt->choose.low, stmt->choose.high);
    return stmt->kind == ST_CHECK ? facts_assume(facts, stmt->check.condition) : facts;
}

const Facts *facts_inside(const Facts *facts, const Stmt *stmt, int which)
{
    if (stmt->kind == ST_IF) {
        const Expr *condition = stmt->branch.condition;
        return facts_assume(facts, which == 0 ? condition : expr_unary(OP_NOT, condition));
    }
    if (stmt->kind != ST_FOR)
        return facts;
    const Poly *first = stmt->loop.start, *step = stmt->loop.step;
    const void **known = ir_answer_on(
        facts->ir, ASK_INSIDE, (Subject){{facts, stmt->loop.index, first, step, stmt->loop.count}});
    if (*known)
        return *known;
    const Poly *last = poly_add(first, poly_mul(step, poly_plus(stmt->loop.count, -1)));
    return *known = prove_nonnegative(facts, step)
                        ? push_index(facts, stmt->loop.index, first, last)
                        : facts;
}
