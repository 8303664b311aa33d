/* Proofs about sizes and indices. Linear questions go to isl. Others are brought down to those:
 * indices are replaced by their bounds from the inside out, and in the sum of powers that is left
 * each negative term is covered by positive ones, which is a linear question on exponents. */
#include <math.h>

#include "ir/facts_node.h"

enum { MAX_DEPTH = 24, MAX_BOUNDS = 6, MAX_FACT_USES = 2 };

/* Products of coefficients stay below this, so that a proof never overflows. */
static const double SAFE_HEIGHT = 0x1p61;

typedef struct {
    const Facts *facts;
    int depth;     /* steps left */
    int fact_uses; /* subtractions of a whole fact left */
} Search;

typedef struct {
    int count;
    const Poly *items[MAX_BOUNDS];
} Bounds;

static bool nonnegative(Search search, const Poly *p);

static bool positive(Search search, const Poly *whole)
{
    return nonnegative(search, poly_plus(whole, -1));
}

static const Poly *atom_poly(Ir *ir, const Atom *atom)
{
    return poly_factor((Factor){atom, poly_int(ir, 1)});
}

/* How many loops are around the innermost index in p: 0 if it has none. */
static int index_depth(const Facts *facts, const Poly *p)
{
    int depth = 0;
    for (const Facts *f = latest_fact(facts, FACT_INDEX); f; f = f->previous[FACT_INDEX])
        if (depth > 0 || poly_mentions(p, f->var))
            depth++;
    return depth;
}

/* Writes p as slope * atom + rest, where the slope takes the terms with the atom as a factor. */
static const Poly *slope_of(const Poly *p, const Atom *atom, const Poly **rest)
{
    const Poly *with = poly_int(p->ir, 0);
    for (const Term *term = p->terms; term < p->terms + p->count; term++)
        for (int k = 0; k < term->monomial->count; k++) {
            int64_t exponent = 0;
            Factor factor = term->monomial->factors[k];
            if (factor.atom == atom && poly_as_int(factor.exponent, &exponent) && exponent > 0)
                with = poly_add(with, poly_term(p->ir, *term));
        }
    *rest = poly_sub(p, with);
    return poly_over(with, atom_poly(p->ir, atom));
}

/* Whether the atom has a symbolic exponent in p, and so is to be treated like a prime. */
static bool is_a_base(const Poly *p, const Atom *atom)
{
    for (const Term *term = p->terms; term < p->terms + p->count; term++)
        for (int k = 0; k < term->monomial->count; k++)
            if (term->monomial->factors[k].atom == atom &&
                !poly_is_constant(term->monomial->factors[k].exponent))
                return true;
    return false;
}

/* The factor to be replaced by its bounds next: the innermost, and a compound before a variable. */
static const Atom *next_to_eliminate(const Facts *facts, const Poly *p)
{
    const Atom *best = NULL;
    int best_score = -1;
    for (const Term *term = p->terms; term < p->terms + p->count; term++)
        for (int k = 0; k < term->monomial->count; k++) {
            int64_t exponent = 0;
            Factor factor = term->monomial->factors[k];
            if (!poly_as_int(factor.exponent, &exponent) || exponent < 0 ||
                is_a_base(p, factor.atom))
                continue;
            int score =
                2 * index_depth(facts, atom_poly(p->ir, factor.atom)) + (factor.atom->a != NULL);
            if (score > best_score) {
                best = factor.atom;
                best_score = score;
            }
        }
    return best;
}

static void add_bound(Bounds *bounds, const Poly *bound)
{
    for (int k = 0; k < bounds->count; k++)
        if (bounds->items[k] == bound)
            return;
    if (bound && bounds->count < MAX_BOUNDS)
        bounds->items[bounds->count++] = bound;
}

