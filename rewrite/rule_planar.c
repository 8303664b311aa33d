/* Rules that keep a complex array in cells: the real parts of one vector's elements, and then their
 * imaginary parts. No loop on lanes then has to shuffle the two apart. */
#include "ir/walk.h"
#include "rewrite/access.h"
#include "rewrite/liveness.h"
#include "rewrite/locality.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

enum { WIDEST_CELL = 1 << MAX_LANE_BITS };

typedef struct {
    const Array *array;
    const Poly *size;
    bool loads, stores; /* which accesses become planar */
} Layout;

static bool has_offset(Accesses accesses, bool is_store, const Poly *offset)
{
    for (int k = 0; k < accesses.count; k++)
        if (accesses.items[k].is_store == is_store && accesses.items[k].ref->offset == offset)
            return true;
    return false;
}

/* The lanes take one cell, or each lane takes a run of elements that is as long as any cell. */
static bool takes_whole_cells(const Access *access, const Var *lane, Accesses all)
{
    const Poly *offset = access->ref->offset, *slope = NULL, *rest = NULL;
    if (poly_linear_in(offset, lane, &slope, &rest) && poly_is(slope, 1))
        return prove_quotient(access->facts, rest, lane_count(offset->ir)) != NULL;
    const bool is_narrow =
        prove_le(access->facts, lane_count(offset->ir), poly_int(offset->ir, WIDEST_CELL / 2));
    const int run = is_narrow ? WIDEST_CELL / 2 : WIDEST_CELL;
    const Poly *start = poly_plus(offset, -(poly_constant_term(offset).num & (run - 1)));
    for (int k = 0; k < run; k++)
        if (!has_offset(all, access->is_store, poly_plus(start, k)))
            return false;
    return prove_quotient(access->facts, start, poly_int(offset->ir, run)) != NULL;
}

static bool all_in_cells(const Array *array, const Facts *facts, Block block, bool or_singly)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        Block inner[2];
        const int count = stmt_blocks(stmt, inner);
        if (stmt->kind == ST_FOR && stmt->loop.kind == LOOP_LANES) {
            const Accesses all = accesses_to(array, facts_inside(facts, stmt, 0), inner[0]);
            for (int a = 0; a < all.count; a++)
                if (all.items[a].ref->planar ||
                    !((or_singly && !poly_mentions(all.items[a].ref->offset, stmt->loop.index)) ||
                      takes_whole_cells(&all.items[a], stmt->loop.index, all)))
                    return false;
            continue;
        }
        if (!or_singly && (count == 0 ? block_uses((Block){&stmt, 1}, array)
                                      : stmt_expr(stmt) && expr_reads(stmt_expr(stmt), array)))
            return false;
        for (int b = 0; b < count; b++)
            if (!all_in_cells(array, facts_inside(facts, stmt, b), inner[b], or_singly))
                return false;
        facts = facts_after(facts, stmt);
    }
    return true;
}

static bool converts_cell_by_cell(const Layout *layout, const Facts *facts, const Stmt *stmt)
{
    if (stmt->kind == ST_IF) {
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            if (inner[b].count != 1 ||
                !converts_cell_by_cell(layout, facts_inside(facts, stmt, b), inner[b].items[0]))
                return false;
        return true;
    }
    if (!stores_every_element(facts, stmt, layout->array, layout->size))
        return false;
    const Accesses all = accesses_to(layout->array, facts, (Block){&stmt, 1});
    for (int k = 0; k < all.count; k++)
        if (!all.items[k].is_store && ((k > 0 && all.items[k - 1].is_store) ||
                                       !has_offset(all, true, all.items[k].ref->offset)))
            return false;
    return true;
}

static const Ref *in_cells(const Access *access, void *context)
{
    const Layout *layout = context;
    const Ref *ref = access->ref;
    if (!(access->is_store ? layout->stores : layout->loads))
        return ref;
    return ref_new(ref->array, &ref->shape, &ref->index, true);
}

