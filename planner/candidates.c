#include "planner/candidates.h"

#include <string.h>

#include "ir/digits.h"
#include "ir/print.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "planner/breakpoints.h"
#include "rewrite/access.h"
#include "rewrite/cut.h"
#include "rewrite/liveness.h"
#include "rewrite/nest.h"

typedef struct {
    Site site;
    const Var *loop;
    LIST(const Poly *) choices; /* what choose and breakpoint have named, in scope here */
    Steps *steps;
} Offer;

static void offer(const Offer *o, Step step)
{
    step.loop = step.loop ? step.loop : o->loop;
    PUSH(o->site.ir->arena, *o->steps, step);
}

static void offer_cuts(const Offer *o, Accesses accesses)
{
    Ir *ir = o->site.ir;
    const Stmt *loop = site_first(&o->site);
    const Poly *two = poly_int(ir, 2);
    DigitSearch search = {o->site.facts, o->loop, loop->loop.count, NULL};
    if (block_any_poly(loop->loop.body, digit_at_division, &search) ||
        block_any_expr(loop->loop.body, digit_at_comparison, &search))
        offer(o, (Step){.rule = RULE_RETILE, .sizes = {search.inner}});
    offer(o, (Step){.rule = RULE_LIFT, .sizes = {two}});
    offer(o, (Step){.rule = RULE_DISTRIBUTE, .sizes = {two}});
    offer(o, (Step){.rule = RULE_JAM, .sizes = {two}});
    offer(o, (Step){.rule = RULE_STRIPS, .sizes = {two}});
    offer(o, (Step){.rule = RULE_LIFT, .sizes = {lane_count(ir)}, .stem = "lane"});
    offer(o, (Step){.rule = RULE_SPLIT,
                    .sizes = {simplify_poly(o->site.facts, poly_div(loop->loop.count, two))}});
    for (int k = 0; k < o->choices.count; k++)
        offer(o, (Step){.rule = RULE_SPLIT, .sizes = {o->choices.items[k]}});
    const Poly *slope = NULL, *rest = NULL;
    if (accesses.count > 0 &&
        poly_linear_in(accesses.items[accesses.count - 1].ref->offset, o->loop, &slope, &rest) &&
        !poly_is(slope, 1))
        offer(o, (Step){.rule = RULE_STRIDE, .sizes = {slope}});
}

/* In blocks and cyclically: in two pieces, and in as many as a choice has bits. */
static void offer_partitions(const Offer *o, const Array *array)
{
    Ir *ir = o->site.ir;
    const Poly *size = array_size(&o->site, array), *one = poly_int(ir, 1);
    for (int k = -1; size && k < o->choices.count; k++) {
        const Poly *pieces = poly_pow2(k < 0 ? one : o->choices.items[k]);
        offer(o, (Step){.rule = RULE_PARTITION,
                        .array = array,
                        .sizes = {poly_over(size, pieces), pieces}});
        offer(o, (Step){.rule = RULE_PARTITION, .array = array, .sizes = {one, pieces}});
    }
}

static void offer_array_steps(const Offer *o, Arrays arrays)
{
    enum { PREFETCH_DISTANCE = 64 };
    static const Rule rules[] = {RULE_SHARE,     RULE_SINK,      RULE_NEEDED, RULE_PRIVATISE,
                                 RULE_REPLICATE, RULE_OVERWRITE, RULE_DISCARD};
    const Site *site = &o->site;
    for (int a = 0; a < arrays.count; a++) {
        const Array *array = arrays.items[a];
        for (int k = 0; k < COUNT_OF(rules); k++)
            offer(o, (Step){.rule = rules[k], .array = array});
        offer(o, (Step){.rule = RULE_PREFETCH,
                        .array = array,
                        .sizes = {poly_int(site->ir, PREFETCH_DISTANCE)}});
        if (!block_writes(site_run(site), array))
            continue;
        offer_partitions(o, array);
        if (site->to < site->block.count)
            offer(o, (Step){.rule = RULE_PLANAR, .last = last_loop(site->block), .array = array});
    }
    const Stmt *before = site->from > 0 ? site->block.items[site->from - 1] : NULL;
    if (before && before->kind == ST_MOVE)
        offer(o, (Step){.rule = RULE_EXCHANGE, .array = before->move.from.array});
}

static void offer_runs(const Offer *o)
{
    const Site *site = &o->site;
    const Var *next = first_loop(block_slice(site->block, site->to, site->block.count));
    if (next) {
        offer(o, (Step){.rule = RULE_IN_PLACE, .last = next});
        offer(o, (Step){.rule = RULE_LAG, .last = next, .sizes = {poly_int(site->ir, 1)}});
    }
    const Var *last_alike = o->loop;
    for (int k = site->to; k < site->block.count; k++)
        if (site->block.items[k]->kind == ST_FOR &&
            site->block.items[k]->loop.count == site_first(site)->loop.count)
            last_alike = site->block.items[k]->loop.index;
    offer(o, (Step){.rule = RULE_RANKS, .last = last_alike});
    for (int k = 0; k <= site->path.count; k++) {
        const Var *outer =
            k < site->path.count ? stmt_bound_var(frame_stmt(&site->path.items[k])) : o->loop;
        if (!outer)
            continue;
        offer(o, (Step){.rule = RULE_TABULATE, .loop = outer, .last = o->loop});
        offer(o, (Step){.rule = RULE_HOIST, .loop = outer, .last = o->loop});
    }
}

