#include "rewrite/locality.h"

#include "ir/print.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "rewrite/nest.h"

static bool is_bound_in(const Stmt *stmt, void *poly)
{
    return stmt_bound_var(stmt) && poly_mentions(poly, stmt_bound_var(stmt));
}

static bool is_reduction_over(const Expr *e, void *poly)
{
    return e->kind == EX_REDUCE && poly_mentions(poly, e->reduce.index);
}

static bool varies_in(const Stmt *loop, const Access *access, const Poly *p)
{
    if (poly_is_constant(p))
        return false;
    const Expr *e = stmt_expr(access->stmt);
    return stmt_any((Block){&loop, 1}, is_bound_in, (void *)p) ||
           (e && expr_any(e, is_reduction_over, (void *)p));
}

/* Writes the offset as slope * reverse(index) + rest, for a loop over all of those digits. */
static bool linear_in_reversal(const Stmt *loop, const Poly *offset, const Poly **slope,
                               const Poly **rest)
{
    const Var *index = loop->loop.index;
    const Poly *digits = poly_exponent_of_2(loop->loop.count);
    const Poly *reversal = digits ? poly_reverse(poly_var(index), digits) : NULL;
    if (!reversal || reversal->count != 1) /* with no digits it is 0 */
        return false;
    *slope = *rest = poly_int(offset->ir, 0);
    for (int k = 0; k < offset->count; k++) {
        const Poly *term = poly_term(offset->ir, offset->terms[k]);
        if (poly_mentions(term, index))
            *slope = poly_add(*slope, poly_over(term, reversal));
        else
            *rest = poly_add(*rest, term);
    }
    return !poly_mentions(*slope, index);
}

/* What the rest of an offset adds to a digit of that stride and count; null if that varies. */
static const Poly *shift_of(const Stmt *loop, const Access *access, const Poly *rest,
                            const Poly *stride, const Poly *count)
{
    const Poly *above = simplify_poly(access->facts, poly_div(rest, stride)), *shift = NULL;
    divide_whole_terms(access->facts, above, count, &shift);
    return varies_in(loop, access, shift) ? NULL : shift;
}

/* Gamma's inverse, for the one axis that the loop runs along. */
static bool digit_of(const Stmt *loop, const Access *access, Digit *digit)
{
    const Poly *offset = access->ref->offset, *rest = NULL;
    digit->reversed = !poly_linear_in(offset, loop->loop.index, &digit->stride, &rest);
    if (digit->reversed && !linear_in_reversal(loop, offset, &digit->stride, &rest))
        return false;
    if (digit->stride->count == 0 || varies_in(loop, access, digit->stride))
        return false;
    const Poly *zero = poly_int(offset->ir, 0), *stride = digit->stride;
    if (!prove_lt(access->facts, zero, stride)) {
        stride = poly_neg(stride);
        rest = poly_plus(poly_neg(rest), -1);
        if (!prove_lt(access->facts, zero, stride))
            return false;
    }
    digit->shift = shift_of(loop, access, rest, stride, loop->loop.count);
    return digit->shift != NULL;
}

/* The position of an access that does not carry the first one's digit, or -1. */
static int odd_one_out(const Stmt *loop, Accesses accesses, Digit *digit)
{
    for (int k = 0; k < accesses.count; k++) {
        Digit own;
        if (!digit_of(loop, &accesses.items[k], &own))
            return k;
        if (k == 0)
            *digit = own;
        if (own.stride != digit->stride || own.shift != digit->shift ||
            own.reversed != digit->reversed)
            return k;
        /* The two layouts overlap within a cell, so a digit must take whole cells. */
        if (accesses.items[k].ref->planar != accesses.items[0].ref->planar &&
            loop->loop.kind != LOOP_LANES &&
            !prove_quotient(accesses.items[k].facts, own.stride, lane_count(own.stride->ir)))
            return k;
    }
    return -1;
}

bool common_digit(const Stmt *loop, Accesses accesses, Digit *digit)
{
    return accesses.count > 0 && loop->loop.count->count > 0 &&
           odd_one_out(loop, accesses, digit) < 0;
}

static bool has_mixed_layouts(Accesses accesses)
{
    for (int k = 0; k < accesses.count; k++)
        if (accesses.items[k].ref->planar != accesses.items[0].ref->planar)
            return true;
    return false;
}

/* Writes an offset as start + stride * index + less than the stride, where only the index and that
 * last part vary in the loop. Null if it is not so. */
static const Poly *window_start(const Stmt *loop, const Access *access, const Poly *offset,
                                const Poly **stride)
{
    const Poly *rest = NULL, *start = poly_int(offset->ir, 0);
    if (!poly_linear_in(offset, loop->loop.index, stride, &rest) ||
        varies_in(loop, access, *stride))
        return NULL;
    for (int k = 0; k < rest->count; k++) {
        const Poly *term = poly_term(rest->ir, rest->terms[k]);
        start = varies_in(loop, access, term) ? start : poly_add(start, term);
    }
    const Poly *within = poly_sub(rest, start);
    return prove_nonnegative(access->facts, within) && prove_lt(access->facts, within, *stride)
               ? start
               : NULL;
}

/* Each access sweeps a window of the array, and any two windows are the same or lie apart. This
 * holds of a loop over only part of a digit, as `strip` leaves it. */
