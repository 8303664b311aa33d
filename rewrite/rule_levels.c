/* Rules that deal a loop's iterations to a level of the machine. */
#include "ir/print.h"
#include "ir/walk.h"
#include "rewrite/liveness.h"
#include "rewrite/locality.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

static bool may_be_dealt(Site *site, const Stmt *loop)
{
    const Block body = loop->loop.body;
    if ((block_has(body, ST_CHECK) && site_may_fail_in_run(site)) || block_has(body, ST_SETUP))
        return site_refuse(site, "loop %s holds a check, or fills a table", loop->loop.index->stem);
    if (block_has_loop(body, LOOP_THREADS) || block_has_loop(body, LOOP_RANKS))
        return site_refuse(site, "a loop inside %s is dealt out already", loop->loop.index->stem);
    return true;
}

static bool can_run_at_once(Site *site, const Facts *facts, const Stmt *loop)
{
    if (!may_be_dealt(site, loop))
        return false;
    const Dependence dependence = find_dependence(facts, loop);
    return !dependence.cause || site_refuse(site, "%s", dependence.cause);
}

static bool can_run_in_lockstep(Site *site, const Stmt *loop)
{
    const char *name = loop->loop.index->name;
    if (!is_straight(loop->loop.body) || names_an_index(loop->loop.body))
        return site_refuse(site, "the body of %s is not straight code on numbers", name);
    if (has_planar(accesses_in(site->ir, site->facts, site_run(site))))
        return site_refuse(site, "%s uses an array that is in cells already", name);
    return can_run_at_once(site, site->facts, loop);
}

/* lanes LOOP
 *   when    the loop counts the lanes, is local, and holds straight code */
bool rule_lanes(Site *site, const Step *step)
{
    (void)step;
    const Stmt *loop = site_first(site);
    if (loop->loop.count != lane_count(site->ir))
        return site_refuse(site, "%s is not the number of lanes", poly_text(loop->loop.count));
    if (!can_run_in_lockstep(site, loop))
        return false;
    site_emit(site, loop_dealt_to(loop, LOOP_LANES));
    return true;
}

/* strip LOOP
 *   before  for i < N: B(i)
 *   after   for i < div(N, W): for lane < W on lanes: B(i W + lane)
 *           for j < mod(N, W): B(div(N, W) W + j)
 *   when    the loop is local, and holds straight code */
bool rule_strip(Site *site, const Step *step)
{
    const Stmt *loop = site_first(site);
    if (!can_run_in_lockstep(site, loop))
        return false;
    const Poly *lanes = lane_count(site->ir), *index = poly_var(step->loop);
    site->made = fresh_var(site_names(site), stem_or(step, "lane"), TYPE_INT, step->loop->time);
    const Poly *in_vector = poly_add(poly_mul(index, lanes), poly_var(site->made));
    const Stmt *vector = stmt_for(loop->span, site->made, lanes,
                                  block_substitute(loop->loop.body, step->loop, in_vector));
    emit_in_groups(site, loop, lanes, block_of(site->ir, loop_dealt_to(vector, LOOP_LANES)));
    return true;
}

/* threads LOOP
 *   when    the loop is local, and cannot fail */
bool rule_threads(Site *site, const Step *step)
{
    const Stmt *loop = site_first(site);
    if (site_is_within(site, LOOP_THREADS))
        return site_refuse(site, "a loop around %s is dealt to threads already", step->loop->name);
    if (poly_time(loop->loop.count) != TIME_CREATE && block_needs_scratch(loop->loop.body))
        return site_refuse(site, "create cannot know how much scratch the iterations need");
    if (!can_run_at_once(site, site->facts, loop))
        return false;
    site_emit(site, loop_dealt_to(loop, LOOP_THREADS));
    return true;
}

typedef struct {
    const Array *own;
    const Poly *start, *own_size; /* of the piece's part */
    bool strays;
} Piecewise;

static const Ref *rank_element(const Access *access, void *context)
{
    Piecewise *p = context;
    const Poly *offset = poly_sub(access->ref->offset, p->start);
    const Vector shape = access->ref->shape;
    const bool in_view =
        shape.rank == 2 && shape.at[1] == p->own_size && offset == access->ref->index.at[1];
    if (access->ref->planar || (!in_view && !(prove_nonnegative(access->facts, offset) &&
                                              prove_lt(access->facts, offset, p->own_size))))
        p->strays = true;
    return ref_flat(p->own, p->own_size, offset);
}

static bool is_piece_loop(const Stmt *stmt, const Poly *pieces)
{
    return is_plain_loop(stmt) && stmt->loop.count == pieces;
}

static bool moves_whole(const Stmt *move, const Array *array, const Poly *pieces)
{
    const Placement sides[] = {move->move.from, move->move.to};
    for (int k = 0; k < COUNT_OF(sides); k++)
        if (sides[k].array == array &&
            (sides[k].holding == HELD_WHOLE || move->move.pieces != pieces))
            return true;
    return false;
}

