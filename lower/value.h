/* Values and their shapes. `dims` are extents in MATLAB's order, and a `dim` counts them from 0;
 * a tensor's shape and axes are the reverse. */
#ifndef MOAC_LOWER_VALUE_H
#define MOAC_LOWER_VALUE_H

#include "lower/state.h"

/* Some builtins pass through twice the rank. */
enum { MAX_DIMS = MAX_RANK / 2 };

Value scalar_value(Lowering *lw, const Expr *e);
Value bool_value(Lowering *lw, bool truth);
Value int_value(Lowering *lw, int64_t number);
Value whole_value(Lowering *lw, const Poly *p);
Value tensor_value(Lowering *lw, const Tensor *tensor);
Value filled(Lowering *lw, const Vector *dims, const Expr *element);
Value zeros_value(Lowering *lw, const Vector *dims);
Value zeros_or_false(Lowering *lw, const Vector *dims, bool is_logical);
Value array_value(Lowering *lw, const Array *array, const Vector *dims);
Value empty_value(Lowering *lw); /* [] */
Value unset_value(Lowering *lw);

/* Refuses a function handle. */
Value as_array(Lowering *lw, Value v);

/* Refuses a value whose class is not the same on all paths. */
void demand_sure_class(Lowering *lw, Value v, const char *use);

Value of_class(Value v, Class class);
bool same_class(Value a, Value b); /* as `class` tells it */

/* The same value, from another place. */
Value with_elements_of(Value v, Value elements);

/* Whether all its extents are 1, which may be known only at run time. */
const Expr *is_scalar_now(Lowering *lw, Value v);

Vector reversed(const Vector *vector);
Vector matrix_dims(const Poly *rows, const Poly *columns);
Vector column_dims(const Poly *rows);
Vector row_dims(const Poly *columns);
Vector padded(Lowering *lw, Vector dims, int rank);
Vector without_ones(const Vector *dims);
Vector origin_of(Lowering *lw, int rank); /* an index of zeros */

/* For a shapeless value, these make the lowering start again. */
Vector dims_of(Lowering *lw, Value v);
const Poly *extent_of(Lowering *lw, Value v, int dim);
const Tensor *tensor_of_rank(Lowering *lw, Value v, int rank);

/* The last of so many subscripts spans all the remaining dimensions. */
Vector dims_seen_by(Lowering *lw, Value base, int count);

const Poly *numel_of(Lowering *lw, Value v);
Type type_of(Value v);
Type wider(Type a, Type b);

/* For sure, whatever the sizes are. */
bool is_vector(const Vector *dims);
bool is_empty_matrix(Value v); /* 0 by 0 */
bool same_dims(Lowering *lw, const Vector *a, const Vector *b);

/* The element counts must be equal. */
const Tensor *tensor_with_dims(const Tensor *tensor, const Vector *dims);
const Tensor *flattened(Lowering *lw, Value v);
Value reshaped(Lowering *lw, Value v, const Vector *dims);

/* Demands that further extents are 1. The message has the shape between its two parts. */
Value as_matrix(Lowering *lw, Value v, const char *before, const char *after);

Value transposed(Lowering *lw, Value v);

/* The element at a 0-origin offset that is in range. */
const Expr *element_at(Lowering *lw, Value v, const Poly *offset);
Value as_scalar(Lowering *lw, Value v); /* of one that has just one element */

/* A tensor of rank 1. */
const Tensor *sequence(const Var *index, const Poly *count, const Expr *element);

/* Keeps along one dimension the 0-origin positions that a sequence names. */
Value picked(Lowering *lw, Value v, int dim, const Tensor *positions);
Value flipped(Lowering *lw, Value v, int dim);

const char *extent_text(Lowering *lw, const Poly *extent);
const char *dims_text(Lowering *lw, const Vector *dims);

/* The size's own variable if the extent is a size that is written as a power of two. */
const Poly *as_declared(Lowering *lw, const Poly *extent);

#endif
