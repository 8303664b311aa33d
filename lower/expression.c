#include "lower/expression.h"

#include <math.h>

#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/call.h"
#include "lower/catenation.h"
#include "lower/fork.h"
#include "lower/handles.h"
#include "lower/indexing.h"
#include "lower/text.h"
#include "lower/truth.h"
#include "lower/value.h"
#include "lower/variable.h"
#include "support/fatal.h"

enum { ENDLESS_BITS = 48 };

static Values lower_expressions(Lowering *lw, AstExprs list)
{
    Values values = {0};
    for (int k = 0; k < list.count; k++)
        PUSH(lw->arena, values, lower_expression(lw, list.items[k]));
    return values;
}

Value lower_operand(Lowering *lw, const AstExpr *e)
{
    const Value v = lower_expression(lw, e);
    lw->span = e->span;
    return as_array(lw, v);
}

static Value lower_binary(Lowering *lw, const AstExpr *e)
{
    if (is_short_circuit(e))
        return scalar_value(lw, lower_condition(lw, e));
    Value a = lower_operand(lw, e->binary.left);
    Value b = lower_operand(lw, e->binary.right);
    lw->span = e->binary.op_span;
    return apply_operator(lw, e, e->binary.op, a, b);
}

static Value lower_unary(Lowering *lw, const AstExpr *e)
{
    Value a = lower_operand(lw, e->unary.operand);
    lw->span = e->unary.op_span;
    return apply_operator(lw, e, e->unary.op, a, a);
}

/* An infinite end becomes one that no run lives to reach. */
static Value finite_end(Lowering *lw, Value first, Value step, Value last)
{
    if (!first.scalar || !step.scalar || !last.scalar || type_of(last) != TYPE_REAL ||
        rational_of(last.scalar) || wider(type_of(first), type_of(step)) == TYPE_COMPLEX)
        return last;
    const Value is_endless = map_binary(lw, OP_EQ, map_binary(lw, OP_MUL, last, step),
                                        scalar_value(lw, expr_number(lw->ir, INFINITY)));
    const Value far = map_binary(lw, OP_MUL, step, int_value(lw, INT64_C(1) << ENDLESS_BITS));
    return map_select(lw, is_endless, map_binary(lw, OP_ADD, first, far), last);
}

Range lower_range(Lowering *lw, const AstExpr *e, bool may_be_endless)
{
    Value first = lower_operand(lw, e->range.first);
    Value step = e->range.step ? lower_operand(lw, e->range.step) : int_value(lw, 1);
    Value last = lower_operand(lw, e->range.last);
    lw->span = e->span;
    return range_of(lw, first, step, may_be_endless ? finite_end(lw, first, step, last) : last);
}

static Value lower_matrix(Lowering *lw, const AstExpr *e)
{
    Values rows = {0};
    bool all_text = e->rows.count > 1;
    for (int k = 0; k < e->rows.count; k++) {
        Values parts = lower_expressions(lw, e->rows.items[k]);
        for (int p = 0; p < parts.count; p++)
            all_text &= parts.items[p].class == CLASS_TEXT && dims_of(lw, parts.items[p]).rank == 2;
        lw->span = e->span;
        PUSH(lw->arena, rows, catenated(lw, 1, parts, true));
    }
    return all_text ? stacked_text(lw, rows) : catenated(lw, 0, rows, true);
}

static Value lower_number(Lowering *lw, const AstExpr *e)
{
    const Expr *number = expr_number(lw->ir, e->number.value);
    return scalar_value(lw, e->number.imaginary ? expr_unary(OP_TIMES_I, number) : number);
}

static bool is_call(Lowering *lw, const AstExpr *e)
{
    return target_name(e) && !is_variable_here(lw, target_name(e));
}

static Values lower_reference(Lowering *lw, const AstExpr *e, int wanted)
{
    const Value base =
        e->kind == AST_NAME ? read_variable(lw, e->name) : lower_expression(lw, e->index.base);
    if (e->kind == AST_INDEX && base.class == CLASS_HANDLE)
        return call_handle(lw, base, e, lower_arguments(lw, e), wanted);
    Values results = {0};
    PUSH(lw->arena, results, e->kind == AST_NAME ? base : read_indexed(lw, base, e));
    return results;
}

static Value variable_or_call(Lowering *lw, bool is_variable, void *context)
{
    const AstExpr *e = context;
    const Value v = value_or_unset(lw, &lw->scope, target_name(e));
    if (!is_variable)
        return lower_call(lw, e, 1, NULL).items[0];
    Value set = v;
    set.is_set = NULL;
    set_value(lw, target_name(e), set);
    return lower_reference(lw, e, 1).items[0];
}

/* A name such as `i` is a variable on some paths and a function on the others. */
static const Expr *is_variable_by_flow(Lowering *lw, const AstExpr *e)
{
    const Binding *binding = target_name(e) ? find_binding(&lw->scope, target_name(e)) : NULL;
    return binding && binding->value.is_set && !binding->value.is_counter &&
                   is_function_name(lw, binding->name)
               ? binding->value.is_set
               : NULL;
}

Value lower_expression(Lowering *lw, const AstExpr *e)
{
    lw->span = e->span;
    count_step(lw);
    if (is_call(lw, e))
        return lower_call(lw, e, 1, NULL).items[0];
    if (is_variable_by_flow(lw, e))
        return either(lw, is_variable_by_flow(lw, e), variable_or_call, (void *)e);
    switch (e->kind) {
    case AST_NUMBER:
        return lower_number(lw, e);
    case AST_NAME:
    case AST_INDEX:
        return lower_reference(lw, e, 1).items[0];
    case AST_END:
        if (!lw->scope.end)
            refuse(lw, "'end' must be inside the index of a variable");
        return whole_value(lw, lw->scope.end);
    case AST_UNARY:
        return lower_unary(lw, e);
    case AST_BINARY:
        return lower_binary(lw, e);
    case AST_RANGE:
        return range_value(lw, lower_range(lw, e, false));
    case AST_MATRIX:
        return lower_matrix(lw, e);
    case AST_COLON:
    case AST_TILDE:
        refuse(lw, "'%s' has no value here", quote(lw, e->span));
    case AST_STRING:
        return text_value(lw, e->string.chars, e->string.length);
    case AST_CELL:
    case AST_CELL_INDEX:
        unsupported(lw, "a cell array");
    case AST_FIELD:
    case AST_DYNAMIC_FIELD:
        unsupported(lw, "a struct");
    case AST_HANDLE:
    case AST_LAMBDA:
        return handle_value(lw, e);
    }
    fatal_bug("unknown kind of expression");
}

Values lower_results(Lowering *lw, const AstExpr *e, int wanted)
{
    if (is_call(lw, e))
        return lower_call(lw, e, wanted, NULL);
    Values results = {0};
    if (e->kind == AST_INDEX && !is_variable_by_flow(lw, e))
        results = lower_reference(lw, e, wanted);
    else
        PUSH(lw->arena, results, lower_expression(lw, e));
    lw->span = e->span;
    if (wanted > results.count)
        refuse(lw, "only a call can give %d results", wanted);
    return results;
}
