/* Loops of binary stages on ranks. */
#ifndef MOAC_PLANNER_RANKS_H
#define MOAC_PLANNER_RANKS_H

#include "planner/pieces.h"

/* The logarithm of the number of pieces that binary stages are dealt in, if they are long enough.
 */
const Poly *rank_piece_bits(Ir *ir);

/* Lets each piece of a loop of stages leave while the next is being made. */
void plan_overlaps(Plan *plan);

/* Deals out the phases of a loop of stages. On failure, steps may have been taken. */
bool run_on_ranks(Dealer *d);

#endif
