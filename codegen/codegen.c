/* The generated file: the plan, a function for each slice of the body, and the entry points. */
#include "codegen/codegen.h"

#include "codegen/calls.h"
#include "codegen/elements.h"
#include "codegen/interface.h"
#include "codegen/moves.h"
#include "codegen/polys.h"
#include "codegen/precision.h"
#include "codegen/ranges.h"
#include "codegen/rooms.h"
#include "codegen/stmts.h"
#include "codegen/storage.h"
#include "codegen/versions.h"
#include "codegen/wrap.h"
#include "ir/walk.h"
#include "support/effort.h"

static void bind_sizes(Printer *p, const Interface *interface)
{
    for (int k = 0; k < interface->sizes.count; k++) {
        const Parameter *size = &interface->sizes.items[k];
        const Named field = field_for(p, size->var, "int64_t", size->var->stem);
        Named c = {size->name, NULL};
        if (p->slice == SLICE_MEASURE) {
            line_keep(add_return_if(p, format(p, "!moa_is_size(%s)", c.name), "MOA_ERR_SIZE"));
            changes(p, field, add_line(p, "%s = %s;", use_field(p, field), c.name));
        } else {
            c.line = add_line(p, "const int64_t %s = %s;", c.name, use_field(p, field));
        }
        Binding *binding = bind_var(p, size->var, c);
        binding->nonnegative = binding->large = true;
    }
}

static Place enter_slice(Printer *p, const Interface *interface, Slice slice, const char *head)
{
    const Place outside = enter_function(p, slice, head);
    p->at.collective = has_ranks(p->options->target) && slice != SLICE_MEASURE;
    bind_sizes(p, interface);
    for (int k = 0; k < interface->data.count; k++)
        if (is_spread(&interface->data.items[k]))
            declare_spread_port(p, interface->data.items[k].port);
    return outside;
}

static void describe_port(Printer *p, const Parameter *parameter)
{
    const char *type = element_info(port_element(parameter->port, p->options->single))->runtime_tag;
    const Vector *shape = &parameter->port->shape;
    const char *port = format(p, "%s->ports[%d]", use_plan(p), parameter->index);
    if (parameter->port->extents) {
        line_keep(add_line(p, "moa_describe_handed_over(&%s, %s, %d);", port, type, shape->rank));
        return;
    }
    Text extents = text_new(p->arena);
    for (int axis = shape->rank - 1; axis >= 0; axis--) {
        guard_poly(p, shape->at[axis]);
        text_printf(&extents, "%s%s", int_code(p, shape->at[axis]).text, axis ? ", " : "");
    }
    const char *list = shape->rank ? format(p, "(const int64_t[]){%s}", extents.chars) : "NULL";
    line_keep(
        add_return_if(p, format(p, "!moa_describe(&%s, %s, %d, %s)", port, type, shape->rank, list),
                      "MOA_ERR_SIZE"));
    if (has_ranks(p->options->target) && port_shared_axis(parameter->port) > 0)
        line_keep(add_line(p, "%s.shared_axis = %d;", port, port_shared_axis(parameter->port)));
    if (parameter->port->array->spread)
        line_keep(
            add_line(p, "%s.home = (moa_home)%s;", port, home_text(p, &parameter->port->home)));
    if (!parameter->result && is_read_first(p->lives, parameter->port->array))
        line_keep(add_line(p, "%s.read_first = true;", port));
    const Array *spare = spare_for(p->lives, parameter->port->array);
    if (spare)
        line_keep(add_line(p, "%s.spare = &%s;", port, use_field(p, buffer_of(p, spare))));
}

static void describe_ports(Printer *p, const Interface *interface, bool results)
{
    for (int k = 0; k < interface->data.count; k++)
        if (!interface->data.items[k].var && interface->data.items[k].result == results)
            describe_port(p, &interface->data.items[k]);
}

static void print_measure(Printer *p, const Interface *interface)
{
    const char *name = p->options->name;
    const Place outside =
        enter_slice(p, interface, SLICE_MEASURE,
                    format(p,
                           "/* Checks the sizes, and works out what follows from them. */\n"
                           "static moa_status %s_measure(%s_plan *plan%s)",
                           name, name, declared(p, interface->sizes, "")));
    describe_ports(p, interface, false);
    print_statements(p, p->program->body);
    describe_ports(p, interface, true);
    if (has_ranks(p->options->target))
        line_keep(add_line(p, "moa_localise(&%s->base, plan->ports, %d);", use_plan(p),
                           interface->ports));
    line_keep(add_line(p, "moa_reserve_copies(&%s->base, plan->ports, %d, %d);", use_plan(p),
                       interface->arguments, interface->ports));
    leave_function(p, outside);
}

static const Line *print_tabulate(Printer *p, const Interface *interface)
{
    const char *name = p->options->name;
    const Place outside = enter_slice(
        p, interface, SLICE_TABULATE,
        format(p,
               "/* Fills the plan's tables. */\nstatic moa_status %s_tabulate(const %s_plan *plan)",
               name, name));
    print_statements(p, p->program->body);
    return leave_function(p, outside);
}

