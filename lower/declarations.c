#include "lower/declarations.h"

#include <string.h>

#include "lower/value.h"

const AstFunction *main_function(const Lowering *lw)
{
    return &lw->file->functions.items[0];
}

const AstDeclaration *declaration_of(AstDeclarations list, const char *name, bool is_result)
{
    for (int k = 0; k < list.count; k++)
        if (list.items[k].is_result == is_result && strcmp(list.items[k].name.text, name) == 0)
            return &list.items[k];
    return NULL;
}

static void check_names(Lowering *lw, AstNames names)
{
    for (int k = 0; k < names.count; k++) {
        lw->span = names.items[k].span;
        if (strcmp(names.items[k].text, "~") != 0 && count_named(names, names.items[k].text) > 1)
            refuse(lw, "'%s' is named twice", names.items[k].text);
    }
}

static void check_declaration(Lowering *lw, const AstDeclaration *declaration)
{
    const AstFunction *function = main_function(lw);
    const char *name = declaration->name.text;
    lw->span = declaration->name.span;
    if (count_named(declaration->is_result ? function->results : function->parameters, name) == 0)
        refuse(lw, "'%s' is not %s of '%s'", name,
               declaration->is_result ? "a result" : "an argument", function->name.text);
    if (declaration->extents.count > MAX_DIMS)
        refuse(lw, "an array may have at most %d dimensions", MAX_DIMS);
    lw->span = declaration->type_span;
    if (declaration->type == AST_TYPE_SIZE &&
        (declaration->is_result || declaration->extents.count > 0))
        refuse(lw, "only a scalar argument can be a size");
}

void check_declarations(Lowering *lw, AstDeclarations all)
{
    for (int f = 0; f < lw->file->functions.count; f++) {
        const AstFunction *function = &lw->file->functions.items[f];
        check_names(lw, function->parameters);
        check_names(lw, function->results);
        for (int k = 0; k < function->declarations.count; k++) {
            const AstDeclaration *own = &function->declarations.items[k];
            lw->span = own->name.span;
            if (f > 0)
                refuse(lw, "only the first function of a file has declarations");
            if (declaration_of(function->declarations, own->name.text, own->is_result) != own)
                refuse(lw, "'%s' is declared twice", own->name.text);
        }
    }
    for (int k = 0; k < all.count; k++)
        check_declaration(lw, &all.items[k]);
}

const AstValidation *validation_of(const AstFunction *function, const char *name, bool is_result)
{
    for (int k = 0; k < function->validations.count && strcmp(name, "~") != 0; k++) {
        const AstValidation *line = &function->validations.items[k];
        if (line->is_result == is_result && strcmp(line->name.text, name) == 0)
            return line;
    }
    return NULL;
}

bool has_class(const AstValidation *line, const char *class)
{
    return line->class.text && strcmp(line->class.text, class) == 0;
}

bool has_size_of(const Sample *sample, const AstValidation *line)
{
    for (int k = 0; k < sample->rank || k < line->extents.count; k++) {
        const AstExpr *wanted = k < line->extents.count ? line->extents.items[k] : NULL;
        const double extent = k < sample->rank ? (double)sample->extents[k] : 1;
        if (wanted ? wanted->kind == AST_NUMBER && wanted->number.value != extent : extent != 1)
            return false;
    }
    return true;
}

static bool has_validator(const AstValidation *line, const char *name)
{
    for (int k = 0; k < line->validators.count; k++) {
        const AstExpr *e = line->validators.items[k];
        if (is_name(e, name) ||
            (e->kind == AST_INDEX && is_name(e->index.base, name) && e->index.args.count > 0 &&
             is_name(e->index.args.items[0], line->name.text)))
            return true;
    }
    return false;
}

bool says_nonnegative(const AstValidation *line)
{
    return has_validator(line, "mustBePositive") || has_validator(line, "mustBeNonnegative");
}

bool says_real(const AstValidation *line)
{
    static const char *const names[] = {
        "mustBeReal",     "mustBeInteger",         "mustBeNegative",    "mustBeNonpositive",
        "mustBeLessThan", "mustBeLessThanOrEqual", "mustBeGreaterThan", "mustBeGreaterThanOrEqual",
        "mustBeInRange"};
    for (int k = 0; k < COUNT_OF(names); k++)
        if (has_validator(line, names[k]))
            return true;
    return says_nonnegative(line);
}

bool says_whole_scalar(const AstValidation *line)
{
    for (int k = 0; k < line->extents.count; k++)
        if (line->extents.items[k]->kind != AST_NUMBER || line->extents.items[k]->number.value != 1)
            return false;
    return line->extents.count > 0 && has_validator(line, "mustBeInteger") &&
           (!line->class.text || has_class(line, "double"));
}
