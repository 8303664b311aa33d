/* Estimates of what it costs to compute one element of a tensor that is not stored. */
#ifndef MOAC_LOWER_COST_H
#define MOAC_LOWER_COST_H

#include "lower/state.h"

typedef struct {
    double loads, nodes;
    int depth;
    bool sparse;  /* mostly structural zeros */
    bool reduces; /* it takes a loop */
} Cost;

Cost cost_of(Lowering *lw, const Tensor *tensor);

#endif
