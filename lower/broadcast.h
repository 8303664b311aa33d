/* Operations on each element, of operands whose extents of 1 stretch to match. */
#ifndef MOAC_LOWER_BROADCAST_H
#define MOAC_LOWER_BROADCAST_H

#include "lower/state.h"

/* Along one dimension of extent 1 or `extent`, which may be known only at run time. */
Value spread_to(Lowering *lw, Value v, int dim, const Poly *extent);

/* An IR operator at each element, with broadcasting. */
Value map_unary(Lowering *lw, Op op, Value a);
Value map_binary(Lowering *lw, Op op, Value a, Value b);
Value map_select(Lowering *lw, Value condition, Value a, Value b);

/* Two arguments that nothing declares are taken to be meant to match. */
bool are_undeclared_sizes(Lowering *lw, const Poly *a, const Poly *b);

#endif