/* How many elements the run can reach. A loop around it whose index is a digit of all its accesses
 * confines it to one share. */
static const Poly *reach_of(const Site *site, const Array *array)
{
    const Poly *size = array_size(site, array);
    const Accesses accesses = accesses_to(array, site->facts, site_run(site));
    for (int k = site->path.count - 1; size && k >= 0; k--) {
        const Stmt *loop = frame_stmt(&site->path.items[k]);
        Digit digit;
        if (!is_plain_loop(loop) || !common_digit(loop, accesses, &digit) ||
            !poly_is(digit.shift, 0))
            continue;
        const Poly *rounds =
            prove_quotient(site->facts, size, poly_mul(digit.stride, loop->loop.count));
        if (rounds)
            return poly_mul(rounds, digit.stride);
    }
    return size;
}

/* planar RUN on X
 *   before  passes over X, on lanes
 *   after   the same, with X in cells from the first pass's stores to the last pass's loads
 *   when    every access takes whole cells; the first pass sets all of X, and so does the last
 *           unless it only reads X for the last time; and each of the two loads a cell only in the
 *           turn that then stores it. In a loop, "all" is all of the iteration's share. */
bool rule_planar(Site *site, const Step *step)
{
    const Block run = site_run(site);
    const Array *array = step->array;
    if (array->type != TYPE_COMPLEX || run.count < 2)
        return site_refuse(site, "it takes a complex array and at least two passes");
    if (!all_in_cells(array, site->facts, run, false))
        return site_refuse(site, "not every access to %s takes whole cells, on lanes", array->name);
    Layout layout = {array, reach_of(site, array), false, false};
    const Facts *facts = site->facts;
    for (int k = 0; k < run.count; k++) {
        const Block pass = block_slice(run, k, k + 1);
        layout.loads = k > 0;
        layout.stores = k < run.count - 1;
        const bool last_read =
            !layout.stores && !block_writes(pass, array) && is_dead_after(site, array);
        if (layout.loads != layout.stores && !last_read &&
            !converts_cell_by_cell(&layout, facts, pass.items[0]))
            return site_refuse(site, "the %s pass does not turn all of %s cell by cell",
                               k ? "last" : "first", array->name);
        site_emit_all(
            site, map_accesses(site->ir,
                               &(AccessMapper){.ref = in_cells, .context = &layout, .only = array},
                               facts, pass));
        facts = facts_after(facts, pass.items[0]);
    }
    return true;
}

static bool is_passed_on(const Stmt *stmt, void *array)
{
    return (stmt->kind == ST_MOVE || stmt->kind == ST_CALL) && block_uses((Block){&stmt, 1}, array);
}

/* cells on X
 *   before  array X; ... X[e] ...
 *   after   array X; ... planar X[e] ...
 *   when    X is a whole number of cells, only loads and stores use it, and those that differ
 *           from lane to lane take whole cells */
bool rule_cells(Site *site, const Step *step)
{
    const Array *array = step->array;
    if (array->type != TYPE_COMPLEX || array->dynamic || !site_select_declaration(site, array) ||
        stmt_any(site_run(site), is_passed_on, (void *)array))
        return site_refuse(site, "it takes a complex working array that no move or call uses");
    const Poly *size = expr_as_whole(site_first(site)->declare.size);
    if (!size || !prove_quotient(site->facts, size, lane_count(site->ir)))
        return site_refuse(site, "the size of %s may not be a whole number of cells", array->name);
    if (has_planar(accesses_to(array, site->facts, site_run(site))) ||
        !all_in_cells(array, site->facts, site_run(site), true))
        return site_refuse(site, "not every access to %s on lanes takes whole cells", array->name);
    Layout layout = {array, size, true, true};
    site_emit_all(site,
                  map_accesses(site->ir,
                               &(AccessMapper){.ref = in_cells, .context = &layout, .only = array},
                               site->facts, site_run(site)));
    return true;
}
