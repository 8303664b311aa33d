/* Closed forms: runs one round on unknowns, and sees whether each was stepped or scaled. */
#include "ir/simplify.h"
#include "ir/walk.h"
#include "lower/exponent.h"
#include "lower/loop.h"
#include "lower/power.h"
#include "lower/statement.h"
#include "lower/truth.h"
#include "lower/value.h"
#include "lower/variable.h"

/* Each loop that is probed doubles the work on the loops inside it. */
enum { MAX_PROBED_DEPTH = 5 };

typedef struct {
    const Loop *loop;
    const Var **unknowns; /* for each of the loop's variables that is a candidate */
} Probe;

static bool assigns_candidate(const Probe *probe, Variables assigned)
{
    for (int k = 0; k < probe->loop->variables.count; k++)
        if (probe->unknowns[k] && has_variable(assigned, probe->loop->variables.items[k].name))
            return true;
    return false;
}

/* A probe may fail, but what it learns about the code before it still needs a new start. */
static bool probe_succeeds(Lowering *lw, Outcome outcome)
{
    if (outcome == OUTCOME_RESTART)
        escape(lw, outcome);
    return outcome == OUTCOME_DONE;
}

/* Arrays that the loop carries are unreadable here, so statements on them drop out. */
static void run_round(Lowering *lw, const Probe *probe)
{
    AstBlock body = loop_body(probe->loop->stmt);
    for (int k = 0; k < body.count; k++) {
        Future rest = {.rest = {body.items + k + 1, body.count - k - 1},
                       .then = &probe->loop->head};
        const Variables assigned = assigned_by(lw->arena, body.items[k]);
        lw->scope.future = &rest;
        bool matters = !is_loop(body.items[k]) || assigns_candidate(probe, assigned);
        if (!matters || !probe_succeeds(lw, attempt_statement(lw, body.items[k])))
            for (int v = 0; v < assigned.count; v++)
                forbid_reading(lw, map_name_at(assigned, v), "is unknown");
        lw->scope.future = &probe->loop->head;
    }
}

static bool is_invariant(Lowering *lw, const Probe *probe, const Expr *e)
{
    for (int k = 0; k < probe->loop->variables.count; k++)
        if (probe->unknowns[k] && expr_mentions(e, probe->unknowns[k]))
            return false;
    return !expr_mentions(e, probe->loop->index) && !depends_on_block(e, lw->scope.block);
}

static const Expr *scaled_form(Lowering *lw, const Probe *probe, const Expr *entry,
                               const Expr *factor)
{
    const Expr *power = expr_binary(OP_POW, factor, expr_var(probe->loop->index));
    return expr_binary(OP_MUL, entry, in_whole_digits(lw, power));
}

static const Expr *rational_form(Lowering *lw, const Probe *probe, Carried *variable,
                                 const Var *unknown, const Poly *next)
{
    const Expr *entry = variable->entry.scalar;
    const Poly *slope, *rest;
    if (!poly_linear_in(next, unknown, &slope, &rest))
        return NULL;
    const Expr *factor = expr_exact(slope, false, false), *step = expr_exact(rest, false, false);
    if (!is_invariant(lw, probe, factor) || !is_invariant(lw, probe, step))
        return NULL;
    if (poly_is(slope, 1))
        return range_element((Range){entry, .step = step}, probe->loop->index);
    /* A while loop's forms serve only to find its count. */
    bool scales = poly_is(rest, 0) &&
                  (probe->loop->condition ? poly_is_constant(slope)
                                          : power_fits(lw, slope, poly_var(probe->loop->index)));
    variable->factor = scales ? slope : NULL;
    return scales ? scaled_form(lw, probe, entry, factor) : NULL;
}

static const Expr *closed_form(Lowering *lw, const Probe *probe, Carried *variable,
                               const Var *unknown, const Expr *next)
{
    if (rational_of(next))
        return rational_form(lw, probe, variable, unknown, rational_of(next));
    for (int side = 0; side < 2 && expr_is_op(next, OP_MUL); side++) {
        const Expr *factor = next->op.args[side];
        if (next->op.args[1 - side] == expr_var(unknown) && factor->kind == EX_ROOT &&
            is_invariant(lw, probe, factor))
            return scaled_form(lw, probe, variable->entry.scalar, factor);
    }
    return NULL;
}

static bool is_exact(const Expr *e)
{
    return e && (e->kind == EX_EXACT || e->kind == EX_ROOT);
}

