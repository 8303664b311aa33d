#include "verify/ports.h"

static void carry_pin(Arena *arena, const Var *from, Pins from_pins, const Var *to, Pins *pins)
{
    const Pin *pin = from && to ? find_pin(from_pins, from->stem) : NULL;
    if (pin)
        PUSH(arena, *pins, (Pin){to->stem, pin->value});
}

static const char *match_port(Arena *arena, Ir *ir, const Port *a, const Port *b, Pins second_pins,
                              Pins *pins)
{
    bool is_free[2] = {false, false}, both_free = false;
    carry_pin(arena, b->var, second_pins, a->var, pins);
    for (int d = 0; d < MAX_RANK; d++) {
        const Poly *own = port_extent(ir, a, d), *other = port_extent(ir, b, d);
        int64_t fixed = 0;
        if (poly_is_constant(own) && poly_is_constant(other) && own != other)
            return arena_printf(arena, "the argument %s has different shapes", a->name);
        if (poly_as_var(own) && poly_as_int(other, &fixed))
            PUSH(arena, *pins, (Pin){poly_as_var(own)->stem, (double)fixed});
        carry_pin(arena, poly_as_var(other), second_pins, poly_as_var(own), pins);
        is_free[0] |= !poly_is_constant(own);
        is_free[1] |= !poly_is_constant(other);
        both_free |= !poly_is_constant(own) && !poly_is_constant(other);
    }
    if (is_free[0] && is_free[1] && !both_free)
        return arena_printf(arena, "the argument %s is a row in one and a column in the other",
                            a->name);
    return NULL;
}

const char *match_ports(Arena *arena, const Program *first, const Program *second, Pins second_pins,
                        Pins *pins)
{
    if (first->arguments.count != second->arguments.count)
        return arena_printf(arena, "the number of arguments is %d in one and %d in the other",
                            first->arguments.count, second->arguments.count);
    if (first->results.count != second->results.count)
        return arena_printf(arena, "the number of results is %d in one and %d in the other",
                            first->results.count, second->results.count);
    const char *obstacle = NULL;
    for (int k = 0; !obstacle && k < first->arguments.count; k++)
        obstacle = match_port(arena, first->ir, &first->arguments.items[k],
                              &second->arguments.items[k], second_pins, pins);
    return obstacle;
}

const Program *with_common_types(Arena *arena, const Program *first, const Program *second)
{
    Program *common = arena_copy(arena, first, sizeof *first);
    common->arguments.items = NULL;
    common->arguments.count = 0;
    for (int k = 0; k < first->arguments.count; k++) {
        Port port = first->arguments.items[k];
        if (second->arguments.items[k].type < port.type)
            port.type = second->arguments.items[k].type;
        port.is_text |= second->arguments.items[k].is_text && port.type == TYPE_INT;
        PUSH(arena, common->arguments, port);
    }
    return common;
}

static bool bind_size(const Program *program, const Var *var, int64_t value, int64_t *sizes)
{
    const int k = place_of_size(program, var);
    if (k != NO_SIZE && sizes[k] < 0)
        sizes[k] = value;
    return k == NO_SIZE || sizes[k] == value;
}

bool sizes_for_arguments(const Program *program, const Datum *arguments, int64_t *sizes)
{
    for (int k = 0; k < program->sizes.count; k++)
        sizes[k] = -1;
    for (int a = 0; a < program->arguments.count; a++) {
        const Port *port = &program->arguments.items[a];
        for (int d = 0; d < MAX_RANK; d++) {
            const Poly *extent = port_extent(program->ir, port, d);
            const int64_t value = datum_extent(&arguments[a], d);
            if (poly_is_constant(extent) ? !poly_is(extent, value)
                                         : !bind_size(program, poly_as_var(extent), value, sizes))
                return false;
        }
        if (port->var && !bind_size(program, port->var, (int64_t)arguments[a].values[0].re, sizes))
            return false;
    }
    return true;
}
