/* Finds the sizes that should be written as powers: of two, of another constant, or of a size. */
#ifndef MOAC_LOWER_POWER_H
#define MOAC_LOWER_POWER_H

#include "lower/state.h"

/* Marks each size that is a factor of a term. */
void suspect_power(Lowering *lw, const Poly *p);

/* p is divided by this constant power of two, which is exact only for sizes that are large enough.
 */
void notice_halving(Lowering *lw, const Poly *p, const Poly *divisor);

/* The spec fails here unless p is a power of the base. This may restart the lowering. */
void notice_power_of(Lowering *lw, const Poly *p, const Poly *base);

/* The same, if the condition, which must hold here, is a known way to say so. */
void notice_power_test(Lowering *lw, const Expr *condition);

/* Null if p is none of the sizes, or a constant. */
Size *size_with_value(Lowering *lw, const Poly *p);

/* Whether another size is a power of this one. */
bool is_a_radix(const Lowering *lw, const Size *size);

/* Checks that a size with a radix is a power of it, and from here on writes it so. */
void bind_digits(Lowering *lw, Size *size);

/* An exact whole number in place of a count of digits, such as round(log(n)/log(p)), or of a power
 * of a radix that is no larger than a size. Any other expression stays as it is. */
const Expr *in_whole_digits(Lowering *lw, const Expr *e);

#endif
