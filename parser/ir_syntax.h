/* The syntax of IR files and of steps, as a tree that gives no name a meaning yet. */
#ifndef MOAC_PARSER_IR_SYNTAX_H
#define MOAC_PARSER_IR_SYNTAX_H

#include "support/diag.h"

/* Each comment lists the parts. One that is left out is null. */
typedef enum {
    SYN_NAME,
    SYN_NUMBER,
    SYN_STRING,
    SYN_CONSTANT, /* pi, 1i, true, false, zero, Inf, NaN */
    SYN_SYMBOL,   /* an operator, or a colon, as an argument */
    SYN_OPERATOR, /* one operand or two */
    SYN_CALL,     /* the arguments */
    SYN_LIST,
    SYN_VECTOR,
    SYN_ACCESS, /* shape, index, the word `planar` */

    SYN_DECLARE,   /* name, type, size, the word `per`, the word after `in`, home */
    SYN_LET,       /* name, type, value, the word after `in` */
    SYN_CHOOSE,    /* name, wish, low, high */
    SYN_STORE,     /* target, value */
    SYN_FOR,       /* name, count, start, step, level, the word after `in`, proviso, body */
    SYN_IF,        /* condition, then, otherwise */
    SYN_CHECK,     /* condition, failure, message */
    SYN_SETUP,     /* body */
    SYN_MOVE,      /* size, pieces, from, to, the word after `in` */
    SYN_RESIZE,    /* name, size */
    SYN_PREFETCH,  /* name, offset */
    SYN_OVERLAY,   /* result, argument */
    SYN_INVOKE,    /* function, inputs, outputs */
    SYN_PLACEMENT, /* a list of words or calls, stride */
    SYN_SIZE,      /* name */
    SYN_PORT,      /* name, type, shape, the spec's name, extents, home */
    SYN_EXTENTS,   /* name, count */
    SYN_PARAMETER, /* name, type, the word after `in` */
    SYN_FUNCTION,  /* name, parameters, body */
    SYN_PROGRAM,   /* sizes and ports, body, functions */
    SYN_STEP,      /* loop, last, array, value, a list of sizes, stem */
} SyntaxKind;

typedef struct Syntax Syntax;
struct Syntax {
    SyntaxKind kind;
    Span span;
    const char *text; /* the name, digits, operator or keyword that the node starts with */
    int depth;
    LIST(const Syntax *) parts;
};

/* Each reads just the span, and returns null after an error. */
const Syntax *parse_ir_program(Arena *arena, Diag *diag, Span span);
const Syntax *parse_ir_step(Arena *arena, Diag *diag, Span span);

/* Whether the line would be right somewhere in an IR file. If not, there is an error. */
bool check_ir_line(Arena *arena, Diag *diag, Span line);

#endif
