#include "codegen/ranks.h"

#include "codegen/rooms.h"
#include "codegen/stmts.h"
#include "codegen/storage.h"
#include "ir/walk.h"

/* A run of statements for rank 0 alone. After it the other ranks hear whether it failed, if it can,
 * and then get those of its values that they need. */
typedef struct {
    bool open;
    Place outside;
    Lines after;
} RootRun;

static bool involves_ranks(const Stmt *stmt, void *context)
{
    (void)context;
    return (stmt->kind == ST_FOR && stmt->loop.kind == LOOP_RANKS) ||
           (stmt->kind == ST_MOVE && is_exchange(stmt));
}

static bool is_collective(const Printer *p, const Stmt *stmt)
{
    return stmt_any(block_of(p->ir, stmt), involves_ranks, NULL);
}

static bool is_on_root(const Binding *binding)
{
    return binding->broadcast != NULL;
}

static bool reads_root(Printer *p, const Expr *e)
{
    return e->loads || expr_any_binding(p, e, is_on_root);
}

/* `if (failed) return status;`, to come after the run. Returns the line of the return. */
static Line *add_after(Printer *p, RootRun *run, const char *failed, const char *status)
{
    Line *branch =
        line_new(p->arena, LINE_CONTROL, run->outside.scope, format(p, "if (%s)", failed));
    Line *leaving = line_new(p->arena, LINE_PLAIN, branch, format(p, "return %s;", status));
    PUSH(p->arena, branch->children, leaving);
    PUSH(p->arena, run->after, branch);
    line_needs(p->arena, leaving, p->plan);
    return leaving;
}

static void open_run(Printer *p, RootRun *run)
{
    if (run->open)
        return;
    *run = (RootRun){.open = true, .outside = enter_root(p)};
    const char *status = p->status.name;
    p->at.collective = false;
    p->at.verdict = add_after(
        p, run, format(p, "(%s = moa_root_status(&plan->base, MOA_OK)) != MOA_OK", status), status);
    line_needs(p->arena, p->at.verdict, p->status.line);
}

static void close_run(Printer *p, RootRun *run)
{
    if (!run->open)
        return;
    leave(p, run->outside);
    for (int k = 0; k < run->after.count; k++)
        PUSH(p->arena, p->at.scope->children, run->after.items[k]);
    run->open = false;
}

/* Declared for all ranks, worked out on rank 0, and broadcast only if another rank uses it. */
static void print_root_binding(Printer *p, RootRun *run, const Stmt *stmt)
{
    const Var *var = stmt_bound_var(stmt);
    open_run(p, run);
    Line *inside = p->at.scope;
    p->at.scope = run->outside.scope;
    const Named c = declare_mutable(p, c_type(var->type), var->stem, "0");
    p->at.scope = inside;
    changes(p, c, add_line(p, "%s = %s;", c.name, bound_value(p, stmt).text));
    Line *broadcast = add_after(
        p, run, format(p, "moa_broadcast(&plan->base, &%s, sizeof %s) != MOA_OK", c.name, c.name),
        "MOA_ERR_MPI");
    line_needs(p->arena, broadcast, c.line);
    *bind_var(p, var, c) = (Binding){.c = c, .large = true, .broadcast = broadcast};
}

static const Expr *decide_on_root(Printer *p, RootRun *run, Span span, const Expr *condition)
{
    const Var *taken = var_named(p->ir, "taken.root", TYPE_BOOL, TIME_RUN);
    print_root_binding(p, run, stmt_let(span, taken, condition));
    return expr_var(taken);
}

const Expr *shared_condition(Printer *p, Span span, const Expr *condition)
{
    RootRun run = {0};
    condition = decide_on_root(p, &run, span, condition);
    close_run(p, &run);
    return condition;
}

/* Rank 0 decides a condition on its own arrays for all. */
static const Stmt *with_shared_condition(Printer *p, RootRun *run, const Stmt *stmt)
{
    if (stmt->kind != ST_IF || !stmt->branch.condition->loads)
        return stmt;
    return stmt_if(stmt->span, decide_on_root(p, run, stmt->span, stmt->branch.condition),
                   stmt->branch.then, stmt->branch.otherwise);
}

/* Every rank can do what touches no array of rank 0's. */
static bool is_for_all(Printer *p, const Stmt *stmt)
{
    if (stmt->kind == ST_LET || stmt->kind == ST_CHOOSE || stmt->kind == ST_CHECK)
        return !reads_root(p, stmt_expr(stmt));
    return stmt->kind == ST_DECLARE || is_collective(p, stmt);
}

void print_on_ranks(Printer *p, Block block)
{
    int shared = block.count;
    while (shared > 0 && !is_collective(p, block.items[shared - 1]))
        shared--;
    RootRun run = {0};
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (!is_in_slice(p, stmt))
            continue;
        if (k < shared && stmt->kind == ST_DECLARE && stmt->declare.array->dynamic) {
            close_run(p, &run); /* later runs see it too */
            bind_room(p, stmt->declare.array, new_room(p, stmt->declare.array->stem));
            open_run(p, &run);
            print_resize(p, stmt);
        } else if (k < shared && is_for_all(p, stmt)) {
            stmt = with_shared_condition(p, &run, stmt);
            close_run(p, &run);
            p->at.position = k;
            print_statement(p, stmt);
        } else if (k < shared && (stmt->kind == ST_LET || stmt->kind == ST_CHOOSE)) {
            print_root_binding(p, &run, stmt);
        } else {
            open_run(p, &run);
            p->at.position = k;
            print_statement(p, stmt);
        }
    }
    close_run(p, &run);
}
