/* Psi reduction: from the array IR to the DNF, in which every assignment is a scalar formula over
 * an index vector. */
#ifndef MOAC_PSI_PSI_H
#define MOAC_PSI_PSI_H

#include "ir/facts.h"

/* index psi tensor, simplified, for an index that is in range. */
const Expr *psi_element(Names *names, const Facts *facts, const Tensor *tensor,
                        const Vector *index);

/* The same program with loops and stores in place of every ST_ASSIGN. */
const Program *psi_reduce(const Program *program);

#endif
