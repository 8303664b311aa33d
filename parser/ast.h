/* The syntax tree of a MATLAB function file. It records form only; lower/ gives it meaning. */
#ifndef MOAC_PARSER_AST_H
#define MOAC_PARSER_AST_H

#include <stdbool.h>
#include <stdint.h>

#include "lexer/operator.h"
#include "support/arena.h"
#include "support/source.h"

/* No expression, and no nest of statements, is deeper than this, so passes may recurse. */
enum { AST_MAX_DEPTH = 256 };

typedef struct {
    const char *text;
    Span span;
} AstName;

typedef LIST(AstName) AstNames;

typedef struct AstExpr AstExpr;
typedef LIST(const AstExpr *) AstExprs;
typedef LIST(AstExprs) AstRows;

typedef enum {
    AST_NUMBER,        /* 2.5, 1e3, 2i; never negative */
    AST_STRING,        /* 'it''s' or "a\n" */
    AST_NAME,          /* a variable, or a call without arguments, perhaps of package.name */
    AST_COLON,         /* a lone `:`; only ever a whole argument of an index */
    AST_END,           /* `end`, somewhere within the arguments of an index */
    AST_TILDE,         /* `~`; only ever a target of an assignment */
    AST_UNARY,         /* -a, ~a, a' */
    AST_BINARY,        /* a + b */
    AST_RANGE,         /* first:last or first:step:last */
    AST_INDEX,         /* base(args): an index or a call; `pkg load x` is pkg('load', 'x') */
    AST_CELL_INDEX,    /* base{args}; uses `index` */
    AST_FIELD,         /* base.name, unless that is a chain of names whose first is no variable */
    AST_DYNAMIC_FIELD, /* base.(name); uses `index`, with one argument */
    AST_MATRIX,        /* [a b; c d]; no row is empty, and [] has none */
    AST_CELL,          /* {a b; c d}; uses `rows` */
    AST_HANDLE,        /* @name or @package.name; uses `name` */
    AST_LAMBDA,        /* @(parameters) body */
} AstExprKind;

/* Parentheses leave no node. */
struct AstExpr {
    AstExprKind kind;
    Span span;
    int depth; /* 1 for a leaf */
    union {
        struct {
            double value;
            bool imaginary;
        } number;
        struct {
            const char *chars; /* with quotes and escapes resolved; may hold NULs */
            int length;
            bool double_quoted;
        } string;
        const char *name;
        struct {
            AstOperator op;
            Span op_span;
            const AstExpr *operand;
        } unary;
        struct {
            AstOperator op;
            Span op_span;
            const AstExpr *left, *right;
        } binary;
        struct {
            const AstExpr *first, *step, *last; /* step may be null */
        } range;
        struct {
            const AstExpr *base;
            AstExprs args;
        } index;
        struct {
            const AstExpr *base;
            AstName name;
        } field;
        AstRows rows;
        struct {
            AstNames parameters; /* an ignored one is named "~" */
            const AstExpr *body;
        } lambda;
    };
};

typedef struct AstStmt AstStmt;
typedef LIST(const AstStmt *) AstBlock;

/* An `if` or `elseif` with its condition, or a `case` with its label. */
typedef struct {
    const AstExpr *test;
    AstBlock body;
} AstClause;

typedef LIST(AstClause) AstClauses;

typedef enum {
    AST_EXPRESSION, /* assert(n > 0) */
    AST_ASSIGN,     /* x(k) = value, [a, ~] = value; `x += v` and `x++` come as x = x + v */
    AST_IF,         /* uses `choice`, with a null subject */
    AST_SWITCH,     /* uses `choice` */
    AST_FOR,        /* also parfor */
    AST_WHILE,      /* uses `loop` */
    AST_DO_UNTIL,   /* uses `loop`; the condition ends it */
    AST_BREAK,      /* the parser does not check that a loop encloses these two */
    AST_CONTINUE,
    AST_RETURN,
    AST_TRY,            /* uses `guarded` */
    AST_UNWIND_PROTECT, /* uses `guarded` */
    AST_GLOBAL,         /* uses `variables` */
    AST_PERSISTENT,     /* uses `variables` */
} AstStmtKind;

struct AstStmt {
    AstStmtKind kind;
    Span span; /* of a statement that holds others, its first keyword */
    union {
        const AstExpr *expression;
        struct {
            AstExprs targets; /* each `~`, a name, or indices and fields of a name */
            const AstExpr *value;
        } assign;
        struct {
            const AstExpr *subject;
            AstClauses clauses;
            AstBlock otherwise; /* empty if there is no `else` or `otherwise` */
        } choice;
        struct {
            AstName variable;
            const AstExpr *values;
            AstBlock body;
        } for_loop;
        struct {
            const AstExpr *condition;
            AstBlock body;
        } loop;
        struct {
            AstBlock body, handler; /* the `err` of `catch err` is the handler's first statement */
        } guarded;
        struct {
            AstNames names;
            AstExprs values; /* one for each name, null where none is given */
        } variables;
    };
    const char *stop; /* lower/control.h gives a loop with jumps this variable, which ends it */
    bool returns;     /* and marks with this the last assignment that stands for a `return` */
};

typedef enum {
    AST_TYPE_REAL,
    AST_TYPE_COMPLEX,
    AST_TYPE_INT,
    AST_TYPE_LOGICAL,
    AST_TYPE_CHAR,
    AST_TYPE_SIZE,
} AstType;

typedef struct {
    const char *name; /* null for a number */
    int64_t value;
    Span span;
} AstExtent;

/* %#moa [result] name: type[(extent, ...)] */
typedef struct {
    Span span;
    bool is_result;
    AstName name;
    AstType type;
    Span type_span;
    LIST(AstExtent) extents; /* as written: none for a scalar, one for a column */
} AstDeclaration;

typedef LIST(AstDeclaration) AstDeclarations;

/* A line of an `arguments` block: name (extents) class {validators} = default */
typedef struct {
    AstName name;
    bool is_result;
    AstExprs extents;             /* none, or two or more: each a whole number or a colon */
    AstName class;                /* its text may be null */
    AstExprs validators;          /* each a name or a call */
    const AstExpr *default_value; /* may be null */
} AstValidation;

typedef LIST(AstValidation) AstValidations;

typedef struct {
    AstName name;
    AstNames parameters; /* an ignored one is named "~" */
    AstNames results;
    AstBlock body;
    /* In source order. Those above the first function belong to it. Names are not checked. */
    AstDeclarations declarations;
    AstValidations validations; /* in source order; names are not checked */
    bool has_attribute;         /* one of its `arguments` blocks has (Input) or (Output) */
} AstFunction;

typedef struct {
    const Source *source;
    LIST(AstFunction) functions; /* at least one; the first is the file's own */
} AstFile;

#endif
