/* What the scanner and the parser of IR text share. */
#ifndef MOAC_PARSER_IR_SCANNER_H
#define MOAC_PARSER_IR_SCANNER_H

#include "parser/ir_syntax.h"

typedef struct {
    Arena *arena;
    Diag *diag;
    void *flex;
    int goal; /* the first token, which tells the parser what to expect */
    bool has_started;
    Span span; /* of the last token */
    const Syntax *result;
} IrScanner;

void ir_scanner_open(IrScanner *scanner, Span span);
void ir_scanner_close(IrScanner *scanner);
int ir_scanner_next(IrScanner *scanner);

#endif