/* Rewrites the block from an array's declaration on, so that each rank has only its own part. */
static bool distribute_array(Site *site, Block *block, int declared, const Poly *pieces)
{
    Ir *ir = site->ir;
    const Stmt *declaration = block->items[declared];
    const Array *array = declaration->declare.array;
    const Poly *size = expr_as_whole(declaration->declare.size);
    Piecewise p = {array_named(ir, array->name, array->type, true), NULL, NULL, false};
    Site here = *site;
    site_select(&here, declared, declared);
    p.own_size = size ? prove_quotient(here.facts, size, pieces) : NULL;
    p.strays = !p.own_size || array->dynamic;
    for (int k = declared + 1; k < block->count && !p.strays; k++) {
        Block one = block_slice(*block, k, k + 1);
        if (!block_uses(one, array))
            continue;
        if (k >= site->from && k < site->to && is_piece_loop(one.items[0], pieces)) {
            p.start = poly_mul(poly_var(one.items[0]->loop.index), p.own_size);
            site_select(&here, k, k);
            one =
                map_accesses(ir, &(AccessMapper){.ref = rank_element, .context = &p, .only = array},
                             here.facts, one);
        } else {
            p.strays = one.items[0]->kind != ST_MOVE || moves_whole(one.items[0], array, pieces);
        }
        block->items[k] = block_replace_array(one, array, p.own).items[0];
    }
    if (p.strays)
        return site_refuse(site, "%s is not used in pieces alone", array->name);
    block->items[declared] = stmt_declare(declaration->span, p.own, expr_whole(p.own_size));
    return true;
}

static bool distribute_loop(Site *site, Block *block, int position, const Poly *pieces)
{
    Ir *ir = site->ir;
    const Stmt *loop = block->items[position];
    if (!may_be_dealt(site, loop))
        return false;
    if (block_has(loop->loop.body, ST_MOVE) || block_allocates(loop->loop.body))
        return site_refuse(site, "loop %s holds a move or a call, or sizes an array by the data",
                           loop->loop.index->name);
    const Arrays inner = arrays_declared(loop->loop.body);
    const Arrays used = arrays_accessed(
        ir, accesses_in(ir, site->facts, block_slice(*block, position, position + 1)));
    for (int k = 0; k < used.count; k++) {
        const Array *array = used.items[k];
        if (array->per_rank || arrays_contain(inner, array))
            continue;
        const int declared = declaration_position(*block, array);
        if (declared < 0)
            return site_refuse(site, "%s is not private to the pieces", array->name);
        if (!distribute_array(site, block, declared, pieces))
            return false;
    }
    for (int k = 0; k < inner.count; k++) {
        const Array *own = array_named(ir, inner.items[k]->name, inner.items[k]->type, true);
        block->items[position] =
            block_replace_array(block_slice(*block, position, position + 1), inner.items[k], own)
                .items[0];
    }
    return true;
}

static bool mixes_homes(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_MOVE && stmt->move.from.holding != HELD_WHOLE &&
           stmt->move.to.holding != HELD_WHOLE &&
           stmt->move.from.array->per_rank != stmt->move.to.array->per_rank;
}

/* ranks RUN
 *   before  array Y[M, N]; moves to and from Y; for p < M: ... Y[p, j] ...
 *   after   array Y[N] for each piece; the same moves, as messages; piece p: ... Y[j] ...
 *   when    each loop over M pieces in the run cannot fail, and touches only its own part
 *           of arrays that otherwise only move. Each rank takes a block of the pieces. */
bool rule_ranks(Site *site, const Step *step)
{
    const Poly *pieces = site_first(site)->kind == ST_FOR ? site_first(site)->loop.count : NULL;
    if (!pieces || !is_plain_loop(site_first(site)) || step->loop->time != TIME_CREATE)
        return site_refuse(site,
                           "%s does not start the run as a plain loop whose count create knows",
                           step->loop->name);
    if (site_is_within(site, LOOP_RANKS) || site_is_within(site, LOOP_THREADS))
        return site_refuse(site, "a loop around %s is dealt out already", step->loop->name);
    Block block = {0};
    block_extend(site->ir, &block, site->block);
    for (int k = site->from; k < site->to; k++)
        if (is_piece_loop(block.items[k], pieces) && !distribute_loop(site, &block, k, pieces))
            return false;
    if (stmt_any(block, mixes_homes, NULL))
        return site_refuse(site, "an exchange joins the run to pieces outside it");
    for (int k = site->from; k < site->to; k++)
        if (is_piece_loop(block.items[k], pieces))
            block.items[k] = loop_dealt_to(block.items[k], LOOP_RANKS);
    site_select(site, 0, block.count);
    site_emit_all(site, block);
    return true;
}
