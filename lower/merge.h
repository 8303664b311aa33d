/* Makes the two arms of a fork agree on where each variable is. */
#ifndef MOAC_LOWER_MERGE_H
#define MOAC_LOWER_MERGE_H

#include "lower/state.h"

/* Emits the if, and binds the variables that an arm has changed. */
void emit_fork(Lowering *lw, const Expr *condition, const Scope arms[2]);

#endif
