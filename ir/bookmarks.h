/* Ways to a place in a long block that start from the last place visited, as the next is most often
 * near. The answers are those of a plain walk. A long block must not change. */
#ifndef MOAC_IR_BOOKMARKS_H
#define MOAC_IR_BOOKMARKS_H

#include "ir/facts.h"
#include "ir/walk.h"

/* What holds before a position, given what holds at the start. `depth` counts the blocks around. */
const Facts *facts_before(const Facts *start, Block block, int position, int depth);

/* Of the one statement that passes the test, which holds only if it or its blocks bind the name
 * with these bits; or -1. */
int binder_position(Ir *ir, Block block, uint64_t bits, StmtTest *test, void *context);

#endif
