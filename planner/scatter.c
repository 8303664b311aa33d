#include "planner/scatter.h"

#include "ir/walk.h"
#include "planner/tables.h"
#include "rewrite/access.h"
#include "rewrite/bounds.h"
#include "rewrite/liveness.h"
#include "rewrite/nest.h"

enum {
    LEAST_COUNT = 16,
    MAX_BORDER = 8,     /* a loop that leaves out more of an array is not dealt as the array is */
    AMPLE_PER_RANK = 4, /* iterations that make the ranks' work even enough */
};

static const Poly *processors(const Plan *plan)
{
    return poly_var(var_setting(plan->ir, SETTING_PROCESSORS));
}

static Accesses accesses_of(const Site *site)
{
    return accesses_in(site->ir, site->facts, site_run(site));
}

/* How many slices the array has along the loop's index, if that is its top digit; or null. */
static const Poly *slices_of(const Site *site, const Access *access, const Poly **slope,
                             const Poly **rest)
{
    const Poly *size = array_size(site, access->ref->array);
    if (!size || !poly_linear_in(access->ref->offset, site_first(site)->loop.index, slope, rest) ||
        !site_sees_poly(site, *slope))
        return NULL;
    return prove_quotient(
        facts_while_running(inners_of(site_first(site)), access->facts, access->ref->offset), size,
        *slope);
}

/* Each iteration keeps to its own slice of every array that it does not share with all. */
static bool suits_cyclic_ports(const Site *site)
{
    const Stmt *loop = site_first(site);
    const Accesses accesses = accesses_of(site);
    bool has_port = false;
    for (const Access *a = accesses.items; a < END_OF(accesses); a++) {
        if (!poly_mentions(a->ref->offset, loop->loop.index))
            continue;
        const Poly *slope = NULL, *rest = NULL, *slices = slices_of(site, a, &slope, &rest);
        if (!slices || !prove_equal(a->facts, slices, loop->loop.count) ||
            !prove_nonnegative(a->facts, rest) || !prove_lt(a->facts, rest, slope))
            return false;
        has_port = has_port || is_port(site->program, a->ref->array);
    }
    return has_port;
}

/* A loop over an array's interior is dealt as the whole array is. */
static void align_with_border(const Site *site, Step *step)
{
    const Accesses accesses = accesses_of(site);
    for (const Access *a = accesses.items; a < END_OF(accesses); a++) {
        const Poly *slope = NULL, *rest = NULL, *slices = slices_of(site, a, &slope, &rest),
                   *within = NULL;
        const Facts *facts =
            facts_while_running(inners_of(site_first(site)), a->facts, a->ref->offset);
        int64_t border = 0, shift = 0;
        if (!slices ||
            !prove_constant(facts, poly_sub(slices, site_first(site)->loop.count), &border) ||
            border < 1 || border > MAX_BORDER)
            continue;
        if (!a->is_store ||
            !poly_as_int(divide_whole_terms(a->facts, rest, slope, &within), &shift))
            shift = border / 2;
        if (a->is_store || !step->sizes[0]) {
            step->sizes[0] = slices;
            step->sizes[1] = poly_int(site->ir, shift);
        }
    }
}

static const Stmt *outermost_around(const Site *site)
{
    for (int k = 0; k < site->path.count; k++)
        if (frame_stmt(&site->path.items[k])->kind == ST_FOR)
            return frame_stmt(&site->path.items[k]);
    return NULL;
}

/* The sweeps of a repeated step should all be dealt alike, and only blocks suit them all. */
bool scatter_loop(Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    if (!site.program)
        return false;
    if (plan->strategy.layout == LAYOUT_CYCLIC && !outermost_around(&site) &&
        suits_cyclic_ports(&site) && take(plan, (Step){.rule = RULE_SCATTER_CYCLIC, .loop = loop}))
        return true;
    Step aligned = {.rule = RULE_SCATTER, .loop = loop};
    align_with_border(&site, &aligned);
    return (aligned.sizes[0] && take(plan, aligned)) ||
           take(plan, (Step){.rule = RULE_SCATTER, .loop = loop});
}

static bool is_short(const Facts *facts, const Poly *count)
{
    return prove_lt(facts, count, poly_int(count->ir, LEAST_COUNT));
}

