/* Rules that give each iteration of a loop a private array, which it fills and empties itself. */
#include "ir/print.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "rewrite/liveness.h"
#include "rewrite/locality.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

/* An iteration's share is `rounds` runs of `stride` elements. */
typedef struct {
    Site *site;
    const Array *shared, *own;
    const Poly *size, *own_size;
    const Poly *piece, *pieces, *stride, *rounds;
    bool packed;
} Loan;

static const Ref *own_at(const Loan *loan, const Facts *facts, const Poly *offset)
{
    if (loan->packed) {
        const Poly *round = poly_div(offset, poly_mul(loan->stride, loan->pieces));
        offset = simplify_poly(
            facts, poly_add(poly_mul(round, loan->stride), poly_mod(offset, loan->stride)));
    }
    return ref_flat(loan->own, loan->own_size, offset);
}

static const Ref *own_element(const Access *access, void *loan)
{
    return own_at(loan, access->facts, access->ref->offset);
}

static Block copy_share(const Loan *loan, bool inward)
{
    Site *site = loan->site;
    const Var *round = fresh_var(site_names(site), "run", TYPE_INT, TIME_CREATE);
    const Var *i = fresh_var(site_names(site), "i", TYPE_INT, TIME_CREATE);
    const Poly *run = poly_add(poly_mul(poly_var(round), loan->pieces), loan->piece);
    const Poly *offset = poly_add(poly_mul(run, loan->stride), poly_var(i));
    const Poly *packed = poly_add(poly_mul(poly_var(round), loan->stride), poly_var(i));
    const Ref *shared = ref_flat(loan->shared, loan->size, offset);
    const Ref *own = ref_flat(loan->own, loan->own_size, loan->packed ? packed : offset);
    const Stmt *copy = inward ? stmt_store(site->span, own, expr_load(shared))
                              : stmt_store(site->span, shared, expr_load(own));
    return loop_or_body(site->span, round, loan->rounds,
                        loop_or_body(site->span, i, loan->stride, block_of(site->ir, copy)));
}

static bool find_share(Loan *loan)
{
    Site *site = loan->site;
    const Stmt *loop = site_first(site);
    const Array *array = loan->shared;
    const Accesses accesses = accesses_to(array, site->facts, site_run(site));
    loan->size = array_size(site, array);
    if (accesses.count == 0 || has_planar(accesses) || !loan->size || array->is_text)
        return site_refuse(site, "it takes an array from outside the loop, of a known size, that "
                                 "the loop uses in the plain layout");
    if (block_has(loop->loop.body, ST_MOVE) || block_has(loop->loop.body, ST_CALL) ||
        block_has(loop->loop.body, ST_SETUP))
        return site_refuse(site, "loop %s holds a move, a call or a setup", loop->loop.index->name);
    Digit digit;
    if (!common_digit(loop, accesses, &digit) || !poly_is(digit.shift, 0) ||
        !prove_lt(site->facts, poly_int(site->ir, 0), digit.stride))
        return site_refuse(site, "the accesses to %s do not all have %s as one digit", array->name,
                           loop->loop.index->name);
    loan->stride = digit.stride;
    loan->rounds = prove_quotient(facts_inside(site->facts, loop, 0), loan->size,
                                  poly_mul(digit.stride, loan->pieces));
    if (digit.reversed)
        loan->piece = poly_reverse(loan->piece, poly_exponent_of_2(loan->pieces));
    if (!loan->rounds || poly_time(poly_add(loan->rounds, loan->stride)) != TIME_CREATE)
        return site_refuse(site, "create cannot divide %s into %s even shares", array->name,
                           poly_text(loan->pieces));
    loan->own_size = loan->packed ? poly_mul(loan->rounds, loan->stride) : loan->size;
    return true;
}

/* The first statement that uses the array sets the whole share, and reads none of it. */
static bool overwrites_share(const Loan *loan, const Stmt *loop)
{
    const Facts *facts = facts_inside(loan->site->facts, loop, 0);
    for (int k = 0; k < loop->loop.body.count; k++) {
        const Block one = block_slice(loop->loop.body, k, k + 1);
        if (block_uses(one, loan->shared))
            return !block_reads(one, loan->shared) &&
                   stores_every_element(facts, one.items[0], loan->shared,
                                        poly_mul(loan->rounds, loan->stride));
        facts = facts_after(facts, one.items[0]);
    }
    return false;
}

/* The loops and stores that set the array, with no values. A loop that names an index is left out.
 */
static Block bare_stores(const Array *array, Block block)
{
    Ir *ir = array->ir;
    Block out = {0};
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (stmt->kind != ST_FOR && stmt_bound_var(stmt) && stmt_bound_var(stmt)->type == TYPE_INT)
            return (Block){0};
        if (stmt->kind == ST_STORE && stmt->store.ref->array == array && !stmt->store.ref->planar)
            PUSH(ir->arena, out, stmt_store(stmt->span, stmt->store.ref, expr_int(ir, 0)));
        const Block body = stmt->kind == ST_FOR ? bare_stores(array, stmt->loop.body) : (Block){0};
        if (body.count > 0)
            PUSH(ir->arena, out, loop_with_body(stmt, body));
    }
    return out;
}

