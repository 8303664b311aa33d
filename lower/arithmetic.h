/* MATLAB's operators on values. */
#ifndef MOAC_LOWER_ARITHMETIC_H
#define MOAC_LOWER_ARITHMETIC_H

#include "lower/state.h"

Value as_logical(Lowering *lw, Value v);
Value as_number(Lowering *lw, Value v);
Value as_complex(Lowering *lw, Value v);

/* A value of complex type as a real one, with a check that it is so at run time. */
Value narrowed(Lowering *lw, Value v, const char *what);

/* In Octave a complex value with a zero imaginary part turns real, so that zero has no sign. */
Value above_the_cut(Lowering *lw, Value v);

/* Tests of each element. */
Value where_real(Lowering *lw, Value v);
Value where_whole(Lowering *lw, Value v);

/* Whether all the imaginary parts are zero, so that Octave would have made it real. */
const Expr *is_real_now(Lowering *lw, Value v);

/* Whether it is a scalar that is shown to be real and at least 0. */
bool surely_nonnegative(Lowering *lw, Value v);

/* The site is the syntax node of the operation. */
Value power_of(Lowering *lw, const AstExpr *site, Value base, Value exponent);
Value power_of_two(Lowering *lw, Value exponent);
Value log2_of(Lowering *lw, Value v);

/* Not && and ||. */
Value apply_operator(Lowering *lw, const AstExpr *site, AstOperator op, Value a, Value b);

#endif
