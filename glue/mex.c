/* A MEX file: the generated C, and after it a gateway. */
#include <inttypes.h>

#include "glue/glue.h"
#include "glue/scope.h"
#include "glue/template.h"

static const char *const TAGS[] = {
    [ELEMENT_LOGICAL] = "GLUE_LOGICAL",
    [ELEMENT_INT] = "GLUE_INT",
    [ELEMENT_CHAR] = "GLUE_CHAR",
    [ELEMENT_DOUBLE] = "GLUE_DOUBLE",
    [ELEMENT_COMPLEX] = "GLUE_COMPLEX",
    [ELEMENT_FLOAT] = "GLUE_FLOAT",
    [ELEMENT_COMPLEX_FLOAT] = "GLUE_COMPLEX_FLOAT",
};

static void add_port(Form *form, const GluePort *port, int index)
{
    form_add(form, "ports", "{.name = \"%s\", .type = %s, .size = %d", port->name,
             TAGS[port->element], port->size);
    for (int axis = 0; axis < port->extents.count; axis++) {
        const GlueExtent extent = port->extents.items[axis];
        if (axis == 0)
            form_add(form, "ports", ", .rank = %d, .extents = {", port->extents.count);
        form_add(form, "ports", "{%d, %" PRId64 "}%s", extent.size, extent.fixed,
                 axis + 1 < port->extents.count ? ", " : "}");
    }
    form_add(form, "ports", "},\n");
    if (port->is_result || port->rank > 0)
        form_add(form, "data", ", data[%d]", index);
    else if (port->size == NO_SIZE)
        form_add(form, "data", ", *(%s *)data[%d]", element_info(port->element)->c_type, index);
}

const char *mex_glue(const Program *program, const CodegenOptions *options)
{
    Arena *arena = program->ir->arena;
    GlueSignature signature = glue_signature(program, options->single);
    GlueScope scope = {.arena = arena, .rules = {.reserved = ""}};
    rename_signature(&scope, &signature);
    /* Octave calls a MEX file by its file's name, so the C can have one that is free. */
    GlueScope file = {.arena = arena, .rules = scope.rules};
    CodegenOptions kernel = *options;
    kernel.name = arena_printf(arena, "mex_%s_kernel", scope_name(&file, options->name));
    kernel.header_file = NULL;
    Form form = form_new(program, &kernel);
    form_add(&form, "argument_count", "%d", signature.arguments);
    form_add(&form, "result_count", "%d", signature.ports.count - signature.arguments);
    form_add(&form, "size_count", "%d", signature.sizes.count);
    for (int k = 0; glue_status(k).name; k++)
        form_add(&form, "statuses", "\"moa:%s\",\n", glue_status(k).name);
    for (int k = 0; k < signature.sizes.count; k++) {
        form_add(&form, "size_names", "\"%s\", ", signature.sizes.items[k].name);
        form_add(&form, "sizes", ", sizes[%d]", k);
    }
    for (int k = 0; k < signature.ports.count; k++)
        add_port(&form, &signature.ports.items[k], k);
    return arena_printf(arena, "%s\n%s", generate_c(program, &kernel).source,
                        form_fill(&form, "mex.c.in"));
}
