/* What the variables of a scope are bound to. Nothing here stores a value. */
#ifndef MOAC_LOWER_VARIABLE_H
#define MOAC_LOWER_VARIABLE_H

#include "lower/state.h"

const Binding *find_binding(const Scope *scope, const char *name);
const Binding *binding_at(NameMap bindings, int position);
NameMap bindings_read_by(Lowering *lw, AstExprs list);

void set_binding(Lowering *lw, Binding binding);
void set_value(Lowering *lw, const char *name, Value v);
void forbid_reading(Lowering *lw, const char *name, const char *reason);
Value value_or_unset(Lowering *lw, const Scope *scope, const char *name);

/* Whether it may be one, and so not be a function. */
bool is_variable_here(const Lowering *lw, const char *name);

/* With a check that it is set. */
Value read_variable(Lowering *lw, const char *name);

#endif
