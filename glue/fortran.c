/* A Fortran module that calls the C through iso_c_binding. */
#include <inttypes.h>
#include <string.h>

#include "glue/glue.h"
#include "glue/scope.h"
#include "glue/template.h"

/* A name must fit, with its declaration, in a line of 132 characters. */
enum { LONGEST_NAME = 40 };

/* Fortran reserves no word, but a name hides an intrinsic that the glue calls. */
static const NameRules NAMES = {
    .reserved = "moa_* c_* mpi iso_c_binding plan comm stat errmsg threads breakpoint block "
                "allocated any int len len_trim mod present shape size transfer trim",
    .ignores_case = true,
    .longest = LONGEST_NAME};

static const char *const TYPES[] = {
    [ELEMENT_LOGICAL] = "logical(c_bool)",
    [ELEMENT_INT] = "integer(c_int64_t)",
    [ELEMENT_CHAR] = "character(kind=c_char)",
    [ELEMENT_DOUBLE] = "real(c_double)",
    [ELEMENT_COMPLEX] = "complex(c_double_complex)",
    [ELEMENT_FLOAT] = "real(c_float)",
    [ELEMENT_COMPLEX_FLOAT] = "complex(c_float_complex)",
};

static bool is_string(const GluePort *port)
{
    return port->element == ELEMENT_CHAR && port->rank == 1;
}

/* A name a line, so that no line is too long. */
static void add_item(Form *form, const char *list, const char *item)
{
    form_add(form, list, "%s, &\n", item);
}

static const char *colons(Arena *arena, int rank)
{
    Text text = text_new(arena);
    for (int axis = 0; axis < rank; axis++)
        text_printf(&text, "%s:%s", axis ? ", " : "(", axis + 1 < rank ? "" : ")");
    return text.chars;
}

static const char *shape_of(Arena *arena, const GluePort *port)
{
    return arena_printf(arena, is_string(port) ? "[len(%s, c_int64_t)]" : "shape(%s, c_int64_t)",
                        port->name);
}

static void declare(Form *form, const char *hole, const GluePort *port, bool allocatable)
{
    const char *intent = port->is_result ? "out" : "in";
    const char *storage = allocatable ? ", allocatable" : "";
    if (is_string(port))
        form_add(form, hole, "character(len=%s)%s, intent(%s) :: %s\n", allocatable ? ":" : "*",
                 storage, intent, port->name);
    else
        form_add(form, hole, "%s%s, intent(%s) :: %s%s\n", TYPES[port->element],
                 port->rank > 0 && !allocatable ? ", contiguous" : storage, intent, port->name,
                 colons(form->arena, port->rank));
}

/* To the extents in moa_extents. */
static void allocate(Form *form, const char *hole, const GluePort *port)
{
    if (is_string(port)) {
        form_add(form, hole, "  allocate (character(len=moa_extents(1)) :: %s, &\n", port->name);
    } else {
        form_add(form, hole, "  allocate (%s( &\n", port->name);
        for (int axis = 1; axis <= port->rank; axis++)
            form_add(form, hole, "    moa_extents(%d)%s, &\n", axis, axis < port->rank ? "" : ")");
    }
    form_add(form, hole, "    stat=moa_failed)\n");
    form_add(form, hole, "  if (moa_failed /= 0) moa_state%%status = MOA_ERR_MEMORY\n");
}

static void take_over(Form *form, const GluePort *port, int index)
{
    const char *all = colons(form->arena, port->rank);
    form_add(form, "run_locals", "type(moa_array) :: moa_array%d\n", index);
    form_add(form, "run_locals", "%s, pointer :: moa_elements%d%s\n", TYPES[port->element], index,
             all);
    form_add(form, "take_over", "if (moa_state%%status == MOA_OK) then\n");
    form_add(form, "take_over", "  moa_extents = moa_array%d%%extents\n", index);
    allocate(form, "take_over", port);
    form_add(form, "take_over",
             "  if (moa_failed == 0 .and. c_associated(moa_array%d%%data)) then\n"
             "    call c_f_pointer(moa_array%d%%data, moa_elements%d, moa_extents(:%d))\n"
             "    %s%s = moa_elements%d\n"
             "  end if\n"
             "end if\n"
             "call moa_array_free(moa_array%d)\n",
             index, index, index, port->rank, port->name, all, index, index);
}

/* The parameter of the C function, and what is passed for it. */
static void bind_port(Form *form, const GluePort *port, int index)
{
    const char *type = TYPES[port->element], *passed = port->name;
    const bool by_value = !port->is_result && port->rank == 0;
    if (port->is_shaped_by_data) {
        type = "type(moa_array)";
        passed = arena_printf(form->arena, "moa_array%d", index);
    } else if (by_value && port->element == ELEMENT_CHAR) {
        /* Some versions of gfortran pass a character by value wrongly. */
        type = "integer(c_signed_char)";
        passed = arena_printf(form->arena, "transfer(%s, 0_c_signed_char)", port->name);
    }
    form_add(form, "c_data", ", &\n          a%d", index);
    form_add(form, "c_data_types", "%s%s :: a%d%s\n", type, by_value ? ", value" : "", index,
             port->rank > 0 && !port->is_shaped_by_data ? "(*)" : "");
    form_add(form, "c_passed", ", &\n        %s", passed);
}

