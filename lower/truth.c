#include "lower/truth.h"

#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/condition.h"
#include "lower/expression.h"
#include "lower/fork.h"
#include "lower/storage.h"
#include "lower/value.h"

const Expr *all_of(Lowering *lw, Value v)
{
    v = as_logical(lw, v);
    if (v.scalar)
        return v.scalar;
    const Value misses = map_select(lw, v, int_value(lw, 0), int_value(lw, 1));
    const Value count = tensor_value(lw, tensor_reduce(OP_ADD, 0, flattened(lw, misses)));
    return map_binary(lw, OP_EQ, count, int_value(lw, 0)).scalar;
}

const Expr *truth_of(Lowering *lw, Value v)
{
    const Expr *is_empty = extent_is(numel_of(lw, as_array(lw, v)), 0);
    return holds(lw, is_empty) ? expr_bool(lw->ir, false) : both(negation(is_empty), all_of(lw, v));
}

typedef struct {
    const AstExpr *right;
    bool is_or;
    const Expr *value;
} Rest;

static void lower_rest(Lowering *lw, void *context)
{
    Rest *rest = context;
    rest->value = lower_condition(lw, rest->right);
}

static Value rest_or_early(Lowering *lw, bool goes_on, void *context)
{
    const Rest *rest = context;
    return scalar_value(lw, goes_on ? lower_condition(lw, rest->right)
                                    : expr_bool(lw->ir, rest->is_or));
}

/* One expression if the right side needs no statements of its own, so that its facts are kept. */
static const Expr *short_circuit(Lowering *lw, const Expr *left, const AstExpr *e, bool is_or)
{
    const Expr *goes_on = is_or ? negation(left) : left;
    if (holds(lw, negation(goes_on)))
        return expr_bool(lw->ir, is_or);
    if (holds(lw, goes_on))
        return lower_condition(lw, e->binary.right);
    Rest rest = {e->binary.right, is_or, NULL};
    enter_branch(lw, goes_on);
    const bool returns = survives_at_run_time(lw, lower_rest, &rest);
    const Block block = leave_scope(lw).block;
    if (!returns)
        return either(lw, goes_on, rest_or_early, &rest).scalar;
    if (block.count == 0)
        return expr_binary(is_or ? OP_OR : OP_AND, left, rest.value);
    const Ref *outcome = stored_copy(lw, "outcome", TYPE_BOOL, bool_value(lw, is_or)).scalar->load;
    Block body = {0};
    block_extend(lw->ir, &body, block);
    PUSH(lw->arena, body, stmt_store(block.items[0]->span, outcome, rest.value));
    emit(lw, stmt_if(e->span, goes_on, body, (Block){0}));
    return expr_load(outcome);
}

const Expr *lower_condition(Lowering *lw, const AstExpr *e)
{
    if (!is_short_circuit(e)) {
        const Value v = lower_operand(lw, e);
        return truth_of(lw, v);
    }
    count_step(lw);
    const Expr *left = lower_condition(lw, e->binary.left);
    return short_circuit(lw, left, e, e->binary.op == AST_OP_SHORT_OR);
}

/* In the test of an if or a while, Octave lets a scalar on the left of | or & decide alone. */
static Value lower_test_value(Lowering *lw, const AstExpr *e)
{
    if (e->kind != AST_BINARY || (e->binary.op != AST_OP_AND && e->binary.op != AST_OP_OR))
        return lower_operand(lw, e);
    const Value left = lower_test_value(lw, e->binary.left);
    if (left.scalar)
        return scalar_value(lw,
                            short_circuit(lw, truth_of(lw, left), e, e->binary.op == AST_OP_OR));
    const Value right = lower_operand(lw, e->binary.right);
    lw->span = e->binary.op_span;
    return apply_operator(lw, e, e->binary.op, left, right);
}

const Expr *lower_test(Lowering *lw, const AstExpr *e)
{
    return truth_of(lw, lower_test_value(lw, e));
}
