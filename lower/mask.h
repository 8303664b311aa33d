/* The positions at which a mask is true. */
#ifndef MOAC_LOWER_MASK_H
#define MOAC_LOWER_MASK_H

#include "lower/state.h"

/* As `find` gives them. */
Value true_positions(Lowering *lw, Value mask);

/* Unlike find, a subscript that is a vector along a later dimension keeps its direction. */
Value mask_as_index(Lowering *lw, Value mask);

#endif
