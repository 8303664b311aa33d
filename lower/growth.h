/* Growth by assignment past the end. */
#ifndef MOAC_LOWER_GROWTH_H
#define MOAC_LOWER_GROWTH_H

#include "lower/subscript.h"

/* In an array with no extents yet, a colon takes its extent from the right side. */
void size_colons(Lowering *lw, Value base, Value right, Subscripts *subscripts);

const Expr *reaches_past_end(Lowering *lw, const Subscripts *subscripts);

/* Enlarges the variable as far as the subscripts reach, with zeros, and updates their dims. */
void grow_variable(Lowering *lw, const char *name, Subscripts *subscripts);

#endif
