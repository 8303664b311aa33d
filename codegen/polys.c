#include "codegen/polys.h"

#include <stdlib.h>

#include "codegen/ranges.h"

/* A power of two up to 2^this times a size still fits in 64 bits. */
enum { SPARE_BITS = 62 - MAX_SIZE_BITS, MOST_REPEATS = 4 };

static Code times(Printer *p, Code product, Code factor)
{
    return product.text ? infix(p, product, "*", factor) : factor;
}

static bool has_no_scope(const Binding *binding)
{
    return !binding->scope;
}

typedef struct {
    Printer *printer;
    Line *scope;
} Innermost;

static bool find_innermost(const Atom *atom, void *context)
{
    Innermost *found = context;
    const Binding *binding = atom->kind == ATOM_VAR ? binding_for(found->printer, atom->var) : NULL;
    if (binding && (!found->scope || binding->scope->depth > found->scope->depth))
        found->scope = binding->scope;
    return false;
}

/* The one that binds the last of its variables. */
static Line *innermost_scope(Printer *p, const Poly *poly)
{
    Innermost found = {p, NULL};
    poly_any_atom(poly, find_innermost, &found);
    return found.scope;
}

/* Where the printer was, before it went out to name a value in a scope around it. */
typedef struct {
    Lines needs;
    Line *scope;
} Detour;

static Detour go_out_to(Printer *p, Line *scope)
{
    const Detour detour = {suspend_line(p), p->at.scope};
    p->at.scope = scope;
    return detour;
}

static const Named *name_and_return(Printer *p, Detour detour, Type type, const char *stem,
                                    Code value)
{
    const Named named = declare_constant(p, c_type(type), stem, value.text);
    p->at.scope = detour.scope;
    resume_line(p, detour.needs);
    return arena_copy(p->arena, &named, sizeof named);
}

static const char *alias_of(const Printer *p, const Poly *value)
{
    for (int k = 0; k < p->program->aliases.count; k++)
        if (p->program->aliases.items[k].value == value)
            return p->program->aliases.items[k].name;
    return NULL;
}

static Code power_call(Printer *p, const Poly *base, const Poly *exponent)
{
    if (poly_is(base, 2))
        return call1(p, "moa_pow2", int_code(p, exponent));
    const Code left = int_code(p, base);
    return call2(p, "moa_ipow", left, int_code(p, exponent));
}

static const char *power_stem(Printer *p, const Poly *base, const Poly *exponent)
{
    const char *alias = alias_of(p, poly_raise(base, exponent));
    const Var *var = poly_as_var(exponent);
    if (alias && !(var && is_name_taken(&p->names, alias)))
        return alias;
    return var ? format(p, "pow%s_%s", poly_is(base, 2) ? "2" : "", var->stem) : "span";
}

/* A power is named once, in the scope that binds the last of its variables. */
static Code named_power(Printer *p, const Poly *base, const Poly *exponent)
{
    if (poly_is(base, 2) && poly_as_var(exponent) == var_setting(p->ir, SETTING_LANE_BITS))
        return primary("MOA_LANES");
    const Poly *power = poly_raise(base, exponent);
    if (!poly_any_binding(p, exponent, is_variable) || poly_any_binding(p, power, has_no_scope))
        return power_call(p, base, exponent);
    Line *scope = innermost_scope(p, power);
    const void *const key[] = {scope, base, exponent};
    const void **slot = table_slot(&p->hoisted, key, sizeof key);
    if (!*slot) {
        const char *stem = power_stem(p, base, exponent);
        const Detour detour = go_out_to(p, scope);
        *slot = name_and_return(p, detour, TYPE_INT, stem, power_call(p, base, exponent));
    }
    return primary(use(p, *(const Named *)*slot));
}

/* Only prime^(exponent + v) is sure to be whole, where prime^v is in the coefficient. This takes
 * from the coefficient what it must. */
static Code prime_power(Printer *p, Factor factor, Ratio *coefficient)
{
    const int64_t prime = factor.atom->prime;
    const int v = ratio_valuation(*coefficient, prime);
    const Poly *exponent = poly_plus(factor.exponent, v);
    const Poly *base = poly_int(p->ir, prime);
    const bool may_split = !alias_of(p, poly_raise(base, exponent));
    if (may_split && v > 0 && is_nonnegative(p, factor.exponent))
        return named_power(p, base, factor.exponent);
    *coefficient = ratio_mul(*coefficient, ratio_power(ratio_of(prime, 1), -v));
    if (may_split && prime == 2 && v < 0 && v >= -SPARE_BITS)
        return infix(p, named_power(p, base, factor.exponent), "/",
                     int_literal(p, INT64_C(1) << -v));
    return named_power(p, base, exponent);
}

