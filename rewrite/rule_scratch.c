/* Rules on scratch arrays that are filled from a formula, such as a vector of weights. */
#include "ir/digest.h"
#include "ir/print.h"
#include "ir/simplify.h"
#include "rewrite/locality.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

/* The store of `for i: A[i] = f(i)`, where f reads no array and A is not dynamic; null for any
 * other statement. */
static const Stmt *filling_store(const Stmt *loop)
{
    if (!is_plain_loop(loop) || loop->loop.body.count != 1)
        return NULL;
    const Stmt *store = loop->loop.body.items[0];
    return store->kind == ST_STORE && !store->store.value->loads && !store->store.ref->planar &&
                   !store->store.ref->array->dynamic &&
                   store->store.ref->offset == poly_var(loop->loop.index)
               ? store
               : NULL;
}

typedef struct {
    const Stmt *loop;
    bool changed;
} Inlining;

static const Expr *inlined(const Access *access, void *context)
{
    Inlining *inlining = context;
    const Stmt *store = filling_store(inlining->loop);
    const Poly *offset = access->ref->offset;
    if (access->ref->planar || !prove_nonnegative(access->facts, offset) ||
        !prove_lt(access->facts, offset, inlining->loop->loop.count))
        return NULL;
    inlining->changed = true;
    return expr_substitute(store->store.value, inlining->loop->loop.index, offset);
}

/* inline LOOP
 *   before  for i < N: A[i] = f(i); ... A[e] ...
 *   after   for i < N: A[i] = f(i); ... f(e) ...
 *   when    f reads no array, 0 <= e < N, and nothing writes A in between */
bool rule_inline_array(Site *site, const Step *step)
{
    Inlining inlining = {site_first(site), false};
    const Stmt *store = filling_store(inlining.loop);
    if (!store || store->store.ref->array->type == TYPE_INT)
        return site_refuse(site, "loop %s does not fill an array from a formula", step->loop->name);
    const Array *array = store->store.ref->array;
    const int end = end_of_uses(site->block, array);
    while (site->to < end && !block_writes(block_slice(site->block, site->to, site->to + 1), array))
        site->to++;
    const AccessMapper mapper = {.load = inlined, .context = &inlining, .only = array};
    site_emit_all(site, map_accesses(site->ir, &mapper, site->facts, site_run(site)));
    return inlining.changed ||
           site_refuse(site, "no later read of %s is surely of an element that the loop sets",
                       array->name);
}

/* sink LOOP on A
 *   before  array A; for i: A[i] = f(i); for p: B
 *   after   for p: { array A; for i: A[i] = f(i); B }
 *   when    f reads no array, B only reads A, and nothing later uses A */
bool rule_sink(Site *site, const Step *step)
{
    const Stmt *loop = site_first(site);
    const Stmt *store = site->from >= 2 ? filling_store(site->block.items[site->from - 1]) : NULL;
    const Stmt *declaration = store ? site->block.items[site->from - 2] : NULL;
    if (!store || store->store.ref->array != step->array || declaration->kind != ST_DECLARE ||
        declaration->declare.array != step->array)
        return site_refuse(site, "the array is not declared and filled just before %s",
                           step->loop->name);
    if (block_writes(loop->loop.body, step->array) ||
        block_uses(block_slice(site->block, site->to, site->block.count), step->array))
        return site_refuse(site, "%s is written in the loop, or used after it", step->array->name);
    Block body = {0};
    block_extend(site->ir, &body, block_slice(site->block, site->from - 2, site->from));
    block_extend(site->ir, &body, loop->loop.body);
    site_select(site, site->from - 2, site->to);
    site_emit(site, loop_with_body(loop, body));
    return true;
}

static bool fills(const Stmt *stmt, const Array *array)
{
    return filling_store(stmt) && filling_store(stmt)->store.ref->array == array;
}

typedef struct {
    Site *site;
    const Array *array;
    const Stmt *pieces;
    const Poly *stride;
    bool narrowed;
} Narrowing;

static Block narrow_fill(Narrowing *n, const Facts *facts, const Stmt *fill)
{
    const Poly *period = poly_mul(n->stride, n->pieces->loop.count);
    const Poly *rounds = prove_quotient(facts, fill->loop.count, period);
    if (!rounds)
        return block_of(n->site->ir, fill);
    const Var *round = fill->loop.index;
    const Var *within = fresh_var(site_names(n->site), round->stem, TYPE_INT, round->time);
    const Poly *start = poly_mul(poly_var(n->pieces->loop.index), n->stride);
    const Poly *element =
        poly_add(poly_add(poly_mul(poly_var(round), period), start), poly_var(within));
    const Block body = block_substitute(fill->loop.body, round, element);
    n->narrowed = true;
    return loop_or_body(fill->span, round, rounds,
                        loop_or_body(fill->span, within, n->stride, body));
}

static Block narrow(Narrowing *n, const Facts *facts, Block block)
{
    Block out = {0};
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (fills(stmt, n->array)) {
            block_extend(n->site->ir, &out, narrow_fill(n, facts, stmt));
            continue;
        }
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            inner[b] = narrow(n, facts_inside(facts, stmt, b), inner[b]);
        PUSH(n->site->ir->arena, out, stmt_with_blocks(n->site->ir, stmt, inner));
        facts = facts_after(facts, stmt);
    }
    return out;
}

/* needed LOOP on A
 *   before  for p < M: { array A; for i < N: A[i] = f(i); ... A[j M + p] ... }
 *   after   for p < M: { array A; for i < N/M: A[i M + p] = f(i M + p); ... A[j M + p] ... }
 *   when    every read of A has p as the same digit, and that digit divides N */
bool rule_needed(Site *site, const Step *step)
{
    const Stmt *loop = site_first(site);
    if (!arrays_contain(arrays_declared(loop->loop.body), step->array))
        return site_refuse(site, "it takes an array that is declared in the loop");
    if (block_has(loop->loop.body, ST_CALL) || block_has(loop->loop.body, ST_MOVE))
        return site_refuse(site, "a call or a move in the loop may need all of %s",
                           step->array->name);
    const Facts *inside = facts_inside(site->facts, loop, 0);
    const Accesses accesses = accesses_to(step->array, inside, loop->loop.body);
    Accesses reads = {0};
    for (int k = 0; k < accesses.count; k++)
        if (!accesses.items[k].is_store)
            PUSH(site->ir->arena, reads, accesses.items[k]);
    Digit digit;
    if (!common_digit(loop, reads, &digit) || digit.reversed || !poly_is(digit.shift, 0) ||
        !prove_nonnegative(inside, digit.stride))
        return site_refuse(site, "the reads of %s do not all have %s as one digit",
                           step->array->name, step->loop->name);
    Narrowing narrowing = {site, step->array, loop, digit.stride, false};
    site_emit(site, loop_with_body(loop, narrow(&narrowing, inside, loop->loop.body)));
    return narrowing.narrowed ||
           site_refuse(site, "no loop fills %s in whole rounds of pieces", step->array->name);
}
