/* Rules that spare repeated sweeps their trips through memory. */
#include "ir/print.h"
#include "ir/walk.h"
#include "rewrite/access.h"
#include "rewrite/bounds.h"
#include "rewrite/liveness.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

/* A sweep fills a new array, and a second one copies each element to its place in the state. */
typedef struct {
    Nest filling;
    const Stmt *store; /* the last statement of the first sweep */
    const Ref *place;  /* in the state, by the indices of the first sweep */
} Update;

static const Stmt *only_store(Block body)
{
    const bool is_only = body.count > 0 && is_straight(body) &&
                         !block_has(block_slice(body, 0, body.count - 1), ST_STORE) &&
                         body.items[body.count - 1]->kind == ST_STORE;
    return is_only ? body.items[body.count - 1] : NULL;
}

static bool find_update(const Site *site, Update *update)
{
    Ir *ir = site->ir;
    const Stmt *loop = site_first(site);
    const Block body = loop->loop.body;
    const Facts *facts = facts_inside(site->facts, loop, 0);
    if (body.count != 3 || body.items[0]->kind != ST_DECLARE || !is_sweep(facts, body.items[1]) ||
        !is_plain_loop(body.items[2]) || block_mentions(block_slice(body, 2, 3), loop->loop.index))
        return false;
    const Array *fresh = body.items[0]->declare.array;
    const Nest filling = nest_of(ir, body.items[1]), copying = nest_of(ir, body.items[2]);
    if (filling.loops.count != copying.loops.count || copying.body.count != 1 ||
        block_reads(filling.body, fresh) || names_an_index(filling.body))
        return false;
    Block renamed = block_slice(body, 2, 3);
    for (int k = 0; k < filling.loops.count; k++) {
        const Stmt *first = filling.loops.items[k], *second = renamed.items[0];
        if (!is_plain_loop(first) || !is_plain_loop(second) ||
            first->loop.count != second->loop.count)
            return false;
        renamed =
            block_substitute(second->loop.body, second->loop.index, poly_var(first->loop.index));
    }
    const Stmt *store = only_store(filling.body), *copy = only_store(renamed);
    if (!store || !copy || store->store.ref->array != fresh || copy->store.value->kind != EX_LOAD)
        return false;
    const Ref *source = copy->store.value->load, *place = copy->store.ref;
    *update = (Update){filling, store, place};
    return source->array == fresh && source->offset == store->store.ref->offset &&
           place->array != fresh && place->array->type == fresh->type &&
           !has_planar(accesses_in(ir, facts, body));
}

static bool is_filled_before(const Site *site, const Array *array, const Poly *size)
{
    for (int k = 0; k < site->from; k++)
        if (stores_every_element(site->facts, site->block.items[k], array, size))
            return true;
    return false;
}

/* One turn of the loop, which reads the state from one array and leaves it in the other. */
static Block turn_between(Site *site, const Update *update, const Array *from, const Array *to,
                          const Poly *turn)
{
    Ir *ir = site->ir;
    const Ref *place = update->place;
    Block block = {0};
    block_extend(ir, &block, block_replace_array(update->filling.body, place->array, from));
    block.items[block.count - 1] =
        stmt_store(update->store->span, ref_new(to, &place->shape, &place->index, false),
                   block.items[block.count - 1]->store.value);
    block = nest_around(&update->filling, 0, block);
    return block_clone(site_names(site),
                       block_substitute(block, site_first(site)->loop.index, turn));
}

/* alternate LOOP
 *   before  for s < N: T[h(i)] = f(U) for all i; U[g(i)] = T[h(i)] for all i
 *   after   V = U; for s < div(N, 2): V[g(i)] = f(U) for all i; U[g(i)] = f(V) for all i
 *           and the old body for an odd turn
 *   when    the first is a sweep, the second has its counts, all turns have one g, and U is set
 *   why     outside g's range, U and V never change, and so stay equal */
