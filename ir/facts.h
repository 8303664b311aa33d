/* What is known at a place in a program, and proofs from it. A proof that fails says nothing. */
#ifndef MOAC_IR_FACTS_H
#define MOAC_IR_FACTS_H

#include "ir/names.h"

typedef struct Facts Facts;

/* The ranges of the settings and of the program's sizes. */
const Facts *facts_at_start(const Program *program);
const Facts *facts_of_settings(Ir *ir);
const Facts *facts_with_size(const Facts *facts, const Var *size);

/* Keeps the parts of the condition that are tests on whole numbers. After `n == 2^t`, a variable
 * equal to one term, proofs and simplification read the variable as that term. */
const Facts *facts_assume(const Facts *facts, const Expr *condition);
const Facts *facts_with_index(const Facts *facts, const Var *index, const Poly *count);

/* What holds after a statement, and in its `which`-th block. */
const Facts *facts_after(const Facts *facts, const Stmt *stmt);
const Facts *facts_inside(const Facts *facts, const Stmt *stmt, int which);

bool prove(const Facts *facts, const Expr *condition);
bool prove_nonnegative(const Facts *facts, const Poly *p);
bool prove_le(const Facts *facts, const Poly *a, const Poly *b);
bool prove_lt(const Facts *facts, const Poly *a, const Poly *b); /* of whole numbers */
bool prove_equal(const Facts *facts, const Poly *a, const Poly *b);

/* Each term is whole by itself. */
bool prove_whole(const Facts *facts, const Poly *p);

/* a / b if that is shown to be whole and b to be positive, otherwise null. */
const Poly *prove_quotient(const Facts *facts, const Poly *a, const Poly *b);

/* Writes a as quotient * b + rest, with all in the quotient that is surely whole. b is not 0. */
const Poly *divide_whole_terms(const Facts *facts, const Poly *a, const Poly *b, const Poly **rest);

/* Whether p has just one possible value. */
bool prove_constant(const Facts *facts, const Poly *p, int64_t *value);

#endif
