#include "parser/build.h"

#include <string.h>

#include "parser/declaration.h"

void parser_fail(Parser *parser, Span span, const char *cause)
{
    if (!parser->failed)
        diag_error(parser->diag, span, "%s", cause);
    parser->failed = true;
}

AstName build_name(Parser *parser, Span span)
{
    return (AstName){span_text(parser->arena, span), span};
}

static int deeper(int depth, const AstExpr *expr)
{
    return expr && expr->depth > depth ? expr->depth : depth;
}

static int deepest(int depth, AstExprs list)
{
    for (int k = 0; k < list.count; k++)
        depth = deeper(depth, list.items[k]);
    return depth;
}

static int depth_of_operands(const AstExpr *expr)
{
    int depth = 0;
    switch (expr->kind) {
    case AST_NUMBER:
    case AST_STRING:
    case AST_NAME:
    case AST_COLON:
    case AST_END:
    case AST_TILDE:
    case AST_HANDLE:
        break;
    case AST_UNARY:
        return expr->unary.operand->depth;
    case AST_BINARY:
        return deeper(expr->binary.left->depth, expr->binary.right);
    case AST_RANGE:
        return deeper(deeper(expr->range.first->depth, expr->range.step), expr->range.last);
    case AST_INDEX:
    case AST_CELL_INDEX:
    case AST_DYNAMIC_FIELD:
        return deepest(expr->index.base->depth, expr->index.args);
    case AST_FIELD:
        return expr->field.base->depth;
    case AST_LAMBDA:
        return expr->lambda.body->depth;
    case AST_MATRIX:
    case AST_CELL:
        for (int k = 0; k < expr->rows.count; k++)
            depth = deepest(depth, expr->rows.items[k]);
        break;
    }
    return depth;
}

static void note_variable(Parser *parser, const char *name)
{
    *table_string_slot(&parser->variables, name) = name;
}

static void note_variables(Parser *parser, AstNames names)
{
    for (int k = 0; k < names.count; k++)
        note_variable(parser, names.items[k].text);
}

const AstExpr *build_expr(Parser *parser, AstExpr expr)
{
    if (expr.kind == AST_LAMBDA)
        note_variables(parser, expr.lambda.parameters);
    expr.depth = depth_of_operands(&expr) + 1;
    if (expr.depth > AST_MAX_DEPTH)
        parser_fail(parser, expr.span,
                    arena_printf(parser->arena,
                                 "this expression is more than %d operations deep; split it up",
                                 AST_MAX_DEPTH));
    return arena_copy(parser->arena, &expr, sizeof expr);
}

const AstExpr *build_leaf(Parser *parser, AstExprKind kind, Span span)
{
    return build_expr(parser, (AstExpr){.kind = kind, .span = span});
}

const AstExpr *build_variable(Parser *parser, Span span)
{
    const char *name = span_text(parser->arena, span);
    return build_expr(parser, (AstExpr){.kind = AST_NAME, .span = span, .name = name});
}

const AstExpr *build_field(Parser *parser, Span span, const AstExpr *base, AstName name)
{
    const AstExpr *field =
        build_expr(parser, (AstExpr){.kind = AST_FIELD, .span = span, .field = {base, name}});
    PUSH(parser->arena, parser->fields, (AstExpr *)field);
    return field;
}

const AstExpr *build_tilde(Parser *parser, Span span)
{
    const AstExpr *tilde = build_leaf(parser, AST_TILDE, span);
    PUSH(parser->arena, parser->tildes, tilde);
    return tilde;
}

const AstExpr *build_unary(Parser *parser, Span span, AstOperator op, Span op_span,
                           const AstExpr *operand)
{
    return build_expr(parser,
                      (AstExpr){.kind = AST_UNARY, .span = span, .unary = {op, op_span, operand}});
}

const AstExpr *build_binary(Parser *parser, Span span, const AstExpr *left, AstOperator op,
                            Span op_span, const AstExpr *right)
{
    return build_expr(
        parser, (AstExpr){.kind = AST_BINARY, .span = span, .binary = {op, op_span, left, right}});
}

const AstExpr *build_index(Parser *parser, AstExprKind kind, Span span, const AstExpr *base,
                           AstExprs args)
{
    return build_expr(parser, (AstExpr){.kind = kind, .span = span, .index = {base, args}});
}

AstExprs build_append(Parser *parser, AstExprs list, const AstExpr *item)
{
    PUSH(parser->arena, list, item);
    return list;
}

const AstStmt *build_stmt(Parser *parser, AstStmt stmt)
{
    if (parser->tildes.count > 0)
        parser_fail(parser, parser->tildes.items[0]->span,
                    "a lone '~' can only stand for an ignored result, left of '='");
    if (stmt.kind == AST_FOR)
        note_variable(parser, stmt.for_loop.variable.text);
    if (stmt.kind == AST_GLOBAL || stmt.kind == AST_PERSISTENT)
        note_variables(parser, stmt.variables.names);
    return arena_copy(parser->arena, &stmt, sizeof stmt);
}

static const AstExpr *head_of(const AstExpr *expr)
{
    if (expr->kind == AST_FIELD)
        return head_of(expr->field.base);
    if (expr->kind == AST_INDEX || expr->kind == AST_CELL_INDEX || expr->kind == AST_DYNAMIC_FIELD)
        return head_of(expr->index.base);
    return expr;
}

static void check_target(Parser *parser, const AstExpr *target)
{
    const AstExpr *head = head_of(target);
    if (head->kind == AST_NAME)
        note_variable(parser, head->name);
    else
        parser_fail(parser, target->span, "only a variable, or a part of one, can be assigned to");
}

