/* The operators, as tokens carry them into the syntax tree. */
#ifndef MOAC_LEXER_OPERATOR_H
#define MOAC_LEXER_OPERATOR_H

/* Each operator, with MATLAB's spelling. Octave's `!`, `!=` and `**` map to the same ones. */
#define AST_OPERATORS(X)                                                                           \
    X(AST_OP_ADD, "+")                                                                             \
    X(AST_OP_SUBTRACT, "-")                                                                        \
    X(AST_OP_MATRIX_MULTIPLY, "*")                                                                 \
    X(AST_OP_MATRIX_DIVIDE, "/")                                                                   \
    X(AST_OP_MATRIX_LEFT_DIVIDE, "\\")                                                             \
    X(AST_OP_MATRIX_POWER, "^")                                                                    \
    X(AST_OP_MULTIPLY, ".*")                                                                       \
    X(AST_OP_DIVIDE, "./")                                                                         \
    X(AST_OP_LEFT_DIVIDE, ".\\")                                                                   \
    X(AST_OP_POWER, ".^")                                                                          \
    X(AST_OP_LESS, "<")                                                                            \
    X(AST_OP_LESS_EQUAL, "<=")                                                                     \
    X(AST_OP_GREATER, ">")                                                                         \
    X(AST_OP_GREATER_EQUAL, ">=")                                                                  \
    X(AST_OP_EQUAL, "==")                                                                          \
    X(AST_OP_NOT_EQUAL, "~=")                                                                      \
    X(AST_OP_AND, "&")                                                                             \
    X(AST_OP_OR, "|")                                                                              \
    X(AST_OP_SHORT_AND, "&&")                                                                      \
    X(AST_OP_SHORT_OR, "||")                                                                       \
    /* The rest are unary. */                                                                      \
    X(AST_OP_NEGATE, "-")                                                                          \
    X(AST_OP_PLUS, "+")                                                                            \
    X(AST_OP_NOT, "~")                                                                             \
    X(AST_OP_CONJUGATE_TRANSPOSE, "'")                                                             \
    X(AST_OP_TRANSPOSE, ".'")

#define AST_OPERATOR_NAME(name, spelling) name,
typedef enum { AST_OPERATORS(AST_OPERATOR_NAME) } AstOperator;
#undef AST_OPERATOR_NAME

const char *ast_operator_text(AstOperator op);

#endif
