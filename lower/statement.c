#include "lower/statement.h"

#include "lower/call.h"
#include "lower/deletion.h"
#include "lower/expression.h"
#include "lower/fork.h"
#include "lower/habits.h"
#include "lower/indexed_assignment.h"
#include "lower/loop.h"
#include "lower/storage.h"
#include "lower/truth.h"
#include "lower/variable.h"
#include "support/fatal.h"

static void assign_target(Lowering *lw, const AstExpr *target, Value v, bool alone)
{
    lw->span = target->span;
    if (target->kind == AST_TILDE)
        return;
    if (!target_name(target))
        unsupported(lw, "assignment to a cell, a field or a chain of indices");
    if (target->kind == AST_NAME)
        assign_variable(lw, target->name, v, alone);
    else
        assign_indexed(lw, target, v);
}

static void assign_several(Lowering *lw, const AstStmt *stmt)
{
    AstExprs targets = stmt->assign.targets;
    Values results = lower_results(lw, stmt->assign.value, targets.count);
    bool any_indexed = false;
    for (int k = 0; k < targets.count; k++)
        any_indexed |= targets.items[k]->kind == AST_INDEX;
    for (int k = 0; any_indexed && k < targets.count; k++)
        results.items[k] = detached(lw, "result", results.items[k]);
    const Future *after = lw->scope.future;
    /* The targets' subscripts are still to be read, and their values must survive one another. */
    AstNames names = {0};
    const NameMap read = any_indexed ? bindings_read_by(lw, targets) : (NameMap){0};
    for (int k = 0; k < read.count; k++)
        PUSH(lw->arena, names, (AstName){map_name_at(read, k), stmt->span});
    const Future including = {.results = names, .then = after};
    lw->scope.future = &including;
    for (int k = 0; k < targets.count; k++)
        assign_target(lw, targets.items[k], results.items[k], false);
    lw->scope.future = after;
}

/* Before the right side is read, since it may read what this overwrites. */
static void prepare_indexed(Lowering *lw, const AstStmt *stmt, const char *name)
{
    const Future *after = lw->scope.future;
    Future including = {.rest = {&stmt, 1}, .then = after};
    lw->scope.future = &including;
    send_home(lw, name);
    lw->scope.future = after;
}

static void lower_assignment(Lowering *lw, const AstStmt *stmt)
{
    const AstExpr *target = stmt->assign.targets.items[0], *value = stmt->assign.value;
    if (stmt->assign.targets.count > 1) {
        assign_several(lw, stmt);
        return;
    }
    const bool is_indexed = target->kind == AST_INDEX && target_name(target);
    if (is_indexed &&
        (value->kind == AST_MATRIX ? value->rows.count == 0
                                   : value->kind == AST_STRING && value->string.length == 0)) {
        delete_indexed(lw, target);
        return;
    }
    if (is_indexed)
        prepare_indexed(lw, stmt, target_name(target));
    bool replaces =
        target->kind == AST_NAME && target_name(value) && !is_variable_here(lw, target_name(value));
    if (replaces)
        note_assigned_call(lw, value, target->name);
    Value v =
        replaces ? lower_call(lw, value, 1, target->name).items[0] : lower_expression(lw, value);
    assign_target(lw, target, v, true);
}

/* The clauses of an `if`, from one on. */
typedef struct {
    const AstStmt *stmt;
    int clause;
} Clauses;

static void lower_clauses(Lowering *lw, Clauses clauses);

static void lower_clause(Lowering *lw, bool taken, void *context)
{
    const Clauses *clauses = context;
    if (taken)
        lower_statements(lw, arm_of(clauses->stmt, clauses->clause));
    else
        lower_clauses(lw, (Clauses){clauses->stmt, clauses->clause + 1});
}

static void lower_clauses(Lowering *lw, Clauses clauses)
{
    const AstStmt *stmt = clauses.stmt;
    if (clauses.clause == stmt->choice.clauses.count) {
        lower_statements(lw, stmt->choice.otherwise);
        return;
    }
    const AstExpr *test = stmt->choice.clauses.items[clauses.clause].test;
    const Expr *condition = lower_test(lw, test);
    lw->span = stmt->span;
    fork_on(lw, condition, test, lower_clause, &clauses);
}

static void lower_statement(Lowering *lw, const AstStmt *stmt)
{
    lw->span = stmt->span;
    count_step(lw);
    if (drop_if_idle(lw, stmt))
        return;
    switch (stmt->kind) {
    case AST_EXPRESSION:
        check_ans_unused(lw, stmt->expression);
        lower_results(lw, stmt->expression, 0);
        break;
    case AST_ASSIGN:
        lower_assignment(lw, stmt);
        break;
    case AST_IF:
        lower_clauses(lw, (Clauses){stmt, 0});
        break;
    case AST_FOR:
        lower_for(lw, stmt);
        break;
    case AST_WHILE:
        lower_while(lw, stmt);
        break;
    case AST_SWITCH:
    case AST_DO_UNTIL:
    case AST_BREAK:
    case AST_CONTINUE:
    case AST_RETURN:
        fatal_bug("a jump or a switch has reached the lowering");
    case AST_TRY:
        unsupported(lw, "'try'");
    case AST_UNWIND_PROTECT:
        unsupported(lw, "'unwind_protect'");
    case AST_GLOBAL:
        unsupported(lw, "'global'");
    case AST_PERSISTENT:
        unsupported(lw, "'persistent'");
    }
}

static void lower_given_statement(Lowering *lw, void *stmt)
{
    lower_statement(lw, *(const AstStmt **)stmt);
}

Outcome attempt_statement(Lowering *lw, const AstStmt *stmt)
{
    return attempt(lw, lower_given_statement, (void *)&stmt);
}

/* What a skipped statement would set may not be read, so its readers are skipped in turn. */
static void lower_or_pass_over(Lowering *lw, const AstStmt *stmt)
{
    const Outcome outcome = attempt_statement(lw, stmt);
    if (outcome == OUTCOME_DONE)
        return;
    if (outcome != OUTCOME_REFUSED || lw->limit_met.message)
        escape(lw, outcome);
    if (lw->complaint.is_outright)
        PUSH(lw->arena, *lw->passed_over, lw->complaint);
    if (stmt->kind == AST_GLOBAL || stmt->kind == AST_PERSISTENT || stmt->kind == AST_TRY ||
        stmt->kind == AST_UNWIND_PROTECT) /* what these set is not tracked */
        escape(lw, outcome);
    const Variables assigned = assigned_by(lw->arena, stmt);
    for (int k = 0; k < assigned.count; k++)
        forbid_reading(lw, map_name_at(assigned, k), "is set by a statement with an error");
}

void lower_statements(Lowering *lw, AstBlock block)
{
    const Future *after = lw->scope.future;
    for (int k = 0; k < block.count; k++) {
        fail_if_last_words(lw, (AstBlock){block.items + k, block.count - k});
        Future rest = {.rest = {block.items + k + 1, block.count - k - 1}, .then = after};
        lw->scope.future = &rest;
        if (lw->passed_over && !lw->scope.outer && !lw->scope.frame->caller)
            lower_or_pass_over(lw, block.items[k]);
        else
            lower_statement(lw, block.items[k]);
        lw->scope.future = after;
    }
}
