#include "lower/validation.h"

#include <string.h>

#include "lower/control.h"
#include "lower/declarations.h"

static AstBlock checks_of(Lowering *lw, const AstValidation *line, bool converts,
                          bool is_overridden)
{
    const Span span = line->name.span;
    const AstExpr *subject = new_name(lw->arena, span, line->name.text);
    const char *class = line->class.text ? line->class.text : "";
    AstBlock checks = {0};
    if (!is_overridden && !has_class(line, "function_handle")) {
        AstExprs rest = {0};
        PUSH(lw->arena, rest,
             new_expression(lw->arena,
                            (AstExpr){AST_STRING, line->class.text ? line->class.span : span,
                                      .string = {class, (int)strlen(class), false}}));
        PUSH(lw->arena, rest, new_number(lw->arena, span, converts));
        for (int k = 0; k < line->extents.count; k++)
            PUSH(lw->arena, rest, line->extents.items[k]);
        if (line->class.text || line->extents.count > 0)
            add_assignment(
                lw->arena, &checks, line->name,
                new_call(lw->arena, new_name(lw->arena, span, DECLARED_BUILTIN), subject, rest));
        if (line->class.text && converts)
            add_assignment(lw->arena, &checks, line->name,
                           new_call(lw->arena, new_name(lw->arena, line->class.span, class),
                                    subject, (AstExprs){0}));
    }
    for (int k = 0; k < line->validators.count; k++) {
        const AstExpr *e = line->validators.items[k];
        e = e->kind == AST_INDEX ? e : new_call(lw->arena, e, subject, (AstExprs){0});
        add_statement(lw->arena, &checks, (AstStmt){AST_EXPRESSION, e->span, .expression = e});
    }
    return checks;
}

/* Counted from 1. */
static int position_of(Lowering *lw, const AstFunction *function, const AstValidation *line)
{
    const AstNames names = line->is_result ? function->results : function->parameters;
    lw->span = line->name.span;
    if (validation_of(function, line->name.text, line->is_result) != line)
        refuse(lw, "'%s' is declared twice", line->name.text);
    for (int k = 0; k < names.count; k++)
        if (strcmp(names.items[k].text, line->name.text) == 0)
            return k + 1;
    refuse(lw, "'%s' is not %s of '%s'", line->name.text,
           line->is_result ? "a result" : "an argument", function->name.text);
}

static void add_lines(Lowering *lw, AstBlock *body, const AstFunction *function,
                      AstDeclarations declarations, bool of_results)
{
    for (int k = 0; k < function->validations.count; k++) {
        const AstValidation *line = &function->validations.items[k];
        if (line->is_result != of_results || strcmp(line->name.text, "~") == 0)
            continue;
        const int position = position_of(lw, function, line);
        const AstExpr *counter =
            new_name(lw->arena, line->name.span, of_results ? "nargout" : "nargin");
        /* Octave skips a plain block, and cannot parse one with an attribute. */
        const AstBlock checks =
            checks_of(lw, line, function->has_attribute,
                      declaration_of(declarations, line->name.text, of_results));
        /* Clearing a result that is not wanted keeps its type out of the inference. */
        const AstExpr *fallback =
            of_results ? new_name(lw->arena, line->name.span, CLEAR_BUILTIN) : line->default_value;
        AstBlock absent = {0};
        if (fallback)
            add_assignment(lw->arena, &absent, line->name, fallback);
        if (line->default_value)
            add_statements(lw->arena, &absent, checks);
        const AstExpr *is_present = new_binary(lw->arena, AST_OP_GREATER_EQUAL, counter,
                                               new_number(lw->arena, line->name.span, position));
        add_if(lw->arena, body, is_present, checks, absent);
    }
}

const AstFile *with_validations(Lowering *lw, const AstFile *file, AstDeclarations declarations)
{
    AstFile checked = {.source = file->source};
    for (int f = 0; f < file->functions.count; f++) {
        AstFunction function = file->functions.items[f];
        const AstDeclarations overrides = f == 0 ? declarations : (AstDeclarations){0};
        AstBlock body = {0};
        add_lines(lw, &body, &function, overrides, false);
        add_statements(lw->arena, &body, function.body);
        add_lines(lw, &body, &function, overrides, true);
        function.body = body;
        PUSH(lw->arena, checked.functions, function);
    }
    return arena_copy(lw->arena, &checked, sizeof checked);
}
