/* The tokens of MATLAB. */
#ifndef MOAC_LEXER_TOKEN_H
#define MOAC_LEXER_TOKEN_H

#include "lexer/operator.h"
#include "support/source.h"

/* The grammar has a symbol of the same name for each. WORD is an argument of a command such as
 * `pkg load x`, and LAST_INDEX is `end` as a value. */
/* clang-format off */
#define TOKEN_KINDS(X) \
    X(END_OF_FILE) X(NAME) X(NUMBER) X(STRING) X(WORD) X(NEWLINE) X(LAST_INDEX) \
    X(EQUALS) X(COLON) X(COMMA) X(SEMICOLON) X(DOT) X(AT) \
    X(OPEN_PAREN) X(CLOSE_PAREN) X(OPEN_BRACKET) X(CLOSE_BRACKET) X(OPEN_BRACE) X(CLOSE_BRACE) \
    X(FUNCTION) X(IF) X(ELSEIF) X(ELSE) X(SWITCH) X(CASE) X(OTHERWISE) X(FOR) X(WHILE) X(DO) X(UNTIL) \
    X(TRY) X(CATCH) X(PROTECT) X(CLEANUP) X(BREAK) X(CONTINUE) X(RETURN) X(GLOBAL) X(PERSISTENT) \
    X(ARGUMENTS) X(END) X(END_FUNCTION) X(END_IF) X(END_SWITCH) X(END_FOR) X(END_WHILE) X(END_TRY) \
    X(END_PROTECT) X(SHORT_OR) X(SHORT_AND) X(OR) X(AND) X(COMPARISON) X(SIGN) X(PRODUCT) X(NOT) X(POWER) \
    X(TRANSPOSE) X(UPDATE) X(INCREMENT)
/* clang-format on */

/* A token of kind TOKEN_ERROR has been reported already. */
#define TOKEN_KIND(name) TOKEN_##name,
typedef enum { TOKEN_KINDS(TOKEN_KIND) TOKEN_ERROR } TokenKind;
#undef TOKEN_KIND

typedef struct {
    TokenKind kind;
    Span span;
    AstOperator op; /* of an operator */
    bool spaced;    /* something was dropped just before it */
} Token;

#endif
