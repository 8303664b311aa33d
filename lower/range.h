/* first:step:last */
#ifndef MOAC_LOWER_RANGE_H
#define MOAC_LOWER_RANGE_H

#include "lower/state.h"

/* first + k * step for 0 <= k < count; the count may be negative. */
typedef struct {
    const Expr *first, *step;
    const Poly *count;
    const Expr *last; /* as written; it may be null */
    bool is_text;     /* as an operand is */
} Range;

Range range_of(Lowering *lw, Value first, Value step, Value last);
const Expr *range_element(Range range, const Var *index);
Value in_class_of_range(Lowering *lw, Range range, Value elements);

/* With a step that is not constant, the prover cannot get this from the count. */
void assume_within_range(Lowering *lw, Range range, const Var *index);

Value range_value(Lowering *lw, Range range);

#endif
