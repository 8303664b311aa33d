#include "lower/variable.h"

#include "lower/check.h"
#include "lower/value.h"

const Binding *find_binding(const Scope *scope, const char *name)
{
    return map_value(scope->bindings, name);
}

const Binding *binding_at(NameMap bindings, int position)
{
    return map_value_at(bindings, position);
}

NameMap bindings_read_by(Lowering *lw, AstExprs list)
{
    return map_restricted(lw->arena, lw->scope.bindings, mentioned_in(lw->arena, list));
}

void set_binding(Lowering *lw, Binding binding)
{
    map_set(lw->arena, &lw->scope.bindings, binding.name,
            arena_copy(lw->arena, &binding, sizeof binding));
}

void set_value(Lowering *lw, const char *name, Value v)
{
    const Binding *old = find_binding(&lw->scope, name);
    set_binding(lw, (Binding){.name = name, .value = v, .home = old ? old->home : NULL});
}

void forbid_reading(Lowering *lw, const char *name, const char *reason)
{
    set_binding(lw, (Binding){.name = name, .reason = reason});
}

Value value_or_unset(Lowering *lw, const Scope *scope, const char *name)
{
    const Binding *binding = find_binding(scope, name);
    if (binding && !binding->value.tensor)
        refuse(lw, "'%s' %s", name, binding->reason);
    return binding ? binding->value : unset_value(lw);
}

bool is_variable_here(const Lowering *lw, const char *name)
{
    const Binding *binding = find_binding(&lw->scope, name);
    return binding && binding->value.class != CLASS_UNSET;
}

Value read_variable(Lowering *lw, const char *name)
{
    Value v = value_or_unset(lw, &lw->scope, name);
    const char *message = arena_printf(lw->arena, "'%s' must be set before it is used", name);
    if (v.class == CLASS_UNSET)
        refuse_as_error(lw, FAIL_INDEX, message);
    if (v.is_set && v.is_counter)
        demand(lw, v.is_set, "the loop must run at least once, as '%s' is used after it", name);
    else if (v.is_set)
        demand(lw, v.is_set, "%s", message);
    v.is_set = NULL;
    v.is_counter = false;
    return v.scalar ? with_elements_of(v, scalar_value(lw, v.scalar)) : v;
}
