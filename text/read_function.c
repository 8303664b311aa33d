/* Recursive functions, and the calls of them. */
#include <string.h>

#include "text/reader.h"

static const char *unquoted(Reader *r, const Syntax *string)
{
    return arena_strndup(r->ir->arena, string->text + 1, strlen(string->text) - 2);
}

/* Leaves the parameters in scope, and nothing else. */
static Function read_head(Reader *r, const Syntax *s)
{
    Function function = {.name = unquoted(r, part(s, 0))};
    r->scope.count = 0;
    for (int k = 0; k < part(s, 1)->parts.count; k++) {
        const Syntax *parameter = part(part(s, 1), k);
        const Array kind = {.type = read_type(r, part(parameter, 1)),
                            .dynamic = read_time(r, part(parameter, 2), TIME_CREATE) == TIME_RUN};
        const Array *array = bind_array(r, part(parameter, 0), kind);
        Arrays *list = spelt(parameter, "result") ? &function.outputs : &function.inputs;
        PUSH(r->ir->arena, *list, array);
    }
    return function;
}

/* The heads come first, so that any body may call any function. */
void read_functions(Reader *r, const Syntax *functions, Program *program)
{
    const Reader outside = *r;
    r->scope.items = NULL;
    for (int k = 0; k < functions->parts.count; k++) {
        const Function function = read_head(r, part(functions, k));
        if (program_function(program, function.name))
            reader_fail(r, part(functions, k), "there is a function '%s' already", function.name);
        PUSH(r->ir->arena, program->functions, function);
    }
    for (int k = 0; k < functions->parts.count; k++) {
        read_head(r, part(functions, k));
        program->functions.items[k].body = read_block(r, part(part(functions, k), 2));
    }
    r->scope = outside.scope;
}

static Arrays read_operands(Reader *r, const Syntax *names, Arrays parameters, const char *role)
{
    if (names->parts.count != parameters.count)
        reader_fail(r, names, "the function has %d %s%s, not %d", parameters.count, role,
                    parameters.count == 1 ? "" : "s", names->parts.count);
    Arrays operands = {0};
    for (int k = 0; k < parameters.count; k++) {
        const Array *operand = read_array(r, part(names, k));
        if (operand->type != parameters.items[k]->type)
            reader_fail(r, part(names, k), "this is %s, where it must be %s",
                        type_name(operand->type), type_name(parameters.items[k]->type));
        PUSH(r->ir->arena, operands, operand);
    }
    return operands;
}

void read_invocation(Reader *r, const Syntax *syntax, Stmt *stmt)
{
    stmt->call.function = unquoted(r, part(syntax, 0));
    const Function *function = program_function(r->program, stmt->call.function);
    if (!function)
        reader_fail(r, part(syntax, 0), "there is no function '%s'", stmt->call.function);
    stmt->call.inputs = read_operands(r, part(syntax, 1), function->inputs, "argument");
    stmt->call.outputs = read_operands(r, part(syntax, 2), function->outputs, "result");
    for (int k = 0; k < function->outputs.count; k++) {
        const Array *output = stmt->call.outputs.items[k];
        const Syntax *name = part(part(syntax, 2), k);
        if (arrays_contain(stmt->call.inputs, output) ||
            arrays_contain((Arrays){stmt->call.outputs.items, k}, output))
            reader_fail(r, name, "a result must differ from the call's other arrays");
        if (output->dynamic != function->outputs.items[k]->dynamic)
            reader_fail(r, name, "this must %sbe allocated in run, like the function's result",
                        output->dynamic ? "not " : "");
    }
}
