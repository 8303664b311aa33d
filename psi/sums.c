#include "psi/sums.h"

#include "ir/digits.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "support/fatal.h"

enum { MAX_INDICES = 12, MAX_UNROLLED = 8, MAX_CASE_DEPTH = 8, MAX_SUMMANDS = 4096 };

typedef struct {
    const Var *index;
    const Poly *count;
} Range;

typedef LIST(const Expr *) Guards;

/* The sum of the value over the ranges, where all the guards hold. A guard may rely on earlier
 * ones. */
typedef struct {
    Range ranges[MAX_INDICES];
    int range_count;
    Guards guards;
    const Expr *value;
} Summand;

typedef LIST(Summand) Summands;

static bool is_zero(const Expr *e, void *context)
{
    (void)context;
    return e->kind == EX_ZERO;
}

static const Expr *zero_as_number(const Expr *e, void *context)
{
    return is_zero(e, context) ? expr_int(e->ir, 0) : NULL;
}

const Expr *without_structural_zeros(const Expr *e)
{
    return expr_any(e, is_zero, NULL) ? map_expr(&(Mapper){.before = zero_as_number}, e) : e;
}

static void add_guard(Guards *guards, const Expr *guard)
{
    if (expr_is_op(guard, OP_AND)) {
        add_guard(guards, guard->op.args[0]);
        add_guard(guards, guard->op.args[1]);
    } else {
        PUSH(guard->ir->arena, *guards, guard);
    }
}

static Guards joined(Guards first, Guards second)
{
    Guards all = {0};
    for (int k = 0; k < first.count + second.count; k++)
        add_guard(&all, k < first.count ? first.items[k] : second.items[k - first.count]);
    return all;
}

static Guards guard_before(const Expr *guard, Guards others)
{
    return joined((Guards){&guard, 1}, others);
}

static void add_summand(Summands *summands, Guards guards, const Expr *value)
{
    if (summands->count == MAX_SUMMANDS)
        fatal_limit("a product of block matrices has too many blocks");
    PUSH(value->ir->arena, *summands, (Summand){.guards = guards, .value = value});
}

static Summands expand(const Expr *e);

static void expand_product(Summands *out, const Expr *a, const Expr *b)
{
    const Summands left = expand(a), right = expand(b);
    for (const Summand *x = left.items; x < END_OF(left); x++)
        for (const Summand *y = right.items; y < END_OF(right); y++)
            add_summand(out, joined(x->guards, y->guards), expr_binary(OP_MUL, x->value, y->value));
}

/* For an operator that is linear in the operand `which`, the others being zero or fixed. */
static void expand_operand(Summands *out, const Expr *e, int which)
{
    const Op op = e->op.op;
    const Summands parts = expand(e->op.args[which]);
    for (int k = 0; k < parts.count; k++) {
        Summand part = parts.items[k];
        if (op == OP_SELECT) {
            const Expr *condition = without_structural_zeros(e->op.args[0]);
            part.guards =
                guard_before(which == 1 ? condition : expr_unary(OP_NOT, condition), part.guards);
        } else if (op == OP_DIV) {
            part.value = expr_binary(op, part.value, without_structural_zeros(e->op.args[1]));
        } else if (op_info(op)->operands == 1 || (op == OP_SUB && which == 1)) {
            part.value = expr_unary(op == OP_SUB ? OP_NEG : op, part.value);
        }
        add_summand(out, part.guards, part.value);
    }
}

/* The expression as guarded parts that hold no structural zero. */
static Summands expand(const Expr *e)
{
    Summands parts = {0};
    if (e->kind == EX_ZERO)
        return parts;
    const bool sparse = e->kind == EX_OP && expr_any(e, is_zero, NULL);
    const Op op = sparse ? e->op.op : OP_POW;
    if (op == OP_MUL) {
        expand_product(&parts, e->op.args[0], e->op.args[1]);
    } else if (op == OP_ADD || op == OP_SUB || op == OP_SELECT) {
        expand_operand(&parts, e, op == OP_SELECT);
        expand_operand(&parts, e, 1 + (op == OP_SELECT));
    } else if (op == OP_DIV || op == OP_NEG || op == OP_TIMES_I || op == OP_CONJ || op == OP_REAL ||
               op == OP_IMAG) {
        expand_operand(&parts, e, 0);
    } else {
        add_summand(&parts, (Guards){0}, without_structural_zeros(e));
    }
    return parts;
}

static const Expr *guarded(Guards guards, const Expr *value, const Expr *otherwise)
{
    const Expr *all = expr_bool(value->ir, true);
    for (int k = 0; k < guards.count; k++)
        all = expr_binary(OP_AND, all, guards.items[k]);
    return expr_select(all, value, otherwise);
}

static const Expr *add_guarded(Ir *ir, Summands summands)
{
    const Expr *sum = expr_zero(ir);
    for (int k = 0; k < summands.count; k++)
        sum = expr_binary(
            OP_ADD, sum, guarded(summands.items[k].guards, summands.items[k].value, expr_zero(ir)));
    return sum;
}

