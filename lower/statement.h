/* From statements' syntax to IR. */
#ifndef MOAC_LOWER_STATEMENT_H
#define MOAC_LOWER_STATEMENT_H

#include "lower/state.h"

void lower_statements(Lowering *lw, AstBlock block);
Outcome attempt_statement(Lowering *lw, const AstStmt *stmt);

#endif