/* Facts in which the atom is the innermost thing, with slope 1 or -1. */
static void add_stated_bounds(Bounds *bounds, const Facts *facts, const Atom *atom, bool upper)
{
    const Poly *self = atom_poly(facts->ir, atom);
    const int depth = index_depth(facts, self);
    const Facts *f = facts;
    for (int k = 0; f && k<LATEST_FACTS + FIRST_FACTS; k++, f = depth> 0
                        ? f->older
                        : f->previous[FACT_POWERS]) {
        if (f->kind == FACT_INDEX && f->var == atom->var)
            break;
        if (f->kind != FACT_POWERS && (f->kind != FACT_LINEAR || depth == 0))
            continue;
        const Poly *rest = NULL;
        if (poly_is(slope_of(f->poly, atom, &rest), upper ? -1 : 1) &&
            (index_depth(facts, rest) < depth || index_depth(facts, rest) == 0) &&
            (!atom->var || !poly_mentions(rest, atom->var)))
            add_bound(bounds, upper ? rest : poly_neg(rest));
    }
}

static Bounds bounds_of(Search search, const Atom *atom, bool upper);

static const Poly *replace_by(const Poly *slope, const Poly *bound, const Poly *rest)
{
    if (poly_height(slope) * poly_height(bound) > SAFE_HEIGHT)
        return NULL;
    return poly_add(poly_mul(slope, bound), rest);
}

/* An upper bound on p without the indices that are factors in it; null if none is found. */
static const Poly *ceiling_of(Search search, const Poly *p)
{
    for (; p && search.depth > 0; search.depth--) {
        const Atom *atom = next_to_eliminate(search.facts, p);
        if (!atom || index_depth(search.facts, atom_poly(p->ir, atom)) == 0)
            return p;
        const Poly *rest = NULL;
        const Poly *slope = slope_of(p, atom, &rest);
        bool rising = nonnegative(search, slope);
        if (!rising && !nonnegative(search, poly_neg(slope)))
            return NULL;
        Bounds bounds = bounds_of(search, atom, rising);
        p = bounds.count ? replace_by(slope, bounds.items[0], rest) : NULL;
    }
    return NULL;
}

static void add_quotient_bounds(Bounds *bounds, Search search, const Atom *atom, bool upper)
{
    if (!upper) {
        if (nonnegative(search, atom->a))
            add_bound(bounds, poly_int(atom->a->ir, 0));
        add_bound(bounds, poly_over(poly_plus(poly_sub(atom->a, atom->b), 1), atom->b));
        return;
    }
    const Poly *top = ceiling_of(search, atom->a);
    const Poly *whole = top ? prove_quotient(search.facts, poly_plus(top, 1), atom->b) : NULL;
    if (whole)
        add_bound(bounds, poly_plus(whole, -1));
    add_bound(bounds, poly_over(atom->a, atom->b));
}

static void add_defined_bounds(Bounds *bounds, Search search, const Atom *atom, bool upper)
{
    const Poly *zero = poly_int(search.facts->ir, 0);
    if (atom->kind == ATOM_DIV && positive(search, atom->b))
        add_quotient_bounds(bounds, search, atom, upper);
    if (atom->kind == ATOM_MOD && positive(search, atom->b))
        add_bound(bounds, upper ? poly_plus(atom->b, -1) : zero);
    if (atom->kind == ATOM_REVERSE)
        add_bound(bounds, upper ? poly_plus(poly_raise(atom_base(atom), atom->b), -1) : zero);
    if (atom->kind == (upper ? ATOM_MIN : ATOM_MAX)) {
        add_bound(bounds, atom->a);
        add_bound(bounds, atom->b);
    }
}

static Bounds bounds_of(Search search, const Atom *atom, bool upper)
{
    Bounds bounds = {0};
    add_stated_bounds(&bounds, search.facts, atom, upper);
    add_defined_bounds(&bounds, search, atom, upper);
    const Poly *self = atom_poly(search.facts->ir, atom);
    if (index_depth(search.facts, self) == 0) {
        const double modest = 0x1p32;
        LowerBound bound = solve_lower_bound(search.facts, upper ? poly_neg(self) : self);
        if (bound.kind == BOUND_FINITE && fabs((double)bound.least.num) < modest)
            add_bound(&bounds, poly_int(self->ir, upper ? -bound.least.num : bound.least.num));
    }
    return bounds;
}

