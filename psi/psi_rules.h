/* What the reduction of assignments shares with the reduction of elements. */
#ifndef MOAC_PSI_PSI_RULES_H
#define MOAC_PSI_PSI_RULES_H

#include "ir/facts.h"

/* An access that leaves out the axes of extent 1. */
const Ref *psi_access(const Array *array, const Vector *shape, const Vector *index);

/* The position on each axis that a TN_INDEX picks for this index. */
void psi_picks(Names *names, const Facts *facts, const Tensor *t, const Vector *index,
               const Expr **picked);

/* The first axis whose position is a select. If there is none: -1, and the index. */
int psi_choice_axis(const Expr *const *picked, int rank, Vector *index);

#endif
