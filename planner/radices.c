#include "planner/radices.h"

#include "ir/walk.h"
#include "rewrite/nest.h"

/* Each version costs code. Larger butterflies would not fit in the registers. */
static const int64_t RADICES[] = {2, 3, 4, 5, 7, 8};

typedef struct {
    const Program *program;
    const Var *radix;
} Search;

static bool counts_by_a_radix(const Stmt *stmt, void *context)
{
    Search *search = context;
    const Poly *count = stmt->kind == ST_FOR ? stmt->loop.count : NULL;
    for (int f = 0; count && count->count == 1 && f < count->terms[0].monomial->count; f++) {
        const Factor factor = count->terms[0].monomial->factors[f];
        for (int k = 0; k < search->program->sizes.count; k++)
            if (factor.atom->var == search->program->sizes.items[k] &&
                !poly_is_constant(factor.exponent)) {
                search->radix = factor.atom->var;
                return true;
            }
    }
    return false;
}

static void expand_sums(Plan *plan, Block block)
{
    for (int k = 0; k < block.count; k++) {
        Block inner[2];
        if (block.items[k]->kind == ST_FOR)
            take(plan, (Step){.rule = RULE_EXPAND, .loop = block.items[k]->loop.index});
        else
            for (int b = 0, count = stmt_blocks(block.items[k], inner); b < count; b++)
                expand_sums(plan, inner[b]);
    }
}

/* The if that `specialise` has just put around the loop, at that depth. */
static const Stmt *versions_around(const Plan *plan, const Var *loop, int depth)
{
    const Site site = site_of(plan, loop);
    return site.program && depth < site.path.count ? frame_stmt(&site.path.items[depth]) : NULL;
}

bool plan_radices(Plan *plan)
{
    Search search = {plan->derivation.onf, NULL};
    Block rest = search.program->body;
    if (!stmt_any(rest, counts_by_a_radix, &search))
        return false;
    int versions = 0;
    for (int k = 0; k < COUNT_OF(RADICES); k++) {
        const Step step = {RULE_SPECIALISE, first_loop(rest), last_loop(rest),
                           .value =
                               expr_eq(poly_var(search.radix), poly_int(plan->ir, RADICES[k]))};
        if (!step.loop)
            break;
        const Region run = region_of(plan, step.loop, step.last);
        if (prove(run.start.facts, expr_unary(OP_NOT, step.value)))
            continue;
        if (!take(plan, step))
            break;
        versions++;
        const Stmt *both = versions_around(plan, step.loop, run.start.path.count);
        if (!both || both->kind != ST_IF)
            break;
        rest = both->branch.otherwise;
    }
    expand_sums(plan, plan->derivation.onf->body);
    return versions > 0;
}
