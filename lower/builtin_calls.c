/* Questions about the call at hand, calls by name, and errors. */
#include "lower/builtin.h"
#include "lower/call.h"
#include "lower/check.h"
#include "lower/control.h"
#include "lower/expression.h"
#include "lower/habits.h"
#include "lower/handles.h"
#include "lower/library.h"
#include "lower/text.h"
#include "lower/truth.h"
#include "lower/value.h"

static Value lower_assert(Lowering *lw, Call *call)
{
    AstExprs args = call_arguments(call->site);
    if (args.count > 1 && args.items[1]->kind != AST_STRING &&
        !is_sure_message(lw, args.items[1]) && lower_operand(lw, args.items[1]).class != CLASS_TEXT)
        unsupported(lw, "an assert that compares two values");
    const Expr *condition = lower_condition(lw, args.items[0]);
    assert_condition(lw, condition, quote(lw, args.items[0]->span));
    return (Value){0};
}

static Value lower_error(Lowering *lw, Call *call)
{
    const AstExpr *message = call_arguments(call->site).items[0];
    const bool is_library = lw->scope.frame->callee.unit->is_library;
    /* An empty message raises no error. */
    const Expr *is_empty = is_sure_message(lw, message)
                               ? expr_bool(lw->ir, false)
                               : extent_is(numel_of(lw, lower_operand(lw, message)), 0);
    if (may_hold(lw, is_empty)) {
        lw->span = call->site->span;
        assert_condition(lw, is_empty, "the message of this error is empty");
        return (Value){0};
    }
    lw->span = call->site->span;
    if (is_library && message->kind == AST_STRING)
        refuse_as_error(lw, FAIL_ASSERT, message->string.chars);
    spec_fails(lw, "the function always ends in this error");
}

static Value lower_pkg(Lowering *lw, Call *call)
{
    if (!starts_with_text(call_arguments(call->site), "load"))
        unsupported(lw, "any use of pkg but `pkg load`");
    return (Value){0};
}

static Value lower_clear(Lowering *lw, Call *call)
{
    (void)call;
    return unset_value(lw);
}

static Value lower_nargin(Lowering *lw, Call *call)
{
    (void)call;
    return int_value(lw, lw->scope.frame->nargin);
}

static Value lower_nargout(Lowering *lw, Call *call)
{
    (void)call;
    return int_value(lw, lw->scope.frame->nargout);
}

static Value lower_feval(Lowering *lw, Call *call)
{
    const Value f = call->args.items[0];
    const Values args = {call->args.items + 1, call->args.count - 1};
    const int wanted = call->wanted > 0 ? call->wanted : 1;
    const Values results =
        f.class == CLASS_HANDLE
            ? call_handle(lw, f, call->site, args, wanted)
            : call_by_name(lw, lw->scope.frame->callee.unit,
                           literal_of(lw, f, "the function of feval"), call->site, args, wanted);
    call->further = (Values){results.items + 1, results.count - 1};
    return results.items[0];
}

const Builtin calling_builtins[] = {
    {CLEAR_BUILTIN, 0, 0, lower_clear, RULE_AS_GIVEN, 0},
    {"nargin", 0, 0, lower_nargin, RULE_COUNT, 0},
    {"nargout", 0, 0, lower_nargout, RULE_COUNT, 0},
    {"feval", 1, ANY_NUMBER, lower_feval, RULE_AS_GIVEN, 0},
    {"assert", 1, ANY_NUMBER, lower_assert, RULE_STATEMENT, 0},
    {"error", 1, ANY_NUMBER, lower_error, RULE_STATEMENT, 0},
    {"pkg", 2, ANY_NUMBER, lower_pkg, RULE_STATEMENT, 0},
    {0},
};
