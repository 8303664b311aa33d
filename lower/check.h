/* Conditions that the spec needs: proved, or else checked as far outside the loops as may be. */
#ifndef MOAC_LOWER_CHECK_H
#define MOAC_LOWER_CHECK_H

#include "lower/condition.h"

/* False if the condition is sure to fail. A check that sizes decide gives FAIL_SIZE instead. */
bool require_condition(Lowering *lw, const Expr *condition, Failure failure, const char *message);

/* As the spec's own assert does it. */
void assert_condition(Lowering *lw, const Expr *condition, const char *message);

/* For shapes and indices: the message says what must hold, and a sure failure is refused. */
void demand(Lowering *lw, const Expr *condition, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void demand_index(Lowering *lw, const Expr *condition, const char *message);

/* The same, where the complaint is of the error that the spec would otherwise end in. */
void demand_or_else(Lowering *lw, const Expr *condition, Complaint complaint);

/* For work on a loop of so many rounds. A sure error in it is refused, but inside a branch, which
 * would then count as failing, it becomes a check that there are no rounds, and this is false. */
bool survives_in_rounds(Lowering *lw, const Poly *count, Work *work, void *context);
void demand_everywhere(Lowering *lw, Value conditions, const char *message);

#endif
