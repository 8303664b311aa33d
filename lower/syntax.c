#include "lower/syntax.h"

#include <string.h>

bool is_name(const AstExpr *e, const char *name)
{
    return e->kind == AST_NAME && strcmp(e->name, name) == 0;
}

const char *target_name(const AstExpr *target)
{
    const AstExpr *base = target->kind == AST_INDEX ? target->index.base : target;
    return base->kind == AST_NAME ? base->name : NULL;
}

const AstExpr *real_part_operand(const AstExpr *e)
{
    return e->kind == AST_INDEX && is_name(e->index.base, "real") && e->index.args.count == 1
               ? e->index.args.items[0]
               : NULL;
}

static bool any_of(AstExprs list, AstTest *test, void *context)
{
    for (int k = 0; k < list.count; k++)
        if (test(list.items[k], context))
            return true;
    return false;
}

bool any_operand(const AstExpr *e, AstTest *test, void *context)
{
    if (e->kind == AST_LAMBDA)
        return test(e->lambda.body, context);
    if (e->kind == AST_UNARY)
        return test(e->unary.operand, context);
    if (e->kind == AST_BINARY)
        return test(e->binary.left, context) || test(e->binary.right, context);
    if (e->kind == AST_RANGE)
        return test(e->range.first, context) || test(e->range.last, context) ||
               (e->range.step && test(e->range.step, context));
    if (e->kind == AST_INDEX)
        return test(e->index.base, context) || any_of(e->index.args, test, context);
    for (int k = 0; (e->kind == AST_MATRIX || e->kind == AST_CELL) && k < e->rows.count; k++)
        if (any_of(e->rows.items[k], test, context))
            return true;
    return false;
}

bool is_short_circuit(const AstExpr *e)
{
    return e->kind == AST_BINARY &&
           (e->binary.op == AST_OP_SHORT_AND || e->binary.op == AST_OP_SHORT_OR);
}

bool is_loop(const AstStmt *stmt)
{
    return stmt->kind == AST_FOR || stmt->kind == AST_WHILE || stmt->kind == AST_DO_UNTIL;
}

AstBlock loop_body(const AstStmt *loop)
{
    return loop->kind == AST_FOR ? loop->for_loop.body : loop->loop.body;
}

const char *loop_variable_name(const AstStmt *loop)
{
    return loop->kind == AST_FOR ? loop->for_loop.variable.text : NULL;
}

AstBlock arm_of(const AstStmt *choice, int arm)
{
    return arm < choice->choice.clauses.count ? choice->choice.clauses.items[arm].body
                                              : choice->choice.otherwise;
}

bool is_loop_variable(const AstStmt *loop, const char *name)
{
    return loop_variable_name(loop) && strcmp(loop_variable_name(loop), name) == 0;
}

AstExprs call_arguments(const AstExpr *site)
{
    return site->kind == AST_INDEX ? site->index.args : (AstExprs){0};
}

int count_named(AstNames names, const char *name)
{
    int count = 0;
    for (int k = 0; k < names.count; k++)
        count += strcmp(names.items[k].text, name) == 0;
    return count;
}

bool is_choice(const AstStmt *stmt)
{
    return stmt->kind == AST_IF || stmt->kind == AST_SWITCH;
}

bool starts_with_text(AstExprs args, const char *text)
{
    return args.count > 0 && args.items[0]->kind == AST_STRING &&
           strcmp(args.items[0]->string.chars, text) == 0;
}

const AstExpr *new_expression(Arena *arena, AstExpr e)
{
    return arena_copy(arena, &e, sizeof e);
}

const AstExpr *new_name(Arena *arena, Span span, const char *name)
{
    return new_expression(arena, (AstExpr){AST_NAME, span, .name = name});
}

const AstExpr *new_number(Arena *arena, Span span, int value)
{
    return new_expression(arena, (AstExpr){AST_NUMBER, span, .number = {value, false}});
}

const AstExpr *new_binary(Arena *arena, AstOperator op, const AstExpr *a, const AstExpr *b)
{
    return new_expression(arena, (AstExpr){AST_BINARY, b->span, .binary = {op, b->span, a, b}});
}

const AstExpr *new_call(Arena *arena, const AstExpr *callee, const AstExpr *first, AstExprs rest)
{
    AstExprs args = {0};
    for (int k = -1; k < rest.count; k++)
        PUSH(arena, args, k < 0 ? first : rest.items[k]);
    return new_expression(arena, (AstExpr){AST_INDEX, callee->span, .index = {callee, args}});
}

void add_statement(Arena *arena, AstBlock *block, AstStmt stmt)
{
    PUSH(arena, *block, arena_copy(arena, &stmt, sizeof stmt));
}

void add_statements(Arena *arena, AstBlock *block, AstBlock more)
{
    for (int k = 0; k < more.count; k++)
        PUSH(arena, *block, more.items[k]);
}

void add_assignment(Arena *arena, AstBlock *block, AstName name, const AstExpr *value)
{
    AstExprs targets = {0};
    PUSH(arena, targets, new_name(arena, name.span, name.text));
    add_statement(arena, block, (AstStmt){AST_ASSIGN, name.span, .assign = {targets, value}});
}

void add_if(Arena *arena, AstBlock *block, const AstExpr *test, AstBlock body, AstBlock otherwise)
{
    AstClauses clauses = {0};
    PUSH(arena, clauses, (AstClause){test, body});
    add_statement(arena, block,
                  (AstStmt){AST_IF, test->span, .choice = {NULL, clauses, otherwise}});
}
