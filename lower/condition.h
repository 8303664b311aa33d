/* Conditions on extents, and what the facts at hand make of them. */
#ifndef MOAC_LOWER_CONDITION_H
#define MOAC_LOWER_CONDITION_H

#include "lower/state.h"

const Expr *negation(const Expr *condition);
const Expr *both(const Expr *a, const Expr *b);
const Expr *one_of(const Expr *a, const Expr *b);
const Expr *extent_is(const Poly *extent, int64_t value);

bool holds(Lowering *lw, const Expr *condition);
bool may_hold(Lowering *lw, const Expr *condition);

/* Whether the first extent or the second is 1. */
const Expr *has_a_side_of_one(const Vector *dims);

/* Whether the condition holds, and all extents after the second are 1. */
const Expr *and_is_matrix(const Expr *condition, const Vector *dims);

/* Whether that extent is the only one that is not 1. */
const Expr *is_long_only_in(const Vector *dims, int dim);

#endif
