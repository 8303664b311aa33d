/* The values of number and string tokens. */
#ifndef MOAC_PARSER_LITERAL_H
#define MOAC_PARSER_LITERAL_H

#include "parser/ast.h"

AstExpr literal_number(Arena *arena, Span token);

/* Of a quoted string, or a bare word of a command. */
AstExpr literal_string(Arena *arena, Span token);

#endif
