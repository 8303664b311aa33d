#include "planner/cells.h"

#include "ir/digest.h"
#include "planner/lanes.h"
#include "planner/vector_form.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

static bool uses_on_lanes(const Stmt *stmt, void *array)
{
    return stmt->kind == ST_FOR && stmt->loop.kind == LOOP_LANES &&
           block_reads(stmt->loop.body, array) && block_writes(stmt->loop.body, array);
}

/* Loops on lanes rework it in place. */
static bool is_for_cells(const Plan *plan, const Array *array)
{
    return array->type == TYPE_COMPLEX && stmt_any_with(plan->derivation.onf->body, USE_WRITE,
                                                        array->bits, uses_on_lanes, (void *)array);
}

/* What fills or empties an array in cells had best take whole cells, even if it only copies them,
 * or takes the other side one element at a time. */
static void deal_ends_to_lanes(Plan *plan, const Array *array)
{
    const Plan before = *plan;
    const Step step = {.rule = RULE_CELLS, .array = array};
    Site life = site_of_program(plan->derivation.onf);
    if (!apply_step(plan->derivation.onf, &step).program || !site_select_declaration(&life, array))
        return;
    const Loops loops = loops_in(plan->ir, site_run(&life));
    for (int k = 0; k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        if (!is_straight_loop(&site) || !block_uses(site_run(&site), array))
            continue;
        const Stmt *loop = site_first(&site);
        const int strided = strided_accesses(&site, loops.items[k], false);
        if (!is_remainder(loop->loop.count) && (strided == 0 || strided == 1) &&
            has_vector_form(loop) && !block_any_expr(loop->loop.body, is_reduction, NULL))
            deal_to_lanes(plan, loops.items[k]);
    }
    if (!apply_step(plan->derivation.onf, &step).program)
        *plan = before;
}

void plan_ends_of_cells(Plan *plan)
{
    const Arrays arrays = arrays_declared(plan->derivation.onf->body);
    for (int k = 0; k < arrays.count; k++)
        if (is_for_cells(plan, arrays.items[k]))
            deal_ends_to_lanes(plan, arrays.items[k]);
}

static bool reads_on_lanes(const Stmt *stmt, void *array)
{
    if (stmt->kind != ST_FOR || stmt->loop.kind != LOOP_LANES)
        return false;
    Ir *ir = stmt->loop.index->ir;
    const Accesses accesses = accesses_to(array, facts_of_settings(ir), stmt->loop.body);
    for (int k = 0; k < accesses.count; k++)
        if (!accesses.items[k].is_store && !accesses.items[k].ref->planar &&
            poly_mentions(accesses.items[k].ref->offset, stmt->loop.index))
            return true;
    return false;
}

void plan_cells(Plan *plan)
{
    const Arrays arrays = arrays_declared(plan->derivation.onf->body);
    for (int k = 0; k < arrays.count; k++)
        if (arrays.items[k]->type == TYPE_COMPLEX &&
            stmt_any_with(plan->derivation.onf->body, USE_READ, arrays.items[k]->bits,
                          reads_on_lanes, (void *)arrays.items[k]))
            take(plan, (Step){.rule = RULE_CELLS, .array = arrays.items[k]});
}
