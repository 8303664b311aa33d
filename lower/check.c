#include "lower/check.h"

#include "ir/simplify.h"
#include "ir/walk.h"
#include "lower/power.h"
#include "lower/value.h"
#include "support/text.h"

/* Where the guard holds, the condition must. */
typedef struct {
    const Expr *guard, *condition;
    Failure failure;
    const char *message;
} Check;

static bool is_linear(const Poly *p, const Var *index)
{
    const Poly *slope, *rest;
    return poly_linear_in(p, index, &slope, &rest);
}

/* Linear in the index, or with the index in one place, as the exponent of a prime. */
static bool is_monotone(const Poly *p, const Var *index)
{
    int places = 0;
    bool exponential = true;
    for (int t = 0; t < p->count; t++) {
        const Monomial *monomial = p->terms[t].monomial;
        for (int f = 0; f < monomial->count; f++) {
            Factor factor = monomial->factors[f];
            if (!poly_mentions(poly_factor(factor), index))
                continue;
            places++;
            exponential &= factor.atom->kind == ATOM_PRIME && is_linear(factor.exponent, index);
        }
    }
    return is_linear(p, index) || (places == 1 && exponential);
}

static bool decided_at_the_ends(const Scope *scope, Check check)
{
    const Expr *condition = check.condition;
    if (!scope->index || scope->may_stop || expr_mentions(check.guard, scope->index) ||
        depends_on_block(condition, scope->block) || depends_on_block(check.guard, scope->block))
        return false;
    return !expr_mentions(condition, scope->index) ||
           (condition->kind == EX_TEST && is_monotone(condition->test.poly, scope->index));
}

static bool place(Lowering *lw, Check check);

static bool place_before_loop(Lowering *lw, Check check)
{
    Scope body = leave_scope(lw);
    const Expr *runs = expr_lt(poly_int(lw->ir, 0), body.count);
    if (!prove(facts_assume(lw->scope.facts, check.guard), runs))
        check.guard = expr_binary(OP_AND, check.guard, runs);
    Check first = check, last = check;
    first.condition = expr_substitute(check.condition, body.index, poly_int(lw->ir, 0));
    last.condition = expr_substitute(check.condition, body.index, poly_plus(body.count, -1));
    bool possible = place(lw, last) && (first.condition == last.condition || place(lw, first));
    body.outer = scope_snapshot(lw);
    lw->scope = body;
    return possible;
}

static bool place(Lowering *lw, Check check)
{
    const Facts *facts = facts_assume(lw->scope.facts, check.guard);
    check.condition = simplify_expr(facts, check.condition);
    if (prove(facts, check.condition))
        return true;
    const bool is_kept = check.failure == FAIL_RANGE && lw->options->keeps_index_faults;
    if (!is_kept && prove(facts, negation(check.condition)))
        return false;
    const Expr *whole = expr_binary(OP_OR, negation(check.guard), check.condition);
    if (decided_at_the_ends(&lw->scope, check)) {
        bool possible = place_before_loop(lw, check);
        if (!is_kept)
            lw->scope.facts = facts_assume(lw->scope.facts, whole);
        return possible;
    }
    bool on_sizes = whole->time == TIME_CREATE && lw->scope.time == TIME_CREATE;
    const Failure failure = check.failure == FAIL_RANGE ? (on_sizes ? FAIL_RANGE : FAIL_INDEX)
                                                        : (on_sizes ? FAIL_SIZE : check.failure);
    const Facts *before = lw->scope.facts;
    emit(lw, stmt_check(lw->span, whole, failure, check.message));
    /* A check that may never pass would make nonsense of all that follows. */
    lw->scope.facts = is_kept ? before : lw->scope.facts;
    return true;
}

/* 2^a >= 2^b becomes a >= b, which cannot overflow. */
static const Expr *on_exponents(const Expr *condition)
{
    if (condition->kind != EX_TEST || condition->test.poly->count != 2)
        return condition;
    const Term *terms = condition->test.poly->terms;
    int positive = terms[0].coefficient.num > 0 ? 0 : 1;
    const Poly *a = poly_exponent_of_2(poly_term(condition->ir, terms[positive]));
    const Poly *b = poly_exponent_of_2(poly_neg(poly_term(condition->ir, terms[1 - positive])));
    if (!a || !b)
        return condition;
    return condition->test.equality ? expr_eq(a, b) : expr_le(b, a);
}

bool require_condition(Lowering *lw, const Expr *condition, Failure failure, const char *message)
{
    if (expr_is_op(condition, OP_AND))
        return require_condition(lw, condition->op.args[0], failure, message) &&
               require_condition(lw, condition->op.args[1], failure, message);
    if (expr_is_op(condition, OP_NOT) && expr_is_op(condition->op.args[0], OP_OR)) {
        const Expr *const *either = condition->op.args[0]->op.args;
        return require_condition(lw, negation(either[0]), failure, message) &&
               require_condition(lw, negation(either[1]), failure, message);
    }
    notice_power_test(lw, condition);
    return place(lw, (Check){expr_bool(lw->ir, true), on_exponents(condition), failure, message});
}

void assert_condition(Lowering *lw, const Expr *condition, const char *message)
{
    if (require_condition(lw, condition, FAIL_ASSERT, message))
        return;
    const char *complaint = arena_printf(lw->arena, "this always fails: %s", message);
    if (holds(lw, negation(condition)))
        spec_fails(lw, complaint);
    refuse_as_error(lw, FAIL_ASSERT, complaint);
}

static void demand_as(Lowering *lw, const Expr *condition, Failure failure, const char *message)
{
    if (!require_condition(lw, condition, failure, message))
        refuse_as_error(lw, failure, message);
}

void demand(Lowering *lw, const Expr *condition, const char *format, ...)
{
    Text text = text_new(lw->arena);
    va_list args;
    va_start(args, format);
    text_vprintf(&text, format, args);
    va_end(args);
    demand_as(lw, condition, FAIL_INDEX, text.chars);
}

void demand_or_else(Lowering *lw, const Expr *condition, Complaint complaint)
{
    demand_as(lw, condition, complaint.failure, complaint.message);
}

void demand_index(Lowering *lw, const Expr *condition, const char *message)
{
    demand_as(lw, condition, FAIL_RANGE, message);
}

bool survives_in_rounds(Lowering *lw, const Poly *count, Work *work, void *context)
{
    const Outcome outcome = attempt(lw, work, context);
    if (outcome == OUTCOME_DONE)
        return true;
    const Complaint complaint = lw->complaint;
    if (outcome != OUTCOME_REFUSED || !complaint.is_run_time_error || lw->branches == 0)
        escape(lw, outcome);
    const Span span = lw->span;
    lw->span = complaint.span;
    demand_or_else(lw, extent_is(count, 0), complaint);
    lw->span = span;
    return false;
}

typedef struct {
    Value conditions;
    const char *message;
} Demands;

static void demand_each(Lowering *lw, void *context)
{
    const Demands *demands = context;
    const Expr *condition = demands->conditions.scalar;
    if (!condition) {
        const Poly *count = numel_of(lw, demands->conditions);
        enter_loop(lw, fresh_index(lw, "k", count), count);
        condition = element_at(lw, demands->conditions, poly_var(lw->scope.index));
    }
    demand_as(lw, condition, FAIL_ASSERT, demands->message);
    if (!demands->conditions.scalar)
        finish_loop(lw);
}

void demand_everywhere(Lowering *lw, Value conditions, const char *message)
{
    survives_in_rounds(lw, numel_of(lw, conditions), demand_each, &(Demands){conditions, message});
}
