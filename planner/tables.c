#include "planner/tables.h"

#include "ir/digest.h"
#include "rewrite/access.h"
#include "rewrite/invariants.h"

/* The names that the arguments' values surely flow to. */
typedef struct {
    Table names;
    bool is_reached;
} Flow;

static void note_source(const char *name, void *context)
{
    Flow *flow = context;
    flow->is_reached = flow->is_reached || *table_pointer_slot(&flow->names, name);
}

static void add_to_flow(const char *name, void *flow)
{
    *table_pointer_slot(&((Flow *)flow)->names, name) = name;
}

static bool follow_flow(const Stmt *stmt, void *context)
{
    Flow *flow = context;
    flow->is_reached = false;
    visit_own_names(stmt, USE_READ, note_source, flow);
    visit_own_names(stmt, USE_MENTION, note_source, flow);
    if (flow->is_reached && stmt_bound_var(stmt))
        add_to_flow(stmt_bound_var(stmt)->name, flow);
    if (flow->is_reached)
        visit_own_names(stmt, USE_WRITE, add_to_flow, flow);
    return false;
}

static Flow flow_of_data(const Program *program)
{
    Flow flow = {table_new(program->ir->arena), false};
    for (const Port *a = program->arguments.items; a < END_OF(program->arguments); a++)
        if (a->array || a->var->time == TIME_RUN)
            add_to_flow(a->array ? a->array->name : a->var->name, &flow);
    stmt_any(program->body, follow_flow, &flow);
    return flow;
}

/* A setup would keep a loop around it from being tuned or dealt out, which a check does already. */
static bool may_hold_setup(const Site *site, const Array *array)
{
    for (int k = 0; k < site->path.count; k++) {
        const Frame *frame = &site->path.items[k];
        if (declaration_position(frame->block, array) >= 0)
            break;
        const Stmt *around = frame_stmt(frame);
        if (around->kind == ST_FOR && !block_has(around->loop.body, ST_CHECK))
            return false;
    }
    return true;
}

static const Array *first_stored(const Site *site)
{
    const Accesses accesses = accesses_in(site->ir, site->facts, site_run(site));
    for (int k = 0; k < accesses.count; k++)
        if (accesses.items[k].is_store)
            return accesses.items[k].ref->array;
    return NULL;
}

/* The rule would refuse an array of data too, but only after tracing it back to an argument. */
void plan_setups(Plan *plan)
{
    Flow data = flow_of_data(plan->derivation.onf);
    const Loops loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        const Array *array = site.program ? first_stored(&site) : NULL;
        if (array && !*table_pointer_slot(&data.names, array->name) && may_hold_setup(&site, array))
            take(plan, (Step){.rule = RULE_PRECOMPUTE, .loop = loops.items[k], .array = array});
    }
}

/* From as far out as a rule allows, but inside a loop over ranks, so that each has its own part. */
static void tabulate_values(Plan *plan, const Site *site, const Var *loop)
{
    Site body = *site;
    site_descend(&body, site->from, 0);
    if (costly_invariants(&body, site, TIME_RUN).count == 0)
        return;
    int outermost = 0;
    for (int k = 0; k < body.path.count; k++) {
        const Stmt *around = frame_stmt(&body.path.items[k]);
        if (around->kind == ST_FOR && around->loop.kind == LOOP_RANKS)
            outermost = k + 1;
    }
    for (int k = outermost; k < body.path.count; k++) {
        Step step = {.rule = RULE_HOIST,
                     .loop = stmt_bound_var(frame_stmt(&body.path.items[k])),
                     .last = loop};
        while (step.loop && take(plan, step))
            ;
        step.rule = RULE_TABULATE;
        while (step.loop && take(plan, step))
            ;
    }
}

/* A table by loops would be larger than the data, but one of the whole circle is not. */
static void tabulate_circle(Plan *plan, const Site *site, const Var *loop)
{
    const Program *program = site->program;
    if (!block_any_expr(site_run(site), is_reduction, NULL))
        return;
    for (int k = 0; k < program->sizes.count; k++) {
        const Poly *size = poly_var(program->sizes.items[k]);
        if (is_in_an_argument_shape(program, program->sizes.items[k]))
            take(plan, (Step){.rule = RULE_ROOTS, .loop = loop, .sizes = {size}});
    }
}

void plan_tables(Plan *plan)
{
    for_each_loop(plan, tabulate_values);
    for_each_loop(plan, tabulate_circle);
}

void plan_tables_of(Plan *plan, const Var *loop)
{
    const Site nest = site_of(plan, loop);
    const Loops loops = loops_in(plan->ir, site_run(&nest));
    for (int k = 0; k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        if (site.program)
            tabulate_values(plan, &site, loops.items[k]);
    }
    /* Every rank would need all of it. */
    for (int k = 0; plan->strategy.layout == LAYOUT_ROOT && k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        if (site.program)
            tabulate_circle(plan, &site, loops.items[k]);
    }
}
