/* A whole program: its signature, and the order in which its parts are read. */
#include "text/reader.h"

static bool is_a_size(const Program *program, const Meaning *meaning)
{
    for (int k = 0; meaning && k < program->sizes.count; k++)
        if (program->sizes.items[k] == meaning->var)
            return true;
    return false;
}

static void read_extents(Reader *r, const Syntax *s, Port *port)
{
    int64_t rank = 0;
    if (!poly_as_int(read_poly(r, part(s, 1)), &rank) || rank < 1 || rank > MAX_RANK)
        reader_fail(r, part(s, 1), "a result has from 1 to %d extents", MAX_RANK);
    port->extents = scope_bind_array(r, part(s, 0), (Array){.type = TYPE_INT});
    while (port->shape.rank < rank)
        vector_append(&port->shape, poly_int(r->ir, 0));
}

/* A result's shape may use what the body binds, so it is read later. */
static void read_port(Reader *r, const Syntax *s, void *out)
{
    Program *program = out;
    const Syntax *name = part(s, 0), *shape = part(s, 2);
    const bool is_result = spelt(s, "result");
    const Syntax *extents = part(s, 4);
    Port port = {read_name(r, part(s, 3) ? part(s, 3) : name),
                 .is_text = spelt(part(s, 1), "char")};
    port.type = port.is_text ? TYPE_INT : read_type(r, part(s, 1));
    if (part(s, 5) && !shape)
        reader_fail(r, part(s, 5), "only an array can be spread");
    if (extents && !is_result)
        reader_fail(r, extents, "only a result can take its extents from the data");
    if (shape || is_result)
        port.array = scope_bind_array(r, name,
                                      (Array){.type = port.type,
                                              .spread = part(s, 5) != NULL,
                                              .dynamic = extents != NULL,
                                              .is_text = port.is_text});
    else if (port.type == TYPE_INT && is_a_size(program, scope_find(r, name)))
        port.var = scope_find(r, name)->var;
    else
        port.var = scope_bind_var(r, name, port.type, TIME_RUN);
    if (extents)
        read_extents(r, extents, &port);
    if (is_result) {
        PUSH(r->ir->arena, program->results, port);
        return;
    }
    port.shape = shape ? read_vector(r, shape) : port.shape;
    port.home = read_home(r, part(s, 5));
    PUSH(r->ir->arena, program->arguments, port);
}

static void read_size(Reader *r, const Syntax *s, void *out)
{
    Program *program = out;
    PUSH(r->ir->arena, program->sizes, scope_bind_var(r, part(s, 0), TYPE_INT, TIME_CREATE));
}

static void read_result_shape(Reader *r, const Syntax *s, void *out)
{
    Port *result = out;
    if (part(s, 2))
        result->shape = read_vector(r, part(s, 2));
    result->home = read_home(r, part(s, 5));
}

static void spoil_names(Reader *r, const Syntax *s)
{
    scope_add_spoilt(r, part(s, 0));
    if (s->kind == SYN_PORT && part(s, 4))
        scope_add_spoilt(r, part(part(s, 4), 0));
}

const Program *read_program(Reader *r, const Syntax *syntax)
{
    Program *program = NEW(r->ir->arena, Program);
    *program = (Program){.ir = r->ir, .name = read_name(r, syntax), .span = syntax->span};
    r->program = program;
    read_functions(r, part(syntax, 2), program); /* which see no settings */
    scope_add_settings(r);
    LIST(const Syntax *) results = {0};
    for (int k = 0; k < part(syntax, 0)->parts.count; k++) {
        const Syntax *s = part(part(syntax, 0), k);
        if (!reader_try(r, s, s->kind == SYN_SIZE ? read_size : read_port, program))
            spoil_names(r, s);
        else if (spelt(s, "result"))
            PUSH(r->ir->arena, results, s);
    }
    program->body = read_statements(r, part(syntax, 1));
    for (int k = 0; k < results.count; k++)
        reader_try(r, results.items[k], read_result_shape, &program->results.items[k]);
    return program;
}
