/* Finding where an index wants to be cut into digits. */
#ifndef MOAC_IR_DIGITS_H
#define MOAC_IR_DIGITS_H

#include "ir/facts.h"

typedef struct {
    const Facts *facts; /* outside the index's scope */
    const Var *index;
    const Poly *count;
    const Poly *inner; /* the answer */
} DigitSearch;

/* Tests for ir/walk.h, with a DigitSearch as context. Each finds an extent that divides the count,
 * such that writing the index as outer * extent + inner removes a div or a mod from the poly, or
 * leaves the comparison to the outer digit alone. */
bool digit_at_division(const Poly *p, void *search);
bool digit_at_comparison(const Expr *e, void *search);

#endif
