/* The scalar operators. Each means what Octave's function of that name means, except that a real
 * operand never gives a complex result: the lowering widens the operand where that could happen. */
#ifndef MOAC_IR_OPS_H
#define MOAC_IR_OPS_H

#include "ir/symbol.h"

typedef enum {
    GIVES_WIDEST, /* complex if an operand is, otherwise real */
    GIVES_BRANCH, /* the wider of the second and third operands */
    GIVES_BOOL,
    GIVES_INT,
    GIVES_REAL,
    GIVES_COMPLEX,
} OpResult;

/* X(name, spelling, operands, result). Operands of narrower types are widened, bool to 0 or 1. */
#define FOR_EACH_OP(X)                                                                             \
    X(ADD, "+", 2, GIVES_WIDEST)                                                                   \
    X(SUB, "-", 2, GIVES_WIDEST)                                                                   \
    X(MUL, "*", 2, GIVES_WIDEST)                                                                   \
    X(DIV, "/", 2, GIVES_WIDEST)                                                                   \
    X(POW, "power", 2, GIVES_WIDEST)                                                               \
    X(NEG, "-", 1, GIVES_WIDEST)                                                                   \
    X(TIMES_I, "times_i", 1, GIVES_COMPLEX) /* (a, b) to (-b, a), with no multiplication */        \
    X(CONJ, "conj", 1, GIVES_WIDEST)                                                               \
    X(REAL, "real", 1, GIVES_REAL)                                                                 \
    X(IMAG, "imag", 1, GIVES_REAL)                                                                 \
    X(COMPLEX, "complex", 2, GIVES_COMPLEX) /* of two reals */                                     \
    X(ABS, "abs", 1, GIVES_REAL)                                                                   \
    X(ANGLE, "angle", 1, GIVES_REAL)                                                               \
    X(SIGN, "sign", 1, GIVES_WIDEST)                                                               \
    X(SQRT, "sqrt", 1, GIVES_WIDEST)                                                               \
    X(EXP, "exp", 1, GIVES_WIDEST)                                                                 \
    X(LOG, "log", 1, GIVES_WIDEST)                                                                 \
    X(LOG2, "log2", 1, GIVES_WIDEST)                                                               \
    X(LOG10, "log10", 1, GIVES_WIDEST)                                                             \
    X(SIN, "sin", 1, GIVES_WIDEST)                                                                 \
    X(COS, "cos", 1, GIVES_WIDEST)                                                                 \
    X(TAN, "tan", 1, GIVES_WIDEST)                                                                 \
    X(ASIN, "asin", 1, GIVES_WIDEST)                                                               \
    X(ACOS, "acos", 1, GIVES_WIDEST)                                                               \
    X(ATAN, "atan", 1, GIVES_WIDEST)                                                               \
    X(SINH, "sinh", 1, GIVES_WIDEST)                                                               \
    X(COSH, "cosh", 1, GIVES_WIDEST)                                                               \
    X(TANH, "tanh", 1, GIVES_WIDEST)                                                               \
    X(ASINH, "asinh", 1, GIVES_WIDEST)                                                             \
    X(ACOSH, "acosh", 1, GIVES_WIDEST)                                                             \
    X(ATANH, "atanh", 1, GIVES_WIDEST)                                                             \
    X(FLOOR, "floor", 1, GIVES_WIDEST)                                                             \
    X(CEIL, "ceil", 1, GIVES_WIDEST)                                                               \
    X(ROUND, "round", 1, GIVES_WIDEST)                                                             \
    X(FIX, "fix", 1, GIVES_WIDEST)                                                                 \
    X(MIN, "min", 2, GIVES_WIDEST) /* a NaN loses; complex values go by magnitude */               \
    X(MAX, "max", 2, GIVES_WIDEST)                                                                 \
    X(EQ, "==", 2, GIVES_BOOL)                                                                     \
    /* The operands of these are not complex. */                                                   \
    X(EXPM1, "expm1", 1, GIVES_REAL)                                                               \
    X(LOG1P, "log1p", 1, GIVES_REAL)                                                               \
    X(ATAN2, "atan2", 2, GIVES_REAL)                                                               \
    X(HYPOT, "hypot", 2, GIVES_REAL)                                                               \
    X(MOD, "mod", 2, GIVES_REAL)                                                                   \
    X(REM, "rem", 2, GIVES_REAL)                                                                   \
    X(BITAND, "bitand", 2, GIVES_REAL) /* of whole numbers from 0 to below 2^64 */                 \
    X(LT, "<", 2, GIVES_BOOL)                                                                      \
    X(LE, "<=", 2, GIVES_BOOL)                                                                     \
    X(TO_INT, "int", 1, GIVES_INT) /* of a value that is known to be whole and in range */         \
    /* These take bools, and evaluate a later operand only if it decides the result. */            \
    X(NOT, "not", 1, GIVES_BOOL)                                                                   \
    X(AND, "and", 2, GIVES_BOOL)                                                                   \
    X(OR, "or", 2, GIVES_BOOL)                                                                     \
    X(SELECT, "select", 3, GIVES_BRANCH)

#define OP_ENUMERATOR(name, spelling, operands, result) OP_##name,
typedef enum { FOR_EACH_OP(OP_ENUMERATOR) } Op;

typedef struct {
    const char *spelling;
    int operands;
    OpResult result;
} OpInfo;

const OpInfo *op_info(Op op);
bool op_is_lazy(Op op); /* its first operand decides which others are evaluated */
Type op_type(Op op, const Type *operands);

#endif
