/* From MATLAB's numbers to the whole numbers of extents, indices and counts. */
#ifndef MOAC_LOWER_WHOLE_H
#define MOAC_LOWER_WHOLE_H

#include "lower/state.h"

typedef struct {
    const Poly *num, *den; /* whole; den is positive */
} Fraction;

bool as_fraction(Lowering *lw, const Poly *p, Fraction *fraction);

bool is_rounding(const Expr *e);

/* In each of these, `what` names the value in messages. */
const Expr *scalar_of(Lowering *lw, Value v, const char *what);
const Expr *real_of(Lowering *lw, Value v, const char *what);
const Poly *whole_of(Lowering *lw, Value v, const char *what);
const Poly *index_of(Lowering *lw, Value v);
/* The same, with the range checked first, where that spares a check that the double fits an int. */
const Poly *index_up_to(Lowering *lw, Value v, const Poly *extent, const char *message);
int constant_of(Lowering *lw, Value v, const char *what);

/* The elements of a vector of fixed length. */
Values elements_of(Lowering *lw, Value v, const char *what);

/* The 0-origin dimension that an argument names. */
int dim_of(Lowering *lw, Value v);

const Poly *at_least_zero(Lowering *lw, const Poly *p);

/* For an int that is never negative, although its form does not show it. */
const Poly *named_extent(Lowering *lw, const char *stem, const Expr *extent);

/* One of two extents, without a fork. */
const Poly *extent_if(Lowering *lw, const Expr *condition, const Poly *a, const Poly *b);

#endif
