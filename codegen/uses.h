/* What the block that is being printed does with the arrays that it declares. */
#ifndef MOAC_CODEGEN_USES_H
#define MOAC_CODEGEN_USES_H

#include "codegen/printer.h"

typedef struct {
    bool needs_memory; /* a move or a setup reaches it, so it cannot be a variable of C */
    bool is_table;     /* a setup writes it */
    const Stmt *loan;  /* as loan_in gives it */
} ArrayUse;

/* The first call in a block goes over all of it. */
ArrayUse use_in_block(Printer *p, const Array *array);

#endif
