/* What `%#moa` comments, -arg options and `arguments` blocks say. */
#ifndef MOAC_LOWER_DECLARATIONS_H
#define MOAC_LOWER_DECLARATIONS_H

#include "lower/state.h"

const AstFunction *main_function(const Lowering *lw);

/* The first for that name, or null. */
const AstDeclaration *declaration_of(AstDeclarations list, const char *name, bool is_result);

/* `all` has those of -arg too. */
void check_declarations(Lowering *lw, AstDeclarations all);

/* The line of an `arguments` block for that name, or null. */
const AstValidation *validation_of(const AstFunction *function, const char *name, bool is_result);

bool has_class(const AstValidation *line, const char *class);
bool has_size_of(const Sample *sample, const AstValidation *line);
bool says_real(const AstValidation *line);
bool says_nonnegative(const AstValidation *line);
bool says_whole_scalar(const AstValidation *line);

#endif
