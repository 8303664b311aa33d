/* What the grammar's actions call. A builder that finds a fault reports it and sets `failed`. */
#ifndef MOAC_PARSER_BUILD_H
#define MOAC_PARSER_BUILD_H

#include "lexer/lexer.h"
#include "parser/ast.h"
#include "support/table.h"

typedef struct {
    Arena *arena;
    Diag *diag;
    Lexer *lexer;
    bool failed;
    AstFile *file;
    bool functions_have_ends;
    int declarations_taken;
    LIST(AstExpr *) fields;     /* those of the current function, inner ones first */
    Table variables;            /* the names that it binds */
    AstValidations validations; /* of the current function */
    bool has_attribute, in_output_block;
    AstExprs tildes; /* those of the current statement that are not known to be targets */
} Parser;

/* Reports only the first fault, since the rest may follow from it. */
void parser_fail(Parser *parser, Span span, const char *cause);

AstName build_name(Parser *parser, Span span);

const AstExpr *build_expr(Parser *parser, AstExpr expr);
const AstExpr *build_leaf(Parser *parser, AstExprKind kind, Span span);
const AstExpr *build_variable(Parser *parser, Span span);
const AstExpr *build_field(Parser *parser, Span span, const AstExpr *base, AstName name);
const AstExpr *build_tilde(Parser *parser, Span span);
const AstExpr *build_unary(Parser *parser, Span span, AstOperator op, Span op_span,
                           const AstExpr *operand);
const AstExpr *build_binary(Parser *parser, Span span, const AstExpr *left, AstOperator op,
                            Span op_span, const AstExpr *right);
const AstExpr *build_index(Parser *parser, AstExprKind kind, Span span, const AstExpr *base,
                           AstExprs args);
AstExprs build_append(Parser *parser, AstExprs list, const AstExpr *item);

const AstStmt *build_stmt(Parser *parser, AstStmt stmt);
const AstStmt *build_assign(Parser *parser, Span span, const AstExpr *left, const AstExpr *value);

/* `target op= value`; a null value stands for the 1 of `++` and `--`. */
const AstStmt *build_update(Parser *parser, Span span, const AstExpr *target, AstOperator op,
                            Span op_span, const AstExpr *value);

/* The start of an `arguments` block, whose attribute may be null, and a line of it. */
void build_attribute(Parser *parser, const AstName *attribute);
void build_validation(Parser *parser, AstValidation validation);

/* `end` is the keyword that closes the function, or null. */
void build_function(Parser *parser, AstFunction function, const Span *end);
void build_file(Parser *parser);

#endif
