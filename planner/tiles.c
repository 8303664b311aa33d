#include "planner/tiles.h"

#include "rewrite/access.h"
#include "rewrite/nest.h"

/* A tile has no more rows than a cache has ways, since they may all fall in one set. */
enum { OUTER_TILE_BITS = 5, INNER_TILE_BITS = 3 };

bool is_transposing(const Plan *plan, const Var *outer)
{
    const Site site = site_of(plan, outer);
    const Block body = site_first(&site)->loop.body;
    if (!is_plain_loop(site_first(&site)) || body.count != 1 || !is_plain_loop(body.items[0]) ||
        !is_straight(body.items[0]->loop.body))
        return false;
    const Accesses accesses = accesses_in(site.ir, site.facts, site_run(&site));
    for (int k = 0; k < accesses.count; k++) {
        const Poly *offset = accesses.items[k].ref->offset, *slope = NULL, *rest = NULL;
        if (poly_linear_in(offset, outer, &slope, &rest) && poly_is(slope, 1) &&
            poly_mentions(rest, body.items[0]->loop.index))
            return true;
    }
    return false;
}

/* Returns the loop within a tile, or null. */
static const Var *cut(Plan *plan, const Var *nest, const Stmt *loop, int64_t wished_bits)
{
    const Poly *most = poly_exponent_of_2(loop->loop.count);
    int64_t known = 0;
    if (!most || (poly_as_int(most, &known) && known <= wished_bits))
        return NULL;
    const Step choice = {RULE_CHOOSE,
                         nest,
                         nest,
                         .value = expr_whole(poly_int(plan->ir, wished_bits)),
                         .sizes = {poly_int(plan->ir, 0), most},
                         .stem = "tile_bits"};
    const Var *bits = take_making(plan, choice);
    return bits ? take_making(plan, (Step){RULE_LIFT, loop->loop.index,
                                           .sizes = {poly_pow2(poly_var(bits))}})
                : NULL;
}

static bool tile(Plan *plan, const Var *nest)
{
    const Site site = site_of(plan, nest);
    const Stmt *outer = site_first(&site);
    if (!cut(plan, nest, outer->loop.body.items[0], INNER_TILE_BITS))
        return false;
    const Var *within = cut(plan, nest, outer, OUTER_TILE_BITS);
    return within && take(plan, (Step){.rule = RULE_INTERCHANGE, .loop = within});
}

void plan_tiles(Plan *plan)
{
    const Loops loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; k < loops.count; k++) {
        const Plan before = *plan;
        if (is_transposing(plan, loops.items[k]) && !tile(plan, loops.items[k]))
            *plan = before;
    }
}
