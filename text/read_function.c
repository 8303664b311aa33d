/* Recursive functions, and the calls of them. */
#include <string.h>

#include "text/reader.h"

static const char *unquoted(Reader *r, const Syntax *string)
{
    return arena_strndup(r->ir->arena, string->text + 1, strlen(string->text) - 2);
}

static void read_head(Reader *r, const Syntax *s, void *out)
{
    Function *function = out;
    *function = (Function){.name = unquoted(r, part(s, 0))};
    if (program_function(r->program, function->name))
        reader_fail(r, s, "there is a function '%s' already", function->name);
    const Meaning *outer = r->scope;
    for (int k = 0; k < part(s, 1)->parts.count; k++) {
        const Syntax *parameter = part(part(s, 1), k);
        const Array kind = {.type = read_type(r, part(parameter, 1)),
                            .dynamic = read_time(r, part(parameter, 2), TIME_CREATE) == TIME_RUN};
        const Array *array = scope_bind_array(r, part(parameter, 0), kind);
        Arrays *list = spelt(parameter, "result") ? &function->outputs : &function->inputs;
        PUSH(r->ir->arena, *list, array);
    }
    scope_return_to(r, outer);
}

static void read_body(Reader *r, const Syntax *body, Function *function)
{
    const Meaning *outer = r->scope;
    for (int k = 0; k < function->inputs.count; k++)
        scope_add_array(r, function->inputs.items[k]);
    for (int k = 0; k < function->outputs.count; k++)
        scope_add_array(r, function->outputs.items[k]);
    function->body = read_statements(r, body);
    scope_return_to(r, outer);
}

/* The heads come first, so that any body may call any function. */
void read_functions(Reader *r, const Syntax *functions, Program *program)
{
    LIST(const Syntax *) bodies = {0};
    for (int k = 0; k < functions->parts.count; k++) {
        const Syntax *s = part(functions, k);
        Function function;
        if (reader_try(r, s, read_head, &function)) {
            PUSH(r->ir->arena, program->functions, function);
            PUSH(r->ir->arena, bodies, part(s, 2));
        } else {
            scope_add_spoilt(r, part(s, 0));
        }
    }
    for (int k = 0; k < bodies.count; k++)
        read_body(r, bodies.items[k], &program->functions.items[k]);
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
            fail_on_type(r, part(names, k), operand->type, parameters.items[k]->type);
        PUSH(r->ir->arena, operands, operand);
    }
    return operands;
}

void read_invocation(Reader *r, const Syntax *syntax, Stmt *stmt)
{
    scope_find(r, part(syntax, 0)); /* with its quotes, the name is there only if it is spoilt */
    stmt->call.function = unquoted(r, part(syntax, 0));
    const Function *function = program_function(r->program, stmt->call.function);
    if (!function) {
        spoil_if_unknown(r, part(syntax, 0));
        reader_fail(r, part(syntax, 0), "there is no function '%s'", stmt->call.function);
    }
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
