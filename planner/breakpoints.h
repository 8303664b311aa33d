/* Where a loop of stages may change from a block partition to a cyclic one. */
#ifndef MOAC_PLANNER_BREAKPOINTS_H
#define MOAC_PLANNER_BREAKPOINTS_H

#include "planner/stages.h"

/* The fewest and the most stages that may run before the change, with 2^piece_bits pieces. */
void early_stages_range(const Stages *stages, const Poly *piece_bits, const Poly *range[2]);

/* For a refused partition of stages that an earlier step split: that range in words. Else null. */
const char *breakpoint_advice(const Derivation *derivation, const Step *refused);

#endif
