#include "data/select.h"

#include <ctype.h>
#include <string.h>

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

/* A table is the first argument that -D does not give, if the rest may be left out. */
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
        if (!v && !variables->items[0].name)
            return false;
        if (!v)
            continue;
        PUSH(arena, selected, *v);
        Type type = v->type == TYPE_INT && !v->is_text ? TYPE_REAL : v->type;
        PUSH(arena, options->samples, (Sample){v->name, type, v->rank, v->extents, v->is_text});
    }
    *variables = selected;
    return selected.count == count;
}
