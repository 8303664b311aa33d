/* Checks of a function's own arguments. */
#include <string.h>

#include "lower/builtin.h"
#include "lower/call.h"
#include "lower/check.h"
#include "lower/expression.h"
#include "lower/text.h"
#include "lower/truth.h"
#include "lower/value.h"
#include "lower/whole.h"

/* Empty if the count is within the limits. */
static const char *count_complaint(Lowering *lw, int count, Value least, Value most)
{
    const Expr *given = expr_int(lw->ir, count);
    const Expr *too_few = expr_binary(OP_LT, given, real_of(lw, least, "a limit"));
    const Expr *too_many = expr_binary(OP_LT, real_of(lw, most, "a limit"), given);
    if (holds(lw, too_few) || holds(lw, too_many))
        return holds(lw, too_few) ? "Not enough input arguments." : "Too many input arguments.";
    if (may_hold(lw, one_of(too_few, too_many)))
        refuse(lw, "the limits on a number of arguments must be known at compile time");
    return "";
}

static Value lower_count_check(Lowering *lw, Call *call)
{
    const bool of_results = strcmp(call->name, "nargoutchk") == 0;
    const int count = of_results ? lw->scope.frame->nargout : lw->scope.frame->nargin;
    const Values limits = lower_arguments(lw, call->site);
    lw->span = call->site->span;
    if (count_complaint(lw, count, limits.items[0], limits.items[1])[0])
        spec_fails(lw, arena_printf(lw->arena, "this always fails for %d %s%s", count,
                                    of_results ? "result" : "argument", count == 1 ? "" : "s"));
    return (Value){0};
}

static Value lower_nargchk(Lowering *lw, Call *call)
{
    const Value *args = call->args.items;
    const char *complaint =
        count_complaint(lw, constant_of(lw, args[2], "the count"), args[0], args[1]);
    return text_value(lw, complaint, (int)strlen(complaint));
}

static Value lower_print_usage(Lowering *lw, Call *call)
{
    (void)call;
    spec_fails(lw, "the function always ends in this error");
}

static AstExprs brace_list(Lowering *lw, const AstExpr *e)
{
    lw->span = e->span;
    if (e->kind != AST_CELL || e->rows.count > 1)
        refuse(lw, "validateattributes needs a list in braces here");
    return e->rows.count ? e->rows.items[0] : (AstExprs){0};
}

static bool is_of_a_class(Lowering *lw, const Call *call, Value v, AstExprs classes)
{
    bool found = classes.count == 0;
    for (int k = 0; k < classes.count; k++) {
        Value args[] = {v, lower_operand(lw, classes.items[k])};
        const Values test = call_by_name(lw, lw->scope.frame->callee.unit, "isa", call->site,
                                         (Values){args, COUNT_OF(args)}, 1);
        found |= holds(lw, truth_of(lw, test.items[0]));
    }
    return found;
}

static bool takes_a_value(const char *attribute)
{
    static const char *const names[] = {"numel", "ncols", "nrows", "ndims", "size",
                                        ">",     ">=",    "<",     "<="};
    for (int k = 0; k < COUNT_OF(names); k++)
        if (strcmp(attribute, names[k]) == 0)
            return true;
    return false;
}

static Value lower_validateattributes(Lowering *lw, Call *call)
{
    const AstExprs syntax = call_arguments(call->site);
    const Value v = lower_expression(lw, syntax.items[0]);
    const char *subject = quote(lw, syntax.items[0]->span);
    if (!is_of_a_class(lw, call, v, brace_list(lw, syntax.items[1]))) {
        lw->span = syntax.items[1]->span;
        spec_fails(lw, arena_printf(lw->arena, "%s is of none of these classes", subject));
    }
    const AstExprs attributes = brace_list(lw, syntax.items[2]);
    for (int k = 0; k < attributes.count; k++) {
        const Span span = attributes.items[k]->span;
        Value args[] = {v, lower_operand(lw, attributes.items[k]), int_value(lw, 0)};
        const char *name = literal_of(lw, args[1], "an attribute");
        if (takes_a_value(name) && ++k == attributes.count)
            refuse(lw, "the attribute '%s' needs a value", name);
        if (takes_a_value(name))
            args[2] = lower_operand(lw, attributes.items[k]);
        lw->span = span;
        assert_condition(lw, truth_of(lw, call_private(lw, "has_attribute", args, COUNT_OF(args))),
                         arena_printf(lw->arena, "%s has the attribute '%s'", subject, name));
    }
    return (Value){0};
}

const Builtin checking_builtins[] = {
    {"narginchk", 2, 2, lower_count_check, RULE_STATEMENT, 0},
    {"nargoutchk", 2, 2, lower_count_check, RULE_STATEMENT, 0},
    {"nargchk", 3, 4, lower_nargchk, RULE_TEXT, 0},
    {"print_usage", 0, 0, lower_print_usage, RULE_STATEMENT, 0},
    {"validateattributes", 3, 6, lower_validateattributes, RULE_STATEMENT, 0},
    {0},
};
