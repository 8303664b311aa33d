#include "data/bind.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "ir/print.h"

static const Definition *find_definition(const LowerOptions *options, const char *name)
{
    for (int k = 0; k < options->definitions.count; k++)
        if (strcmp(options->definitions.items[k].name, name) == 0)
            return &options->definitions.items[k];
    return NULL;
}

static const Variable *real_scalar(Arena *arena, AstName name, double value)
{
    Variable *scalar = NEW(arena, Variable);
    *scalar = (Variable){name.text, name.span,         "scalar",   .type = TYPE_REAL,
                         .rank = 2, .extents = {1, 1}, .count = 1, .elements = NEW(arena, Element)};
    scalar->elements->re = value;
    return scalar;
}

static const Variable *variable_for(Diag *diag, AstName parameter, const Source *data,
                                    const Variables *variables, const LowerOptions *options)
{
    const Variable *found = find_variable(variables, parameter.text);
    const Definition *definition = find_definition(options, parameter.text);
    if (!found && definition)
        return real_scalar(diag->log.arena, parameter, definition->value);
    if (!found) {
        diag_error(diag, parameter.span, "'%s' has no variable '%s'", data->path, parameter.text);
        if (!variables->items[0].name)
            diag_hint(diag, "a plain table gives one argument; for more, use Octave's save -text");
    } else if (!found->elements) {
        diag_error(diag, found->span, "'%s' has the type '%s', which moac cannot read",
                   parameter.text, found->stored_as);
        diag_hint(diag, "an argument is an array of numbers, logicals or characters");
        return NULL;
    }
    return found;
}

static bool is_name_char(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static int count_word(const Source *spec, const char *word)
{
    int count = 0;
    for (const char *at = strstr(spec->text, word); at; at = strstr(at + 1, word))
        count += (at == spec->text || !is_name_char(at[-1])) && !is_name_char(at[strlen(word)]);
    return count;
}

/* Whether the spec has a way to do without an argument. If not, its absence is the data's fault. */
static bool may_be_omitted(AstName parameter)
{
    const Source *spec = parameter.span.source;
    return count_word(spec, "nargin") + count_word(spec, "exist") + count_word(spec, "arguments") >
           0;
}

static bool is_ignored(AstName parameter)
{
    return strcmp(parameter.text, "~") == 0;
}

/* A table has no name: it is the first argument that -D does not give, if the rest may be left out.
 */
static void name_table(const AstFunction *function, int count, const LowerOptions *options,
                       Variable *table)
{
    int open = 0;
    for (int k = 0; k < count; k++) {
        const AstName parameter = function->parameters.items[k];
        if (is_ignored(parameter) || find_definition(options, parameter.text))
            continue;
        if (open++ == 0)
            table->name = parameter.text;
        else if (!may_be_omitted(parameter))
            table->name = NULL;
    }
}

/* Up to the last argument that is given, or that the spec cannot do without. */
static int arguments_given(const AstFunction *function, const Variables *variables,
                           const LowerOptions *options)
{
    int count = function->parameters.count;
    for (int k = count - 1; k >= 0; k--) {
        const AstName parameter = function->parameters.items[k];
        if (is_ignored(parameter))
            continue;
        if (find_variable(variables, parameter.text) || find_definition(options, parameter.text))
            return count;
        if (!may_be_omitted(parameter) && count_word(parameter.span.source, parameter.text) > 1)
            return count;
        count = k;
    }
    return count;
}

bool select_arguments(Diag *diag, const AstFunction *function, const Source *data,
                      Variables *variables, LowerOptions *options)
{
    Arena *arena = diag->log.arena;
    const int wanted = options->nargin_plus_one - 1, all = function->parameters.count;
    int count = wanted >= 0 && wanted < all ? wanted : all;
    if (!variables->items[0].name)
        name_table(function, count, options, &variables->items[0]);
    if (wanted < 0 && variables->items[0].name)
        count = arguments_given(function, variables, options);
    if (count < all)
        options->nargin_plus_one = count + 1;
    Variables selected = {0};
    for (int k = 0; k < count; k++) {
        AstName parameter = function->parameters.items[k];
        const Variable *v = is_ignored(parameter)
                                ? real_scalar(arena, parameter, 0)
                                : variable_for(diag, parameter, data, variables, options);
        if (!v)
            return false;
        PUSH(arena, selected, *v);
        Type type = v->type == TYPE_INT && !v->is_text ? TYPE_REAL : v->type;
        PUSH(arena, options->samples, (Sample){v->name, type, v->rank, v->extents, v->is_text});
    }
    *variables = selected;
    return true;
}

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
    for (int k = 0; k < program->arguments.count; k++)
        if (!bind_argument(&b, &program->arguments.items[k], &variables->items[k]))
            return false;
    for (int k = 0; k < count; k++)
        if (!b.origins[k])
            diag_error(diag, program->span, "neither the data nor -D gives the size %s",
                       program->sizes.items[k]->stem);
    return diag->errors == 0;
}
