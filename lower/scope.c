/* The blocks that are being filled, each inside the one before. */
#include "ir/walk.h"
#include "lower/library.h"
#include "lower/state.h"

enum { MAX_LOOP_DEPTH = 24, MAX_BRANCH_DEPTH = 256 };

void emit(Lowering *lw, const Stmt *stmt)
{
    const Span span = users_span(lw, stmt->span);
    if (span.source != stmt->span.source) {
        Stmt placed = *stmt;
        placed.span = span;
        stmt = stmt_copy(lw->ir, &placed);
    }
    PUSH(lw->arena, lw->scope.block, stmt);
    lw->scope.facts = facts_after(lw->scope.facts, stmt);
}

const Expr *emit_let(Lowering *lw, const char *stem, Type type, const Expr *value)
{
    Time time = lw->scope.time == TIME_RUN ? TIME_RUN : value->time;
    const Var *var = fresh_var(&lw->names, stem, type, time);
    emit(lw, stmt_let(lw->span, var, value));
    return expr_var(var);
}

const Scope *scope_snapshot(Lowering *lw)
{
    return arena_copy(lw->arena, &lw->scope, sizeof lw->scope);
}

static void enter_scope(Lowering *lw, Time time)
{
    lw->scope.outer = scope_snapshot(lw);
    lw->scope.block = (Block){0};
    lw->scope.index = NULL;
    lw->scope.may_stop = false;
    if (time == TIME_RUN)
        lw->scope.time = TIME_RUN;
}

const Var *fresh_index(Lowering *lw, const char *stem, const Poly *count)
{
    return fresh_var(&lw->names, stem, TYPE_INT, poly_time(count));
}

int loop_depth(const Scope *scope)
{
    return scope ? (scope->index != NULL) + loop_depth(scope->outer) : 0;
}

/* A count may be negative, and proofs are easier without the maximum. */
static const Poly *unclamped(const Poly *count)
{
    const Atom *atom = poly_as_atom(count);
    if (!atom || atom->kind != ATOM_MAX)
        return count;
    return poly_is(atom->b, 0) ? atom->a : poly_is(atom->a, 0) ? atom->b : count;
}

void enter_loop(Lowering *lw, const Var *index, const Poly *count)
{
    if (loop_depth(&lw->scope) == MAX_LOOP_DEPTH)
        refuse(lw, "loops may be nested at most %d deep", MAX_LOOP_DEPTH);
    count = unclamped(count);
    enter_scope(lw, index->time);
    lw->scope.index = index;
    lw->scope.count = count;
    lw->scope.facts = facts_with_index(lw->scope.facts, index, count);
}

void enter_branch(Lowering *lw, const Expr *condition)
{
    if (lw->scope.branch_depth == MAX_BRANCH_DEPTH)
        refuse_depth_of_branches(lw, MAX_BRANCH_DEPTH);
    enter_scope(lw, condition->time);
    lw->scope.branch_depth++;
    lw->scope.facts = facts_assume(lw->scope.facts, condition);
}

Scope leave_scope(Lowering *lw)
{
    Scope inner = lw->scope;
    lw->scope = *inner.outer;
    return inner;
}

void finish_loop(Lowering *lw)
{
    Scope body = leave_scope(lw);
    if (body.block.count > 0)
        emit(lw, stmt_for(lw->span, body.index, body.count, body.block));
}

bool mentions_bound(const Expr *e, Block block)
{
    for (int k = 0; k < block.count; k++)
        if (stmt_bound_var(block.items[k]) && expr_mentions(e, stmt_bound_var(block.items[k])))
            return true;
    return false;
}

bool depends_on_block(const Expr *e, Block block)
{
    return e->loads || mentions_bound(e, block);
}
