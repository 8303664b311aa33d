/* How facts are kept, for use inside ir/ alone. */
#ifndef MOAC_IR_FACTS_NODE_H
#define MOAC_IR_FACTS_NODE_H

#include "ir/facts.h"

typedef enum {
    FACT_NONE,  /* the end of the list */
    FACT_INDEX, /* var is a loop index, inside those listed after it */
    /* poly >= 0, where each monomial is a product of whole numbers. If there is a var, this is part
     * of its definition, and of no use to a question that does not lead to it. */
    FACT_LINEAR,
    FACT_POWERS,  /* poly >= 0, with symbolic powers in it */
    FACT_REPLACE, /* var == poly, and var is to be read as poly */
    FACT_EITHER,  /* a disjunction, neither side of which is refuted yet */
    FACT_KIND_COUNT,
} FactKind;

/* A question draws on this many of the first linear facts and of the latest, and on the latest of
 * some other kinds. So its cost does not grow with the program. Fewer facts only prove less. */
enum { FIRST_FACTS = 64, LATEST_FACTS = 192, LATEST_DISJUNCTIONS = 16 };

typedef struct {
    int count;
    const Monomial *items[];
} Unknowns;

/* An interned list, newest first. */
struct Facts {
    Ir *ir;
    const Facts *older;
    const Facts *previous[FACT_KIND_COUNT]; /* the next older of each kind that still says more */
    const Facts *last_of_first;             /* linear fact */
    FactKind kind;
    int linear_count;
    const Var *var;
    const Poly *poly;
    const Expr *either;
    const Unknowns *unknowns; /* of a linear fact, with those that they are defined by */
};

/* Null if there is none. */
const Facts *latest_fact(const Facts *facts, FactKind kind);

const Poly *facts_replace(const Facts *facts, const Poly *p);

/* b div(a, b) + mod(a, b) = a: gamma undoes its inverse. */
const Poly *rejoin_digits(const Poly *p);

/* Whether isl can take the poly as it is, with an integer unknown for each monomial. */
bool poly_is_linear(const Poly *p);

/* From a r^e - b r^f >= 0, the linear e - f - ceil(log_r(b / a)) >= 0; null for other forms. The
 * base r is a prime, or if a = b anything that is at least 2. */
const Poly *compare_exponents(const Facts *facts, const Poly *p);

typedef struct {
    enum { BOUND_NONE, BOUND_FINITE, BOUND_CONTRADICTION } kind;
    Ratio least;
} LowerBound;

typedef enum { SHORTCUT_NONE, SHORTCUT_HOLDS, SHORTCUT_FAILS } Shortcut;

/* Whether p >= 0 for a linear poly, if the linear facts make that plain. */
Shortcut try_shortcut(const Facts *facts, const Poly *p);

/* The least value of a linear poly that the linear facts allow, by isl. */
LowerBound solve_lower_bound(const Facts *facts, const Poly *p);

#endif
