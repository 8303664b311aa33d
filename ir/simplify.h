/* Simplification that needs facts: div, mod and reversal of digit fields, decided conditions, and
 * exact values that turn out to be whole. */
#ifndef MOAC_IR_SIMPLIFY_H
#define MOAC_IR_SIMPLIFY_H

#include "ir/facts.h"

const Poly *simplify_poly(const Facts *facts, const Poly *p);
const Expr *simplify_expr(const Facts *facts, const Expr *e) __attribute__((returns_nonnull));

/* Also drops checks that are proved, and replaces decided ifs by their branch. Not for array IR.
 * The result may share its items with the block. */
Block simplify_block(Ir *ir, const Facts *facts, Block block);

#endif
