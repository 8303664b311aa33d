/* A `for` or `while` loop while it is lowered, with the variables that it assigns. */
#ifndef MOAC_LOWER_LOOP_H
#define MOAC_LOWER_LOOP_H

#include "lower/range.h"
#include "lower/slot.h"

typedef enum {
    CARRY_NONE,    /* no round needs an earlier value */
    CARRY_FORMULA, /* a scalar with a closed form in the index */
    CARRY_STORED,  /* one array of a fixed size holds it from round to round */
    CARRY_SLOT,    /* it changes in size or class, or is a counter, or may be unset */
} Carry;

typedef struct {
    const char *name;
    Carry carry;
    const Scope *before; /* the loop */
    Value entry;
    const Expr *formula; /* the value at the start of a round */
    const Poly *factor;  /* by which each round multiplies a rational formula, if it does */
    Type type;
    Vector dims; /* at the start of a round; they may mention the index */
    bool *shapeless;
    const Array *array;
    Form form;
    Slot slot;
    const Poly *paced_from; /* a counter is at most this plus the rounds so far */
    Value after;            /* the loop, if it can be read there */
} Carried;

typedef struct {
    const AstStmt *stmt;
    const Var *index;
    Range range;              /* of the variable, or with no `first`, only a count */
    Value columns;            /* what a `for` runs over, if that is not a range */
    const AstExpr *condition; /* to test before each round, unless the count says it all */
    /* Of a loop that may end early: whether it goes on, and the rounds that it has made. */
    const Array *goes_on, *rounds;
    const Poly *rounds_made;
    Future head;
    LIST(Carried) variables;
    bool settled; /* the last try bore out what it assumed */
} Loop;

void lower_for(Lowering *lw, const AstStmt *stmt);
void lower_while(Lowering *lw, const AstStmt *stmt);

/* Enters the body with the loop's variable set, and all else that the body assigns unreadable. */
void enter_round(Lowering *lw, const Loop *loop);

/* lower/induction.c */

/* Proposes closed forms for stored scalars. The caller must confirm them. */
void guess_closed_forms(Lowering *lw, Loop *loop);

/* The rounds of a while loop, if its condition on the closed forms gives them; otherwise null. */
const Poly *count_from_condition(Lowering *lw, const Loop *loop);

/* lower/carry.c: what happens to the variables before, during and after the rounds. */
void list_carried(Lowering *lw, Loop *loop);
void store_carried(Lowering *lw, Loop *loop);
void bind_carried(Lowering *lw, const Loop *loop);
bool confirm_carried(Lowering *lw, Loop *loop); /* false if it has weakened an assumption */
void pass_on_carried(Lowering *lw, Loop *loop);
void declare_last_values(Lowering *lw, const Loop *loop);
void bind_after_loop(Lowering *lw, const Loop *loop, const Scope *body);

#endif
