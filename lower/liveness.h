/* Whether what is still to run reads a variable's present value. */
#ifndef MOAC_LOWER_LIVENESS_H
#define MOAC_LOWER_LIVENESS_H

#include "lower/state.h"

bool is_live(Lowering *lw, const Future *future, const char *name);

/* The same, but for reads in the form real(name). */
bool is_imaginary_part_live(Lowering *lw, const Future *future, const char *name);

/* Whether it is read whatever happens, unless the function fails first. */
bool is_surely_read(Lowering *lw, const Future *future, const char *name);

bool reads(const AstExpr *e, const char *name);
bool round_reads(Lowering *lw, const AstStmt *loop, const char *name);

#endif
