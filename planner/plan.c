#include "planner/plan.h"

#include "rewrite/access.h"
#include "rewrite/nest.h"
#include "support/effort.h"
#include "support/fatal.h"

bool is_exhausted(const Plan *plan)
{
    return plan->last_operation > 0 &&
           (effort_spent() > plan->last_operation || effort_megabytes() >= plan->last_megabyte);
}

static Applied attempt(Plan *plan, const Step *step)
{
    return is_exhausted(plan) ? (Applied){0}
                              : derivation_take(&plan->derivation, plan->target, step);
}

bool take(Plan *plan, Step step)
{
    return attempt(plan, &step).program != NULL;
}

const Var *take_making(Plan *plan, Step step)
{
    return attempt(plan, &step).made;
}

Site site_of(const Plan *plan, const Var *loop)
{
    Site site;
    effort_renew();
    if (!site_of_loops(&site, plan->derivation.onf, loop, loop))
        site.program = NULL;
    return site;
}

static void gather_loops(Ir *ir, Block block, bool with_inner, Loops *loops)
{
    for (int k = 0; k < block.count; k++) {
        const bool is_loop = block.items[k]->kind == ST_FOR;
        Block inner[2];
        for (int b = 0, count = stmt_blocks(block.items[k], inner);
             b < count && (with_inner || !is_loop); b++)
            gather_loops(ir, inner[b], with_inner, loops);
        if (is_loop)
            PUSH(ir->arena, *loops, block.items[k]->loop.index);
    }
}

Loops loops_in(Ir *ir, Block block)
{
    Loops loops = {0};
    gather_loops(ir, block, true, &loops);
    return loops;
}

Loops outermost_loops(Ir *ir, Block block)
{
    Loops loops = {0};
    gather_loops(ir, block, false, &loops);
    return loops;
}

static void visit_loops(Plan *plan, LoopPass *pass, bool backwards)
{
    const Loops loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; k < loops.count && !is_exhausted(plan); k++) {
        const Var *loop = loops.items[backwards ? loops.count - 1 - k : k];
        const Site site = site_of(plan, loop);
        if (site.program)
            pass(plan, &site, loop);
    }
}

void for_each_loop(Plan *plan, LoopPass *pass)
{
    visit_loops(plan, pass, false);
}

void for_each_loop_backwards(Plan *plan, LoopPass *pass)
{
    visit_loops(plan, pass, true);
}

Region region_of(const Plan *plan, const Var *first, const Var *last)
{
    Region region;
    if (!site_of_loops(&region.start, plan->derivation.onf, first, last))
        fatal_bug("the planner lost loop %s or %s", first->name, last->name);
    region.after = region.start.block.count - region.start.to;
    return region;
}

Region region_of_body(const Plan *plan, const Var *loop)
{
    Region region = region_of(plan, loop, loop);
    site_descend(&region.start, region.start.from, 0);
    region.after = 0;
    return region;
}

Site region_site(const Plan *plan, const Region *region)
{
    Site site = site_of_program(plan->derivation.onf);
    for (int k = 0; k < region->start.path.count; k++)
        site_descend(&site, region->start.path.items[k].position,
                     region->start.path.items[k].which);
    site_select(&site, region->start.from, site.block.count - region->after);
    return site;
}

Block region_block(const Plan *plan, const Region *region)
{
    const Site site = region_site(plan, region);
    return site_run(&site);
}

Step on_region(const Plan *plan, const Region *region, Step step)
{
    const Block block = region_block(plan, region);
    step.loop = first_loop(block);
    step.last = last_loop(block);
    return step;
}

void deal_reductions(Plan *plan, LoopKind level, bool (*deal)(Plan *plan, const Var *loop))
{
    const Program *program = plan->derivation.onf;
    const Arrays arrays =
        arrays_accessed(plan->ir, accesses_in(plan->ir, facts_at_start(program), program->body));
    for (int k = 0; k < arrays.count;) {
        const Plan before = *plan;
        const Var *loop =
            level == LOOP_RANKS && arrays.items[k]->per_rank
                ? NULL
                : take_making(plan, (Step){RULE_ACCUMULATE, .array = arrays.items[k]});
        if (!loop || !deal(plan, loop)) {
            *plan = before;
            k++;
        }
    }
}