static bool holds_with(Search search, const Poly *slope, const Poly *value, const Poly *rest)
{
    const Poly *p = replace_by(slope, value, rest);
    return p && nonnegative(search, p);
}

static bool has_power_bound(const Facts *facts, const Poly *p)
{
    for (const Facts *f = latest_fact(facts, FACT_POWERS); f; f = f->previous[FACT_POWERS])
        for (int k = 0; k < p->count; k++) {
            const Monomial *monomial = p->terms[k].monomial;
            const Atom *atom = monomial->count ? monomial->factors[0].atom : NULL;
            const Poly *rest = NULL;
            if (atom && slope_of(f->poly, atom, &rest)->count > 0)
                return true;
        }
    return false;
}

/* Whether isl has seen all there is to see: a sum of variables with linear facts alone. */
static bool is_settled_by_solver(const Facts *facts, const Poly *p)
{
    for (int k = 0; k < p->count; k++) {
        const Monomial *monomial = p->terms[k].monomial;
        if (monomial->count > 0 && !poly_as_var(poly_term(p->ir, (Term){{1, 1}, monomial})))
            return false;
    }
    return !has_power_bound(facts, p);
}

static bool holds_at_end(Search search, const Poly *p, const Atom *atom, bool upper)
{
    const Poly *rest = NULL;
    const Poly *slope = slope_of(p, atom, &rest);
    if (atom->kind == (upper ? ATOM_MAX : ATOM_MIN))
        return holds_with(search, slope, atom->a, rest) && holds_with(search, slope, atom->b, rest);
    Bounds bounds = bounds_of(search, atom, upper);
    for (int k = 0; k < bounds.count; k++)
        if (holds_with(search, slope, bounds.items[k], rest))
            return true;
    return false;
}

/* div(a, b) <= c exactly when a < b (c + 1), and div(a, b) >= c exactly when a >= b c. */
static bool holds_multiplied_out(Search search, const Poly *p, const Atom *atom)
{
    const Poly *rest = NULL;
    const Poly *slope = slope_of(p, atom, &rest);
    if (atom->kind != ATOM_DIV || !positive(search, atom->b) || !prove_whole(search.facts, rest))
        return false;
    if (poly_is(slope, 1))
        return holds_with(search, atom->b, rest, atom->a);
    return poly_is(slope, -1) &&
           holds_with(search, atom->b, poly_plus(rest, 1), poly_plus(poly_neg(atom->a), -1));
}

static bool holds_by_elimination(Search search, const Poly *p, const Atom *atom)
{
    if (holds_multiplied_out(search, p, atom))
        return true;
    const Poly *rest = NULL;
    const Poly *slope = slope_of(p, atom, &rest);
    if (nonnegative(search, slope))
        return holds_at_end(search, p, atom, false);
    if (nonnegative(search, poly_neg(slope)))
        return holds_at_end(search, p, atom, true);
    return holds_at_end(search, p, atom, false) && holds_at_end(search, p, atom, true);
}

/* A positive constant that the atom is at least, or 0. */
static int64_t least_base(const Facts *facts, const Atom *atom)
{
    if (atom->kind == ATOM_PRIME)
        return atom->prime;
    const LowerBound bound = solve_lower_bound(facts, atom_poly(facts->ir, atom));
    return bound.kind == BOUND_FINITE && bound.least.num > 0 ? ratio_floor(bound.least) : 0;
}

