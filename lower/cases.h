/* A choice among a few cases, such as the ranks that an array may have at run time, that stores
 * nothing where it can. */
#ifndef MOAC_LOWER_CASES_H
#define MOAC_LOWER_CASES_H

#include "lower/state.h"

typedef struct {
    const Expr *condition; /* on whole numbers */
    int numbers[2];        /* what the arm is told */
} Alternative;

/* Exactly one of them holds. */
typedef LIST(Alternative) Alternatives;

typedef Value CaseArm(Lowering *lw, const int *numbers, void *context);
Value by_cases(Lowering *lw, Alternatives all, CaseArm *arm, void *context);

/* Each of the first with each of the second, whose number comes second. */
Alternatives paired(Lowering *lw, Alternatives first, Alternatives second);

/* Whether the block does no more than name scalars and make checks. */
bool only_checks(Block block);

/* The expression without the block's variables, or null. If it is to be `repeated`, it does not
 * take in a sum. */
const Expr *freed_from(const Expr *e, Block block, bool repeated);

/* Gives a tensor of that shape its indices, and assumes that they are in range. */
Vector fresh_indices(Lowering *lw, const Vector *shape, const Var **indices, const Facts **facts);

#endif
