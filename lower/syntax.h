/* Takes nodes of the syntax tree apart, and makes new ones. */
#ifndef MOAC_LOWER_SYNTAX_H
#define MOAC_LOWER_SYNTAX_H

#include "parser/ast.h"

bool is_name(const AstExpr *e, const char *name);
bool is_short_circuit(const AstExpr *e); /* && or || */
int count_named(AstNames names, const char *name);

/* The variable in `x` or `x(...)`, otherwise null. */
const char *target_name(const AstExpr *target);

/* The x in real(x), otherwise null. */
const AstExpr *real_part_operand(const AstExpr *e);

/* Of `f` or `f(...)`. */
AstExprs call_arguments(const AstExpr *site);
bool starts_with_text(AstExprs args, const char *text);

/* Whether the test holds for one of the direct operands. Those of fields and of cell indices, which
 * the lowering refuses, are not looked at. */
typedef bool AstTest(const AstExpr *e, void *context);
bool any_operand(const AstExpr *e, AstTest *test, void *context);

bool is_loop(const AstStmt *stmt);
AstBlock loop_body(const AstStmt *loop);
const char *loop_variable_name(const AstStmt *loop); /* null for a while */
bool is_loop_variable(const AstStmt *loop, const char *name);

/* An if or a switch. Its last arm is the one without a test. */
bool is_choice(const AstStmt *stmt);
AstBlock arm_of(const AstStmt *choice, int arm);

const AstExpr *new_expression(Arena *arena, AstExpr e);
const AstExpr *new_name(Arena *arena, Span span, const char *name);
const AstExpr *new_number(Arena *arena, Span span, int value);
const AstExpr *new_binary(Arena *arena, AstOperator op, const AstExpr *a, const AstExpr *b);
const AstExpr *new_call(Arena *arena, const AstExpr *callee, const AstExpr *first, AstExprs rest);

void add_statement(Arena *arena, AstBlock *block, AstStmt stmt);
void add_statements(Arena *arena, AstBlock *block, AstBlock more);
void add_assignment(Arena *arena, AstBlock *block, AstName name, const AstExpr *value);
void add_if(Arena *arena, AstBlock *block, const AstExpr *test, AstBlock body, AstBlock otherwise);

#endif
