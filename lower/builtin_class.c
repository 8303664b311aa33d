/* Questions about classes and variables, and changes of class. */
#include <string.h>

#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/builtin.h"
#include "lower/call.h"
#include "lower/check.h"
#include "lower/storage.h"
#include "lower/text.h"
#include "lower/value.h"
#include "lower/variable.h"

static const char *class_name(Lowering *lw, Value v)
{
    demand_sure_class(lw, v, "this argument");
    if (v.class != CLASS_PLAIN)
        return v.class == CLASS_TEXT ? "char" : "function_handle";
    return type_of(v) == TYPE_BOOL ? "logical" : "double";
}

static Value lower_class(Lowering *lw, Call *call)
{
    const char *name = class_name(lw, call->args.items[0]);
    return text_value(lw, name, (int)strlen(name));
}

static Value lower_isa(Lowering *lw, Call *call)
{
    const char *asked = literal_of(lw, call->args.items[1], "the class in isa");
    const bool is_double = strcmp(asked, "numeric") == 0 || strcmp(asked, "float") == 0;
    return bool_value(
        lw, strcmp(class_name(lw, call->args.items[0]), is_double ? "double" : asked) == 0);
}

static Value lower_isreal(Lowering *lw, Call *call)
{
    const Value v = call->args.items[0];
    if (type_of(v) != TYPE_COMPLEX)
        return bool_value(lw, v.class != CLASS_HANDLE);
    return scalar_value(lw, held(lw, "is_real", is_real_now(lw, v)));
}

/* __real__(x, name) is x as a real double, for the builtin of that name. */
static Value lower_narrowed(Lowering *lw, Call *call)
{
    const char *name = literal_of(lw, call->args.items[1], "the name");
    return as_number(
        lw, narrowed(lw, call->args.items[0], arena_printf(lw->arena, "an argument of %s", name)));
}

static Value lower_logical(Lowering *lw, Call *call)
{
    if (call->args.items[0].class == CLASS_TEXT)
        refuse(lw, "the argument of logical must not be text");
    const Value v = reusable(lw, call->args.items[0]);
    if (type_of(v) >= TYPE_REAL)
        demand_everywhere(lw, map_binary(lw, OP_EQ, v, v), "NaN cannot be made logical");
    return as_logical(lw, v);
}

/* __like__(x, y) is y in the class of x. It is taken to be of the same kind too. */
static Value lower_like(Lowering *lw, Call *call)
{
    const Value model = call->args.items[0], v = call->args.items[1];
    return type_of(model) == TYPE_BOOL ? as_logical(lw, v) : as_number(lw, v);
}

/* __select__(c, a, b) has the elements of a where c holds, and elsewhere those of b. */
static Value lower_select(Lowering *lw, Call *call)
{
    const Value *args = call->args.items;
    const Value chosen = map_select(lw, as_logical(lw, args[0]), args[1], args[2]);
    return of_class(chosen, args[1].class == CLASS_PLAIN ? args[2].class : args[1].class);
}

static Value lower_exist(Lowering *lw, Call *call)
{
    const char *name = literal_of(lw, call->args.items[0], "the name in exist");
    if (call->args.count == 2 &&
        strcmp(literal_of(lw, call->args.items[1], "the option of exist"), "var") != 0)
        unsupported(lw, "'exist' with any option but 'var'");
    if (!is_variable_here(lw, name) && call->args.count == 1 &&
        (!is_local_name(lw, name) || is_function_name(lw, name)))
        unsupported(lw, "'exist' of anything but a variable");
    /* A variable that nothing later names is unset at a fork or a loop, whether or not it was. */
    const AstExprs syntax = call_arguments(call->site);
    if (!is_variable_here(lw, name) && find_binding(&lw->scope, name) &&
        !starts_with_text(syntax, name))
        unsupported(lw, "'exist' of a name that is not written in the call");
    if (!is_variable_here(lw, name))
        return int_value(lw, 0);
    const Expr *is_set = value_or_unset(lw, &lw->scope, name).is_set;
    return is_set ? as_number(lw, scalar_value(lw, is_set)) : int_value(lw, 1);
}

const Builtin class_builtins[] = {
    {"class", 1, 1, lower_class, RULE_NAME_OF_ANY, 0},
    {"isa", 2, 2, lower_isa, RULE_TEST_OF_ANY, 0},
    {"isreal", 1, 1, lower_isreal, RULE_TEST_OF_ANY, 0},
    {"logical", 1, 1, lower_logical, RULE_LOGICAL, 0},
    {"exist", 1, 2, lower_exist, RULE_COUNT, 0},
    {"__real__", 2, 2, lower_narrowed, RULE_NARROWED, 0},
    {"__like__", 2, 2, lower_like, RULE_SAME, 0},
    {"__select__", 3, 3, lower_select, RULE_JOIN_REST, 0},
    {0},
};
