#include "ir/names.h"

#include "ir/census.h"
#include "ir/digest.h"

Names names_new(Ir *ir)
{
    return (Names){ir, .taken = table_new(ir->arena), .last_number = table_new(ir->arena)};
}

void names_take(Names *names, const char *name)
{
    *table_string_slot(&names->taken, name) = names;
}

static void take_name(const char *name, void *names)
{
    names_take(names, name);
}

static bool take_bound_names(const Stmt *stmt, void *names)
{
    visit_own_names(stmt, USE_BINDING, take_name, names);
    return false;
}

static void take_port_names(Names *names, const Port *ports, int count)
{
    for (int k = 0; k < count; k++) {
        names_take(names, ports[k].array ? ports[k].array->name : ports[k].var->name);
        if (ports[k].extents)
            names_take(names, ports[k].extents->name);
    }
}

static void take_function_names(Names *names, const Function *function)
{
    for (int k = 0; k < function->inputs.count; k++)
        names_take(names, function->inputs.items[k]->name);
    for (int k = 0; k < function->outputs.count; k++)
        names_take(names, function->outputs.items[k]->name);
    stmt_any(function->body, take_bound_names, names);
}

Names program_names(const Program *program)
{
    Names names = names_new(program->ir);
    names.body = program->body;
    for (int k = 0; k < program->sizes.count; k++)
        names_take(&names, program->sizes.items[k]->name);
    take_port_names(&names, program->arguments.items, program->arguments.count);
    take_port_names(&names, program->results.items, program->results.count);
    for (int k = 0; k < program->functions.count; k++)
        take_function_names(&names, &program->functions.items[k]);
    return names;
}

static int free_number(Names *names, const char *stem, int least)
{
    for (int number = least;; number++) {
        if (names->body.count > 0)
            number = census_free_number(names->ir, names->body, stem, number);
        if (!*table_string_slot(&names->taken, numbered_name(names->ir, stem, number)))
            return number;
    }
}

bool is_name_free(Names *names, const char *name)
{
    return free_number(names, name, 1) == 1;
}

static const char *fresh_name(Names *names, const char *stem)
{
    const void **last = table_string_slot(&names->last_number, stem);
    const int number = free_number(names, stem, *last ? *(const int *)*last + 1 : 1);
    const char *name = numbered_name(names->ir, stem, number);
    *last = arena_copy(names->ir->arena, &number, sizeof number);
    names_take(names, name);
    return name;
}

const Var *fresh_var(Names *names, const char *stem, Type type, Time time)
{
    return var_named(names->ir, fresh_name(names, stem), type, time);
}

const Array *fresh_array(Names *names, const char *stem, Type type)
{
    return array_named(names->ir, fresh_name(names, stem), type, false);
}
