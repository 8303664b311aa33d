#include "planner/serial_work.h"

#include "ir/walk.h"
#include "rewrite/locality.h"

typedef struct {
    int depth;      /* of loops and reductions  */
    int operations; /* in its innermost statement */
    const Stmt *outermost;
    const Facts *facts;
    bool dealt, on_ranks;
} Work;

static int reduction_depth(const Expr *e)
{
    int depth = e->kind == EX_REDUCE ? 1 + reduction_depth(e->reduce.body) : 0;
    for (int k = 0; e->kind == EX_OP && k < op_info(e->op.op)->operands; k++) {
        const int inner = reduction_depth(e->op.args[k]);
        depth = inner > depth ? inner : depth;
    }
    return depth;
}

static bool count_operation(const Expr *e, void *count)
{
    *(int *)count += e->kind == EX_OP;
    return false;
}

static bool is_more(Work a, Work b)
{
    if (a.depth != b.depth)
        return a.depth > b.depth;
    return a.operations != b.operations ? a.operations > b.operations
                                        : a.on_ranks || (a.dealt && !b.on_ranks);
}

static Work deepest_work(const Facts *facts, Block block);

static Work work_of(const Facts *facts, const Stmt *stmt)
{
    /* Recursion counts as two loops: over the levels, and over the work at each. */
    Work work = {stmt->kind == ST_CALL ? 2 : 0, 0, stmt, facts, false, false};
    if (stmt_expr(stmt)) {
        work.depth = reduction_depth(stmt_expr(stmt));
        expr_any(stmt_expr(stmt), count_operation, &work.operations);
    }
    Block inner[2];
    for (int b = 0, count = stmt->kind == ST_SETUP ? 0 : stmt_blocks(stmt, inner); b < count; b++) {
        const Work inside = deepest_work(facts_inside(facts, stmt, b), inner[b]);
        if (is_more(inside, work))
            work = inside;
    }
    if (stmt->kind != ST_FOR)
        return work;
    const bool dealt = stmt->loop.kind == LOOP_THREADS || stmt->loop.kind == LOOP_RANKS;
    return (Work){work.depth + (stmt->loop.kind != LOOP_LANES && stmt->loop.kind != LOOP_RANKS),
                  work.operations,
                  stmt,
                  facts,
                  work.dealt || dealt,
                  work.on_ranks || stmt->loop.kind == LOOP_RANKS};
}

static Work deepest_work(const Facts *facts, Block block)
{
    Work deepest = {0};
    for (int k = 0; k < block.count; k++) {
        const Work work = work_of(facts, block.items[k]);
        if (is_more(work, deepest))
            deepest = work;
        facts = facts_after(facts, block.items[k]);
    }
    return deepest;
}

static const char *obstacle(Work work, Target target)
{
    const char *cause = find_dependence(work.facts, work.outermost).cause;
    if (cause)
        return cause;
    if (block_has(work.outermost->loop.body, ST_CHECK))
        return "a check in it may end the call";
    return has_ranks(target) ? "it is short, or the data decides its count or an array's size"
                             : "it is short, or each iteration needs an array of its own";
}

bool is_main_work_dealt(const Program *program)
{
    return deepest_work(facts_at_start(program), program->body).dealt;
}

static void warn(const Program *onf, Target target, bool by_hand, Diag *diag)
{
    const Work work = deepest_work(facts_at_start(onf), onf->body);
    if (target == TARGET_SEQ || work.depth == 0 || (has_ranks(target) ? work.on_ranks : work.dealt))
        return;
    const char *place = has_ranks(target) ? "rank 0 alone" : "one thread";
    if (work.outermost->kind == ST_CALL) {
        diag_warning(diag, work.outermost->span, "this call runs on %s: %s is recursive", place,
                     work.outermost->call.function);
        return;
    }
    if (work.outermost->kind != ST_FOR) {
        diag_warning(diag, work.outermost->span,
                     "this reduction runs on %s: each term depends on the total so far", place);
        return;
    }
    diag_warning(diag, work.outermost->span, "the loop over %s runs on %s: %s",
                 work.outermost->loop.index->stem, place,
                 by_hand ? "no step of the schedule deals it out" : obstacle(work, target));
}

void warn_of_serial_work(const Program *onf, Target target, Diag *diag)
{
    warn(onf, target, false, diag);
}

void warn_of_serial_schedule(const Program *onf, Target target, Diag *diag)
{
    warn(onf, target, true, diag);
}
