/* The owner of all IR nodes. Scalar nodes are immutable and interned: equal means the same pointer.
 * Each points back here, so that most constructors need no context of their own. */
#ifndef MOAC_IR_CONTEXT_H
#define MOAC_IR_CONTEXT_H

#include "support/arena.h"
#include "support/table.h"

struct isl_ctx;

enum { SMALL_INTS = 16 };

typedef struct {
    Arena *arena;
    Table nodes;   /* every interned node, by its kind and contents */
    Table answers; /* what has been proved or simplified already */
    struct isl_ctx *solver;
    const void *small_ints[2 * SMALL_INTS]; /* the commonest polys, from -SMALL_INTS up */
    struct Census *census;                  /* ir/census.h */
    struct Bookmarks *bookmarks;            /* ir/bookmarks.h */
} Ir;

Ir *ir_create(Arena *arena);
void ir_destroy(Ir *ir); /* the arena stays the caller's */

typedef enum {
    NODE_VAR,
    NODE_ARRAY,
    NODE_ATOM,
    NODE_MONOMIAL,
    NODE_POLY,
    NODE_REF,
    NODE_EXPR,
    NODE_FACTS,
    NODE_CONSTRAINTS,
} NodeKind;

/* The one copy of these bytes. Padding must be zero. */
const void *ir_intern(Ir *ir, NodeKind kind, const void *node, size_t bytes);
const char *ir_intern_string(Ir *ir, const char *string);

typedef enum {
    ASK_NONNEGATIVE,
    ASK_LOWER_BOUND,
    ASK_MINIMUM,
    ASK_SHORTCUT,
    ASK_SIMPLER_POLY,
    ASK_SIMPLER_EXPR,
    ASK_UNKNOWNS,
    ASK_CONSTRAINED,
    ASK_VARIABLE,
    ASK_SETTING,
    ASK_SETTINGS,
    ASK_ASSUMED,
    ASK_DEFINED,
    ASK_WITHIN,
    ASK_INSIDE,
} Question;

/* Where the answer to a question on two interned nodes is remembered: null at first. */
const void **ir_answer(Ir *ir, Question question, const void *about, const void *given);

/* The same for a question on more nodes. */
typedef struct {
    const void *nodes[5];
} Subject;
const void **ir_answer_on(Ir *ir, Question question, Subject subject);

#endif