static bool runs_along(const Site *site, const Var *index)
{
    const Accesses accesses = accesses_of(site);
    for (int k = 0; k < accesses.count; k++) {
        const Poly *slope = NULL, *rest = NULL;
        if (poly_linear_in(accesses.items[k].ref->offset, index, &slope, &rest) && slope->count > 0)
            return true;
    }
    return false;
}

/* Left on rank 0, even a version for tiny sizes would keep whole arrays there at every size. */
static bool holds_arrays_on_root(const Plan *plan, const Site *site)
{
    bool is_version = false;
    for (int k = 0; k < site->path.count; k++) {
        const Stmt *around = frame_stmt(&site->path.items[k]);
        is_version |= around->kind == ST_IF && !is_decided_in_run(around) &&
                      block_has_loop((Block){&around, 1}, LOOP_RANKS);
    }
    return plan->strategy.layout != LAYOUT_ROOT && is_version &&
           is_short(site->facts, site_first(site)->loop.count);
}

/* One row for each turn of a recurrence is too little work for an exchange. */
static bool is_worth_an_exchange(const Site *site)
{
    const Stmt *loop = site_first(site);
    if (is_short(site->facts, loop->loop.count) ||
        loop->loop.count == poly_var(var_setting(site->ir, SETTING_PROCESSORS)))
        return false;
    for (int k = 0; inners_of(loop).count == 1 && k < site->path.count; k++) {
        const Stmt *around = frame_stmt(&site->path.items[k]);
        if (around->kind == ST_FOR && !is_short(site->path.items[k].facts, around->loop.count) &&
            runs_along(site, around->loop.index))
            return false;
    }
    return true;
}

/* From one turn of the loops around to the next, the count changes by more than a fixed number. */
static bool swings(const Site *site)
{
    const Stmt *around = outermost_around(site);
    const Atom *atom = poly_as_atom(site_first(site)->loop.count);
    const Poly *unclamped =
        atom && atom->kind == ATOM_MAX ? poly_add(atom->a, atom->b) : site_first(site)->loop.count;
    const Inners inners = around ? inners_of(around) : (Inners){0};
    for (const Inner *inner = inners.items; inner < END_OF(inners); inner++) {
        const Poly *slope = NULL, *rest = NULL;
        if (poly_mentions(unclamped, inner->var) &&
            !(inner->count && poly_linear_in(unclamped, inner->var, &slope, &rest)))
            return true;
    }
    return false;
}

static bool scatter_innermost(Plan *plan, const Var *outer)
{
    const Site site = site_of(plan, outer);
    const Nest nest = nest_of(plan->ir, site_first(&site));
    const int last = nest.loops.count - 1;
    const Var *inner = nest.loops.items[last]->loop.index;
    for (int k = last - 1; k >= 0; k--)
        if (!take(plan, (Step){.rule = RULE_INTERCHANGE, .loop = nest.loops.items[k]->loop.index}))
            return false;
    if (!scatter_loop(plan, inner))
        return false;
    for (int k = 0; k < last && take(plan, (Step){.rule = RULE_INTERCHANGE, .loop = inner}); k++)
        ;
    return true;
}

/* While the outer loop is too short for the ranks, they share the innermost. */
static bool scatter_either_end(Plan *plan, const Site *site)
{
    const Nest nest = nest_of(plan->ir, site_first(site));
    const Var *outer = site_first(site)->loop.index;
    const Poly *inner = nest.loops.items[nest.loops.count - 1]->loop.count;
    if (nest.loops.count < 2 || is_short(site->facts, inner))
        return false;
    const Expr *is_ample = expr_le(poly_min(inner, poly_times(processors(plan), AMPLE_PER_RANK)),
                                   site_first(site)->loop.count);
    const Plan before = *plan;
    if (take(plan, (Step){.rule = RULE_SPECIALISE, .loop = outer, .value = is_ample})) {
        const Site first = site_of(plan, outer);
        const Stmt *branch = first.program && first.path.count > site->path.count
                                 ? frame_stmt(&first.path.items[first.path.count - 1])
                                 : NULL;
        if (branch && scatter_loop(plan, outer) &&
            scatter_innermost(plan, first_loop(branch->branch.otherwise)))
            return true;
    }
    *plan = before;
    return false;
}

