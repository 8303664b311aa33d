/* x(...) = [] */
#ifndef MOAC_LOWER_DELETION_H
#define MOAC_LOWER_DELETION_H

#include "lower/state.h"

void delete_indexed(Lowering *lw, const AstExpr *target);

#endif