static void bind_port(Printer *p, const Parameter *parameter)
{
    const Port *port = parameter->port;
    const char *place = format(p, "&plan->ports[%d]", parameter->index);
    Named c = {parameter->name, declare_parameter(p, parameter->name)};
    if (parameter->var && port->is_text)
        c = declare_constant(p, "int64_t", format(p, "%s_code", c.name),
                             format(p, "(unsigned char)%s", use(p, c)));
    if (parameter->var)
        bind_var(p, parameter->var, c);
    else
        set_storage(p, port->array, (Storage){c, .text_of = port->is_text ? place : NULL});
}

static void print_compute(Printer *p, const Interface *interface)
{
    const char *name = p->options->name;
    const Place outside =
        enter_slice(p, interface, SLICE_COMPUTE,
                    format(p, "static moa_status %s_compute(%s%s_plan *plan%s)", name,
                           p->has_rooms ? "" : "const ", name,
                           declared(p, interface->computed,
                                    block_has(p->program->body, ST_OVERLAY) ? "" : "restrict ")));
    for (int k = 0; k < interface->computed.count; k++)
        bind_port(p, &interface->computed.items[k]);
    for (int k = 0; k < interface->handed_over.count; k++)
        bind_handed_over(p, &interface->handed_over.items[k]);
    print_statements(p, p->program->body);
    line_keep(leave_function(p, outside));
}

static void start_plan(Printer *p, const Interface *interface)
{
    const Place outside = enter(p, "struct %s_plan", p->options->name);
    p->plan_struct = p->at.scope;
    p->plan_struct->kind = LINE_STRUCT;
    line_keep(add_line(p, "moa_base %s;", pick_name(&p->field_names, "base", p->plan_struct)));
    line_keep(add_line(p, "moa_port %s[%d];", pick_name(&p->field_names, "ports", p->plan_struct),
                       interface->ports > 0 ? interface->ports : 1));
    leave(p, outside)->closed = false; /* the slices add to it */
}

static Text start_file(Printer *p)
{
    Text text = text_new(p->arena);
    const char *command = p->options->command ? p->options->command : "moac";
    show_wrapped(&text, format(p, "/* Generated by: %s */", comment_safe(p->arena, command)), 0);
    return text;
}

static const char *header_text(Printer *p, const Interface *interface)
{
    Text text = start_file(p);
    text_printf(&text, "#ifndef MOAC_%s_H\n#define MOAC_%s_H\n\n", p->options->name,
                p->options->name);
    write_declarations(p, interface, &text);
    text_append(&text, "\n#endif\n");
    return text.chars;
}

static void write_includes(Printer *p, const Interface *interface, Text *out)
{
    if (p->options->header_file)
        text_printf(out, "#include \"%s\"\n", p->options->header_file);
    else
        write_declarations(p, interface, out);
    text_printf(out, "\n#include \"moa_%s.h\"\n", has_versions(p) ? "isa" : "scalars");
    if (p->has_rooms)
        text_append(out, "#include \"moa_rooms.h\"\n");
    if (has_ranks(p->options->target))
        text_append(out, "#include \"moa_team.h\"\n");
    else
        text_printf(out, "%s#include \"moa_plan.h\"\n",
                    p->has_moves ? "#include \"moa_move.h\"\n" : "");
}

static GeneratedC print_files(const Program *program, const CodegenOptions *options)
{
    Arena *arena = program->ir->arena;
    Line *file = line_new(arena, LINE_CONTROL, NULL, "");
    Printer printer = {.ir = program->ir,
                       .arena = arena,
                       .program = program,
                       .options = options,
                       .at = {.scope = file},
                       .names = namer_new(arena),
                       .field_names = namer_new(arena),
                       .hoisted = table_new(arena),
                       .fields = table_new(arena),
                       .lives = find_lives(program),
                       .precision = find_precision(program, options->single),
                       .works = table_new(arena),
                       .functions = table_new(arena)};
    Printer *p = &printer;
    const Interface interface = interface_new(p);
    p->status.name = interface.status;
    p->has_rooms = needs_rooms(program);
    start_plan(p, &interface);
    print_measure(p, &interface);
    const Line *tabulate = print_tabulate(p, &interface);
    print_functions(p);
    print_compute(p, &interface);

    static const char *const slices[] = {"measure", "tabulate", "compute"};
    for (int k = 0; k < COUNT_OF(slices); k++)
        PUSH(arena, p->function_names, format(p, "%s_%s", options->name, slices[k]));
    Text source = start_file(p), prelude = text_new(arena), functions = text_new(arena),
         entries = text_new(arena);
    write_includes(p, &interface, &prelude);
    for (int k = 0; k < file->children.count; k++)
        show_line(k == 0 ? &prelude : &functions, file->children.items[k], 0);
    write_entries(p, &interface, tabulate->kept, &entries);
    if (has_versions(p))
        write_versions(p, prelude.chars, functions.chars, entries.chars, &source);
    else
        text_printf(&source, "%s%s%s", prelude.chars, functions.chars, entries.chars);
    return (GeneratedC){source.chars, header_text(p, &interface)};
}

GeneratedC generate_c(const Program *program, const CodegenOptions *options)
{
    enum { MAX_OPERATIONS = 200000000, MAX_MEGABYTES = 1024 };
    effort_begin("writing its C", MAX_OPERATIONS, MAX_MEGABYTES);
    const GeneratedC c = print_files(program, options);
    effort_end();
    return c;
}
