/* gather-roots NEST
 *   before  root(u) * (a + root(v) * b)          or   root(u) * (root(v) * a + root(v) * b)
 *   after   root(u) * a + root(u + v) * b        or   root(u + v) * (a + b)
 *   when    cse applies, and fewer products with roots that are not constant remain
 *
 * All such roots move to the loads, or all to the stores. Constant parts stay, as they cost little.
 */
#include "rewrite/rules.h"

/* root(turns) * rest */
typedef struct {
    const Poly *turns;
    const Expr *rest;
} Turned;

static const Poly *constant_part(const Poly *turns)
{
    return poly_ratio(turns->ir, poly_constant_term(turns));
}

static Turned split_root(const Expr *e)
{
    for (int k = 0; expr_is_op(e, OP_MUL) && k < 2; k++)
        if (e->op.args[k]->kind == EX_ROOT && e->op.args[!k]->loads)
            return (Turned){e->op.args[k]->turns, e->op.args[!k]};
    return (Turned){NULL, e};
}

/* How many of its operands a factor of the whole goes to; 0 if it cannot. */
static int linear_operands(const Expr *e)
{
    if (!e->loads || e->kind != EX_OP)
        return 0;
    if (e->op.op == OP_ADD || e->op.op == OP_SUB)
        return 2;
    return e->op.op == OP_NEG || e->op.op == OP_TIMES_I;
}

static const Expr *pushed_in(Table *known, const Expr *e, const Poly *turns)
{
    const void *const key[] = {e, turns};
    if (*table_slot(known, key, sizeof key))
        return *table_slot(known, key, sizeof key);
    const Turned own = split_root(e);
    const Expr *args[2] = {NULL}, *result = NULL;
    for (int k = 0; k < linear_operands(e); k++)
        args[k] = pushed_in(known, e->op.args[k], turns);
    if (own.turns) {
        const Poly *fixed = constant_part(own.turns);
        result = expr_turned(
            fixed, pushed_in(known, own.rest, poly_add(turns, poly_sub(own.turns, fixed))));
    } else {
        result = args[0] ? expr_op(e->op.op, args) : expr_turned(turns, e);
    }
    *table_slot(known, key, sizeof key) = result;
    return result;
}

static Turned pulled_out(Table *known, const Expr *e)
{
    if (*table_pointer_slot(known, e))
        return *(const Turned *)*table_pointer_slot(known, e);
    Turned result = {poly_int(e->ir, 0), e}, parts[2];
    const Turned own = split_root(e);
    const int count = linear_operands(e);
    if (own.turns) {
        const Poly *fixed = constant_part(own.turns);
        const Turned inner = pulled_out(known, own.rest);
        result = (Turned){poly_add(inner.turns, poly_sub(own.turns, fixed)),
                          expr_turned(fixed, inner.rest)};
    } else if (count > 0) {
        const Expr *args[2] = {NULL};
        for (int k = 0; k < count; k++)
            parts[k] = pulled_out(known, e->op.args[k]);
        const bool is_common = parts[0].turns == parts[count - 1].turns;
        for (int k = 0; k < count; k++)
            args[k] = is_common ? parts[k].rest : expr_turned(parts[k].turns, parts[k].rest);
        result = (Turned){is_common ? parts[0].turns : result.turns, expr_op(e->op.op, args)};
    }
    *table_pointer_slot(known, e) = arena_copy(e->ir->arena, &result, sizeof result);
    return result;
}

/* In additions. */
static int cost_of(Table *seen, const Expr *e)
{
    enum { PRODUCT = 2 };
    if (e->kind != EX_OP || *table_pointer_slot(seen, e))
        return 0;
    *table_pointer_slot(seen, e) = e;
    const Turned own = split_root(e);
    const bool is_eighth =
        own.turns && poly_is_constant(own.turns) && poly_constant_term(own.turns).den == 8;
    int cost = own.turns ? PRODUCT - is_eighth : linear_operands(e) == 2;
    for (int k = 0; k < op_info(e->op.op)->operands; k++)
        cost += cost_of(seen, e->op.args[k]);
    return cost;
}

static int total_cost(Arena *arena, const Expr **values, int count)
{
    Table seen = table_new(arena);
    int cost = 0;
    for (int k = 0; k < count; k++)
        cost += cost_of(&seen, values[k]);
    return cost;
}

static bool gather(Site *site, const Expr **values, int count)
{
    Arena *arena = site->ir->arena;
    Table pushed = table_new(arena), pulled = table_new(arena);
    const Expr **inward = NEW_ARRAY(arena, const Expr *, count),
               **outward = NEW_ARRAY(arena, const Expr *, count);
    for (int k = 0; k < count; k++) {
        inward[k] = pushed_in(&pushed, values[k], poly_int(site->ir, 0));
        const Turned whole = pulled_out(&pulled, values[k]);
        outward[k] = expr_turned(whole.turns, whole.rest);
    }
    const Expr **best =
        total_cost(arena, inward, count) <= total_cost(arena, outward, count) ? inward : outward;
    if (total_cost(arena, best, count) >= total_cost(arena, values, count))
        return site_refuse(site, "moving the roots would save nothing");
    for (int k = 0; k < count; k++)
        values[k] = best[k];
    return true;
}

bool rule_gather_roots(Site *site, const Step *step)
{
    return rewrite_straight_code(site, step, gather);
}
