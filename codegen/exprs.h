/* Scalar expressions as C. One that holds a reduction first adds the statements that it needs. */
#ifndef MOAC_CODEGEN_EXPRS_H
#define MOAC_CODEGEN_EXPRS_H

#include "codegen/code.h"

/* The value as that type. A real is left for C to widen to a complex value. */
Code expr_code(Printer *p, const Expr *e, Type type);

/* The opposite of a condition. */
Code negated_code(Printer *p, const Expr *condition);

/* The n of `1 <= x` and `x < n + 1` for a real x, which C tests as one. Null for other pairs. */
const Poly *index_test_extent(const Expr *low, const Expr *high);

/* Adds the statement that stores a value of the array's type. */
void add_store(Printer *p, const Ref *ref, Code value);

/* The total before the first term. */
double reduction_start(Op op);

/* Visits the value and its parts, but none within a choice or a reduction, which may be skipped. */
void visit_sure_parts(const Expr *e, void (*visit)(const Expr *part, void *context), void *context);

#endif
