#include "lower/habits.h"

#include <string.h>

#include "lower/builtin.h"
#include "lower/call.h"
#include "lower/library.h"
#include "lower/liveness.h"
#include "lower/statement.h"
#include "lower/variable.h"

static const char *const IDLE[] = {"clc", "close", "format", "more", "tic", "toc", NULL};
static const char *const PRINTERS[] = {"disp", "display", "fdisp", "fprintf",
                                       "help", "printf",  "puts",  NULL};
static const char *const FORMATTERS[] = {"int2str", "mat2str", "mfilename", "num2str",
                                         "sprintf", "strcat",  NULL};

/* A variable or a function of the user's hides Octave's. */
static bool is_octaves(Lowering *lw, const char *name)
{
    return !is_variable_here(lw, name) && !is_function_name(lw, name);
}

static bool calls(Lowering *lw, const AstStmt *stmt, const char *const *names)
{
    const char *name = stmt->kind == AST_EXPRESSION ? target_name(stmt->expression) : NULL;
    for (; name && *names; names++)
        if (strcmp(name, *names) == 0)
            return is_octaves(lw, name);
    return false;
}

/* warning('error', id) turns later warnings into errors, and a computed argument might say so. */
static bool drop_if_warning(Lowering *lw, const AstExpr *call)
{
    const AstExprs args = call_arguments(call);
    if (starts_with_text(args, "off") || starts_with_text(args, "on"))
        return true;
    if (args.count == 0 || starts_with_text(args, "error") || !is_sure_message(lw, args.items[0]))
        return false;
    const void **reported = table_pointer_slot(&lw->warned, call);
    if (!*reported)
        diag_warning(lw->diag, call->span, "the generated code goes on without this warning");
    *reported = call;
    return true;
}

/* The variable in `name = ...`, or null. */
static const char *assigned_name(const AstStmt *stmt)
{
    const bool is_plain = stmt->kind == AST_ASSIGN && stmt->assign.targets.count == 1 &&
                          stmt->assign.targets.items[0]->kind == AST_NAME;
    return is_plain ? stmt->assign.targets.items[0]->name : NULL;
}

/* As in `start = tic` and `took = toc(start)`, where nothing reads `took`. */
static bool drop_if_timing(Lowering *lw, const AstStmt *stmt)
{
    const char *variable = assigned_name(stmt);
    const char *callee = variable ? target_name(stmt->assign.value) : NULL;
    const bool is_timing =
        callee && (strcmp(callee, "tic") == 0 ||
                   (strcmp(callee, "toc") == 0 && !is_live(lw, lw->scope.future, variable)));
    if (!is_timing || !is_octaves(lw, callee))
        return false;
    forbid_reading(lw, variable, "holds the time, which results must not follow from");
    return true;
}

bool drop_if_idle(Lowering *lw, const AstStmt *stmt)
{
    return drop_if_timing(lw, stmt) || calls(lw, stmt, IDLE) ||
           (calls(lw, stmt, (const char *const[]){"warning", NULL}) &&
            drop_if_warning(lw, stmt->expression));
}

static bool is_formatted(Lowering *lw, const AstExpr *e)
{
    for (const char *const *name = FORMATTERS; *name; name++)
        if (reads(e, *name) && is_octaves(lw, *name))
            return true;
    return false;
}

static const char UNFORMATTED[] = "holds formatted text, which only an error may use";

bool is_sure_message(Lowering *lw, const AstExpr *e)
{
    if (e->kind == AST_STRING)
        return e->string.length > 0;
    for (int row = 0; e->kind == AST_MATRIX && row < e->rows.count; row++)
        for (int k = 0; k < e->rows.items[row].count; k++)
            if (is_sure_message(lw, e->rows.items[row].items[k]))
                return true;
    const Binding *binding = e->kind == AST_NAME ? find_binding(&lw->scope, e->name) : NULL;
    if (binding)
        return binding->reason == UNFORMATTED;
    if (!target_name(e) || !is_formatted(lw, e->kind == AST_INDEX ? e->index.base : e))
        return false;
    const AstExprs args = call_arguments(e);
    return args.count == 0 || args.items[0]->kind != AST_STRING || args.items[0]->string.length > 0;
}

/* The variable in `text = sprintf(...)` and the like, or null. */
static const char *message_variable(Lowering *lw, const AstStmt *stmt)
{
    const char *name = assigned_name(stmt);
    return name && is_formatted(lw, stmt->assign.value) && is_sure_message(lw, stmt->assign.value)
               ? name
               : NULL;
}

/* A loop shows such a variable as unset even where an earlier round has set it. */
static bool is_set_by_enclosing_loop(Lowering *lw, const char *name)
{
    for (const Future *future = lw->scope.future; future; future = future->then)
        if (future->loop && has_variable(assigned_by(lw->arena, future->loop), name))
            return true;
    return false;
}

/* To return without a result is an error too. */
static void lower_after_message(Lowering *lw, void *context)
{
    const AstBlock *block = context;
    const char *variable = message_variable(lw, block->items[0]);
    if (variable)
        forbid_reading(lw, variable, UNFORMATTED);
    lower_statements(lw, (AstBlock){block->items + 1, block->count - 1});
    lw->span = block->items[0]->span;
    const Frame *frame = lw->scope.frame;
    const bool returns = block->items[block->count - 1]->returns;
    for (int k = 0; lw->scope.outer && k < frame->nargout; k++) {
        const char *name = frame->callee.function->results.items[k].text;
        if (!is_variable_here(lw, name) && !is_set_by_enclosing_loop(lw, name) &&
            (returns || is_surely_read(lw, lw->scope.future, name)))
            refuse_as_error(lw, FAIL_ASSERT,
                            arena_printf(lw->arena, "the result '%s' is never set", name));
    }
}

void fail_if_last_words(Lowering *lw, AstBlock block)
{
    if (!calls(lw, block.items[0], PRINTERS) && !message_variable(lw, block.items[0]))
        return;
    const Scope before = lw->scope;
    const Outcome outcome = attempt(lw, lower_after_message, &block);
    if (outcome == OUTCOME_FAILS || outcome == OUTCOME_RESTART ||
        (outcome == OUTCOME_REFUSED && lw->complaint.is_run_time_error))
        escape(lw, outcome);
    lw->scope = before;
}

static bool may_have_value(Lowering *lw, const AstExpr *e)
{
    const char *name = target_name(e);
    if (!name || is_variable_here(lw, name))
        return e->kind != AST_NAME;
    const AstFunction *function = find_callee(lw, lw->scope.frame->callee.unit, name).function;
    return function ? function->results.count > 0
                    : find_builtin(name) && builtin_results(find_builtin(name)) > 0;
}

void check_ans_unused(Lowering *lw, const AstExpr *e)
{
    lw->span = e->span;
    if (may_have_value(lw, e) && is_live(lw, lw->scope.future, "ans"))
        refuse_with_hint(lw, "setting 'ans' by a statement without '=' is not supported",
                         "assign this value to a variable");
}
