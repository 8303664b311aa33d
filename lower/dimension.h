/* The dimension that a builtin works along. It counts from 0, and may be known only at run time. */
#ifndef MOAC_LOWER_DIMENSION_H
#define MOAC_LOWER_DIMENSION_H

#include "lower/builtin.h"

/* The first whose extent is not 1. Of an array that turns out to be a scalar, it may be any. */
const Poly *default_dim(Lowering *lw, Value v);

const Poly *named_dim(Lowering *lw, Value dim);

/* What the `which`-th argument names, or without one the default for the first argument. */
const Poly *dim_argument(Lowering *lw, const Call *call, int which);

/* The product of the extents from dim + first on, up to but not including dim + last. */
const Poly *span_around(Lowering *lw, Value v, const Poly *dim, int first, int last);
const Poly *extent_along(Lowering *lw, Value v, const Poly *dim);

/* Forks if it must, so that the work sees a constant. All beyond the rank count as one. `result`
 * has the extents that the work gives on whichever path. */
typedef Value DimWork(Lowering *lw, Value v, int dim, const Call *call);
Value along_dim(Lowering *lw, Value v, const Poly *dim, DimWork *work, const Call *call,
                const Vector *result);

/* 1 if p is 1, and otherwise 0, in a form that proofs can follow. */
const Poly *one_if_one(const Poly *p);

#endif
