#include "lower/signature.h"

#include <math.h>
#include <string.h>

#include "lower/check.h"
#include "lower/declarations.h"
#include "lower/kinds.h"
#include "lower/storage.h"
#include "lower/value.h"

Size *size_named(Lowering *lw, const char *name)
{
    for (int k = 0; k < lw->sizes.count; k++)
        if (strcmp(lw->sizes.items[k].var->stem, name) == 0)
            return &lw->sizes.items[k];
    return NULL;
}

static const Var *add_size(Lowering *lw, const char *name)
{
    if (!size_named(lw, name)) {
        const Var *var = fresh_var(&lw->names, name, TYPE_INT, TIME_CREATE);
        PUSH(lw->arena, lw->sizes, (Size){.var = var, .value = poly_var(var)});
        PUSH(lw->arena, lw->program->sizes, var);
    }
    return size_named(lw, name)->var;
}

static bool is_taken(Lowering *lw, const Signature *signature, const char *name)
{
    for (int k = 0; k < signature->declarations.count; k++) {
        const AstDeclaration *declaration = &signature->declarations.items[k];
        for (int d = 0; !declaration->is_result && d < declaration->extents.count; d++)
            if (declaration->extents.items[d].name &&
                strcmp(declaration->extents.items[d].name, name) == 0)
                return true;
    }
    return size_named(lw, name) || count_named(main_function(lw)->parameters, name) > 0;
}

static const Poly *unnamed_size(Lowering *lw, const Signature *signature)
{
    const char *name = "n";
    for (int number = 2; is_taken(lw, signature, name); number++)
        name = arena_printf(lw->arena, "n%d", number);
    const Var *var = add_size(lw, name);
    size_named(lw, name)->is_undeclared = true;
    return poly_var(var);
}

static Type declared_type(AstType type)
{
    static const Type types[] = {
        [AST_TYPE_REAL] = TYPE_REAL, [AST_TYPE_COMPLEX] = TYPE_COMPLEX,
        [AST_TYPE_INT] = TYPE_INT,   [AST_TYPE_LOGICAL] = TYPE_BOOL,
        [AST_TYPE_CHAR] = TYPE_INT,  [AST_TYPE_SIZE] = TYPE_INT,
    };
    return types[type];
}

static const Sample *sample_of(const Signature *signature, const char *name)
{
    for (int k = 0; k < signature->options->samples.count; k++)
        if (strcmp(signature->options->samples.items[k].name, name) == 0)
            return &signature->options->samples.items[k];
    return NULL;
}

/* By its `arguments` block, unless the data has another type or shape. */
static bool is_whole_scalar(Lowering *lw, const Signature *signature, const char *name)
{
    const AstValidation *line = validation_of(main_function(lw), name, false);
    const Sample *sample = sample_of(signature, name);
    return line && says_whole_scalar(line) &&
           (!sample ||
            (sample->type == TYPE_REAL && !sample->is_text && has_size_of(sample, line)));
}

static bool is_size_argument(Lowering *lw, const Signature *signature, const char *name)
{
    const AstDeclaration *declaration = declaration_of(signature->declarations, name, false);
    if (declaration)
        return declaration->type == AST_TYPE_SIZE;
    return is_whole_scalar(lw, signature, name) &&
           says_nonnegative(validation_of(main_function(lw), name, false));
}

static const Poly *declared_extent(Lowering *lw, const Signature *signature, AstExtent extent)
{
    lw->span = extent.span;
    if (!extent.name) {
        if (extent.value > INT32_MAX)
            refuse(lw, "a fixed extent must be below 2^31; give a larger one a name");
        return poly_int(lw->ir, extent.value);
    }
    if (count_named(main_function(lw)->parameters, extent.name) > 0 &&
        !is_size_argument(lw, signature, extent.name))
        refuse(lw, "the argument '%s' must be declared `size` to be an extent", extent.name);
    return poly_var(add_size(lw, extent.name));
}

static const Poly *sampled_extent(Lowering *lw, const Signature *signature, int64_t extent)
{
    if (extent == 1)
        return poly_int(lw->ir, 1);
    const Poly *size = unnamed_size(lw, signature);
    lw->sizes.items[lw->sizes.count - 1].is_long =
        signature->options->only_for_samples && extent > 1;
    return size;
}

