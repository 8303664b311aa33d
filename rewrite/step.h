/* Steps: a rule, and the loops, array and sizes that it acts on. docs/rules.md lists the rules. */
#ifndef MOAC_REWRITE_STEP_H
#define MOAC_REWRITE_STEP_H

#include "ir/stmt.h"
#include "rewrite/rule_list.h"

#define RULE_ENUMERATOR(enumerator, function, name, operands, condition) RULE_##enumerator,
typedef enum { FOR_EACH_RULE(RULE_ENUMERATOR) RULE_COUNT } Rule;

/* A loop is named by its index. */
typedef struct {
    Rule rule;
    const Var *loop, *last; /* a null `last` is `loop` again */
    const Array *array;
    const Expr *value;
    const Poly *sizes[2];
    const char *stem; /* of the name that the step introduces */
} Step;

typedef struct {
    const Program *program; /* null if the step is refused */
    const Var *made;        /* the loop or the variable that it introduced, if one */
    const char *proved;     /* for all sizes; null if the rule has no condition */
    const char *refusal;    /* the condition that could not be proved */
} Applied;

Applied apply_step(const Program *program, const Step *step);

const char *rule_name(Rule rule);
const char *rule_operands(Rule rule);
const char *rule_usage(Arena *arena, Rule rule); /* the name, then the operands */

/* Which operands a step has. `last` counts only if it is another loop than the first. */
typedef struct {
    bool loop, last, array, value, stem;
    int sizes;
} Operands;

bool rule_takes(Rule rule, Operands given);

/* As a line of a schedule. */
const char *step_text(Ir *ir, const Step *step);

#endif