static bool binds_part_of(const Stmt *stmt, void *condition)
{
    return stmt_bound_var(stmt) && expr_mentions(condition, stmt_bound_var(stmt));
}

/* Where a loop's body has versions of its stores, and takes the same one in all turns; or -1. */
static int versions_in(const Loan *loan, const Stmt *loop)
{
    for (int k = 0; loop->kind == ST_FOR && k < loop->loop.body.count; k++) {
        const Stmt *stmt = loop->loop.body.items[k];
        if (stmt->kind == ST_IF && block_writes((Block){&stmt, 1}, loan->shared) &&
            !stmt->branch.condition->loads &&
            !stmt_any((Block){&loop, 1}, binds_part_of, (void *)stmt->branch.condition))
            return k;
    }
    return -1;
}

static const Stmt *with_version(Ir *ir, const Stmt *loop, int at, Block version)
{
    Block body = {0};
    block_extend(ir, &body, block_slice(loop->loop.body, 0, at));
    block_extend(ir, &body, version);
    block_extend(ir, &body, block_slice(loop->loop.body, at + 1, loop->loop.body.count));
    return loop_with_body(loop, body);
}

static bool fills(const Loan *loan, const Facts *facts, const Stmt *stmt)
{
    const int at = versions_in(loan, stmt);
    if (at >= 0) {
        Ir *ir = loan->site->ir;
        const Stmt *fork = stmt->loop.body.items[at];
        return fills(loan, facts_inside(facts, fork, 0),
                     with_version(ir, stmt, at, fork->branch.then)) &&
               fills(loan, facts_inside(facts, fork, 1),
                     with_version(ir, stmt, at, fork->branch.otherwise));
    }
    const Block bare = bare_stores(loan->shared, (Block){&stmt, 1});
    return bare.count > 0 && stores_every_element(facts, bare.items[0], loan->shared, loan->size);
}

static bool block_fills(const Loan *loan, const Facts *facts, Block block)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (block_writes((Block){&stmt, 1}, loan->shared) &&
            (stmt->kind == ST_IF
                 ? block_fills(loan, facts_inside(facts, stmt, 0), stmt->branch.then) &&
                       block_fills(loan, facts_inside(facts, stmt, 1), stmt->branch.otherwise)
                 : fills(loan, facts, stmt)))
            return true;
        facts = facts_after(facts, stmt);
    }
    return false;
}

static bool is_set_before(const Loan *loan)
{
    const Program *program = loan->site->program;
    for (int k = 0; k < program->arguments.count; k++)
        if (program->arguments.items[k].array == loan->shared)
            return true;
    for (Site site = *loan->site;; site.path.count--) {
        const int from = site.from;
        site_select(&site, 0, from);
        if (block_fills(loan, site.facts, site_run(&site)))
            return true;
        if (site.path.count == 0)
            return false;
        site.block = site.path.items[site.path.count - 1].block;
        site.from = site.path.items[site.path.count - 1].position;
    }
}

static bool lend(Site *site, const Step *step, bool packed)
{
    Ir *ir = site->ir;
    const Stmt *loop = site_first(site);
    Loan loan = {site, step->array, .piece = poly_var(step->loop), .pieces = loop->loop.count,
                 .packed = packed};
    if (!find_share(&loan))
        return false;
    const bool overwrites = overwrites_share(&loan, loop);
    if (!overwrites && !is_set_before(&loan))
        return site_refuse(site, "some elements of %s may be unset", step->array->name);
    const char *name = fresh_array(site_names(site), stem_or(step, "own"), step->array->type)->name;
    loan.own = array_named(ir, name, step->array->type, site_is_within(site, LOOP_RANKS));
    Block body = block_of(ir, stmt_declare(site->span, loan.own, expr_whole(loan.own_size)));
    if (!overwrites)
        block_extend(ir, &body, copy_share(&loan, true));
    block_extend(
        ir, &body,
        map_accesses(ir, &(AccessMapper){.ref = own_element, .context = &loan, .only = step->array},
                     facts_inside(site->facts, loop, 0), loop->loop.body));
    if (block_writes(loop->loop.body, step->array) && !is_dead_after(site, step->array))
        block_extend(ir, &body, copy_share(&loan, false));
    site_emit(site, loop_with_body(loop, body));
    return true;
}

/* borrow LOOP on X as Y
 *   before  for p < M: ... X[j M + p] ...
 *   after   for p < M: { array Y[as X]; copy p's elements in; ... Y[j M + p] ...; copy them out }
 *   when    every access has p as the same digit, which divides X, and the elements are set */
bool rule_borrow(Site *site, const Step *step)
{
    return lend(site, step, false);
}

/* pack LOOP on X as Y
 *   As borrow, but Y holds only p's elements, side by side: Y[j] stands for X[j M + p]. */
bool rule_pack(Site *site, const Step *step)
{
    return lend(site, step, true);
}