/* The targets and the noted tildes are both in source order. */
static void check_targets(Parser *parser, AstExprs targets)
{
    AstExprs *tildes = &parser->tildes;
    int matched = 0;
    for (int k = 0; k < targets.count; k++) {
        if (targets.items[k]->kind != AST_TILDE)
            check_target(parser, targets.items[k]);
        else if (tildes->items[matched] == targets.items[k])
            matched++;
    }
    AstExprs strays = {0};
    if (matched < tildes->count)
        PUSH(parser->arena, strays, tildes->items[matched]);
    *tildes = strays;
}

const AstStmt *build_assign(Parser *parser, Span span, const AstExpr *left, const AstExpr *value)
{
    bool several = left->kind == AST_MATRIX && left->rows.count == 1;
    AstExprs targets = several ? left->rows.items[0] : build_append(parser, (AstExprs){0}, left);
    check_targets(parser, targets);
    return build_stmt(parser,
                      (AstStmt){.kind = AST_ASSIGN, .span = span, .assign = {targets, value}});
}

const AstStmt *build_update(Parser *parser, Span span, const AstExpr *target, AstOperator op,
                            Span op_span, const AstExpr *value)
{
    check_target(parser, target);
    if (!value)
        value =
            build_expr(parser, (AstExpr){.kind = AST_NUMBER, .span = op_span, .number.value = 1});
    return build_assign(parser, span, target,
                        build_binary(parser, span, target, op, op_span, value));
}

void build_attribute(Parser *parser, const AstName *attribute)
{
    parser->has_attribute |= attribute != NULL;
    parser->in_output_block = attribute && strcmp(attribute->text, "Output") == 0;
    if (attribute && !parser->in_output_block && strcmp(attribute->text, "Input") != 0)
        parser_fail(
            parser, attribute->span,
            arena_printf(parser->arena, "'arguments (%s)' is not supported", attribute->text));
}

void build_validation(Parser *parser, AstValidation validation)
{
    for (int k = 0; k < validation.extents.count; k++) {
        const AstExpr *e = validation.extents.items[k];
        if (e->kind != AST_COLON &&
            (e->kind != AST_NUMBER || e->number.imaginary || e->number.value > INT32_MAX ||
             e->number.value != (int32_t)e->number.value))
            parser_fail(parser, e->span, "an extent here is ':' or a whole number below 2^31");
        if (validation.extents.count == 1)
            parser_fail(parser, e->span, "a size has at least two extents, as in (:,1)");
    }
    for (int k = 0; k < validation.validators.count; k++) {
        const AstExpr *e = validation.validators.items[k];
        const AstExpr *callee = e->kind == AST_INDEX ? e->index.base : e;
        if (callee->kind != AST_NAME && callee->kind != AST_FIELD)
            parser_fail(parser, e->span, "a validator is the name of a function, or a call");
    }
    validation.is_result = parser->in_output_block;
    if (validation.is_result && validation.default_value)
        parser_fail(parser, validation.default_value->span, "a result cannot have a default value");
    PUSH(parser->arena, parser->validations, validation);
}

/* Null once all that the scanner has met are taken. */
static const Span *next_declaration(const Parser *parser)
{
    const Scanner *scanner = &parser->lexer->scanner;
    int next = parser->declarations_taken;
    return next < scanner->declarations.count ? &scanner->declarations.items[next] : NULL;
}

static void take_declarations(Parser *parser, AstFunction *function, const Span *end)
{
    for (; !parser->failed; parser->declarations_taken++) {
        const Span *text = next_declaration(parser);
        if (!text || (end && text->start > end->start))
            return;
        const AstDeclaration *declaration = declaration_read(parser->arena, parser->diag, *text);
        if (declaration)
            PUSH(parser->arena, function->declarations, *declaration);
        else
            parser->failed = true;
    }
}

static void refuse_mixed_endings(Parser *parser, AstName open, AstName closed)
{
    parser_fail(parser, open.span,
                arena_printf(parser->arena, "function '%s' has no 'end', though '%s' has one",
                             open.text, closed.text));
    diag_hint(parser->diag, "close every function or none; nested functions are not supported");
}

/* In a.b.c, `a` is a package unless the function has a variable of that name. */
static void join_package_names(Parser *parser, const AstFunction *function)
{
    note_variables(parser, function->parameters);
    note_variables(parser, function->results);
    for (int k = 0; k < parser->fields.count; k++) {
        AstExpr *e = parser->fields.items[k];
        const AstExpr *base = e->field.base;
        if (base->kind == AST_NAME && !*table_string_slot(&parser->variables, base->name))
            *e = (AstExpr){
                AST_NAME, e->span, e->depth,
                .name = arena_printf(parser->arena, "%s.%s", base->name, e->field.name.text)};
    }
    parser->fields.count = 0;
    parser->variables = table_new(parser->arena);
}

void build_function(Parser *parser, AstFunction function, const Span *end)
{
    AstFile *file = parser->file;
    bool has_end = end != NULL;
    if (file->functions.count == 0) {
        parser->functions_have_ends = has_end;
    } else if (has_end != parser->functions_have_ends && !parser->failed) {
        AstName other = file->functions.items[file->functions.count - 1].name;
        refuse_mixed_endings(parser, has_end ? other : function.name,
                             has_end ? function.name : other);
    }
    take_declarations(parser, &function, end);
    join_package_names(parser, &function);
    function.validations = parser->validations;
    function.has_attribute = parser->has_attribute;
    parser->validations = (AstValidations){0};
    parser->has_attribute = false;
    PUSH(parser->arena, file->functions, function);
}

void build_file(Parser *parser)
{
    const Span *stray = next_declaration(parser);
    if (stray)
        parser_fail(parser, *stray, "this declaration comes after the end of the last function");
}
