#include "data/bind.h"

#include <inttypes.h>
#include <math.h>

#include "ir/print.h"

typedef struct {
    Diag *diag;
    const Program *program;
    int64_t *sizes;
    const char **origins; /* what gave each size its value, or null */
} Binder;

static bool bind_size(const Binder *b, int position, int64_t value, const Variable *from)
{
    const char *name = b->program->sizes.items[position]->stem;
    if (!b->origins[position]) {
        b->sizes[position] = value;
        b->origins[position] = arena_printf(b->diag->log.arena, "'%s'", from->name);
    } else if (b->sizes[position] != value) {
        diag_error(b->diag, from->span, "'%s' gives %s = %" PRId64 ", but %s gives %s = %" PRId64,
                   from->name, name, value, b->origins[position], name, b->sizes[position]);
        return false;
    }
    return true;
}

static bool report_shape(const Binder *b, const Port *port, const Variable *v)
{
    Arena *arena = b->diag->log.arena;
    Text wanted = text_new(arena);
    for (int axis = 0; axis < 2 || axis < port->shape.rank; axis++)
        text_printf(&wanted, "%s%s", axis > 0 ? " by " : "",
                    poly_text(port_extent(b->program->ir, port, axis)));
    diag_error(b->diag, v->span, "'%s' is %s, but the spec takes %s", v->name,
               variable_shape_text(arena, v), port->shape.rank == 0 ? "a scalar" : wanted.chars);
    return false;
}

static bool bind_shape(const Binder *b, const Port *port, const Variable *v)
{
    for (int axis = 0; axis < v->rank || axis < port->shape.rank; axis++) {
        const Poly *extent = port_extent(b->program->ir, port, axis);
        int64_t actual = axis < v->rank ? v->extents[axis] : 1;
        int position = place_of_size(b->program, poly_as_var(extent));
        if (position == NO_SIZE && !poly_is(extent, actual))
            return report_shape(b, port, v);
        if (position != NO_SIZE && !bind_size(b, position, actual, v))
            return false;
    }
    return true;
}

static bool has_type(Element element, const Port *port)
{
    const Type type = port->type;
    if (port->is_text && (element.re < 0 || element.re > UINT8_MAX))
        return false;
    if (type == TYPE_COMPLEX || element.im != 0)
        return type == TYPE_COMPLEX;
    if (type == TYPE_BOOL)
        return element.re == 0 || element.re == 1;
    return type == TYPE_REAL || (element.re == floor(element.re) && fabs(element.re) < 0x1p63);
}

static bool check_elements(Diag *diag, const Port *port, const Variable *v)
{
    static const char *const kinds[] = {
        [TYPE_BOOL] = "0 or 1", [TYPE_INT] = "a whole number", [TYPE_REAL] = "real"};
    for (int64_t k = 0; k < v->count; k++)
        if (!has_type(v->elements[k], port)) {
            diag_error(diag, v->span, "element %" PRId64 " of '%s' is not %s, as the spec needs",
                       k + 1, v->name, port->is_text ? "a character" : kinds[port->type]);
            return false;
        }
    if (v->narrow && port->type >= TYPE_REAL)
        diag_warning(diag, v->span,
                     "'%s' has the type '%s', but moac computes with it in double precision, "
                     "unlike Octave",
                     v->name, v->stored_as);
    return true;
}

static bool bind_argument(const Binder *b, const Port *port, const Variable *v)
{
    if (!bind_shape(b, port, v) || !check_elements(b->diag, port, v))
        return false;
    int position = place_of_size(b->program, port->var);
    return position == NO_SIZE || bind_size(b, position, (int64_t)v->elements[0].re, v);
}

bool bind_inputs(Diag *diag, const Program *program, const Variables *variables,
                 const LowerOptions *options, Inputs *inputs)
{
    Arena *arena = diag->log.arena;
    int count = program->sizes.count;
    Binder b = {diag, program, NEW_ARRAY(arena, int64_t, count),
                NEW_ARRAY(arena, const char *, count)};
    for (int k = 0; k < count; k++) {
        const Definition *definition = find_definition(options, program->sizes.items[k]->stem);
        if (definition) {
            b.sizes[k] = (int64_t)definition->value;
            b.origins[k] = "-D";
        }
    }
    *inputs = (Inputs){b.sizes, .arguments = variables->items};
    bool all_fit = true;
    for (int k = 0; k < program->arguments.count; k++)
        all_fit &= bind_argument(&b, &program->arguments.items[k], &variables->items[k]);
    for (int k = 0; all_fit && k < count; k++)
        if (!b.origins[k])
            diag_error(diag, program->span, "neither the data nor -D gives the size %s",
                       program->sizes.items[k]->stem);
    return diag->errors == 0;
}
