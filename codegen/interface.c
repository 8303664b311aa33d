#include "codegen/interface.h"

#include "codegen/precision.h"
#include "codegen/wrap.h"
#include "ir/print.h"

static void add_port(Printer *p, Interface *interface, const Port *port, bool result)
{
    const int index = interface->ports++;
    if (!result && place_of_size(p->program, port->var) != NO_SIZE)
        return;
    const bool renamed = result && is_name_taken(&p->names, port->name);
    const char *name =
        pick_name(&p->names, renamed ? format(p, "%s_out", port->name) : port->name, p->at.scope);
    const Parameter parameter = {name, port->array ? NULL : port->var, port, index, result};
    Parameters *group = port->extents ? &interface->handed_over : &interface->computed;
    PUSH(p->arena, interface->data, parameter);
    PUSH(p->arena, *group, parameter);
}

Interface interface_new(Printer *p)
{
    static const char *const endings[] = {"plan",    "create",   "run",    "destroy",
                                          "measure", "tabulate", "compute"};
    const Program *program = p->program;
    Line *file = p->at.scope;
    for (int k = 0; k < COUNT_OF(endings); k++)
        pick_name(&p->names, format(p, "%s_%s", p->options->name, endings[k]), file);
    pick_name(&p->names, "plan", file);
    pick_name(&p->names, "options", file);
    pick_name(&p->names, "comm", file);

    Interface interface = {.arguments = program->arguments.count};
    for (int k = 0; k < program->sizes.count; k++) {
        const Var *size = program->sizes.items[k];
        PUSH(p->arena, interface.sizes,
             (Parameter){.name = pick_name(&p->names, size->stem, file), .var = size});
    }
    for (int k = 0; k < program->arguments.count; k++)
        add_port(p, &interface, &program->arguments.items[k], false);
    for (int k = 0; k < program->results.count; k++)
        add_port(p, &interface, &program->results.items[k], true);
    interface.status = pick_name(&p->names, "status", file);
    interface.made = pick_name(&p->names, "made", file);
    interface.pointers = pick_name(&p->names, "arrays", file);
    return interface;
}

bool is_spread(const Parameter *parameter)
{
    return parameter->port && parameter->port->array && parameter->port->array->spread;
}

bool has_spread(const Interface *interface)
{
    for (int k = 0; k < interface->data.count; k++)
        if (is_spread(&interface->data.items[k]))
            return true;
    return false;
}

static const char *parameter_type(const Printer *p, const Port *port)
{
    if (!port)
        return c_type(TYPE_INT);
    return port->extents ? "moa_array" : port_type(p, port);
}

const char *declared(Printer *p, Parameters parameters, const char *pointer_qualifier)
{
    Text text = text_new(p->arena);
    for (int k = 0; k < parameters.count; k++) {
        const Parameter *parameter = &parameters.items[k];
        const char *type = parameter_type(p, parameter->port);
        if (parameter->var)
            text_printf(&text, ", %s %s", type, parameter->name);
        else
            text_printf(&text, ", %s%s *%s%s", parameter->result ? "" : "const ", type,
                        is_spread(parameter) ? "" : pointer_qualifier, parameter->name);
    }
    return text.chars;
}

const char *passed(Printer *p, Parameters parameters)
{
    Text text = text_new(p->arena);
    for (int k = 0; k < parameters.count; k++)
        text_printf(&text, ", %s", parameters.items[k].name);
    return text.chars;
}

Entry last_entry(const Printer *p)
{
    return has_ranks(p->options->target) ? ENTRY_CREATE_F : ENTRY_RESULT_SHAPE;
}

const char *signature(Printer *p, const Interface *interface, Entry entry)
{
    const char *name = p->options->name;
    const char *sizes = format(p, "%s%s", declared(p, interface->sizes, ""),
                               has_ranks(p->options->target) ? ", MPI_Comm comm" : "");
    const char *data = declared(p, interface->data, "");
    switch (entry) {
    case ENTRY_ONCE:
        return format(p, "moa_status %s(%s)", name,
                      *sizes || *data ? format(p, "%s%s", sizes, data) + 2 : "void");
    case ENTRY_CREATE:
        return format(p, "moa_status %s_create(%s_plan **plan%s, const moa_options *options)", name,
                      name, sizes);
    case ENTRY_CREATE_F:
        return format(
            p,
            "moa_status %s_create_f(%s_plan **plan%s, MPI_Fint comm, const moa_options *options)",
            name, name, declared(p, interface->sizes, ""));
    case ENTRY_RUN:
        return format(p, "moa_status %s_run(%s_plan *plan%s)", name, name, data);
    case ENTRY_DESTROY:
        return format(p, "void %s_destroy(%s_plan *plan)", name, name);
    case ENTRY_RESULT_SHAPE:
        return format(p, "int %s_result_shape(const %s_plan *plan, int k, int64_t *extents)", name,
                      name);
    case ENTRY_INPUT_SHARE:
    case ENTRY_OUTPUT_SHARE:
        break;
    }
    return format(p, "moa_share %s_%s_share(const %s_plan *plan, int k)", name,
                  entry == ENTRY_INPUT_SHARE ? "input" : "output", name);
}

