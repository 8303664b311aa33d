/* x(...) = v */
#ifndef MOAC_LOWER_INDEXED_ASSIGNMENT_H
#define MOAC_LOWER_INDEXED_ASSIGNMENT_H

#include "lower/state.h"

void assign_indexed(Lowering *lw, const AstExpr *target, Value v);

/* A subscript that reads the array sees it as it was, and not the [] that stands for nothing. */
void demand_set_if_read(Lowering *lw, const AstExpr *target);

/* What the assignment starts from. Where nothing is set, that is [] of the right side's class. */
Value starting_value(Lowering *lw, const char *name, Value right);

#endif
