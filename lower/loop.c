/* Loops: assumes how each variable is carried, lowers the body, and tries again with weaker
 * assumptions until the end of a round bears them out. */
#include "lower/loop.h"

#include "lower/check.h"
#include "lower/expression.h"
#include "lower/liveness.h"
#include "lower/statement.h"
#include "lower/storage.h"
#include "lower/truth.h"
#include "lower/value.h"
#include "lower/variable.h"
#include "lower/whole.h"

static Value loop_variable(Lowering *lw, const Loop *loop)
{
    if (loop->range.first)
        return in_class_of_range(lw, loop->range,
                                 scalar_value(lw, range_element(loop->range, loop->index)));
    const Var *only = fresh_var(&lw->names, "k", TYPE_INT, TIME_CREATE);
    return picked(lw, loop->columns, 1, sequence(only, poly_int(lw->ir, 1), expr_var(loop->index)));
}

void enter_round(Lowering *lw, const Loop *loop)
{
    enter_loop(lw, loop->index, loop->range.count);
    lw->scope.may_stop = loop->goes_on != NULL;
    lw->scope.future = &loop->head;
    lw->scope.writable = NULL;
    for (int k = 0; k < loop->variables.count; k++)
        forbid_reading(lw, loop->variables.items[k].name, "is unknown");
    const char *name = loop_variable_name(loop->stmt);
    if (!name)
        return;
    if (loop->range.first)
        assume_within_range(lw, loop->range, loop->index);
    const Value v = loop_variable(lw, loop);
    set_value(lw, name, v.scalar ? detached(lw, name, v) : v);
}

/* What follows the test is wrapped in an if afterwards, so that it has the test's facts, and yet
 * hands its variables straight to the next round. */
static void wrap_in_test(Lowering *lw, const Loop *loop, const Expr *test, int from)
{
    Block head = {0}, body = {0};
    block_extend(lw->ir, &head, block_slice(lw->scope.block, 0, from));
    block_extend(lw->ir, &body, block_slice(lw->scope.block, from, lw->scope.block.count));
    const Stmt *end = stmt_store(lw->span, ref_scalar(loop->goes_on), expr_bool(lw->ir, false));
    lw->scope.block = head;
    emit(lw, stmt_if(lw->span, test, body, block_of(lw->ir, end)));
}

typedef struct {
    Loop *loop;
    const Expr *test;
} Round;

static void lower_body(Lowering *lw, void *context)
{
    const Round *round = context;
    Loop *loop = round->loop;
    lw->scope.facts = facts_assume(lw->scope.facts, round->test);
    if (loop->stmt->stop)
        set_value(lw, loop->stmt->stop, bool_value(lw, false));
    lower_statements(lw, loop_body(loop->stmt));
    lw->span = loop->stmt->span;
    loop->settled = confirm_carried(lw, loop);
    if (!loop->settled)
        return;
    if (loop->stmt->stop)
        store_cell(lw, loop->goes_on, negation(truth_of(lw, read_variable(lw, loop->stmt->stop))));
    if (loop->rounds)
        store_cell(lw, loop->rounds, expr_whole(poly_plus(poly_var(loop->index), 1)));
    pass_on_carried(lw, loop);
}

static void lower_round(Lowering *lw, void *context)
{
    Round round = {context, expr_bool(lw->ir, true)};
    Loop *loop = round.loop;
    store_carried(lw, loop);
    enter_round(lw, loop);
    bind_carried(lw, loop);
    if (loop->condition)
        round.test = lower_test(lw, loop->condition);
    const int from = lw->scope.block.count;
    if (expr_is_bool(round.test, true)) {
        lower_body(lw, &round);
        return;
    }
    const bool may_run = may_hold(lw, round.test);
    if (may_run && survives_at_run_time(lw, lower_body, &round)) {
        wrap_in_test(lw, loop, round.test, from);
        return;
    }
    if (may_run) {
        lw->span = lw->complaint.span;
        demand_or_else(lw, negation(round.test), lw->complaint);
    }
    store_cell(lw, loop->goes_on, expr_bool(lw->ir, false));
    loop->settled = true;
}

static void leave_loop(Lowering *lw, Loop *loop)
{
    const Scope body = leave_scope(lw);
    loop->rounds_made = loop->range.count;
    declare_last_values(lw, loop);
    if (!loop->goes_on) {
        if (body.block.count > 0)
            emit(lw, stmt_for(lw->span, loop->index, loop->range.count, body.block));
    } else {
        const Array *const cells[] = {loop->goes_on, loop->rounds};
        for (int k = 0; k < COUNT_OF(cells); k++)
            emit(lw, stmt_declare(lw->span, cells[k], expr_int(lw->ir, 1)));
        store_cell(lw, loop->goes_on, expr_bool(lw->ir, true));
        store_cell(lw, loop->rounds, expr_int(lw->ir, 0));
        emit(lw, stmt_while(lw->span, loop->index, loop->range.count,
                            expr_load(ref_scalar(loop->goes_on)), body.block));
        loop->rounds_made = expr_as_whole(held(lw, "rounds", expr_load(ref_scalar(loop->rounds))));
    }
    bind_after_loop(lw, loop, &body);
}

