/* Expressions of a loop on lanes as C. What has no vector form is done lane by lane. */
#ifndef MOAC_CODEGEN_VECTORS_H
#define MOAC_CODEGEN_VECTORS_H

#include "codegen/lane_loop.h"

/* As a vector of reals, or of complex values. */
Code vector_code(const LaneLoop *loop, const Expr *e, Type type);

/* From now on the value is had by that name. */
void remember_vector(const LaneLoop *loop, const Expr *e, Named c);

#endif