/* The line of an `arguments` block and the sample may each be null. */
static Vector undeclared_dims(Lowering *lw, const Signature *signature, const AstValidation *line,
                              const Sample *sample)
{
    const bool by_line = line && line->extents.count > 0 && (!sample || has_size_of(sample, line));
    if (!by_line && !sample)
        return vector_of(unnamed_size(lw, signature));
    Vector dims = padded(lw, (Vector){0}, by_line ? line->extents.count : sample->rank);
    bool scalar = true;
    for (int k = 0; k < dims.rank; k++) {
        if (by_line && line->extents.items[k]->kind == AST_NUMBER)
            dims.at[k] = poly_int(lw->ir, (int64_t)line->extents.items[k]->number.value);
        else if (sample)
            dims.at[k] = sampled_extent(lw, signature, k < sample->rank ? sample->extents[k] : 1);
        else
            dims.at[k] = unnamed_size(lw, signature);
        scalar &= poly_is(dims.at[k], 1);
    }
    return scalar ? (Vector){0} : dims;
}

static Type validated_type(const AstValidation *line)
{
    if (has_class(line, "logical"))
        return TYPE_BOOL;
    return has_class(line, "char") ? TYPE_INT : says_real(line) ? TYPE_REAL : TYPE_COMPLEX;
}

/* All but the array or the variable, so that sizes get their names first. */
static Port argument_port(Lowering *lw, const Signature *signature, AstName name)
{
    const AstDeclaration *declaration = declaration_of(signature->declarations, name.text, false);
    const Sample *sample = sample_of(signature, name.text);
    Port port = {.name = strcmp(name.text, "~") == 0 ? "unused" : name.text, .type = TYPE_COMPLEX};
    Vector dims = {0};
    const AstValidation *line = validation_of(main_function(lw), name.text, false);
    lw->span = name.span;
    if (is_size_argument(lw, signature, name.text))
        port.var = add_size(lw, name.text);
    if (declaration) {
        port.type = declared_type(declaration->type);
        port.is_text = declaration->type == AST_TYPE_CHAR;
        for (int k = 0; k < declaration->extents.count; k++)
            vector_append(&dims, declared_extent(lw, signature, declaration->extents.items[k]));
    } else {
        port.is_text = sample ? sample->is_text : line && has_class(line, "char");
        if (port.is_text || is_whole_scalar(lw, signature, name.text))
            port.type = TYPE_INT;
        else if (sample || line)
            port.type = sample ? sample->type : validated_type(line);
        if (!sample && line && has_class(line, "function_handle"))
            unsupported(lw, "a function handle as an argument of the compiled function");
        if (!sample && !line)
            PUSH(lw->arena, lw->guessed, name.text);
        dims = undeclared_dims(lw, signature, line, sample);
    }
    dims = dims.rank == 1 ? column_dims(dims.at[0]) : dims;
    port.shape = reversed(&dims);
    return port;
}

static void declare_results(Lowering *lw, const Signature *signature, Kinds kinds)
{
    const AstFunction *function = main_function(lw);
    for (int k = 0; k < kinds.count; k++) {
        const char *name = function->results.items[k].text, *stem = name;
        const AstDeclaration *declaration = declaration_of(signature->declarations, name, true);
        const bool is_text =
            declaration ? declaration->type == AST_TYPE_CHAR : kinds.items[k].is_text;
        Type type = declaration ? declared_type(declaration->type)
                    : is_text   ? TYPE_INT
                                : storage_type(kinds.items[k].type);
        const AstValidation *line = validation_of(function, name, true);
        if (!declaration && type == TYPE_COMPLEX && line && says_real(line))
            type = TYPE_REAL;
        if (count_named(function->parameters, name) > 0 || size_named(lw, name))
            stem = arena_printf(lw->arena, "%s_out", name);
        Port port = {.name = name,
                     .type = type,
                     .array = fresh_array(&lw->names, stem, type),
                     .is_text = is_text};
        port.array = is_text ? array_as_text(port.array) : port.array;
        PUSH(lw->arena, lw->program->results, port);
    }
}

void declare_signature(Lowering *lw, const Signature *signature)
{
    check_declarations(lw, signature->declarations);
    AstNames parameters = main_function(lw)->parameters;
    const int nargin = signature->options->nargin_plus_one - 1;
    lw->span = lw->program->span;
    if (nargin > parameters.count)
        refuse(lw, "-nargin=%d is more than the arguments of '%s'", nargin, lw->program->name);
    parameters.count = nargin < 0 ? parameters.count : nargin;
    for (int k = 0; k < parameters.count; k++)
        PUSH(lw->arena, lw->program->arguments, argument_port(lw, signature, parameters.items[k]));
    Kinds kinds = {0};
    for (int k = 0; k < parameters.count; k++) {
        Port *port = &lw->program->arguments.items[k];
        const AstValidation *line = validation_of(main_function(lw), port->name, false);
        const bool is_checked = line && says_nonnegative(line) && port->type != TYPE_COMPLEX;
        PUSH(lw->arena, kinds,
             (Kind){port->type, is_checked || port->var || port->type == TYPE_BOOL || port->is_text,
                    .is_text = port->is_text});
        if (port->shape.rank > 0)
            port->array = fresh_array(&lw->names, port->name, port->type);
        if (port->array && port->is_text)
            port->array = array_as_text(port->array);
        if (!port->array && !port->var)
            port->var = fresh_var(&lw->names, port->name, port->type, TIME_RUN);
    }
    declare_results(lw, signature, infer_kinds(lw, kinds));
}

