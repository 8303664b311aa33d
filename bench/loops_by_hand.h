/* The specs of bench/loops, as one would write them in C, with no checks. */
#ifndef MOAC_BENCH_LOOPS_BY_HAND_H
#define MOAC_BENCH_LOOPS_BY_HAND_H

#include <stdint.h>

typedef void ByHand(int64_t n, const double *restrict x, double *restrict y);

ByHand one_pole_by_hand, insertion_sort_by_hand, matrix_square_by_hand, sieve_by_hand,
    histogram_of_by_hand, swap_reversed_by_hand, binary_search_by_hand;

#endif