/* A constant that a product of powers is at least; 0 if none is known. */
static double least_power(const Facts *facts, const Monomial *monomial, Ratio *exact)
{
    double least = 1;
    *exact = ratio_of(1, 1);
    for (int k = 0; k < monomial->count; k++) {
        Factor factor = monomial->factors[k];
        const int64_t base = least_base(facts, factor.atom);
        if (base == 0 || !poly_is_linear(factor.exponent))
            return 0;
        LowerBound bound = solve_lower_bound(facts, factor.exponent);
        if (bound.kind != BOUND_FINITE || (factor.atom->kind != ATOM_PRIME && bound.least.num < 0))
            return 0;
        const double power = pow((double)base, (double)ratio_floor(bound.least));
        least *= power;
        if (fmax(power, 1 / power) * (double)exact->num * (double)exact->den > SAFE_HEIGHT)
            return 0;
        if (base > 1)
            *exact = ratio_mul(*exact, ratio_power(ratio_of(base, 1), ratio_floor(bound.least)));
    }
    return least;
}

static double magnitude(Ratio a)
{
    return fabs((double)a.num / (double)a.den);
}

/* Takes from p a multiple of (giver - least * taker), which is not negative, so as to remove one of
 * the two terms. Null if the giver is not known to be worth anything against the taker. */
static const Poly *cover(const Facts *facts, const Poly *p, Term giver, Term taker)
{
    const double negligible = 1024;
    const Poly *more = poly_term(p->ir, (Term){{1, 1}, giver.monomial});
    const Poly *less = poly_term(p->ir, (Term){{1, 1}, taker.monomial});
    Ratio least = {1, 1};
    double worth = least_power(facts, poly_over(more, less)->terms[0].monomial, &least) *
                   magnitude(giver.coefficient) / magnitude(taker.coefficient);
    if (worth < 1 / negligible)
        return NULL;
    const Poly *given = poly_term(p->ir, giver), *taken = poly_term(p->ir, taker);
    if (worth > negligible)
        return poly_sub(poly_sub(p, taken), poly_scale(given, ratio_of(1, (int64_t)negligible)));
    Ratio amount = giver.coefficient;
    if (worth > 1)
        amount = ratio_mul(taker.coefficient, ratio_of(-least.den, least.num));
    return poly_sub(p, poly_scale(poly_sub(more, poly_scale(less, least)), amount));
}

static bool term_is_nonnegative(Search search, Ir *ir, const Monomial *monomial)
{
    for (int k = 0; k < monomial->count; k++) {
        Factor factor = monomial->factors[k];
        if (factor.atom->kind != ATOM_PRIME && !nonnegative(search, atom_poly(ir, factor.atom)))
            return false;
    }
    return true;
}

static bool holds_by_covering(Search search, const Poly *p)
{
    const Poly *exponents = compare_exponents(search.facts, p);
    if (exponents)
        return nonnegative(search, exponents);
    const Term *taker = NULL;
    for (const Term *term = p->terms; term < p->terms + p->count; term++) {
        if (!term_is_nonnegative(search, p->ir, term->monomial))
            return false;
        if (!taker && term->coefficient.num < 0)
            taker = term;
    }
    for (const Term *giver = p->terms; taker && giver < p->terms + p->count; giver++) {
        const Poly *left =
            giver->coefficient.num > 0 ? cover(search.facts, p, *giver, *taker) : NULL;
        if (left && nonnegative(search, left))
            return true;
    }
    return !taker;
}

static bool shares_symbolic_term(const Poly *p, const Poly *fact)
{
    for (const Term *a = p->terms; a < p->terms + p->count; a++)
        for (const Term *b = fact->terms; b < fact->terms + fact->count; b++)
            if (a->monomial == b->monomial && a->monomial->count > 0 &&
                a->coefficient.num == b->coefficient.num &&
                a->coefficient.den == b->coefficient.den)
                return true;
    return false;
}

static bool holds_beyond_a_fact(Search search, const Poly *p)
{
    if (search.fact_uses-- == 0)
        return false;
    for (const Facts *f = latest_fact(search.facts, FACT_POWERS); f; f = f->previous[FACT_POWERS])
        if (shares_symbolic_term(p, f->poly)) {
            const Poly *beyond = poly_sub(p, f->poly);
            if (beyond->count < p->count + f->poly->count - 2 && nonnegative(search, beyond))
                return true;
        }
    return false;
}

