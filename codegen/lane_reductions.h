/* Reductions in a loop on lanes. Those that can share one loop in C do, so that their chains
 * overlap. */
#ifndef MOAC_CODEGEN_LANE_REDUCTIONS_H
#define MOAC_CODEGEN_LANE_REDUCTIONS_H

#include "codegen/lane_loop.h"

/* A null text if its count differs from lane to lane. */
Code vector_reduction(const LaneLoop *loop, const Expr *e);

#endif
