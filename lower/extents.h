/* The arguments of zeros and its like, which tell a shape and a class. */
#ifndef MOAC_LOWER_EXTENTS_H
#define MOAC_LOWER_EXTENTS_H

#include "lower/builtin.h"

/* Takes a last 'double', 'logical' or 'like', x off the arguments. True if it asks for logical. */
bool take_class_option(Lowering *lw, Call *call);

/* The extents that arguments from the `from`-th on give, as they do to zeros. */
Vector dims_from_arguments(Lowering *lw, const Call *call, int from);

/* The elements of a vector of extents. If its length varies, those that may be absent are then 1.
 */
Values listed_extents(Lowering *lw, Value v);

#endif