const Definition *find_definition(const LowerOptions *options, const char *name)
{
    for (int k = options->definitions.count - 1; k >= 0; k--)
        if (strcmp(options->definitions.items[k].name, name) == 0)
            return &options->definitions.items[k];
    return NULL;
}

static const Var *defined_var(Lowering *lw, const char *name)
{
    if (size_named(lw, name))
        return size_named(lw, name)->var;
    for (int k = 0; k < lw->program->arguments.count; k++) {
        const Port *port = &lw->program->arguments.items[k];
        if (port->var && strcmp(port->name, name) == 0)
            return port->var;
    }
    refuse(lw, "-D %s names neither a size nor a scalar argument of '%s'", name, lw->program->name);
}

static const Expr *defined_value(Lowering *lw, const Var *var, double value)
{
    double most = var->type == TYPE_BOOL ? 1 : ldexp(1, MAX_SIZE_BITS);
    double least = var->type == TYPE_INT && var->time == TIME_RUN ? -most : 0;
    if (var->type > TYPE_INT)
        return expr_number(lw->ir, value);
    if (value != floor(value) || value < least || value > most)
        refuse(lw, "-D %s needs a whole number from %.0f to %.0f", var->stem, least, most);
    return var->type == TYPE_BOOL ? expr_bool(lw->ir, value != 0)
                                  : expr_int(lw->ir, (int64_t)value);
}

void fix_definitions(Lowering *lw, const Signature *signature)
{
    lw->span = lw->program->span;
    for (int k = 0; k < signature->options->definitions.count; k++) {
        const Definition *definition = &signature->options->definitions.items[k];
        if (find_definition(signature->options, definition->name) != definition)
            continue;
        const Var *var = defined_var(lw, definition->name);
        const Expr *value = defined_value(lw, var, definition->value);
        const char *message =
            arena_printf(lw->arena, "%s == %.17g", definition->name, definition->value);
        require_condition(lw, expr_binary(OP_EQ, expr_var(var), value), FAIL_ARGUMENT, message);
        if (size_named(lw, definition->name))
            size_named(lw, definition->name)->value = expr_as_whole(value);
    }
}

void assume_sampled_sizes(Lowering *lw, const Signature *signature)
{
    for (int k = 0; k < lw->sizes.count; k++) {
        const Size *size = &lw->sizes.items[k];
        if (size->is_long && !find_definition(signature->options, size->var->stem))
            require_condition(
                lw, expr_le(poly_int(lw->ir, 2), size->value), FAIL_SIZE,
                arena_printf(lw->arena, "%s must be at least 2, as in the data", size->var->stem));
    }
}

static const Poly *in_this_version(Lowering *lw, const Poly *extent)
{
    return poly_as_var(extent) ? size_named(lw, poly_as_var(extent)->stem)->value : extent;
}

static Value argument_value(Lowering *lw, const Signature *signature, const Port *port)
{
    if (port->array) {
        Vector dims = reversed(&port->shape);
        for (int k = 0; k < dims.rank; k++)
            dims.at[k] = in_this_version(lw, dims.at[k]);
        return array_value(lw, port->array, &dims);
    }
    if (port->var->time == TIME_CREATE)
        return whole_value(lw, in_this_version(lw, poly_var(port->var)));
    const Definition *definition = find_definition(signature->options, port->name);
    return scalar_value(lw, definition ? defined_value(lw, port->var, definition->value)
                                       : expr_var(port->var));
}

Values argument_values(Lowering *lw, const Signature *signature)
{
    Values values = {0};
    for (int k = 0; k < lw->program->arguments.count; k++) {
        const Port *port = &lw->program->arguments.items[k];
        PUSH(lw->arena, values,
             of_class(argument_value(lw, signature, port),
                      port->is_text ? CLASS_TEXT : CLASS_PLAIN));
    }
    return values;
}