const Expr *sparse_product(const Expr *a, const Expr *b)
{
    Summands parts = {0};
    expand_product(&parts, a, b);
    return add_guarded(a->ir, parts);
}

static const Facts *within_ranges(const Facts *facts, const Summand *s)
{
    for (int k = 0; k < s->range_count; k++)
        facts = facts_with_index(facts, s->ranges[k].index, s->ranges[k].count);
    return facts;
}

/* Drops the guards that are proved, and returns false if one is refuted. */
static bool simplify_guards(const Facts *facts, Summand *s)
{
    Guards kept = {0};
    facts = within_ranges(facts, s);
    for (int k = 0; k < s->guards.count; k++) {
        const Expr *guard = simplify_expr(facts, s->guards.items[k]);
        if (expr_is_bool(guard, false))
            return false;
        if (!expr_is_bool(guard, true))
            add_guard(&kept, guard);
        /* Equalities are for solving: assumed, they would rename the indices in later guards. */
        if (guard->kind == EX_TEST && !guard->test.equality)
            facts = facts_assume(facts, guard);
    }
    s->guards = kept;
    return true;
}

static Summand substituted(Summand s, int range, const Poly *value)
{
    const Var *index = s.ranges[range].index;
    s.ranges[range] = s.ranges[--s.range_count];
    Guards guards = {0};
    for (int k = 0; k < s.guards.count; k++)
        add_guard(&guards, expr_substitute(s.guards.items[k], index, value));
    s.guards = guards;
    s.value = expr_substitute(s.value, index, value);
    return s;
}

static Guards with_guard(Guards guards, int which, const Expr *replacement)
{
    Guards changed = {0};
    for (int k = 0; k < guards.count; k++)
        add_guard(&changed, k == which ? replacement : guards.items[k]);
    return changed;
}

static Guards range_guards(const Poly *value, const Poly *count, Guards others)
{
    const Expr *above = expr_le(poly_int(value->ir, 0), value);
    return guard_before(expr_binary(OP_AND, above, expr_lt(value, count)), others);
}

/* The terms of p that mention one of the summand's indices. */
static const Poly *summed_part(const Summand *s, const Poly *p)
{
    const Poly *part = poly_int(p->ir, 0);
    for (int t = 0; t < p->count; t++) {
        const Poly *term = poly_term(p->ir, p->terms[t]);
        bool summed = false;
        for (int k = 0; k < s->range_count; k++)
            summed = summed || poly_mentions(term, s->ranges[k].index);
        part = summed ? poly_add(part, term) : part;
    }
    return part;
}

/* From the guard slope * index + lower digits == goal, index = div(goal, slope). */
static bool solve_guard(const Facts *facts, Summand *s, int guard, int range)
{
    const Poly *p = s->guards.items[guard]->test.poly, *slope = NULL, *rest = NULL;
    if (!poly_linear_in(p, s->ranges[range].index, &slope, &rest) || slope->count != 1 ||
        summed_part(s, slope)->count > 0)
        return false;
    if (slope->terms[0].coefficient.num < 0) {
        slope = poly_neg(slope);
        rest = poly_neg(rest);
    }
    const Poly *lower = summed_part(s, rest), *goal = poly_sub(lower, rest);
    const Facts *inside = within_ranges(facts, s);
    if (!prove_nonnegative(inside, lower) || !prove_lt(inside, lower, slope))
        return false;
    const Poly *value = simplify_poly(facts, poly_div(goal, slope));
    const Poly *count = s->ranges[range].count;
    s->guards = with_guard(s->guards, guard, expr_eq(lower, poly_mod(goal, slope)));
    *s = substituted(*s, range, value);
    s->guards = range_guards(value, count, s->guards);
    return true;
}

/* From the guard reverse(a, digits) == goal, the guard a == reverse(goal, digits). */
static bool invert_reversal(Summand *s, int guard)
{
    const Poly *p = s->guards.items[guard]->test.poly;
    const Poly *summed = summed_part(s, p);
    for (int sign = -1; sign <= 1; sign += 2) {
        const Atom *atom = poly_as_atom(poly_times(summed, sign));
        if (!atom || atom->kind != ATOM_REVERSE || summed_part(s, atom->b)->count > 0 ||
            summed_part(s, atom_base(atom))->count > 0)
            continue;
        const Poly *goal = poly_times(poly_sub(summed, p), sign);
        const Poly *base = atom_base(atom);
        s->guards =
            with_guard(s->guards, guard, expr_eq(atom->a, poly_reverse_in(goal, atom->b, base)));
        s->guards = range_guards(goal, poly_raise(base, atom->b), s->guards);
        return true;
    }
    return false;
}

