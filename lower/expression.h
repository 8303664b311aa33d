/* From an expression's syntax to its value. Checks and stores that it needs are emitted. */
#ifndef MOAC_LOWER_EXPRESSION_H
#define MOAC_LOWER_EXPRESSION_H

#include "lower/range.h"

Value lower_expression(Lowering *lw, const AstExpr *e);
Value lower_operand(Lowering *lw, const AstExpr *e); /* refuses a function handle */

/* At least `wanted` results; only a call can give several, or none. */
Values lower_results(Lowering *lw, const AstExpr *e, int wanted);

/* A loop with a break may run to Inf. */
Range lower_range(Lowering *lw, const AstExpr *e, bool may_be_endless);

#endif
