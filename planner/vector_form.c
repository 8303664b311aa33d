#include "planner/vector_form.h"

#include "ir/walk.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

/* Most vectors would pass the end of such a circle. */
static bool is_short_period(const Poly *period)
{
    int64_t elements = 0;
    return poly_as_int(period, &elements) && elements < 4 << MAX_LANE_BITS;
}

/* What a load's offset is before it wraps round, if it does so in steps of one element. */
static const Poly *unwrapped(const Access *access, const Var *loop)
{
    const Poly *offset = access->ref->offset;
    for (int k = 0; !access->is_store && k < offset->count; k++) {
        const Poly *term = poly_term(offset->ir, offset->terms[k]), *rest = poly_sub(offset, term);
        const Atom *atom = poly_as_atom(term);
        if (atom && atom->kind == ATOM_MOD && !is_short_period(atom->b) &&
            !poly_mentions(atom->b, loop) && !poly_mentions(rest, loop))
            return poly_add(rest, atom->a);
    }
    return offset;
}

static bool has_neighbour(Accesses accesses, const Access *access, int64_t distance)
{
    const Poly *offset = poly_plus(access->ref->offset, distance);
    for (const Access *other = accesses.items; other < END_OF(accesses); other++)
        if (other->ref->offset == offset && other->ref->array == access->ref->array &&
            other->is_store == access->is_store)
            return true;
    return false;
}

/* Whether shuffles serve it along with its neighbours, in couples of reals or in whole rows. */
static bool is_shuffled(Accesses accesses, const Access *access, const Poly *slope)
{
    int64_t below = 0, above = 0;
    while (has_neighbour(accesses, access, -below - 1))
        below++;
    while (has_neighbour(accesses, access, above + 1))
        above++;
    const int64_t run = below + 1 + above;
    return poly_is(slope, 2) ? run == 2 && access->ref->array->type == TYPE_REAL
                             : run == 1 << MAX_LANE_BITS && access->ref->array->type >= TYPE_REAL;
}

int strided_accesses(const Site *site, const Var *loop, bool with_stores)
{
    const Accesses accesses = accesses_in(site->ir, site->facts, site_run(site));
    int count = 0;
    for (int k = 0; k < accesses.count; k++) {
        const Poly *slope = NULL, *rest = NULL;
        const Access *access = &accesses.items[k];
        if (!poly_linear_in(unwrapped(access, loop), loop, &slope, &rest))
            return -1;
        const bool is_dense = poly_is(slope, 1) || poly_is(slope, 0) || poly_is(slope, -1) ||
                              is_shuffled(accesses, access, slope);
        count += !is_dense && (with_stores || !access->is_store);
    }
    return count;
}

/* Whether a value that reads data has no vector form, and so would be made lane by lane. */
static bool is_scalar_work(const Expr *e, void *context)
{
    (void)context;
    if (!e->loads || (e->kind == EX_LOAD && e->type >= TYPE_REAL))
        return false;
    const Op op = e->kind == EX_OP ? e->op.op : e->kind == EX_REDUCE ? e->reduce.op : OP_SELECT;
    if (e->type == TYPE_REAL && (op == OP_MIN || op == OP_MAX || op == OP_ABS || op == OP_SQRT))
        return false;
    return e->type < TYPE_REAL || !(op == OP_ADD || op == OP_SUB || op == OP_MUL || op == OP_DIV ||
                                    op == OP_NEG || op == OP_TIMES_I || op == OP_CONJ ||
                                    op == OP_REAL || op == OP_IMAG || op == OP_COMPLEX);
}

static bool is_arithmetic(const Expr *e, void *context)
{
    (void)context;
    return (e->kind == EX_OP || e->kind == EX_REDUCE) && e->time == TIME_RUN;
}

static bool is_condition(const Expr *e, void *context)
{
    (void)context;
    return e->type == TYPE_BOOL;
}

bool computes_from_index(const Expr *e, void *index)
{
    return !e->loads && expr_mentions(e, index);
}

static bool is_scalar_reduction(const Expr *e, void *index)
{
    return e->kind == EX_REDUCE && (!e->loads || poly_mentions(e->reduce.count, index) ||
                                    expr_any(e->reduce.body, computes_from_index, index));
}

static bool stores_whole_numbers(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_STORE && stmt->store.ref->array->type < TYPE_REAL;
}

bool has_vector_form(const Stmt *loop)
{
    const Block body = loop->loop.body;
    return !block_any_expr(body, is_condition, NULL) &&
           !block_any_expr(body, is_scalar_work, NULL) &&
           !block_any_expr(body, is_scalar_reduction, (void *)loop->loop.index) &&
           !stmt_any(body, stores_whole_numbers, NULL);
}

bool is_short_for_lanes(const Site *site, const Stmt *loop)
{
    enum { SHORT = 4 << MAX_LANE_BITS };
    return prove_lt(site->facts, loop->loop.count, poly_int(site->ir, SHORT));
}

bool is_worth_a_remainder(const Site *site, const Stmt *loop)
{
    return !poly_exponent_of_2(loop->loop.count) && has_vector_form(loop) &&
           block_any_expr(loop->loop.body, is_arithmetic, NULL) && !is_short_for_lanes(site, loop);
}

bool is_straight_loop(const Site *site)
{
    return site->program && is_plain_loop(site_first(site)) &&
           is_straight(site_first(site)->loop.body);
}

bool suits_lanes(const Site *site)
{
    const Stmt *loop = site_first(site);
    return (prove_quotient(site->facts, loop->loop.count, lane_count(site->ir)) ||
            is_worth_a_remainder(site, loop)) &&
           strided_accesses(site, loop->loop.index, true) == 0;
}

bool awaits_threads(const Plan *plan, const Site *site)
{
    return has_threads(plan->target) && !site_is_within(site, LOOP_THREADS);
}