static bool lift_for_guard(Names *names, const Facts *facts, Summand *s, int guard, int range)
{
    const Range whole = s->ranges[range];
    DigitSearch search = {facts, whole.index, whole.count, NULL};
    if (s->range_count + 2 > MAX_INDICES ||
        !digit_at_division(s->guards.items[guard]->test.poly, &search) ||
        summed_part(s, search.inner)->count > 0)
        return false;
    const Var *high = fresh_var(names, whole.index->stem, TYPE_INT, whole.index->time);
    const Var *low = fresh_var(names, whole.index->stem, TYPE_INT, whole.index->time);
    *s = substituted(*s, range, poly_add(poly_mul(poly_var(high), search.inner), poly_var(low)));
    s->ranges[s->range_count++] = (Range){high, prove_quotient(facts, whole.count, search.inner)};
    s->ranges[s->range_count++] = (Range){low, search.inner};
    return true;
}

static bool use_a_delta(Names *names, const Facts *facts, Summand *s)
{
    for (int lifting = 0; lifting <= 1; lifting++)
        for (int guard = 0; guard < s->guards.count; guard++) {
            const Expr *test = s->guards.items[guard];
            if (test->kind != EX_TEST || !test->test.equality)
                continue;
            for (int range = 0; range < s->range_count; range++)
                if (lifting ? lift_for_guard(names, facts, s, guard, range)
                            : solve_guard(facts, s, guard, range))
                    return true;
            if (invert_reversal(s, guard))
                return true;
        }
    return false;
}

/* What no delta removes stays a sum, with the guards from the first that it affects inside it. */
static Summand keep_as_sum(Summand s)
{
    int outside = s.guards.count;
    for (int k = 0; k < s.range_count; k++)
        for (int g = 0; g < outside; g++)
            if (expr_mentions(s.guards.items[g], s.ranges[k].index))
                outside = g;
    if (outside < s.guards.count)
        s.value = guarded((Guards){s.guards.items + outside, s.guards.count - outside}, s.value,
                          expr_int(s.value->ir, 0));
    s.guards.count = outside;
    while (s.range_count > 0) {
        const Range range = s.ranges[--s.range_count];
        s.value = expr_reduce(OP_ADD, range.index, range.count, s.value);
    }
    return s;
}

static void solve(Names *names, const Facts *facts, Summand s, Summands *solved)
{
    do {
        if (!simplify_guards(facts, &s))
            return;
    } while (use_a_delta(names, facts, &s));
    for (int range = 0; range < s.range_count; range++) {
        int64_t count = 0;
        if (poly_as_int(s.ranges[range].count, &count) && count <= MAX_UNROLLED) {
            for (int64_t k = 0; k < count; k++)
                solve(names, facts, substituted(s, range, poly_int(names->ir, k)), solved);
            return;
        }
    }
    s = keep_as_sum(s);
    add_summand(solved, s.guards, s.value);
}

/* The summands that are left once the guard is known to hold, without that guard. */
static Summands given(Summands summands, const Expr *guard)
{
    Summands left = {0};
    for (int k = 0; k < summands.count; k++) {
        const Summand *s = &summands.items[k];
        Guards others = {0};
        bool refuted = false;
        for (int g = 0; g < s->guards.count; g++) {
            refuted = refuted || s->guards.items[g] == expr_unary(OP_NOT, guard);
            if (s->guards.items[g] != guard)
                add_guard(&others, s->guards.items[g]);
        }
        if (!refuted)
            add_summand(&left, others, s->value);
    }
    return left;
}

/* An equality is worth two cases only if some other summand stands under its opposite. */
static bool is_worth_cases(Summands summands, const Expr *guard)
{
    if (guard->kind == EX_TEST && !guard->test.equality)
        return true;
    return given(summands, guard).count < summands.count;
}

/* One formula for each case, in place of a sum of guarded terms. */
static const Expr *by_cases(Ir *ir, const Facts *facts, Summands summands, int depth)
{
    Summands live = {0};
    const Expr *question = NULL;
    for (int k = 0; k < summands.count; k++) {
        Summand s = summands.items[k];
        if (!simplify_guards(facts, &s))
            continue;
        add_summand(&live, s.guards, s.value);
        if (!question && s.guards.count > 0)
            question = s.guards.items[0];
    }
    if (!question || !is_worth_cases(live, question) || depth == MAX_CASE_DEPTH)
        return simplify_expr(facts, add_guarded(ir, live));
    const Expr *opposite = expr_unary(OP_NOT, question);
    return expr_select(
        question, by_cases(ir, facts_assume(facts, question), given(live, question), depth + 1),
        by_cases(ir, facts_assume(facts, opposite), given(live, opposite), depth + 1));
}

const Expr *sparse_sum(Names *names, const Facts *facts, const Var *index, const Poly *count,
                       const Expr *body)
{
    const Summands parts = expand(body);
    Summands solved = {0};
    for (int k = 0; k < parts.count; k++) {
        Summand s = parts.items[k];
        s.ranges[s.range_count++] = (Range){index, count};
        solve(names, facts, s, &solved);
    }
    return by_cases(names->ir, facts, solved, 0);
}