static bool sweeps_windows(const Stmt *loop, Accesses accesses)
{
    LIST(const Poly *) starts = {0};
    const Poly *stride = NULL;
    for (const Access *a = accesses.items; a < END_OF(accesses); a++) {
        const Poly *own = NULL, *start = window_start(loop, a, a->ref->offset, &own);
        if (!start || (stride && own != stride))
            return false;
        stride = own;
        const Poly *length = poly_mul(stride, loop->loop.count);
        for (int k = 0; k < starts.count; k++) {
            const Poly *gap = poly_sub(start, starts.items[k]);
            if (gap->count > 0 && !prove_le(a->facts, length, gap) &&
                !prove_le(a->facts, length, poly_neg(gap)))
                return false;
        }
        PUSH(start->ir->arena, starts, start);
    }
    return true;
}

/* The term of the offset that mentions the index, if it is the only one and has a reversal. */
static const Atom *reversal_in(const Poly *offset, const Var *index, const Poly **term)
{
    const Atom *reversal = NULL;
    *term = NULL;
    for (int t = 0; t < offset->count; t++) {
        const Monomial *monomial = offset->terms[t].monomial;
        if (!poly_mentions(poly_term(offset->ir, offset->terms[t]), index))
            continue;
        if (*term)
            return NULL;
        *term = poly_term(offset->ir, offset->terms[t]);
        for (int f = 0; f < monomial->count; f++)
            if (monomial->factors[f].atom->kind == ATOM_REVERSE &&
                poly_mentions(monomial->factors[f].atom->a, index))
                reversal = monomial->factors[f].atom;
    }
    return reversal;
}

/* Every offset has one reversal as the same digit, and what is reversed tells the iteration. */
static bool shares_a_reversal(const Stmt *loop, Accesses accesses)
{
    const Poly *first = NULL;
    for (const Access *a = accesses.items; a < END_OF(accesses); a++) {
        const Poly *term = NULL, *unused = NULL;
        const Atom *reversal = reversal_in(a->ref->offset, loop->loop.index, &term);
        if (!reversal || (first && term != first))
            return false;
        first = term;
        const Poly *stride =
            poly_over(term, poly_factor((Factor){reversal, poly_int(term->ir, 1)}));
        const Poly *count = poly_raise(atom_base(reversal), reversal->b);
        if (count->count != 1 || varies_in(loop, a, stride) || varies_in(loop, a, count) ||
            !prove_lt(a->facts, poly_int(term->ir, 0), stride) ||
            !window_start(loop, a, reversal->a, &unused))
            return false;
        const Poly *shift = shift_of(loop, a, poly_sub(a->ref->offset, term), stride, count);
        if (!shift || !poly_is(shift, 0))
            return false;
    }
    return true;
}

static bool keeps_apart(const Stmt *loop, Accesses accesses)
{
    return !has_mixed_layouts(accesses) &&
           (sweeps_windows(loop, accesses) || shares_a_reversal(loop, accesses));
}

static const char *describe(const Stmt *loop, Accesses accesses, int odd)
{
    const Access *store = accesses.items, *other = &accesses.items[odd];
    while (!store->is_store)
        store++;
    if (other->ref == store->ref && odd > 0)
        other = accesses.items;
    return arena_printf(store->ref->array->ir->arena,
                        "one iteration of %s writes %s, and another may %s %s",
                        loop->loop.index->stem, ref_text(store->ref),
                        other->is_store ? "write" : "read", ref_text(other->ref));
}

/* What ties the iterations together, but shows in no load or store. */
static const char *hidden_tie(const Stmt *loop)
{
    const Block body = loop->loop.body;
    if (stmt_is_while(loop))
        return "each turn decides whether there is another";
    if (block_has(body, ST_MOVE))
        return "it holds a redistribution";
    if (block_has(body, ST_CALL))
        return "it calls a recursive function";
    return block_allocates(body) ? "it sizes an array by the data" : NULL;
}

Dependence find_dependence_beyond(const Facts *facts, const Stmt *loop, Arrays own)
{
    Ir *ir = loop->loop.index->ir;
    const Dependence tie = {hidden_tie(loop)};
    if (tie.cause || poly_is(loop->loop.count, 0) || poly_is(loop->loop.count, 1))
        return tie;
    const bool unit = poly_is(loop->loop.start, 0) && poly_is(loop->loop.step, 1);
    const Accesses all = accesses_in(ir, facts_inside(facts, loop, 0), loop->loop.body);
    const Arrays arrays = arrays_accessed(ir, all);
    for (const Array **array = arrays.items; array < END_OF(arrays); array++) {
        Accesses accesses = {0};
        bool written = false;
        for (int k = 0; k < all.count; k++)
            if (all.items[k].ref->array == *array) {
                PUSH(ir->arena, accesses, all.items[k]);
                written = written || all.items[k].is_store;
            }
        if (!written || arrays_contain(own, *array))
            continue;
        Digit digit;
        const int odd = unit ? odd_one_out(loop, accesses, &digit) : 0;
        if (odd >= 0 && !(unit && keeps_apart(loop, accesses)))
            return (Dependence){describe(loop, accesses, odd)};
    }
    return (Dependence){NULL};
}

Dependence find_dependence(const Facts *facts, const Stmt *loop)
{
    return find_dependence_beyond(facts, loop, arrays_declared(loop->loop.body));
}