bool rule_alternate(Site *site, const Step *step)
{
    Ir *ir = site->ir;
    const Stmt *loop = site_first(site);
    Update update;
    if (!find_update(site, &update))
        return site_refuse(site, "the body of %s is not a sweep into a new array, and a copy back",
                           step->loop->name);
    const Array *state = update.place->array;
    const Poly *size = array_size(site, state);
    if (!size || !is_filled_before(site, state, size))
        return site_refuse(site, "no sweep before %s sets all of %s", step->loop->name,
                           state->name);
    if (site_is_within(site, LOOP_THREADS) || site_is_within(site, LOOP_RANKS))
        return site_refuse(site, "a loop around %s is dealt out already", step->loop->name);

    const Poly *two = poly_int(ir, 2), *index = poly_var(step->loop);
    const Poly *count = turns_taken(site, loop);
    const Poly *pairs = poly_div(count, two);
    const Array *other = declare_scratch(site, "other", state->type, expr_whole(size));
    Block paired = {0}, pair = {0};
    if (!stores_every_element(site->facts, loop->loop.body.items[2], state, size)) {
        const Var *k = fresh_var(site_names(site), "k", TYPE_INT, TIME_CREATE);
        const Stmt *copy = stmt_store(loop->span, ref_flat(other, size, poly_var(k)),
                                      expr_load(ref_flat(state, size, poly_var(k))));
        PUSH(ir->arena, paired, stmt_for(loop->span, k, size, block_of(ir, copy)));
    }
    block_extend(ir, &pair, turn_between(site, &update, state, other, poly_mul(two, index)));
    block_extend(ir, &pair,
                 turn_between(site, &update, other, state, poly_plus(poly_mul(two, index), 1)));
    PUSH(ir->arena, paired, stmt_for(loop->span, step->loop, pairs, pair));
    site_emit(site, stmt_if(loop->span, expr_le(two, count), paired, (Block){0}));
    site_emit(site, stmt_if(loop->span, expr_eq(poly_mod(count, two), poly_int(ir, 1)),
                            block_substitute(loop->loop.body, step->loop, poly_plus(count, -1)),
                            (Block){0}));
    return true;
}

/* An access's offsets in iteration i lie from slope i + low to slope i + high. */
typedef struct {
    const Poly *slope;
    Bounds bounds;
} Front;

static bool find_front(const Stmt *loop, const Access *access, const Facts **facts, Front *front)
{
    const Inners inners = inners_of(loop);
    const Poly *offset = spelt_out(inners, access->ref->offset), *rest = NULL;
    if (!poly_linear_in(offset, loop->loop.index, &front->slope, &rest) ||
        !is_invariant(inners, front->slope))
        return false;
    *facts = facts_while_running(inners, *facts, offset);
    front->bounds = bounds_of(inners, *facts, rest);
    return front->bounds.low != NULL;
}

/* Whether the second loop's access stays below what the first one's has yet to reach. */
static bool stays_behind(const Site *site, const Access *ahead, const Access *behind,
                         const Poly *distance)
{
    const Facts *facts = site->facts;
    Front first, second;
    return find_front(site_first(site), ahead, &facts, &first) &&
           find_front(site->block.items[site->from + 1], behind, &facts, &second) &&
           first.slope == second.slope && prove_nonnegative(facts, first.slope) &&
           prove_lt(facts, second.bounds.high,
                    poly_add(first.bounds.low, poly_mul(first.slope, poly_plus(distance, 1))));
}

static bool is_plain_nest(Ir *ir, const Stmt *stmt)
{
    return is_plain_loop(stmt) && is_straight(nest_of(ir, stmt).body) &&
           !block_has_loop(stmt->loop.body, LOOP_WHILE);
}

/* lag FIRST to SECOND at D
 *   before  for i < N: A(i); for j < N: B(j)
 *   after   for i < N + D: A(i) if i < N; B(i - D) if D <= i
 *   when    in each array that either writes, B(j) stays below all that A(i) touches for i > j + D
 */
bool rule_lag(Site *site, const Step *step)
{
    Ir *ir = site->ir;
    const Block run = site_run(site);
    const Poly *distance = step->sizes[0];
    if (run.count != 2 || !is_plain_nest(ir, run.items[0]) || !is_plain_nest(ir, run.items[1]) ||
        run.items[0]->loop.count != run.items[1]->loop.count ||
        run.items[0]->loop.index->time != run.items[1]->loop.index->time ||
        !poly_is_constant(distance) || !prove_nonnegative(site->facts, distance))
        return site_refuse(site, "it takes two nests of one count, and a constant of at least 0");
    const Stmt *first = run.items[0], *second = run.items[1];
    const Accesses ahead = accesses_in(ir, site->facts, block_slice(run, 0, 1));
    const Accesses behind = accesses_in(ir, site->facts, block_slice(run, 1, 2));
    for (const Access *a = ahead.items; a < END_OF(ahead); a++)
        for (const Access *b = behind.items; b < END_OF(behind); b++)
            if (a->ref->array == b->ref->array && (a->is_store || b->is_store) &&
                (a->ref->planar || b->ref->planar || !stays_behind(site, a, b, distance)))
                return site_refuse(site, "%s may come to an element of %s before %s does",
                                   second->loop.index->name, a->ref->array->name,
                                   first->loop.index->name);
    const Poly *index = poly_var(first->loop.index);
    const Block later =
        block_substitute(second->loop.body, second->loop.index, poly_sub(index, distance));
    Block body = block_of(
        ir, stmt_if(first->span, expr_lt(index, first->loop.count), first->loop.body, (Block){0}));
    PUSH(ir->arena, body, stmt_if(second->span, expr_le(distance, index), later, (Block){0}));
    site_emit(site, stmt_for(first->span, first->loop.index, poly_add(first->loop.count, distance),
                             body));
    return true;
}
