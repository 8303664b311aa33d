/* The names that a piece of the syntax tree mentions, wherever control goes. */
#ifndef MOAC_LOWER_MENTIONS_H
#define MOAC_LOWER_MENTIONS_H

#include "lower/syntax.h"
#include "support/name_map.h"

/* A map without values. */
typedef NameMap Variables;

bool has_variable(Variables variables, const char *name);
void add_variable(Arena *arena, Variables *variables, const char *name); /* unless it is null */

/* Those that are assigned, in whole or in part. */
Variables assigned_by(Arena *arena, const AstStmt *stmt);
Variables assigned_in(Arena *arena, AstBlock block);

/* Its parameters, and then those that it assigns. */
Variables variables_of(Arena *arena, const AstFunction *function);

/* The name that the node itself stands for, or null. Text counts, as in exist('x', 'var'). */
const char *mentioned_name(const AstExpr *e);

Variables mentioned_in(Arena *arena, AstExprs list);
Variables mentioned_by(Arena *arena, const AstStmt *stmt); /* in a tree whose control is plain */

#endif
