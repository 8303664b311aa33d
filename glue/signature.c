#include "glue/signature.h"

#include "moa.h"
#include "support/fatal.h"

static GluePort describe(const Program *program, const Port *port, bool single, bool is_result)
{
    const Vector *shape = &port->shape;
    GluePort described = {.name = port->name,
                          .element = port_element(port, single),
                          .is_result = is_result,
                          .is_shaped_by_data = port->extents != NULL,
                          .size = place_of_size(program, port->var),
                          .rank = shape->rank};
    if (port->extents) {
        described.rank = shape->rank > 2 ? shape->rank : 2;
    } else if (shape->rank == 2 && (poly_is(shape->at[0], 1) || poly_is(shape->at[1], 1))) {
        described.first_axis = port_shared_axis(port);
        described.rank = 1;
    }
    return described;
}

static void read_extents(const Program *program, const Port *port, GluePort *described)
{
    for (int axis = port->shape.rank - 1; axis >= 0; axis--) {
        const Poly *poly = port->shape.at[axis];
        GlueExtent extent = {place_of_size(program, poly_as_var(poly)), 0};
        if (extent.size == NO_SIZE && !poly_as_int(poly, &extent.fixed))
            fatal_bug("an extent of the argument '%s' is a formula", port->name);
        PUSH(program->ir->arena, described->extents, extent);
    }
}

static GlueSize find_origin(const GlueSignature *signature, int size, const char *name)
{
    for (int k = 0; k < signature->arguments; k++) {
        const GluePort *port = &signature->ports.items[k];
        if (port->size == size)
            return (GlueSize){name, k, 0};
        for (int axis = 0; axis + port->first_axis < port->extents.count; axis++)
            if (port->extents.items[port->first_axis + axis].size == size)
                return (GlueSize){name, k, axis};
    }
    fatal_bug("no argument gives the size '%s'", name);
}

GlueSignature glue_signature(const Program *program, bool single)
{
    Arena *arena = program->ir->arena;
    GlueSignature signature = {.arguments = program->arguments.count};
    for (int k = 0; k < program->arguments.count; k++) {
        GluePort port = describe(program, &program->arguments.items[k], single, false);
        read_extents(program, &program->arguments.items[k], &port);
        PUSH(arena, signature.ports, port);
    }
    for (int k = 0; k < program->results.count; k++)
        PUSH(arena, signature.ports, describe(program, &program->results.items[k], single, true));
    for (int k = 0; k < program->sizes.count; k++)
        PUSH(arena, signature.sizes, find_origin(&signature, k, program->sizes.items[k]->stem));
    return signature;
}

GlueStatus glue_status(int status)
{
#define NAMED(status) [status] = #status
    static const char *const names[] = {
        NAMED(MOA_OK),         NAMED(MOA_ERR_SIZE),     NAMED(MOA_ERR_MEMORY),
        NAMED(MOA_ERR_OPTION), NAMED(MOA_ERR_ARGUMENT), NAMED(MOA_ERR_INDEX),
        NAMED(MOA_ERR_ASSERT), NAMED(MOA_ERR_OVERLAP),  NAMED(MOA_ERR_NULL),
        NAMED(MOA_ERR_MPI),    NAMED(MOA_ERR_DEPTH),    NAMED(MOA_ERR_CPU)};
    if (status >= COUNT_OF(names))
        return (GlueStatus){0};
    return (GlueStatus){names[status], moa_status_text((moa_status)status)};
}