static void lower_header(Lowering *lw, Loop *loop)
{
    const AstExpr *values = loop->stmt->for_loop.values;
    if (values->kind == AST_RANGE) {
        loop->range = lower_range(lw, values, loop->stmt->stop != NULL);
        return;
    }
    const Value all = lower_expression(lw, values);
    const Vector dims = dims_seen_by(lw, all, 2);
    loop->columns = detached(lw, "values", reshaped(lw, all, &dims));
    loop->range.count = extent_if(lw, extent_is(dims.at[0], 0), poly_int(lw->ir, 0), dims.at[1]);
}

static void let_it_stop(Lowering *lw, Loop *loop, const char *stem)
{
    loop->index = fresh_var(&lw->names, stem, TYPE_INT, TIME_RUN);
    loop->goes_on = fresh_array(&lw->names, "goes_on", TYPE_BOOL);
    loop->rounds = fresh_array(&lw->names, "rounds", TYPE_INT);
}

/* Returns false if the body surely fails, and so must not run. */
static bool settle(Lowering *lw, Loop *loop)
{
    const Scope before = lw->scope;
    const int aliases = lw->program->aliases.count;
    while (!loop->settled) {
        lw->scope = before;
        lw->span = loop->stmt->span;
        lw->program->aliases.count = aliases;
        if (!survives(lw, lower_round, loop))
            return false;
    }
    return true;
}

static Value empty_row(Lowering *lw)
{
    const Vector dims = row_dims(poly_int(lw->ir, 0));
    return zeros_value(lw, &dims);
}

static void skip_loop(Lowering *lw, const Loop *loop)
{
    if (loop_variable_name(loop->stmt))
        set_value(lw, loop_variable_name(loop->stmt),
                  loop->columns.tensor ? loop->columns : empty_row(lw));
}

static void lower_rounds(Lowering *lw, void *context)
{
    Loop *loop = context;
    const Expr *runs = expr_lt(poly_int(lw->ir, 0), loop->range.count);
    if (settle(lw, loop)) {
        leave_loop(lw, loop);
        return;
    }
    if (loop->stmt->kind == AST_WHILE && loop->goes_on)
        escape(lw, OUTCOME_FAILS);
    assert_condition(lw, negation(runs), "the loop must not run, as it ends in an error");
    skip_loop(lw, loop);
}

void lower_for(Lowering *lw, const AstStmt *stmt)
{
    Loop loop = {.stmt = stmt, .head = {.loop = stmt, .then = lw->scope.future}};
    lower_header(lw, &loop);
    lw->span = stmt->span;
    if (holds(lw, expr_le(loop.range.count, poly_int(lw->ir, 0)))) {
        skip_loop(lw, &loop);
        return;
    }
    if (stmt->stop)
        let_it_stop(lw, &loop, loop_variable_name(stmt));
    else
        loop.index = fresh_index(lw, loop_variable_name(stmt), loop.range.count);
    list_carried(lw, &loop);
    guess_closed_forms(lw, &loop);
    if (!survives_in_rounds(lw, loop.range.count, lower_rounds, &loop))
        skip_loop(lw, &loop);
}

static bool keeps_its_forms(const Loop *loop)
{
    for (int k = 0; k < loop->variables.count; k++) {
        const Carried *variable = &loop->variables.items[k];
        if (reads(loop->stmt->loop.condition, variable->name) && variable->carry != CARRY_FORMULA)
            return false;
    }
    return true;
}

typedef struct {
    const Loop *open;
    const Poly *count;
} Counting;

static void lower_counted(Lowering *lw, void *context)
{
    const Counting *counting = context;
    const AstStmt *stmt = counting->open->stmt;
    Loop loop = {.stmt = stmt, .range.count = counting->count, .head = counting->open->head};
    loop.index = fresh_index(lw, "q", counting->count);
    list_carried(lw, &loop);
    guess_closed_forms(lw, &loop);
    if (!settle(lw, &loop) || !keeps_its_forms(&loop))
        unsupported(lw, "counting this loop");
    leave_loop(lw, &loop);
}

void lower_while(Lowering *lw, const AstStmt *stmt)
{
    Loop loop = {.stmt = stmt,
                 .condition = stmt->loop.condition,
                 .head = {.loop = stmt, .then = lw->scope.future}};
    loop.range.count = poly_pow2(poly_int(lw->ir, MAX_SIZE_BITS));
    let_it_stop(lw, &loop, "turn");
    list_carried(lw, &loop);
    guess_closed_forms(lw, &loop);
    const Poly *count = stmt->stop ? NULL : count_from_condition(lw, &loop);
    if (count && holds(lw, expr_le(count, poly_int(lw->ir, 0))))
        count = NULL;
    const Outcome outcome =
        count ? attempt(lw, lower_counted, &(Counting){&loop, count}) : OUTCOME_REFUSED;
    if (outcome == OUTCOME_RESTART)
        escape(lw, outcome);
    if (outcome == OUTCOME_DONE)
        return;
    /* With no bound on the rounds, a power would overflow. */
    loop.variables.count = 0;
    loop.variables.items = NULL;
    list_carried(lw, &loop);
    lower_rounds(lw, &loop);
}
