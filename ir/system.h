/* The linear facts that bear on one question, for use inside ir/ alone. */
#ifndef MOAC_IR_SYSTEM_H
#define MOAC_IR_SYSTEM_H

#include "ir/facts_node.h"

/* Facts past these limits are left out, which only weakens the bound. */
enum { MAX_UNKNOWNS = 48, MAX_CONSTRAINTS = 128 };

/* Constraints poly >= 0, and the monomials in them. */
typedef struct {
    int constraint_count, unknown_count;
    const Poly *constraints[MAX_CONSTRAINTS];
    const Monomial *unknowns[MAX_UNKNOWNS];
    bool overflowed;
} System;

/* Among the unknowns, or -1. */
int system_position(const System *system, const Monomial *monomial);

/* Each with the constraints that define it. */
void system_add_unknowns(System *system, const Poly *p);
void system_add_relevant(System *system, const Facts *facts);

const Unknowns *unknowns_of(const Poly *p);

/* The same pointer for the same constraints. */
const void *system_key(Ir *ir, const System *system);

#endif