static bool holds_linearly(const Facts *facts, const Poly *p)
{
    const Shortcut shortcut = try_shortcut(facts, p);
    if (shortcut != SHORTCUT_NONE)
        return shortcut == SHORTCUT_HOLDS;
    const LowerBound bound = solve_lower_bound(facts, p);
    return bound.kind == BOUND_CONTRADICTION ||
           (bound.kind == BOUND_FINITE && bound.least.num >= 0);
}

static bool search_for_proof(Search search, const Poly *p)
{
    if (poly_is_linear(p)) {
        if (holds_linearly(search.facts, p))
            return true;
        if (is_settled_by_solver(search.facts, p))
            return false;
    }
    const Poly *rejoined = rejoin_digits(p);
    if (rejoined != p && nonnegative(search, rejoined))
        return true;
    const Atom *atom = next_to_eliminate(search.facts, p);
    if (atom ? holds_by_elimination(search, p, atom) : holds_by_covering(search, p))
        return true;
    return holds_beyond_a_fact(search, p);
}

static bool nonnegative(Search search, const Poly *p)
{
    static const bool no = false, yes = true;
    p = facts_replace(search.facts, p);
    if (poly_is_constant(p))
        return poly_constant_term(p).num >= 0;
    const void **answer = ir_answer(p->ir, ASK_NONNEGATIVE, p, search.facts);
    if (!*answer && search.depth-- > 0) {
        *answer = &no; /* so that a search that comes round again fails */
        if (search_for_proof(search, p))
            *answer = &yes;
    }
    return *answer == &yes;
}

bool prove_nonnegative(const Facts *facts, const Poly *p)
{
    return nonnegative((Search){facts, MAX_DEPTH, MAX_FACT_USES}, p);
}

bool prove_le(const Facts *facts, const Poly *a, const Poly *b)
{
    return prove_nonnegative(facts, poly_sub(b, a));
}

bool prove_lt(const Facts *facts, const Poly *a, const Poly *b)
{
    return prove_le(facts, poly_plus(a, 1), b);
}

bool prove_equal(const Facts *facts, const Poly *a, const Poly *b)
{
    return a == b || (prove_le(facts, a, b) && prove_le(facts, b, a));
}

bool prove(const Facts *facts, const Expr *condition)
{
    const Poly *zero = poly_int(facts->ir, 0);
    if (condition->kind == EX_TEST)
        return (condition->test.equality ? prove_equal : prove_le)(facts, zero,
                                                                   condition->test.poly);
    if (expr_is_op(condition, OP_NOT) && condition->op.args[0]->kind == EX_TEST) {
        const Poly *p = condition->op.args[0]->test.poly;
        return prove_lt(facts, p, zero) || prove_lt(facts, zero, p);
    }
    if (expr_is_op(condition, OP_AND))
        return prove(facts, condition->op.args[0]) && prove(facts, condition->op.args[1]);
    if (expr_is_op(condition, OP_OR))
        return prove(facts, condition->op.args[0]) || prove(facts, condition->op.args[1]);
    return false;
}

bool prove_constant(const Facts *facts, const Poly *p, int64_t *value)
{
    p = facts_replace(facts, p);
    if (poly_as_int(p, value))
        return true;
    const Poly *exponent = poly_exponent_of_2(p);
    int64_t power = 0;
    if (exponent && !poly_is_constant(exponent) && prove_constant(facts, exponent, &power))
        return power < MAX_SIZE_BITS && power >= 0 &&
               poly_as_int(poly_pow2(poly_int(p->ir, power)), value);
    if (!poly_is_linear(p))
        return false;
    LowerBound low = solve_lower_bound(facts, p);
    if (low.kind != BOUND_FINITE || low.least.den != 1)
        return false;
    *value = low.least.num;
    return prove_le(facts, p, poly_int(p->ir, *value));
}