/* A matrix that every iteration reads all of would have to be whole on every rank. */
static bool shares_a_matrix(const Site *site)
{
    const Inners inners = inners_of(site_first(site));
    const Accesses accesses = accesses_of(site);
    for (int a = 0; a < accesses.count; a++) {
        int indices = 0;
        for (int k = 1; k < inners.count; k++)
            indices += poly_mentions(accesses.items[a].ref->offset, inners.items[k].var);
        if (indices > 1 && !poly_mentions(accesses.items[a].ref->offset, inners.items[0].var))
            return true;
    }
    return false;
}

static bool scatter_in_panels(Plan *plan, const Var *loop)
{
    const Plan before = *plan;
    const Region region = region_of(plan, loop, loop);
    const Var *panel =
        take_making(plan, (Step){.rule = RULE_PANELS, .loop = loop, .sizes = {processors(plan)}});
    if (panel && scatter_loop(plan, first_loop(region_block(plan, &region)))) {
        const Site site = site_of(plan, panel);
        if (scatter_loop(plan, first_loop(site_first(&site)->loop.body)) &&
            scatter_loop(plan, loop))
            return true;
    }
    *plan = before;
    return false;
}

/* A table with a row for each turn would be as large as the data, and move in every turn. */
static bool read_roots_from_short_tables(Plan *plan, const Site *site)
{
    const Accesses accesses = accesses_of(site);
    const Poly *size = accesses.count > 0 ? array_size(site, accesses.items[0].ref->array) : NULL;
    if (!size || plan->strategy.layout == LAYOUT_ROOT || !swings(site))
        return false;
    const Poly *spacing = poly_pow2(poly_div(poly_log2(size), poly_int(plan->ir, 2)));
    return take(plan,
                (Step){RULE_ROOTS, outermost_around(site)->loop.index, .sizes = {size, spacing}});
}

static bool deal_loop(Plan *plan, const Var *loop, bool with_tables)
{
    Site site = site_of(plan, loop);
    if (!site.program || !is_plain_loop(site_first(&site)))
        return false;
    const Plan before = *plan;
    if (swings(&site) || is_short(site.facts, site_first(&site)->loop.count))
        while (take(plan, (Step){.rule = RULE_MERGE, .loop = loop}))
            site = site_of(plan, loop);
    if (take(plan, (Step){.rule = RULE_FORWARD, .loop = loop}))
        return true;
    if (is_worth_an_exchange(&site) || holds_arrays_on_root(plan, &site)) {
        /* Inside a loop on ranks, no table could span the turns of the loops around it. */
        if (with_tables && outermost_around(&site) && !read_roots_from_short_tables(plan, &site))
            plan_tables_of(plan, loop);
        site = site_of(plan, loop);
        if ((swings(&site) && scatter_either_end(plan, &site)) ||
            (plan->strategy.layout != LAYOUT_ROOT && shares_a_matrix(&site) &&
             scatter_in_panels(plan, loop)) ||
            scatter_loop(plan, loop))
            return true;
    }
    *plan = before;
    return false;
}

static void deal_block(Plan *plan, Block block, bool with_tables, bool setups)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        const Block alone = block_slice(block, k, k + 1);
        if ((stmt->kind == ST_FOR && stmt->loop.kind == LOOP_RANKS) ||
            (setups ? !block_has(alone, ST_SETUP) : stmt->kind == ST_SETUP))
            continue;
        if (!setups && stmt->kind == ST_FOR && !block_has_loop(alone, LOOP_RANKS) &&
            deal_loop(plan, stmt->loop.index, with_tables))
            continue;
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            deal_block(plan, inner[b], with_tables, setups && stmt->kind != ST_SETUP);
    }
}

static bool deal_without_tables(Plan *plan, const Var *loop)
{
    return deal_loop(plan, loop, false);
}

void plan_loops_on_ranks(Plan *plan, bool with_tables)
{
    deal_block(plan, plan->derivation.onf->body, with_tables, false);
    deal_block(plan, plan->derivation.onf->body, false, true);
    deal_reductions(plan, LOOP_RANKS, deal_without_tables);
}
