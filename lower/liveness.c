#include "lower/liveness.h"

#include <string.h>

#include "support/effort.h"

/* What first happens to a variable. What the lowering refuses counts as untouched. */
typedef enum { UNTOUCHED, READ, OVERWRITTEN } Use;

typedef struct {
    const char *name;
    bool ignores_real_part;
} Watched;

static Use block_use(AstBlock block, Watched watched);
static bool expr_uses(const AstExpr *e, Watched watched);

static bool any_reads(AstExprs list, Watched watched)
{
    for (int k = 0; k < list.count; k++)
        if (expr_uses(list.items[k], watched))
            return true;
    return false;
}

static bool expr_uses(const AstExpr *e, Watched watched)
{
    if (watched.ignores_real_part && real_part_operand(e) && real_part_operand(e)->kind == AST_NAME)
        return false;
    if (e->kind == AST_LAMBDA) /* in which a parameter may be called real */
        return reads(e->lambda.body, watched.name);
    if (e->kind == AST_STRING) /* as in exist('x', 'var') */
        return strcmp(e->string.chars, watched.name) == 0;
    if (e->kind == AST_UNARY)
        return expr_uses(e->unary.operand, watched);
    if (e->kind == AST_BINARY)
        return expr_uses(e->binary.left, watched) || expr_uses(e->binary.right, watched);
    if (e->kind == AST_RANGE)
        return expr_uses(e->range.first, watched) || expr_uses(e->range.last, watched) ||
               (e->range.step && expr_uses(e->range.step, watched));
    if (e->kind == AST_INDEX)
        return expr_uses(e->index.base, watched) || any_reads(e->index.args, watched);
    for (int k = 0; (e->kind == AST_MATRIX || e->kind == AST_CELL) && k < e->rows.count; k++)
        if (any_reads(e->rows.items[k], watched))
            return true;
    return is_name(e, watched.name);
}

static Use assignment_use(const AstStmt *stmt, Watched watched)
{
    if (expr_uses(stmt->assign.value, watched))
        return READ;
    Use use = UNTOUCHED;
    for (int k = 0; k < stmt->assign.targets.count; k++) {
        const AstExpr *target = stmt->assign.targets.items[k];
        if (is_name(target, watched.name))
            use = OVERWRITTEN;
        else if (expr_uses(target, watched))
            return READ;
    }
    return use;
}

static Use choice_use(const AstStmt *stmt, Watched watched)
{
    Use all = block_use(stmt->choice.otherwise, watched);
    for (int k = 0; all != READ && k < stmt->choice.clauses.count; k++) {
        const AstClause *clause = &stmt->choice.clauses.items[k];
        Use use = expr_uses(clause->test, watched) ? READ : block_use(clause->body, watched);
        if (use != OVERWRITTEN)
            all = use;
    }
    return all;
}

static bool round_uses(const AstStmt *loop, Watched watched)
{
    if (loop->kind == AST_WHILE && expr_uses(loop->loop.condition, watched))
        return true;
    return (loop->stop && strcmp(loop->stop, watched.name) == 0) ||
           (!is_loop_variable(loop, watched.name) && block_use(loop_body(loop), watched) == READ);
}

static Use statement_use(const AstStmt *stmt, Watched watched)
{
    effort_spend(2);
    if (stmt->kind == AST_EXPRESSION)
        return expr_uses(stmt->expression, watched) ? READ : UNTOUCHED;
    if (stmt->kind == AST_ASSIGN)
        return assignment_use(stmt, watched);
    if (stmt->kind == AST_IF)
        return choice_use(stmt, watched);
    if (!is_loop(stmt))
        return UNTOUCHED;
    if ((stmt->kind == AST_FOR && expr_uses(stmt->for_loop.values, watched)) ||
        round_uses(stmt, watched))
        return READ;
    return is_loop_variable(stmt, watched.name) ? OVERWRITTEN : UNTOUCHED;
}

static Use block_use(AstBlock block, Watched watched)
{
    Use use = UNTOUCHED;
    for (int k = 0; use == UNTOUCHED && k < block.count; k++)
        use = statement_use(block.items[k], watched);
    return use;
}

static bool future_uses(const Future *future, Watched watched)
{
    for (; future; future = future->then) {
        Use use = block_use(future->rest, watched);
        if (use != UNTOUCHED)
            return use == READ;
        if (future->loop && round_uses(future->loop, watched))
            return true;
        for (int k = 0; k < future->results.count; k++)
            if (strcmp(future->results.items[k].text, watched.name) == 0)
                return true;
    }
    return false;
}

bool reads(const AstExpr *e, const char *name)
{
    return expr_uses(e, (Watched){.name = name});
}

bool round_reads(const AstStmt *loop, const char *name)
{
    return round_uses(loop, (Watched){.name = name});
}

bool is_live(const Future *future, const char *name)
{
    return future_uses(future, (Watched){.name = name});
}

bool is_imaginary_part_live(const Future *future, const char *name)
{
    return future_uses(future, (Watched){name, .ignores_real_part = true});
}

bool is_surely_read(const Future *future, const char *name)
{
    for (; future && !future->loop; future = future->then) {
        for (int k = 0; k < future->rest.count; k++) {
            const AstStmt *stmt = future->rest.items[k];
            const Use use = statement_use(stmt, (Watched){.name = name});
            const bool is_plain =
                stmt->kind == AST_ASSIGN && !reads(stmt->assign.targets.items[0], name);
            if (use != UNTOUCHED || is_loop(stmt) || stmt->kind == AST_IF)
                return use == READ && is_plain;
        }
        if (future->results.count > 0)
            return is_live(&(Future){.results = future->results}, name);
    }
    return false;
}

bool has_variable(Variables variables, const char *name)
{
    for (int k = 0; k < variables.count; k++)
        if (strcmp(variables.items[k], name) == 0)
            return true;
    return false;
}

void add_variable(Arena *arena, Variables *variables, const char *name)
{
    if (name && !has_variable(*variables, name))
        PUSH(arena, *variables, name);
}

void add_assigned(Arena *arena, Variables *variables, AstBlock block)
{
    for (int k = 0; k < block.count; k++) {
        const AstStmt *stmt = block.items[k];
        if (stmt->kind == AST_ASSIGN) {
            for (int t = 0; t < stmt->assign.targets.count; t++)
                add_variable(arena, variables, target_name(stmt->assign.targets.items[t]));
        } else if (stmt->kind == AST_IF || stmt->kind == AST_SWITCH) {
            for (int arm = 0; arm <= stmt->choice.clauses.count; arm++)
                add_assigned(arena, variables, arm_of(stmt, arm));
        } else if (is_loop(stmt)) {
            add_variable(arena, variables, loop_variable_name(stmt));
            add_assigned(arena, variables, loop_body(stmt));
        }
    }
}
