/* The tokens that the parser reads: the scanner's, corrected for where they stand. In MATLAB a
 * blank may be a comma, a quote a transpose, `end` a value and a line ending nothing at all. */
#ifndef MOAC_LEXER_LEXER_H
#define MOAC_LEXER_LEXER_H

#include "lexer/scanner.h"

typedef enum {
    NEST_BLOCK,      /* from `function`, `if` and the like to its end */
    NEST_GROUP,      /* (a + b) */
    NEST_INDEX,      /* x(k) or x{k} */
    NEST_LITERAL,    /* [a b] or {a b} */
    NEST_PARAMETERS, /* @(x) */
} NestKind;

/* A block or bracket that is still open. */
typedef struct {
    NestKind kind;
    Token opener;
    bool within_index; /* it is an index, or inside one */
    bool in_lambda;    /* the body of an anonymous function is being read */
} Nest;

typedef struct {
    Scanner scanner;
    Token latest;    /* as scanned; the parser may first get a comma in its place */
    Token statement; /* the first of the statement at hand */
    bool latest_is_held;
    TokenKind given; /* what the parser got last */
    bool after_operand;
    bool at_statement_start;
    bool in_command;  /* after the first name of a statement, or a word that follows it */
    bool in_header;   /* between `if`, `for` and the like and their first statement */
    bool in_preamble; /* the function has had no statement yet */
    Nest *nests;
    int depth, max_depth;
} Lexer;

Lexer *lexer_open(Arena *arena, Diag *diag, const Source *source, int max_depth);
void lexer_close(Lexer *lexer);

/* Asking for a token tells the lexer that the parser accepted the one before. */
Token lexer_next(Lexer *lexer);

/* Null at the top level. The latest token has not yet opened or closed anything. */
const Nest *lexer_innermost(const Lexer *lexer);

/* `end`, `else`, `case`, the end of the file and all else that no statement can continue past. */
bool token_ends_body(TokenKind kind);

#endif
