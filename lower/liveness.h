/* Which variables a piece of the syntax tree reads and assigns. */
#ifndef MOAC_LOWER_LIVENESS_H
#define MOAC_LOWER_LIVENESS_H

#include "lower/syntax.h"

/* What may still run: statements, more rounds of a loop, or the return from a function. */
typedef struct Future {
    AstBlock rest;
    const AstStmt *loop;
    AstNames results;
    const struct Future *then;
} Future;

typedef LIST(const char *) Variables;

/* Whether the variable's present value may be read. */
bool is_live(const Future *future, const char *name);

/* The same, but for reads in the form real(name). */
bool is_imaginary_part_live(const Future *future, const char *name);

/* Whether it is read whatever happens, unless the function fails first. */
bool is_surely_read(const Future *future, const char *name);

bool reads(const AstExpr *e, const char *name);
bool round_reads(const AstStmt *loop, const char *name);

/* Adds those that the block assigns, in whole or in part, and that the list lacks. */
void add_assigned(Arena *arena, Variables *variables, AstBlock block);
void add_variable(Arena *arena, Variables *variables, const char *name);
bool has_variable(Variables variables, const char *name);

#endif