/* In terms of the sizes, as far as the body's lets are formulas. */
static const char *extent_text(const Program *program, const Poly *extent)
{
    for (int k = program->body.count - 1; k >= 0; k--) {
        const Stmt *stmt = program->body.items[k];
        if (stmt->kind == ST_LET && expr_as_whole(stmt->let.value))
            extent = poly_substitute(extent, stmt->let.var, expr_as_whole(stmt->let.value));
    }
    return poly_text(extent);
}

static const char *shape_text(Printer *p, const Port *port)
{
    const char *type = port->is_text ? "char" : type_name(port->type);
    if (port->extents)
        return format(p,
                      "%s, shaped by the data. Its elements are %s; free them with moa_array_free.",
                      type, port_type(p, port));
    if (port->shape.rank == 0)
        return format(p, "%s scalar", type);
    Text text = text_new(p->arena);
    for (int axis = port->shape.rank - 1; axis >= 0; axis--)
        text_printf(&text, "%s%s", extent_text(p->program, port->shape.at[axis]), axis ? ", " : "");
    return format(p, "%s(%s)", type, comment_safe(p->arena, text.chars));
}

static const char *summary(Printer *p, const Interface *interface)
{
    Text text = text_new(p->arena);
    text_append(&text, "/* Creates a plan, runs it and destroys it. Arrays are column-major.\n");
    for (int k = 0; k < interface->data.count; k++) {
        const Parameter *parameter = &interface->data.items[k];
        text_printf(&text, " *   %-8s %s: %s\n", parameter->result ? "result" : "argument",
                    parameter->name, shape_text(p, parameter->port));
    }
    if (has_spread(interface))
        text_append(&text, " * All ranks call together, each with its share of the arrays.\n");
    else if (has_ranks(p->options->target))
        text_append(&text,
                    " * All ranks call together. Arrays are on rank 0; others may pass null.\n");
    text_append(&text, " */");
    return text.chars;
}

void write_declarations(Printer *p, const Interface *interface, Text *out)
{
    static const char *const comments[] = {
        [ENTRY_CREATE] = "/* Does all that depends on the sizes alone. `options` may be null. */",
        [ENTRY_RUN] =
            "/* A result may be the very same array as an argument of its shape and type. */",
        [ENTRY_DESTROY] = "/* `plan` may be null. */",
        [ENTRY_RESULT_SHAPE] =
            "/* Writes the extents of result k. Returns how many, or -1 for a bad k. */",
        [ENTRY_INPUT_SHARE] = "/* What this rank holds of argument k. Not collective. */",
        [ENTRY_OUTPUT_SHARE] = "/* What this rank holds of result k. Not collective. */",
        [ENTRY_CREATE_F] =
            "/* For other languages: create, with a communicator's Fortran handle. */",
    };
    const char *name = p->options->name;
    text_printf(out, "%s#include \"moa.h\"\n\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n",
                has_ranks(p->options->target) ? "#include <mpi.h>\n\n" : "");
    text_printf(out, "typedef struct %s_plan %s_plan;\n", name, name);
    for (Entry entry = ENTRY_ONCE; entry <= last_entry(p); entry++) {
        const char *comment = entry == ENTRY_ONCE ? summary(p, interface) : comments[entry];
        if (entry == ENTRY_RESULT_SHAPE && interface->handed_over.count > 0)
            comment =
                format(p, "%s\n/* For a moa_array it returns MOA_SHAPE_FROM_DATA. */", comment);
        show_wrapped(out, format(p, "\n%s\n%s;", comment, signature(p, interface, entry)), 0);
    }
    text_append(out, "\n#ifdef __cplusplus\n}\n#endif\n");
}