static Code division_code(Printer *p, const Atom *atom)
{
    const bool quotient = atom->kind == ATOM_DIV;
    const Poly *digits = poly_exponent_of_2(atom->b);
    const Code a = int_code(p, atom->a);
    int64_t constant = 0;
    if (digits && !quotient)
        return infix(p, a, "&", int_code(p, poly_plus(atom->b, -1)));
    if (digits && poly_as_int(digits, &constant) && constant >= 0 && !poly_is_constant(atom->a))
        return infix(p, a, ">>", int_literal(p, constant));
    if (digits)
        return call2(p, "moa_div_pow2", a, int_code(p, digits));
    if (poly_as_int(atom->b, &constant) && constant > 0 && is_nonnegative(p, atom->a))
        return infix(p, a, quotient ? "/" : "%", int_literal(p, constant));
    return call2(p, quotient ? "moa_div" : "moa_mod", a, int_code(p, atom->b));
}

static Code call_on_operands(Printer *p, const char *function, const Atom *atom)
{
    const Code a = int_code(p, atom->a);
    return call2(p, function, a, int_code(p, atom->b));
}

static Code plain_atom_code(Printer *p, const Atom *atom)
{
    switch (atom->kind) {
    case ATOM_PRIME:
        return int_literal(p, atom->prime);
    case ATOM_VAR:
        return primary(use_var(p, atom->var));
    case ATOM_DIV:
    case ATOM_MOD:
        return division_code(p, atom);
    case ATOM_MIN:
        return call_on_operands(p, "moa_min", atom);
    case ATOM_MAX:
        return call_on_operands(p, "moa_max", atom);
    case ATOM_LOG2:
        return call1(p, "moa_log2", int_code(p, atom->a));
    case ATOM_LOG:
        return call_on_operands(p, "moa_log", atom);
    case ATOM_REVERSE:
        break;
    }
    if (atom == p->at.reversal)
        return primary(format(p, "%s[%s]", use(p, p->at.reversals), use_var(p, p->at.lane)));
    if (!atom->base)
        return call_on_operands(p, "moa_reverse", atom);
    const char *a = int_code(p, atom->a).text, *digits = int_code(p, atom->b).text;
    return primary(
        format(p, "moa_reverse_in(%s, %s, %s)", a, digits, int_code(p, atom->base).text));
}

/* Create has guards of its own. */
static bool is_risky(const Printer *p, const Poly *poly)
{
    return poly && p->slice != SLICE_MEASURE && may_overflow(poly);
}

/* Adds to a condition that each term of the poly can be worked out in integers. */
static Code and_modest(Printer *p, Code condition, const Poly *poly)
{
    for (int k = 0; poly && k < poly->count; k++) {
        Term term = poly->terms[k];
        term.coefficient.num = llabs(term.coefficient.num);
        if (!may_overflow(poly_term(p->ir, term)))
            continue;
        const Code modest = call1(p, "moa_is_modest", real_code(p, poly_term(p->ir, term)));
        condition = condition.text ? infix(p, condition, "&&", modest) : modest;
    }
    return condition;
}

/* The exact value if the terms of a and b fit, and otherwise the one from doubles. */
static Code if_modest(Printer *p, const Poly *a, const Poly *b, Code exact, Code rough)
{
    const Code modest = and_modest(p, and_modest(p, (Code){0}, a), b);
    if (!modest.text)
        return exact;
    return (Code){format(p, "%s ? %s : %s", modest.text, operand(p, exact, PREC_OR),
                         operand(p, rough, PREC_OR)),
                  PREC_LOOSE};
}

static bool has_risky_operand(const Printer *p, const Atom *atom)
{
    const bool is_of_digits = atom->kind == ATOM_REVERSE || atom->kind == ATOM_LOG;
    return !is_of_digits && (is_risky(p, atom->a) || is_risky(p, atom->b));
}

static Code rough_atom_code(Printer *p, const Atom *atom)
{
    const Code a = real_code(p, atom->a);
    if (atom->kind == ATOM_LOG2)
        return call1(p, "floor", call1(p, "log2", call2(p, "moa_fmax", a, real_literal(p, 1))));
    const Code b = real_code(p, atom->b);
    if (atom->kind == ATOM_DIV)
        return call1(p, "floor", infix(p, a, "/", b));
    if (atom->kind == ATOM_MOD)
        return call2(p, "moa_fmod", a, b);
    return call2(p, atom->kind == ATOM_MIN ? "moa_fmin" : "moa_fmax", a, b);
}

