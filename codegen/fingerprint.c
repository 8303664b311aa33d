#include "codegen/fingerprint.h"

#include <inttypes.h>

#include "support/text.h"

/* Glue asks the plan for a result's extents. It assumes only which of them are 1. */
static void describe_extent(Text *out, const Program *program, const Poly *extent, bool is_result)
{
    int64_t fixed = 0;
    if (is_result)
        text_append(out, poly_is(extent, 1) ? " 1" : " any");
    else if (poly_as_int(extent, &fixed))
        text_printf(out, " %" PRId64, fixed);
    else
        text_printf(out, " size%d", place_of_size(program, poly_as_var(extent)));
}

static void describe_port(Text *out, const Program *program, const Port *port, bool is_result,
                          bool single)
{
    static const char *const types[] = {[TYPE_BOOL] = "logical",
                                        [TYPE_INT] = "int",
                                        [TYPE_REAL] = "real",
                                        [TYPE_COMPLEX] = "complex"};
    text_printf(out, "%s %s: %s%s %d", is_result ? "result" : "argument", port->name,
                single && port->type >= TYPE_REAL ? "single " : "",
                port->is_text ? "char" : types[port->type], place_of_size(program, port->var));
    for (int axis = 0; axis < port->shape.rank; axis++)
        if (port->extents)
            text_append(out, " data");
        else
            describe_extent(out, program, port->shape.at[axis], is_result);
    text_append(out, "\n");
}

int interface_fingerprint(const Program *program, const CodegenOptions *options)
{
    Text text = text_new(program->ir->arena);
    text_append(&text, has_ranks(options->target) ? "ranks\n" : "alone\n");
    for (int k = 0; k < program->sizes.count; k++)
        text_printf(&text, "size %s\n", program->sizes.items[k]->stem);
    for (int k = 0; k < program->arguments.count; k++)
        describe_port(&text, program, &program->arguments.items[k], false, options->single);
    for (int k = 0; k < program->results.count; k++)
        describe_port(&text, program, &program->results.items[k], true, options->single);
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (const char *c = text.chars; *c; c++)
        hash = (hash ^ (unsigned char)*c) * 16777619U;
    return (int)(hash >> 1);
}
