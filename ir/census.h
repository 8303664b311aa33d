/* Counts of the names in one body. The census moves on to whichever body it is asked about, at a
 * cost that grows with their difference. A body must live in the arena, and never change. */
#ifndef MOAC_IR_CENSUS_H
#define MOAC_IR_CENSUS_H

#include "ir/digest.h"

/* The stem for the number 1, and otherwise the stem, a dot and the number. */
const char *numbered_name(Ir *ir, const char *stem, int number);

/* The least number from `least` on that gives a name which the body does not bind. */
int census_free_number(Ir *ir, Block body, const char *stem, int least);

/* Visits the arrays that the body declares or writes, and never reads. */
void census_visit_unread(Ir *ir, Block body, NameVisitor *visit, void *context);

/* The union of own_kinds over all its statements. */
uint64_t census_kinds(Ir *ir, Block body);

#endif
