/* The memory that a plan holds. */
#ifndef MOAC_TESTS_CALLERS_HELD_H
#define MOAC_TESTS_CALLERS_HELD_H

#include "moa_plan.h"

static inline int64_t bytes_held(const void *plan)
{
    int64_t total = 0;
    for (const moa_buffer *b = ((const moa_base *)plan)->buffers; b; b = b->next)
        total += b->bytes * b->copies;
    return total;
}

#endif
