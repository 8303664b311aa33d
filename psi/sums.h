/* Sums and products of formulas that hold structural zeros. This is how a sparse matrix vanishes:
 * the sum splits at each guard, and the sum over k of delta(k, e) f(k) is f(e). */
#ifndef MOAC_PSI_SUMS_H
#define MOAC_PSI_SUMS_H

#include "ir/facts.h"

/* The sum of the body over 0 <= index < count. The facts are those outside the sum. */
const Expr *sparse_sum(Names *names, const Facts *facts, const Var *index, const Poly *count,
                       const Expr *body);

const Expr *sparse_product(const Expr *a, const Expr *b);

/* With the number 0 for each structural zero. */
const Expr *without_structural_zeros(const Expr *e);

#endif