static Code atom_code(Printer *p, const Atom *atom)
{
    const Code exact = plain_atom_code(p, atom);
    if (!has_risky_operand(p, atom))
        return exact;
    return if_modest(p, atom->a, atom->b, exact,
                     call1(p, "moa_saturate", rough_atom_code(p, atom)));
}

static Code real_atom_code(Printer *p, const Atom *atom)
{
    const Binding *binding = atom->kind == ATOM_VAR ? binding_for(p, atom->var) : NULL;
    if (binding && binding->unsaturated)
        return real_code(p, binding->unsaturated);
    const Code exact = prefixed(p, "(double)", plain_atom_code(p, atom));
    if (!has_risky_operand(p, atom))
        return exact;
    return if_modest(p, atom->a, atom->b, exact, rough_atom_code(p, atom));
}

/* A term's factors, above and below the line. A null text is the empty product. */
typedef struct {
    Code above, below;
} Fraction;

/* Multiplies by base^exponent, if the exponent is a small constant. */
static bool repeat_factor(Printer *p, Fraction *fraction, Code base, const Poly *exponent)
{
    int64_t count = 0;
    if (!poly_as_int(exponent, &count) || llabs(count) > MOST_REPEATS)
        return false;
    Code *side = count > 0 ? &fraction->above : &fraction->below;
    for (int64_t k = 0; k < llabs(count); k++)
        *side = times(p, *side, base);
    return true;
}

static Code scaled(Printer *p, Code coefficient, Code product)
{
    if (!product.text)
        return coefficient;
    return (Code){format(p, "%s * %s", coefficient.text, operand(p, product, PREC_PRODUCT)),
                  PREC_PRODUCT};
}

/* For a positive coefficient, as are the other printers of terms. */
static Code int_term(Printer *p, Term term)
{
    Fraction fraction = {0};
    for (int k = 0; k < term.monomial->count; k++) {
        const Factor factor = term.monomial->factors[k];
        if (factor.atom->kind == ATOM_PRIME)
            continue;
        if (factor.atom->var && !poly_is_constant(factor.exponent)) {
            const Code power = named_power(p, poly_var(factor.atom->var), factor.exponent);
            fraction.above = times(p, fraction.above, power);
            continue;
        }
        const Code base = atom_code(p, factor.atom);
        if (!repeat_factor(p, &fraction, base, factor.exponent))
            fraction.above =
                times(p, fraction.above, call2(p, "moa_ipow", base, int_code(p, factor.exponent)));
    }
    for (int k = 0; k < term.monomial->count; k++)
        if (term.monomial->factors[k].atom->kind == ATOM_PRIME)
            fraction.above = times(p, fraction.above,
                                   prime_power(p, term.monomial->factors[k], &term.coefficient));
    if (term.monomial->count == 1 && term.coefficient.num != 1)
        fraction.above = primary(operand(p, fraction.above, PREC_UNARY));
    if (term.coefficient.num != 1 || !fraction.above.text)
        fraction.above = scaled(p, int_literal(p, term.coefficient.num), fraction.above);
    if (term.coefficient.den != 1)
        fraction.below = times(p, fraction.below, int_literal(p, term.coefficient.den));
    return fraction.below.text ? call2(p, "moa_div", fraction.above, fraction.below)
                               : fraction.above;
}

static Code real_term(Printer *p, Term term)
{
    Fraction fraction = {0};
    if (term.monomial->count == 0 && 1000 % term.coefficient.den == 0)
        return real_literal(p, (double)term.coefficient.num / (double)term.coefficient.den);
    if (term.coefficient.num != 1)
        fraction.above = real_literal(p, (double)term.coefficient.num);
    if (term.coefficient.den != 1)
        fraction.below = real_literal(p, (double)term.coefficient.den);
    for (int k = 0; k < term.monomial->count; k++) {
        const Factor factor = term.monomial->factors[k];
        if (factor.atom->kind == ATOM_PRIME && factor.atom->prime == 2) {
            fraction.above =
                times(p, fraction.above, call1(p, "moa_exp2", saturated_code(p, factor.exponent)));
            continue;
        }
        const Code base = real_atom_code(p, factor.atom);
        if (!repeat_factor(p, &fraction, base, factor.exponent))
            fraction.above =
                times(p, fraction.above, call2(p, "pow", base, real_code(p, factor.exponent)));
    }
    if (!fraction.above.text)
        fraction.above = real_literal(p, 1);
    return fraction.below.text ? infix(p, fraction.above, "/", fraction.below) : fraction.above;
}

