#include "lower/mentions.h"

bool has_variable(Variables variables, const char *name)
{
    return map_position(variables, name) >= 0;
}

void add_variable(Arena *arena, Variables *variables, const char *name)
{
    if (name && !has_variable(*variables, name))
        map_set(arena, variables, name, NULL);
}

const char *mentioned_name(const AstExpr *e)
{
    return e->kind == AST_NAME ? e->name : e->kind == AST_STRING ? e->string.chars : NULL;
}

typedef struct {
    Arena *arena;
    bool only_assigned;
    Variables found;
} Search;

static bool search_expression(const AstExpr *e, void *context)
{
    Search *search = context;
    if (search->only_assigned)
        return false;
    add_variable(search->arena, &search->found, mentioned_name(e));
    return any_operand(e, search_expression, search);
}

static void search_block(Search *search, AstBlock block)
{
    for (int k = 0; k < block.count; k++) {
        const AstStmt *stmt = block.items[k];
        if (stmt->kind == AST_EXPRESSION) {
            search_expression(stmt->expression, search);
        } else if (stmt->kind == AST_ASSIGN) {
            for (int t = 0; t < stmt->assign.targets.count; t++) {
                add_variable(search->arena, &search->found,
                             target_name(stmt->assign.targets.items[t]));
                search_expression(stmt->assign.targets.items[t], search);
            }
            search_expression(stmt->assign.value, search);
        } else if (is_choice(stmt)) {
            for (int arm = 0; arm < stmt->choice.clauses.count; arm++)
                search_expression(stmt->choice.clauses.items[arm].test, search);
            for (int arm = 0; arm <= stmt->choice.clauses.count; arm++)
                search_block(search, arm_of(stmt, arm));
        } else if (is_loop(stmt)) {
            add_variable(search->arena, &search->found, loop_variable_name(stmt));
            add_variable(search->arena, &search->found, search->only_assigned ? NULL : stmt->stop);
            search_expression(stmt->kind == AST_FOR ? stmt->for_loop.values : stmt->loop.condition,
                              search);
            search_block(search, loop_body(stmt));
        }
    }
}

static Variables found_in(Search search, AstBlock block)
{
    search_block(&search, block);
    return search.found;
}

Variables assigned_in(Arena *arena, AstBlock block)
{
    return found_in((Search){arena, .only_assigned = true}, block);
}

Variables assigned_by(Arena *arena, const AstStmt *stmt)
{
    return assigned_in(arena, (AstBlock){&stmt, 1});
}

Variables variables_of(Arena *arena, const AstFunction *function)
{
    Search search = {arena, .only_assigned = true};
    for (int k = 0; k < function->parameters.count; k++)
        add_variable(arena, &search.found, function->parameters.items[k].text);
    return found_in(search, function->body);
}

Variables mentioned_in(Arena *arena, AstExprs list)
{
    Search search = {.arena = arena};
    for (int k = 0; k < list.count; k++)
        search_expression(list.items[k], &search);
    return search.found;
}

Variables mentioned_by(Arena *arena, const AstStmt *stmt)
{
    return found_in((Search){.arena = arena}, (AstBlock){&stmt, 1});
}
