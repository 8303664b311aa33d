#include "lower/results.h"

#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/check.h"
#include "lower/declarations.h"
#include "lower/storage.h"
#include "lower/value.h"

static Value in_type_of(Lowering *lw, const Port *port, Value v)
{
    if (port->is_text && v.class != CLASS_TEXT)
        demand_everywhere(
            lw,
            map_binary(lw, OP_AND,
                       map_binary(lw, OP_LE, int_value(lw, 0), map_unary(lw, OP_REAL, v)),
                       map_binary(lw, OP_LE, map_unary(lw, OP_REAL, v), int_value(lw, UINT8_MAX))),
            arena_printf(lw->arena, "the result '%s' must be text", port->name));
    if (type_of(v) <= port->type)
        return v;
    const char *message =
        arena_printf(lw->arena, "the result '%s' must be %s", port->name, type_name(port->type));
    Value zero = int_value(lw, 0);
    v = reusable(lw, v);
    if (type_of(v) == TYPE_COMPLEX) {
        Value stray = map_binary(lw, OP_LT, zero, map_unary(lw, OP_ABS, map_unary(lw, OP_IMAG, v)));
        demand_everywhere(lw, map_unary(lw, OP_NOT, stray), message);
        v = map_unary(lw, OP_REAL, v);
    }
    if (port->type == TYPE_REAL)
        return v;
    Value limit = whole_value(lw, poly_pow2(poly_int(lw->ir, MAX_SIZE_BITS)));
    Value nearest = port->type == TYPE_BOOL ? as_logical(lw, v) : map_unary(lw, OP_FLOOR, v);
    demand_everywhere(lw, map_binary(lw, OP_EQ, nearest, v), message);
    demand_everywhere(lw, map_binary(lw, OP_LE, map_unary(lw, OP_ABS, nearest), limit), message);
    return port->type == TYPE_BOOL ? nearest : map_unary(lw, OP_TO_INT, v);
}

/* Returns the declared extents. */
static Vector demand_declared_shape(Lowering *lw, const AstDeclaration *declaration, Vector dims)
{
    Vector declared = {0};
    for (int k = 0; k < declaration->extents.count; k++) {
        AstExtent extent = declaration->extents.items[k];
        lw->span = extent.span;
        if (extent.name && !size_named(lw, extent.name))
            refuse(lw, "'%s' is not a size of any argument", extent.name);
        vector_append(&declared, extent.name ? size_named(lw, extent.name)->value
                                             : poly_int(lw->ir, extent.value));
    }
    declared = padded(lw, declared, dims.rank);
    lw->span = declaration->name.span;
    for (int k = 0; k < declared.rank; k++)
        demand(lw, expr_eq(declared.at[k], padded(lw, dims, declared.rank).at[k]),
               "the result '%s' must be %s as declared, but is %s", declaration->name.text,
               dims_text(lw, &declared), dims_text(lw, &dims));
    return declared;
}

static Vector hand_over(Lowering *lw, Port *port, Value v)
{
    const Vector dims = padded(lw, dims_of(lw, v), port->shape.rank);
    const Poly *rank = poly_int(lw->ir, dims.rank);
    if (!port->extents || dims.rank > port->shape.rank) {
        port->extents =
            fresh_array(&lw->names, arena_printf(lw->arena, "%s_extents", port->name), TYPE_INT);
        port->array = array_dynamic(port->array);
        port->shape.rank = dims.rank;
    }
    Vector unknown = {0};
    for (int k = 0; k < dims.rank; k++) {
        emit(lw, stmt_store(lw->span, ref_flat(port->extents, rank, poly_int(lw->ir, k)),
                            expr_whole(dims.at[k])));
        vector_append(&unknown, poly_int(lw->ir, 0));
    }
    v = in_type_of(lw, port, v);
    emit(lw, stmt_resize(lw->span, port->array, expr_whole(numel_of(lw, v))));
    write_array(lw, port->array, v);
    return unknown;
}

static bool depends_on_data(const Vector *dims)
{
    for (int k = 0; k < dims->rank; k++)
        if (poly_time(dims->at[k]) == TIME_RUN)
            return true;
    return false;
}

Vector deliver_result(Lowering *lw, const Signature *signature, int k, Value v)
{
    Port *port = &lw->program->results.items[k];
    const AstDeclaration *declaration = declaration_of(signature->declarations, port->name, true);
    lw->span = main_function(lw)->results.items[k].span;
    Vector dims = dims_of(lw, as_array(lw, v));
    if (declaration && declaration->extents.count > 0) {
        const Vector declared = demand_declared_shape(lw, declaration, dims);
        v = depends_on_data(&dims) ? reshaped(lw, v, &declared) : v;
        dims = dims_of(lw, v);
    }
    /* The general version has decided the signature. */
    if (lw->tuned && depends_on_data(&dims) && (!port->extents || dims.rank > port->shape.rank))
        unsupported(lw, "a shape that depends on the data for powers of two alone");
    if (port->extents || depends_on_data(&dims))
        return hand_over(lw, port, v);
    write_array(lw, port->array, in_type_of(lw, port, v));
    for (int d = 0; d < dims.rank; d++)
        dims.at[d] = as_declared(lw, dims.at[d]);
    return v.scalar ? (Vector){0} : reversed(&dims);
}
