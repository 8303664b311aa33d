#include "ir/system.h"

#include "support/effort.h"

#include <math.h>

enum { MAX_LOG2 = 62, COMPARISONS_PER_OPERATION = 32 };

int system_position(const System *system, const Monomial *monomial)
{
    for (int k = 0; k < system->unknown_count; k++)
        if (system->unknowns[k] == monomial)
            return k;
    return -1;
}

static void add_constraint(System *system, const Poly *p)
{
    if (!poly_is_linear(p))
        return;
    system_add_unknowns(system, p);
    for (int k = 0; k < system->constraint_count; k++)
        if (system->constraints[k] == p)
            return;
    if (!system->overflowed && system->constraint_count < MAX_CONSTRAINTS)
        system->constraints[system->constraint_count++] = p;
}

static void add_division(System *system, const Atom *atom, const Poly *self)
{
    int64_t divisor = 0;
    if (!poly_as_int(atom->b, &divisor) || divisor <= 1)
        return;
    const Poly *rest = poly_sub(atom->a, poly_times(poly_div(atom->a, atom->b), divisor));
    const Poly *remainder = atom->kind == ATOM_MOD ? self : rest;
    add_constraint(system, remainder);
    add_constraint(system, poly_plus(poly_neg(remainder), divisor - 1));
    if (atom->kind == ATOM_MOD) {
        add_constraint(system, poly_sub(self, rest));
        add_constraint(system, poly_sub(rest, self));
    }
}

/* What an atom's definition says of it. */
static void add_definition(System *system, const Poly *self)
{
    const Atom *atom = poly_as_atom(self);
    if (!atom)
        return;
    switch (atom->kind) {
    case ATOM_DIV:
    case ATOM_MOD:
        add_division(system, atom, self);
        break;
    case ATOM_MIN:
    case ATOM_MAX: {
        int sign = atom->kind == ATOM_MAX ? 1 : -1;
        add_constraint(system, poly_times(poly_sub(self, atom->a), sign));
        add_constraint(system, poly_times(poly_sub(self, atom->b), sign));
        break;
    }
    case ATOM_LOG2:
        add_constraint(system, poly_plus(poly_neg(self), MAX_LOG2));
        add_constraint(system, self);
        break;
    case ATOM_LOG: {
        const double base = poly_is_constant(atom->b) ? poly_height(atom->b) : 2;
        add_constraint(system, poly_plus(poly_neg(self), (int64_t)((MAX_LOG2 + 1) / log2(base))));
        add_constraint(system, self);
        break;
    }
    case ATOM_REVERSE:
        add_constraint(system, self);
        break;
    case ATOM_PRIME:
    case ATOM_VAR:
        break;
    }
}

void system_add_unknowns(System *system, const Poly *p)
{
    for (int k = 0; k < p->count; k++) {
        const Monomial *monomial = p->terms[k].monomial;
        if (monomial->count == 0 || system_position(system, monomial) >= 0)
            continue;
        if (system->unknown_count == MAX_UNKNOWNS) {
            system->overflowed = true;
            return;
        }
        system->unknowns[system->unknown_count++] = monomial;
        add_definition(system, poly_term(p->ir, (Term){{1, 1}, monomial}));
    }
}

static const Unknowns *kept_unknowns(Ir *ir, const System *system)
{
    const size_t bytes = (size_t)system->unknown_count * sizeof(Monomial *);
    Unknowns *kept = arena_alloc(ir->arena, sizeof *kept + bytes);
    for (; kept->count < system->unknown_count; kept->count++)
        kept->items[kept->count] = system->unknowns[kept->count];
    return kept;
}

const Unknowns *unknowns_of(const Poly *p)
{
    const void **slot = ir_answer(p->ir, ASK_UNKNOWNS, p, NULL);
    if (!*slot) {
        System own = {0};
        system_add_unknowns(&own, p);
        *slot = kept_unknowns(p->ir, &own);
    }
    return *slot;
}

static bool is_among(const Var *var, const Monomial *const *unknowns, int count)
{
    for (int k = 0; k < count; k++)
        if (unknowns[k]->factors[0].atom->var == var && unknowns[k]->count == 1 &&
            poly_is(unknowns[k]->factors[0].exponent, 1))
            return true;
    return false;
}

static bool has_variable(const System *system, const Var *var)
{
    return is_among(var, system->unknowns, system->unknown_count);
}

static bool shares_an_unknown(const System *system, const Unknowns *own)
{
    for (int k = 0; k < own->count; k++)
        if (system_position(system, own->items[k]) >= 0)
            return true;
    return false;
}

typedef struct {
    int count;
    const Facts *items[LATEST_FACTS + FIRST_FACTS];
} Drawn;

static void draw_linear_facts(Drawn *drawn, const Facts *facts)
{
    drawn->count = 0;
    for (const Facts *f = latest_fact(facts, FACT_LINEAR); f;) {
        drawn->items[drawn->count++] = f;
        const bool skips = drawn->count == LATEST_FACTS && f->last_of_first;
        f = skips ? f->last_of_first : f->previous[FACT_LINEAR];
    }
    effort_spend(drawn->count / 2);
}

/* The unknowns that something other than their own definition constrains. */
static const Unknowns *constrained_by(const Drawn *drawn)
{
    const Facts *latest = drawn->items[0];
    const void **slot = ir_answer(latest->ir, ASK_CONSTRAINED, latest, NULL);
    if (*slot)
        return *slot;
    System constrained = {0};
    for (int k = 0; k < drawn->count && !constrained.overflowed; k++)
        if (!drawn->items[k]->var || has_variable(&constrained, drawn->items[k]->var))
            system_add_unknowns(&constrained, drawn->items[k]->poly);
    return *slot = kept_unknowns(latest->ir, &constrained);
}

/* Only the facts connected with the question, so that systems are small and one answer serves many
 * places. A definition can always be met, so it counts only if the question leads to its variable,
 * or something else constrains that. */
void system_add_relevant(System *system, const Facts *facts)
{
    Drawn left;
    draw_linear_facts(&left, facts);
    if (left.count == 0)
        return;
    const Unknowns *constrained = constrained_by(&left);
    for (int known = -1; known != system->unknown_count;) {
        known = system->unknown_count;
        const int count = left.count;
        effort_spend(count * system->unknown_count / COMPARISONS_PER_OPERATION);
        left.count = 0;
        for (int k = 0; k < count && !system->overflowed; k++) {
            const Facts *f = left.items[k];
            if (shares_an_unknown(system, f->unknowns) &&
                (!f->var || has_variable(system, f->var) ||
                 is_among(f->var, constrained->items, constrained->count)))
                add_constraint(system, f->poly);
            else
                left.items[left.count++] = f;
        }
    }
    effort_spend(system->constraint_count);
}

const void *system_key(Ir *ir, const System *system)
{
    const size_t bytes = (size_t)system->constraint_count * sizeof(Poly *);
    return ir_intern(ir, NODE_CONSTRAINTS, system->constraints, bytes);
}