void guess_closed_forms(Lowering *lw, Loop *loop)
{
    Probe probe = {loop, NEW_ARRAY(lw->arena, const Var *, loop->variables.count)};
    Scope before = lw->scope;
    int aliases = lw->program->aliases.count, candidates = 0;
    enter_round(lw, loop);
    for (int k = 0; k < loop->variables.count; k++) {
        const Carried *variable = &loop->variables.items[k];
        if (variable->carry == CARRY_NONE || variable->entry.is_set ||
            !is_exact(variable->entry.scalar))
            continue;
        probe.unknowns[k] = fresh_var(&lw->names, "unknown", TYPE_INT, TIME_CREATE);
        set_value(lw, variable->name, scalar_value(lw, expr_var(probe.unknowns[k])));
        candidates++;
    }
    bool probed = candidates > 0 && loop_depth(&lw->scope) <= MAX_PROBED_DEPTH;
    if (probed)
        run_round(lw, &probe);
    for (int k = 0; probed && k < loop->variables.count; k++) {
        Carried *variable = &loop->variables.items[k];
        const Expr *next = find_binding(&lw->scope, variable->name)->value.scalar;
        if (probe.unknowns[k] && next)
            variable->formula = closed_form(lw, &probe, variable, probe.unknowns[k], next);
        if (is_exact(variable->formula))
            variable->carry = CARRY_FORMULA;
    }
    lw->scope = before;
    lw->program->aliases.count = aliases;
}

/* How many k from 0 have p >= 0, where p falls with k: linearly, or as a - b 2^(c k).
 * Null for other forms. */
static const Poly *count_while_nonnegative(Lowering *lw, const Poly *p, const Var *k)
{
    const Poly *slope = NULL, *rest = NULL, *zero = poly_int(lw->ir, 0);
    if (poly_linear_in(p, k, &slope, &rest))
        return prove_lt(lw->scope.facts, slope, zero)
                   ? poly_plus(poly_div(rest, poly_neg(slope)), 1)
                   : NULL;
    const Poly *moving = zero;
    for (int t = 0; t < p->count; t++)
        if (poly_mentions(poly_term(lw->ir, p->terms[t]), k))
            moving = poly_add(moving, poly_term(lw->ir, p->terms[t]));
    rest = poly_sub(p, moving);
    const Poly *unit = poly_neg(poly_substitute(moving, k, zero));
    const Poly *ratio =
        moving->count == 1
            ? poly_over(poly_substitute(moving, k, poly_plus(poly_var(k), 1)), moving)
            : NULL;
    const Poly *pitch = ratio ? poly_exponent_of_2(ratio) : NULL;
    if (!pitch || !poly_is_constant(pitch) || poly_constant_term(pitch).num < 1 ||
        !prove_whole(lw->scope.facts, unit) || !prove_lt(lw->scope.facts, zero, unit) ||
        !prove_whole(lw->scope.facts, rest))
        return NULL;
    /* unit 2^(pitch k) <= rest. For a rest of 2^e - 1, the logarithm is plainer of rest + 1. */
    const Poly *times = simplify_poly(lw->scope.facts, poly_div(rest, unit));
    const Poly *exact = poly_exponent_of_2(poly_plus(times, 1));
    if (exact)
        return poly_div(poly_add(exact, poly_plus(pitch, -1)), pitch);
    return poly_min(poly_plus(poly_div(poly_log2(times), pitch), 1), times);
}

typedef struct {
    const Loop *loop;
    const Poly *count;
} Inquiry;

static void ask_for_count(Lowering *lw, void *context)
{
    Inquiry *question = context;
    const Loop *loop = question->loop;
    enter_round(lw, loop);
    for (int k = 0; k < loop->variables.count; k++)
        if (loop->variables.items[k].carry == CARRY_FORMULA)
            set_value(lw, loop->variables.items[k].name,
                      scalar_value(lw, loop->variables.items[k].formula));
    const Expr *test = lower_test(lw, loop->condition);
    const bool is_plain =
        lw->scope.block.count == 0 && test->kind == EX_TEST && !test->test.equality;
    leave_scope(lw);
    if (is_plain && poly_mentions(test->test.poly, loop->index))
        question->count = count_while_nonnegative(lw, test->test.poly, loop->index);
}

const Poly *count_from_condition(Lowering *lw, const Loop *loop)
{
    Inquiry question = {loop, NULL};
    probe_succeeds(lw, attempt(lw, ask_for_count, &question));
    return question.count ? simplify_poly(lw->scope.facts, question.count) : NULL;
}
