/* Scalar expressions. Constructors fold what needs no facts: arithmetic on exact values, roots of
 * unity, signs and quarter turns, and decided conditions. So the result may be of any kind. */
#ifndef MOAC_IR_EXPR_H
#define MOAC_IR_EXPR_H

#include "ir/ops.h"
#include "ir/poly.h"

enum { MAX_RANK = 16 };

/* A shape or an index vector. As in MoA it is 0-origin and row-major: the last axis is contiguous.
 */
typedef struct {
    int rank;
    const Poly *at[MAX_RANK];
} Vector;

/* index psi (shape reshape array) */
typedef struct {
    const Array *array;
    Vector shape, index;
    const Poly *offset; /* gamma(index, shape) */
    /* The element is complex and lies in a cell of W = 2^lane_bits real parts, then W imaginary
     * parts, each in an order of the machine's own. Only a planar access can read it back. */
    bool planar;
} Ref;

typedef enum {
    EX_NUMBER, /* a real that is not a small fraction, Inf and NaN too */
    EX_EXACT,  /* poly, perhaps times pi, perhaps times i; an int only if known to be whole */
    EX_ROOT,   /* exp(2 pi i turns), where turns is a fraction of whole numbers */
    EX_TEST,   /* poly >= 0 or poly == 0, for a whole poly; true and false are constant tests */
    EX_ZERO,   /* a structural zero, never multiplied; it exists only during psi reduction */
    EX_VAR,    /* not an int: those are in polys */
    EX_LOAD,
    EX_OP,
    EX_REDUCE, /* body over 0 <= index < count, by OP_ADD or OP_MUL, or OP_MIN or OP_MAX if count >
                  0 */
} ExprKind;

typedef struct Expr Expr;
struct Expr {
    Ir *ir;
    ExprKind kind;
    Type type;
    Time time;    /* TIME_RUN if it reads an array or a run-time variable */
    bool loads;   /* it reads an array */
    bool reduces; /* it is a reduction, or holds one */
    union {
        double number;
        struct {
            const Poly *poly;
            bool pi, imaginary;
        } exact;
        const Poly *turns;
        struct {
            const Poly *poly;
            bool equality;
        } test;
        const Var *var;
        const Ref *load;
        struct {
            Op op;
            const Expr *args[3];
        } op;
        struct {
            Op op;
            const Var *index;
            const Poly *count;
            const Expr *body;
        } reduce;
    };
};

Vector vector_of(const Poly *only);
void vector_append(Vector *vector, const Poly *item);
bool vector_equal(const Vector *a, const Vector *b);
const Poly *vector_product(Ir *ir, const Vector *shape);
const Poly *gamma_offset(Ir *ir, const Vector *index, const Vector *shape);

const Ref *ref_new(const Array *array, const Vector *shape, const Vector *index, bool planar);
const Ref *ref_scalar(const Array *array);
const Ref *ref_flat(const Array *array, const Poly *size, const Poly *offset);

const Expr *expr_number(Ir *ir, double value); /* exact if it is a small binary fraction */
const Expr *expr_int(Ir *ir, int64_t value);
const Expr *expr_whole(const Poly *poly); /* the caller knows that each term is whole */
const Expr *expr_exact(const Poly *poly, bool pi, bool imaginary);
const Expr *expr_root(const Poly *turns);
const Expr *expr_bool(Ir *ir, bool value);
const Expr *expr_zero(Ir *ir);
const Expr *expr_var(const Var *var);
const Expr *expr_load(const Ref *ref);

/* Conditions on whole polys. */
const Expr *expr_le(const Poly *a, const Poly *b);
const Expr *expr_lt(const Poly *a, const Poly *b);
const Expr *expr_eq(const Poly *a, const Poly *b);

/* Folding may narrow the type: exp(0i) is the int 1. Arithmetic gives an int only as EX_EXACT. */
const Expr *expr_op(Op op, const Expr *const *args);
/* The same for an operation of a known type: a complex square root stays complex even if its
 * operand has folded to a real. */
const Expr *expr_op_as(Type type, Op op, const Expr *const *args);
const Expr *expr_unary(Op op, const Expr *a);
const Expr *expr_binary(Op op, const Expr *a, const Expr *b);
const Expr *expr_turned(const Poly *turns, const Expr *e); /* times the root */
const Expr *expr_select(const Expr *condition, const Expr *a, const Expr *b);
const Expr *expr_reduce(Op op, const Var *index, const Poly *count, const Expr *body);
const Expr *expr_reduce_as(Type type, Op op, const Var *index, const Poly *count, const Expr *body);

const Poly *expr_as_whole(const Expr *e); /* null unless e is an exact int */
const Poly *rational_of(const Expr *e);   /* null unless e is exact, without pi or i */
bool expr_is_bool(const Expr *e, bool value);
bool expr_is_op(const Expr *e, Op op);

#endif
