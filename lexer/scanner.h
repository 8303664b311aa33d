/* Cuts text into tokens, and drops blanks, comments and continuations. */
#ifndef MOAC_LEXER_SCANNER_H
#define MOAC_LEXER_SCANNER_H

#include "lexer/token.h"
#include "support/diag.h"

/* What a single quote would mean as the next token. */
typedef enum { QUOTE_OPENS_STRING, QUOTE_TRANSPOSES, QUOTE_TRANSPOSES_UNLESS_SPACED } QuoteMeaning;

typedef struct {
    Arena *arena;
    Diag *diag;
    void *flex;
    Token token; /* being scanned */
    QuoteMeaning quote;
    Span block_comment; /* the opener of the outermost one */
    int block_comment_depth;
    LIST(Span) declarations; /* what follows each `%#moa` */
} Scanner;

void scanner_open(Scanner *scanner, Arena *arena, Diag *diag, const Source *source);
void scanner_close(Scanner *scanner);
Token scanner_next(Scanner *scanner, QuoteMeaning quote);

#endif
