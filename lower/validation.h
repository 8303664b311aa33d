/* The statements that stand for `arguments` blocks. */
#ifndef MOAC_LOWER_VALIDATION_H
#define MOAC_LOWER_VALIDATION_H

#include "lower/state.h"

/* Only the rewritten tree can name it: (value, class, whether to convert, extents...). */
#define DECLARED_BUILTIN "declared:"

/* Puts defaults and checks before each body, whose control is plain already, and those of results
 * after it. The first function's sizes are not checked where `declarations` override them. */
const AstFile *with_validations(Lowering *lw, const AstFile *file, AstDeclarations declarations);

#endif
