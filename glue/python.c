/* A Python module that calls the C through ctypes. It describes the ports; the template does the
 * rest. */
#include <inttypes.h>

#include "glue/glue.h"
#include "glue/scope.h"
#include "glue/template.h"

#define KEYWORDS                                                                                   \
    "False None True and as assert async await break class continue def del elif else except "     \
    "finally for from global if import in is lambda nonlocal not or pass raise return try while "  \
    "with yield "

/* The function may hide none of the module's names, nor a builtin that the template uses. */
static const NameRules FUNCTION_NAMES = {
    .reserved = KEYWORDS "Error Plan Exception RuntimeError TypeError ValueError all bytes "
                         "dict enumerate int isinstance len list max range str sum tuple "
                         "type zip"};
static const NameRules PARAMETER_NAMES = {.reserved =
                                              KEYWORDS "self comm out threads breakpoint block"};

static const char *const DTYPES[] = {
    [ELEMENT_LOGICAL] = "bool",
    [ELEMENT_INT] = "int64",
    [ELEMENT_CHAR] = "S1",
    [ELEMENT_DOUBLE] = "float64",
    [ELEMENT_COMPLEX] = "complex128",
    [ELEMENT_FLOAT] = "float32",
    [ELEMENT_COMPLEX_FLOAT] = "complex64",
};

static void add_argument(Form *form, const GlueSignature *signature, const GluePort *port)
{
    form_add(form, "ports_in", "_Port(\"%s\", \"%s\", %d, %d, [", port->name, DTYPES[port->element],
             port->first_axis, port->rank);
    for (int axis = 0; axis < port->extents.count; axis++) {
        const GlueExtent extent = port->extents.items[axis];
        form_add(form, "ports_in", "%s", axis ? ", " : "");
        if (extent.size == NO_SIZE)
            form_add(form, "ports_in", "%" PRId64, extent.fixed);
        else
            form_add(form, "ports_in", "\"%s\"", signature->sizes.items[extent.size].name);
    }
    form_add(form, "ports_in", "]%s),\n", port->size == NO_SIZE ? "" : ", is_size=True");
    form_add(form, "arguments", "%s, ", port->name);
    if (port->size == NO_SIZE)
        form_add(form, "data", "%s, ", port->name);
}

const char *python_glue(const Program *program, const CodegenOptions *options)
{
    Arena *arena = program->ir->arena;
    GlueSignature signature = glue_signature(program, options->single);
    rename_signature(&(GlueScope){.arena = arena, .rules = PARAMETER_NAMES}, &signature);
    Form form = form_new(program, options);
    form_add(&form, "name", "%s",
             scope_name(&(GlueScope){.arena = arena, .rules = FUNCTION_NAMES}, options->name));
    form_add(&form, "comm_or_none", "%s", has_ranks(options->target) ? "comm" : "None");
    for (int k = 0; glue_status(k).name; k++)
        form_add(&form, "statuses", "(\"%s\", \"%s\"),\n", glue_status(k).name,
                 glue_status(k).text);
    for (int k = 0; k < signature.sizes.count; k++) {
        const GlueSize size = signature.sizes.items[k];
        form_add(&form, "origins", "\"%s\": (%d, %d),\n", size.name, size.port, size.axis);
        form_add(&form, "sizes", "%s, ", size.name);
    }
    for (int k = 0; k < signature.ports.count; k++) {
        const GluePort *port = &signature.ports.items[k];
        if (port->is_result)
            form_add(&form, "ports_out", "_Port(\"%s\", \"%s\", %d, %d%s),\n", port->name,
                     DTYPES[port->element], port->first_axis, port->rank,
                     port->is_shaped_by_data ? ", is_shaped_by_data=True" : "");
        else
            add_argument(&form, &signature, port);
    }
    return form_fill(&form, "python.py.in");
}
