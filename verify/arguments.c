#include "verify/arguments.h"

#include <math.h>
#include <string.h>

/* Whole numbers are small and positive, so that they often serve as indices and counts. */
enum { LARGEST_RANDOM_WHOLE = 4 };

static bool constant_value(const Expr *e, double *value)
{
    if (e->kind == EX_NUMBER)
        *value = e->number;
    if (e->kind != EX_EXACT || e->exact.pi || e->exact.imaginary ||
        !poly_is_constant(e->exact.poly))
        return e->kind == EX_NUMBER;
    const Ratio ratio = poly_constant_term(e->exact.poly);
    *value = (double)ratio.num / (double)ratio.den;
    return true;
}

static bool read_pin(const Expr *condition, Pin *pin)
{
    const Expr *truth = expr_is_op(condition, OP_NOT) ? condition->op.args[0] : condition;
    if (truth->kind == EX_VAR) {
        *pin = (Pin){truth->var->stem, truth == condition};
        return true;
    }
    if (expr_is_op(condition, OP_EQ) && condition->op.args[0]->kind == EX_VAR) {
        pin->name = condition->op.args[0]->var->stem;
        return constant_value(condition->op.args[1], &pin->value);
    }
    for (int sign = -1; sign <= 1 && condition->kind == EX_TEST && condition->test.equality;
         sign += 2) {
        const Poly *p = poly_times(condition->test.poly, sign);
        const int64_t constant = ratio_floor(poly_constant_term(p));
        const Var *var = poly_as_var(poly_plus(p, -constant));
        *pin = (Pin){var ? var->stem : NULL, (double)-constant};
        if (var)
            return true;
    }
    return false;
}

void add_program_pins(Arena *arena, const Program *program, Pins *pins)
{
    for (int k = 0; k < program->body.count; k++) {
        const Stmt *stmt = program->body.items[k];
        Pin pin = {0};
        if (stmt->kind == ST_CHECK && read_pin(stmt->check.condition, &pin))
            PUSH(arena, *pins, pin);
    }
}

const Pin *find_pin(Pins pins, const char *name)
{
    for (int k = 0; k < pins.count; k++)
        if (strcmp(pins.items[k].name, name) == 0)
            return &pins.items[k];
    return NULL;
}

static Number random_element(const Port *port, DataKind kind, uint64_t *state)
{
    const Type type = port->type;
    const uint64_t bits = next_random(state), more = next_random(state);
    if (port->is_text) /* binary digits suit most specs that do not take any text */
        return number_of_whole(kind == DATA_ANY ? ' ' + (int64_t)(bits % ('~' - ' ' + 1))
                                                : '0' + (int64_t)(bits % 2));
    if (type == TYPE_BOOL)
        return number_of_whole((int64_t)(bits % 2));
    if (type == TYPE_INT || kind == DATA_WHOLE)
        return number_of_whole(1 + (int64_t)(bits % LARGEST_RANDOM_WHOLE));
    Number element = number_random(bits);
    if (kind == DATA_POSITIVE)
        element.re = fabs(element.re);
    if (kind == DATA_ANY && type == TYPE_COMPLEX)
        element.im = number_random(more).re;
    return element;
}

Datum *random_arguments(Arena *arena, const Program *program, const Instance *instance,
                        DataKind kind, Pins pins, uint64_t seed)
{
    Datum *arguments = eval_blank_arguments(arena, program, instance);
    for (int a = 0; arguments && a < program->arguments.count; a++) {
        const Port *port = &program->arguments.items[a];
        const Pin *pin = port->var ? find_pin(pins, port->var->stem) : NULL;
        for (int64_t k = 0; k < arguments[a].count; k++)
            arguments[a].values[k] =
                pin ? number_of_double(pin->value) : random_element(port, kind, &seed);
        const int size = place_of_size(program, port->var);
        if (size != NO_SIZE)
            arguments[a].values[0] = number_of_whole(instance->sizes[size]);
    }
    return arguments;
}
