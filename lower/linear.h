/* The operators * / \ and ^, whose operands may be scalars or matrices. */
#ifndef MOAC_LOWER_LINEAR_H
#define MOAC_LOWER_LINEAR_H

#include "lower/state.h"

Value matrix_product(Lowering *lw, Value a, Value b);

/* The other three. */
Value apply_linear(Lowering *lw, const AstExpr *site, AstOperator op, Value a, Value b);

/* The rules for kinds take a quotient of nonnegative values to be nonnegative, which is so only for
 * scalars. Where a root or a logarithm relies on such a rule, this checks it if need be. */
void confirm_sign(Lowering *lw, Value base, Value exponent);

#endif
