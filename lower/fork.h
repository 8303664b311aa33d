/* Two paths by a condition. */
#ifndef MOAC_LOWER_FORK_H
#define MOAC_LOWER_FORK_H

#include "lower/state.h"

/* Lowers the arms that may run. One that surely ends in an error becomes a check, with the text of
 * `test` as its message if that is not null. */
typedef void Arm(Lowering *lw, bool taken, void *context);
void fork_on(Lowering *lw, const Expr *condition, const AstExpr *test, Arm *arm, void *context);

/* The same within an expression: the arms write no array that exists, and give a value each. */
typedef Value ValueArm(Lowering *lw, bool taken, void *context);
Value either(Lowering *lw, const Expr *condition, ValueArm *arm, void *context);

#endif
