#include "lower/cases.h"

#include "ir/simplify.h"
#include "ir/walk.h"
#include "lower/check.h"
#include "lower/fork.h"
#include "lower/value.h"
#include "lower/whole.h"
#include "psi/psi.h"
#include "support/fatal.h"

/* Beyond this, a formula repeats too much of what its variables shared. */
enum { MAX_FREED_NODES = 2000 };

typedef struct {
    Alternative alternative;
    CaseArm *arm;
    void *context;
    Value value;
    Scope scope;
} Trial;

typedef LIST(Trial) Trials;

Alternatives paired(Lowering *lw, Alternatives first, Alternatives second)
{
    Alternatives pairs = {0};
    for (int a = 0; a < first.count; a++)
        for (int b = 0; b < second.count; b++)
            PUSH(lw->arena, pairs,
                 (Alternative){both(first.items[a].condition, second.items[b].condition),
                               {first.items[a].numbers[0], second.items[b].numbers[0]}});
    return pairs;
}

static bool has_effect(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind != ST_LET && stmt->kind != ST_CHECK && stmt->kind != ST_IF &&
           (stmt->kind != ST_FOR || stmt->loop.kind == LOOP_WHILE);
}

bool only_checks(Block block)
{
    return !stmt_any(block, has_effect, NULL);
}

static const Expr *value_for_variable(const Expr *e, void *context)
{
    const Stmt *let = context;
    return e->kind == EX_VAR && e->var == let->let.var ? let->let.value : NULL;
}

static bool exhausts(const Expr *e, void *budget)
{
    (void)e;
    return --*(int *)budget < 0;
}

const Expr *freed_from(const Expr *e, Block block, bool repeated)
{
    for (int k = block.count - 1; k >= 0; k--) {
        const Stmt *let = block.items[k];
        if (let->kind != ST_LET || !expr_mentions(e, let->let.var))
            continue;
        if (let->let.var->type == TYPE_INT || (repeated && let->let.value->reduces))
            return NULL;
        e = map_expr(&(Mapper){.before = value_for_variable, .context = (void *)let}, e);
        if (expr_any(e, exhausts, &(int){MAX_FREED_NODES}))
            return NULL;
    }
    return e;
}

Vector fresh_indices(Lowering *lw, const Vector *shape, const Var **indices, const Facts **facts)
{
    Vector index = {0};
    for (int axis = 0; axis < shape->rank; axis++) {
        indices[axis] = fresh_index(lw, "k", shape->at[axis]);
        *facts = facts_with_index(*facts, indices[axis], shape->at[axis]);
        vector_append(&index, poly_var(indices[axis]));
    }
    return index;
}

static void run_trial(Lowering *lw, void *context)
{
    Trial *trial = context;
    trial->value = trial->arm(lw, trial->alternative.numbers, trial->context);
}

/* Each in a branch that is not emitted. One that surely fails becomes a check. */
static Trials surviving_trials(Lowering *lw, Trials all)
{
    const Span span = lw->span;
    Trials kept = {0};
    for (int k = 0; k < all.count; k++) {
        Trial trial = all.items[k];
        lw->span = span;
        enter_branch(lw, trial.alternative.condition);
        const bool returns = survives_at_run_time(lw, run_trial, &trial);
        trial.scope = leave_scope(lw);
        const Complaint complaint = lw->complaint;
        if (returns)
            PUSH(lw->arena, kept, trial);
        else if (k == all.count - 1 && kept.count == 0)
            refuse_as_error(lw, complaint.failure, complaint.message);
        else
            demand_or_else(lw, negation(trial.alternative.condition), complaint);
    }
    lw->span = span;
    return kept;
}

static bool can_be_merged(Lowering *lw, const Trial *trial, Value first)
{
    const Value v = trial->value;
    const Vector dims = dims_of(lw, v);
    for (int k = 0; k < dims.rank; k++)
        if (mentions_bound(expr_whole(dims.at[k]), trial->scope.block) ||
            !prove_whole(lw->scope.facts, dims.at[k]))
            return false;
    return only_checks(trial->scope.block) && same_class(v, first);
}

static const Poly *merged_extent(Lowering *lw, Trials trials, int dim)
{
    const Poly *extent = extent_of(lw, trials.items[0].value, dim);
    for (int k = 1; k < trials.count; k++)
        extent = extent_if(lw, trials.items[k].alternative.condition,
                           extent_of(lw, trials.items[k].value, dim), extent);
    return extent;
}

/* One formula that selects among the cases, or a value without a tensor. */
static Value merged(Lowering *lw, Trials trials)
{
    Vector dims = {0};
    for (int k = 0; k < trials.count; k++) {
        if (!can_be_merged(lw, &trials.items[k], trials.items[0].value))
            return (Value){0};
        dims = padded(lw, dims, trials.items[k].value.tensor->shape.rank);
    }
    for (int dim = 0; dim < dims.rank; dim++)
        dims.at[dim] = merged_extent(lw, trials, dim);
    const Vector shape = reversed(&dims);
    const Var *indices[MAX_RANK];
    const Facts *facts = lw->scope.facts;
    const Vector index = fresh_indices(lw, &shape, indices, &facts);
    const Expr *body = NULL;
    for (const Trial *trial = trials.items; trial < END_OF(trials); trial++) {
        const Expr *condition = trial->alternative.condition;
        const Expr *own = psi_element(&lw->names, trial->scope.facts,
                                      tensor_of_rank(lw, trial->value, dims.rank), &index);
        own = freed_from(own, trial->scope.block, !trial->value.scalar);
        if (!own)
            return (Value){0};
        body = body ? expr_select(condition, own, body) : own;
        if (block_has(trial->scope.block, ST_CHECK))
            emit(lw, stmt_if(lw->span, condition, trial->scope.block, (Block){0}));
    }
    return of_class(tensor_value(lw, tensor_formula(&shape, indices, simplify_expr(facts, body))),
                    trials.items[0].value.class);
}

static Value forked(Lowering *lw, Trials trials);

static Value first_or_rest(Lowering *lw, bool is_first, void *context)
{
    const Trials *trials = context;
    return forked(lw, is_first ? (Trials){trials->items, 1}
                               : (Trials){trials->items + 1, trials->count - 1});
}

static Value forked(Lowering *lw, Trials trials)
{
    if (trials.count == 0)
        fatal_bug("no case is left");
    const Trial *first = &trials.items[0];
    if (trials.count > 1)
        return either(lw, first->alternative.condition, first_or_rest, &trials);
    return first->arm(lw, first->alternative.numbers, first->context);
}

Value by_cases(Lowering *lw, Alternatives all, CaseArm *arm, void *context)
{
    Trials trials = {0};
    for (int k = 0; k < all.count; k++)
        if (may_hold(lw, all.items[k].condition) || (k == all.count - 1 && trials.count == 0))
            PUSH(lw->arena, trials, (Trial){all.items[k], arm, .context = context});
    trials = trials.count > 1 ? surviving_trials(lw, trials) : trials;
    if (trials.count > 1) {
        const Scope before = lw->scope;
        const Value v = merged(lw, trials);
        if (v.tensor)
            return v;
        lw->scope = before;
    }
    return forked(lw, trials);
}
