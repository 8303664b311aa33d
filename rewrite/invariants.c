#include "rewrite/invariants.h"

#include "ir/walk.h"

typedef struct {
    const Site *body, *outside;
    Time latest;
    Exprs found;
} Search;

static bool is_cheap_op(Op op)
{
    return op == OP_ADD || op == OP_SUB || op == OP_MUL || op == OP_NEG || op == OP_TIMES_I ||
           op == OP_CONJ || op == OP_REAL || op == OP_IMAG || op == OP_COMPLEX || op == OP_SELECT ||
           op_info(op)->result == GIVES_BOOL || op == OP_TO_INT;
}

static bool is_variable_poly(const Poly *p, void *context)
{
    (void)context;
    return !poly_is_constant(p);
}

static bool is_variable(const Expr *e, void *context)
{
    (void)context;
    return e->kind == EX_VAR;
}

static bool has_symbolic_power(const Poly *p)
{
    for (const Term *term = p->terms; term < p->terms + p->count; term++)
        for (int k = 0; k < term->monomial->count; k++)
            if (!poly_is(term->monomial->factors[k].exponent, 1))
                return true;
    return false;
}

/* On lanes even an index is costly, as it is turned into a vector lane by lane. */
static bool is_costly(const Expr *e, void *body)
{
    if (e->kind == EX_EXACT)
        return has_symbolic_power(e->exact.poly) ||
               (site_is_within(body, LOOP_LANES) && !poly_is_constant(e->exact.poly));
    if (e->kind == EX_ROOT)
        return !poly_is_constant(e->turns);
    if (e->kind == EX_OP && is_cheap_op(e->op.op))
        return e->op.op == OP_SELECT && site_is_within(body, LOOP_LANES);
    return (e->kind == EX_OP || e->kind == EX_REDUCE) &&
           (expr_any_poly(e, is_variable_poly, NULL) || expr_any(e, is_variable, NULL));
}

static bool is_loop_index(const Site *site, const Var *var)
{
    for (int k = 0; k < site->path.count; k++)
        if (stmt_bound_var(frame_stmt(&site->path.items[k])) == var)
            return true;
    return false;
}

static bool is_inner_atom(const Atom *atom, void *context)
{
    const Search *search = context;
    return atom->var && !site_sees(search->outside, atom->var) &&
           !is_loop_index(search->body, atom->var);
}

static bool has_inner_atom(const Poly *p, void *search)
{
    return poly_any_atom(p, is_inner_atom, search);
}

static bool is_inner_var(const Expr *e, void *context)
{
    const Search *search = context;
    return e->kind == EX_VAR && !site_sees(search->outside, e->var);
}

/* Whether a root has a value wherever the body runs, and not just under some select's guard. */
static bool is_unconditional_root(const Search *search, const Expr *e)
{
    if (e->kind != EX_ROOT || poly_has_compound(e->turns))
        return false;
    const Facts *facts = search->body->facts;
    for (const Term *term = e->turns->terms; term < e->turns->terms + e->turns->count; term++)
        for (int k = 0; k < term->monomial->count; k++) {
            const Factor factor = term->monomial->factors[k];
            if (factor.atom->kind == ATOM_PRIME
                    ? !prove_nonnegative(facts, poly_neg(factor.exponent)) ||
                          !prove_le(facts, poly_neg(factor.exponent), poly_int(e->ir, 62)) ||
                          factor.atom->prime != 2
                    : !poly_is(factor.exponent, 1))
                return false;
        }
    return true;
}

static void gather(Search *search, const Expr *e, bool guarded)
{
    /* Signs and quarter turns are free, and without them more values are the same. */
    const bool is_turn = expr_is_op(e, OP_NEG) || expr_is_op(e, OP_TIMES_I);
    if (!e->loads && e->time <= search->latest && !is_turn && e->type != TYPE_BOOL &&
        !expr_any_poly(e, has_inner_atom, search) && !expr_any(e, is_inner_var, search) &&
        (!guarded || is_unconditional_root(search, e))) {
        bool known = false;
        for (int k = 0; k < search->found.count; k++)
            known = known || search->found.items[k] == e;
        if (!known && expr_any(e, is_costly, (void *)search->body))
            PUSH(e->ir->arena, search->found, e);
        return;
    }
    if (e->kind != EX_OP || e->op.op == OP_TO_INT)
        return;
    const bool lazy = op_is_lazy(e->op.op);
    for (int k = 0; k < op_info(e->op.op)->operands; k++)
        gather(search, e->op.args[k], guarded || (lazy && k > 0));
}

bool may_read_tables(const Stmt *stmt)
{
    if (stmt->kind == ST_LET)
        return stmt->let.var->type > TYPE_INT && stmt->let.var->time == TIME_RUN;
    return stmt->kind == ST_STORE && stmt->store.ref->array->type > TYPE_INT;
}

Exprs costly_invariants(const Site *body, const Site *outside, Time latest)
{
    Search search = {body, outside, latest, {0}};
    for (int k = body->from; k < body->to; k++) {
        const Stmt *stmt = body->block.items[k];
        if (may_read_tables(stmt))
            gather(&search, stmt_expr(stmt), false);
    }
    return search.found;
}