static void add_argument_shape(Form *form, const GluePort *port, int number)
{
    form_add(form, "input_shapes", "case (%d)\n  extents = [integer(c_int64_t) :: &\n", number);
    for (int axis = 0; axis < port->rank; axis++) {
        const GlueExtent extent = port->extents.items[port->first_axis + axis];
        const char *end = axis + 1 < port->rank ? ", &" : "]";
        if (extent.size == NO_SIZE)
            form_add(form, "input_shapes", "    %" PRId64 "_c_int64_t%s\n", extent.fixed, end);
        else
            form_add(form, "input_shapes", "    plan%%sizes(%d)%s\n", extent.size + 1, end);
    }
}

static void add_result_shape(Form *form, const GluePort *port, int number)
{
    form_add(form, "output_shapes", "case (%d)\n  extents = whole(%d:%d)\n", number,
             port->first_axis + 1, port->first_axis + port->rank);
    form_add(form, "allocations", "if (moa_state%%status == MOA_OK) then\n");
    form_add(form, "allocations", "  moa_extents(:%d) = plan%%output_shape(%d)\n", port->rank,
             number);
    allocate(form, "allocations", port);
    form_add(form, "allocations", "end if\n");
}

static void add_port(Form *form, const GlueSignature *signature, int index)
{
    const GluePort *port = &signature->ports.items[index];
    const int number = 1 + index - (port->is_result ? signature->arguments : 0);
    add_item(form, "ports", port->name);
    declare(form, "port_types", port, port->is_result && port->rank > 0);
    if (port->size != NO_SIZE)
        return;
    add_item(form, "data", port->name);
    declare(form, "data_types", port, port->is_shaped_by_data);
    bind_port(form, port, index + 1);
    if (port->is_shaped_by_data) {
        take_over(form, port, index + 1);
    } else if (port->rank > 0) {
        (port->is_result ? add_result_shape : add_argument_shape)(form, port, number);
        form_add(form, "checks", "call moa_check(moa_state, '%s', &\n  %s, plan%%%s_shape(%d))\n",
                 port->name, shape_of(form->arena, port), port->is_result ? "output" : "input",
                 number);
    }
}

static void add_size(Form *form, const GlueSignature *signature, int index, bool has_comm)
{
    const GlueSize size = signature->sizes.items[index];
    const GluePort *origin = &signature->ports.items[size.port];
    const int number = index + 1;
    add_item(form, "sizes", size.name);
    form_add(form, "size_types", "integer(c_int64_t), intent(in) :: %s\n", size.name);
    form_add(form, "keep_sizes", "plan%%sizes(%d) = %s\n", number, size.name);
    form_add(form, "c_sizes", "n%d, &\n", number);
    form_add(form, "c_size_types", "integer(c_int64_t), value :: n%d\n", number);
    form_add(form, "found_sizes", "moa_sizes(%d), &\n", number);
    if (origin->rank == 0) {
        form_add(form, "find_sizes", "moa_sizes(%d) = %s\n", number, origin->name);
        return;
    }
    form_add(form, "measures", "yes");
    form_add(form, "find_sizes", "moa_sizes(%d) = moa_extent(%s, %s%d)\n", number,
             shape_of(form->arena, origin), has_comm ? "comm, " : "", size.axis + 1);
}

const char *fortran_glue(Diag *diag, const Program *program, const CodegenOptions *options)
{
    Arena *arena = program->ir->arena;
    if (strlen(options->name) > LONGEST_NAME) {
        diag_error(diag, program->span, "'%s' is too long a name for Fortran", options->name);
        diag_hint(diag, "give one of at most %d characters with -name=NAME", LONGEST_NAME);
        return NULL;
    }
    GlueSignature signature = glue_signature(program, options->single);
    GlueScope scope = {.arena = arena, .rules = NAMES};
    Form form = form_new(program, options);
    const char *name = scope_name(&scope, options->name);
    PUSH(arena, scope.taken, arena_printf(arena, "%s_moa", options->name));
    PUSH(arena, scope.taken, arena_printf(arena, "%s_plan", options->name));
    rename_signature(&scope, &signature);
    form_add(&form, "name", "%s", name);
    form_add(&form, "size_count", "%d", signature.sizes.count);
    for (int k = 0; glue_status(k).name; k++) {
        const GlueStatus status = glue_status(k);
        form_add(&form, "statuses", "integer, parameter, public :: %s = %d\n", status.name, k);
        form_add(&form, "status_texts", "case (%s)\n  message = \"%s\"\n", status.name,
                 status.text);
    }
    for (int k = 0; k < signature.sizes.count; k++)
        add_size(&form, &signature, k, has_ranks(options->target));
    for (int k = 0; k < signature.ports.count; k++)
        add_port(&form, &signature, k);
    return form_fill(&form, "fortran.f90.in");
}