static void offer_decisions(const Offer *o)
{
    Ir *ir = o->site.ir;
    Stages s;
    if (!find_stages(o->site.program, o->loop, &s) || !is_binary(&s))
        return;
    const Poly *most = poly_log2(poly_var(var_setting(ir, SETTING_PROCESSORS)));
    const Poly *range[2] = {poly_int(ir, 0), poly_min(most, poly_div(s.bits, poly_int(ir, 2)))};
    if (o->choices.count == 0)
        offer(o, (Step){.rule = RULE_CHOOSE,
                        .value = expr_whole(most),
                        .sizes = {range[0], range[1]},
                        .stem = "log_m"});
    if (o->choices.count == 1) {
        early_stages_range(&s, o->choices.items[0], range);
        for (int end = 0; end < 2; end++)
            range[end] = simplify_poly(o->site.facts, range[end]);
        offer(o, (Step){.rule = RULE_BREAKPOINT,
                        .value = expr_whole(range[s.ascending]),
                        .sizes = {range[0], range[1]},
                        .stem = "early"});
    }
    const Expr *several = expr_le(poly_int(ir, 2), s.count);
    if (!prove(o->site.facts, several))
        offer(o, (Step){.rule = RULE_SPECIALISE, .value = several});
}

static bool gather_choice(const Stmt *stmt, void *context)
{
    Offer *o = context;
    if (stmt->kind == ST_CHOOSE && site_sees(&o->site, stmt->choose.var))
        PUSH(o->site.ir->arena, o->choices, poly_var(stmt->choose.var));
    return false;
}

static void offer_on_loop(const Program *program, const Var *loop, Steps *steps)
{
    static const Rule plain[] = {
        RULE_RAISE,    RULE_INTERCHANGE, RULE_UNROLL,       RULE_REVERSE,
        RULE_SECTIONS, RULE_CSE,         RULE_RECIPROCAL,   RULE_INLINE,
        RULE_LANES,    RULE_THREADS,     RULE_STRIP,        RULE_EXPAND,
        RULE_FACTOR,   RULE_MERGE,       RULE_SCATTER,      RULE_SCATTER_CYCLIC,
        RULE_FORWARD,  RULE_OVERLAP,     RULE_FACTOR_ROOTS, RULE_GATHER_ROOTS};
    Offer o = {.loop = loop, .steps = steps};
    if (!site_of_loops(&o.site, program, loop, loop))
        return;
    stmt_any(program->body, gather_choice, &o);
    for (int k = 0; k < COUNT_OF(plain); k++)
        offer(&o, (Step){.rule = plain[k]});
    const Poly *processors = poly_var(var_setting(program->ir, SETTING_PROCESSORS));
    offer(&o, (Step){.rule = RULE_PANELS, .sizes = {processors}});
    offer(&o, (Step){.rule = RULE_ALTERNATE});
    offer(&o, (Step){.rule = RULE_INTERLEAVE, .sizes = {lane_count(program->ir)}});
    if (accumulators_of(&o.site).count > 0) {
        offer(&o, (Step){.rule = RULE_BLOCKS, .sizes = {processors}});
        offer(&o, (Step){.rule = RULE_PARTIALS});
    }
    const Accesses accesses = accesses_in(program->ir, o.site.facts, site_run(&o.site));
    offer_cuts(&o, accesses);
    offer_array_steps(&o, arrays_accessed(program->ir, accesses));
    offer_runs(&o);
    offer_decisions(&o);
}

/* Where an argument or a result lies is for -layout to say. */
static void offer_on_arrays(const Program *program, Steps *steps)
{
    Arena *arena = program->ir->arena;
    const Arrays read = arrays_accessed(
        program->ir, accesses_in(program->ir, facts_at_start(program), program->body));
    for (int k = 0; k < read.count; k++)
        PUSH(arena, *steps, (Step){.rule = RULE_ACCUMULATE, .array = read.items[k]});
    const Arrays declared = arrays_declared(program->body);
    for (int k = 0; k < declared.count; k++)
        PUSH(arena, *steps, (Step){.rule = RULE_CELLS, .array = declared.items[k]});
    for (int k = 0; block_has(program->body, ST_MOVE) && k < declared.count; k++)
        PUSH(arena, *steps,
             (Step){.rule = declared.items[k]->per_rank ? RULE_LEND : RULE_SPREAD,
                    .array = declared.items[k]});
}

Steps candidate_steps(const Program *program, const Var *loop)
{
    Steps steps = {0};
    const Loops loops = loops_in(program->ir, program->body);
    for (int k = 0; k < loops.count; k++)
        if (!loop || loops.items[k] == loop)
            offer_on_loop(program, loops.items[k], &steps);
    if (!loop) {
        offer_on_arrays(program, &steps);
        PUSH(program->ir->arena, steps, (Step){.rule = RULE_TIDY});
        PUSH(program->ir->arena, steps, (Step){.rule = RULE_FLATTEN});
    }
    return steps;
}

static const char *body_text(const Program *program)
{
    Text text = text_new(program->ir->arena);
    print_block(&text, program->body, 0);
    return text.chars;
}

Steps applicable_steps(const Program *program, Target target, const Var *loop)
{
    const Steps candidates = candidate_steps(program, loop);
    const char *before = body_text(program);
    Steps steps = {0};
    for (const Step *step = candidates.items; step < END_OF(candidates); step++) {
        Derivation trial = derivation_from(program);
        const bool may_be_idle = step->rule == RULE_CSE || step->rule == RULE_FLATTEN;
        if (derivation_take(&trial, target, step).program &&
            (!may_be_idle || strcmp(body_text(trial.onf), before) != 0))
            PUSH(program->ir->arena, steps, *step);
    }
    return steps;
}
