/* The sizes at which to try a program. */
#ifndef MOAC_VERIFY_SIZES_H
#define MOAC_VERIFY_SIZES_H

#include "support/text.h"
#include "verify/arguments.h"

typedef struct {
    const int64_t *sizes;
    int64_t elements; /* of the largest argument; if none is an array, the largest size */
    bool powers;      /* each extent is a power of two */
} Sizing;

typedef LIST(Sizing) Sizings;

/* In order of their elements. With one free size, every value up to some thousands is there. */
Sizings candidate_sizes(Arena *arena, const Program *program, Pins pins);

/* Picks sizes that grow by a factor, keeping the powers of two apart from the others. */
typedef struct {
    int64_t last_elements[2];
    int taken_there[2];
} Thinning;

bool thinning_wants(const Thinning *thinning, const Program *program, const Sizing *sizing);
void thinning_take(Thinning *thinning, const Sizing *sizing);

/* As in "rows = 64, cols = 32". */
const char *sizes_text(Arena *arena, const Program *program, const int64_t *sizes);

/* As in "exact at n = 0 to 9, and numeric at n = 16, 32". Either list may be empty. */
void append_equalities(Text *out, const Program *program, Sizings exact, Sizings numeric);

#endif
