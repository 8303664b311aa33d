#include "lower/fork.h"

#include "ir/simplify.h"
#include "lower/check.h"
#include "lower/library.h"
#include "lower/merge.h"
#include "lower/storage.h"
#include "lower/variable.h"

typedef struct {
    Arm *arm;
    bool taken;
    void *context;
} Side;

static void lower_side(Lowering *lw, void *context)
{
    const Side *side = context;
    side->arm(lw, side->taken, side->context);
}

/* The arm that `fails` names surely ends in the error at hand, so the other must be taken. */
static void exclude_arm(Lowering *lw, const Expr *other, const AstExpr *test, bool fails_if_true)
{
    const Complaint complaint = lw->complaint;
    const bool is_users = test && users_span(lw, test->span).source == test->span.source;
    if (is_users && !complaint.is_run_time_error) {
        lw->span = test->span;
        const char *text = quote(lw, test->span);
        assert_condition(lw, other, fails_if_true ? arena_printf(lw->arena, "~(%s)", text) : text);
        return;
    }
    lw->span = complaint.span;
    demand_or_else(lw, other, complaint);
}

void fork_on(Lowering *lw, const Expr *condition, const AstExpr *test, Arm *arm, void *context)
{
    const Span span = lw->span;
    condition = simplify_expr(lw->scope.facts, condition);
    const Expr *conditions[2] = {condition, negation(condition)};
    Scope arms[2];
    for (int side = 0; side < 2; side++)
        if (holds(lw, conditions[side])) {
            arm(lw, side == 0, context);
            return;
        }
    for (int side = 0; side < 2; side++) {
        lw->span = span;
        enter_branch(lw, conditions[side]);
        const bool returns = survives_at_run_time(lw, lower_side, &(Side){arm, side == 0, context});
        arms[side] = leave_scope(lw);
        if (returns)
            continue;
        exclude_arm(lw, conditions[1 - side], test, side == 0);
        lw->span = span;
        arm(lw, side != 0, context);
        return;
    }
    lw->span = span;
    emit_fork(lw, condition, arms);
}

typedef struct {
    ValueArm *arm;
    void *context;
} Choice;

/* No variable can have this name. */
static const char CHOSEN[] = "otherwise";

static void choose_value(Lowering *lw, bool taken, void *context)
{
    const Choice *choice = context;
    const Value v = choice->arm(lw, taken, choice->context);
    set_value(lw, CHOSEN, v);
}

Value either(Lowering *lw, const Expr *condition, ValueArm *arm, void *context)
{
    const Scope before = lw->scope;
    AstName chosen = {CHOSEN, lw->span};
    const Future future = {.results = {&chosen, 1}};
    lw->scope.future = &future;
    lw->scope.writable = NULL;
    fork_on(lw, condition, NULL, choose_value, &(Choice){arm, context});
    const Value v = find_binding(&lw->scope, CHOSEN)->value;
    resume_caller(lw, &before);
    return v;
}