typedef Code TermPrinter(Printer *p, Term term);

/* Adds the terms of one sign to the sum. */
static Code add_terms(Printer *p, Code sum, const Poly *poly, bool positive, TermPrinter *print)
{
    for (int k = 0; k < poly->count; k++) {
        Term term = poly->terms[k];
        if ((term.coefficient.num > 0) != positive)
            continue;
        term.coefficient.num = llabs(term.coefficient.num);
        const Code code = print(p, term);
        if (sum.text)
            sum = infix(p, sum, positive ? "+" : "-", code);
        else if (positive || code.precedence != PREC_PRODUCT || code.text[0] == '(')
            sum = positive ? code : prefixed(p, "-", code);
        else
            sum = (Code){format(p, "-%s", code.text), PREC_PRODUCT};
    }
    return sum;
}

static Code sum_code(Printer *p, const Poly *poly, TermPrinter *print)
{
    return add_terms(p, add_terms(p, (Code){0}, poly, true, print), poly, false, print);
}

Code int_code(Printer *p, const Poly *poly)
{
    return poly->count ? sum_code(p, poly, int_term) : primary("0");
}

/* Such as a 1-origin loop variable, where the addition is cheaper before the conversion. */
static bool is_shifted_index(Printer *p, const Poly *poly)
{
    const Ratio shift = poly_constant_term(poly);
    if (shift.den != 1 || llabs(shift.num) != 1)
        return false;
    const Var *var = poly_as_var(poly_plus(poly, -shift.num));
    const Binding *binding = var ? binding_for(p, var) : NULL;
    return binding && binding->is_index;
}

Code real_code(Printer *p, const Poly *poly)
{
    if (is_shifted_index(p, poly))
        return prefixed(p, "(double)", int_code(p, poly));
    return poly->count ? sum_code(p, poly, real_term) : primary("0.0");
}

Code hoisted_real_code(Printer *p, const Poly *poly)
{
    if (!p->at.looped || !poly_any_binding(p, poly, is_variable) ||
        poly_any_binding(p, poly, has_no_scope))
        return real_code(p, poly);
    Line *scope = innermost_scope(p, poly);
    if (!scope || scope == p->at.scope)
        return real_code(p, poly);
    const void *const key[] = {scope, poly};
    const void **slot = table_slot(&p->hoisted, key, sizeof key);
    if (!*slot) {
        const Detour detour = go_out_to(p, scope);
        *slot = name_and_return(p, detour, TYPE_REAL, "ratio", real_code(p, poly));
    }
    return primary(use(p, *(const Named *)*slot));
}

Code saturated_code(Printer *p, const Poly *poly)
{
    const Code exact = int_code(p, poly);
    if (!is_risky(p, poly))
        return exact;
    return if_modest(p, poly, NULL, exact, call1(p, "moa_saturate", real_code(p, poly)));
}

static Code compare_sides(Printer *p, const Poly *poly, bool equality, bool negated,
                          Code (*side)(Printer *p, const Poly *poly))
{
    const Poly *high = poly_int(p->ir, 0);
    for (int k = 0; k < poly->count; k++)
        if (poly->terms[k].coefficient.num > 0)
            high = poly_add(high, poly_term(p->ir, poly->terms[k]));
    const Poly *low = poly_sub(high, poly);
    const bool strict = !equality && poly_constant_term(low).num == 1 && !poly_is_constant(low);
    const Code left = side(p, strict ? poly_plus(low, -1) : low);
    const Code right = side(p, high);
    if (poly_is_constant(low))
        return infix(p, right, equality ? (negated ? "!=" : "==") : negated ? "<" : ">=", left);
    if (equality)
        return infix(p, left, negated ? "!=" : "==", right);
    return infix(p, left, strict ? (negated ? ">=" : "<") : negated ? ">" : "<=", right);
}

Code test_code(Printer *p, const Poly *poly, bool equality, bool negated)
{
    if (poly_is_constant(poly))
        return primary(poly_is(poly, 0) != negated ? "true" : "false");
    const Code exact = compare_sides(p, poly, equality, negated, int_code);
    if (!is_risky(p, poly))
        return exact;
    return if_modest(p, poly, NULL, exact, compare_sides(p, poly, equality, negated, real_code));
}
