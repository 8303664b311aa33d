/* The order of the tuned path's passes: block by block for the caches, and beyond them tile by
 * tile. */
#ifndef MOAC_PLANNER_BLOCKS_H
#define MOAC_PLANNER_BLOCKS_H

#include "planner/tuner.h"

/* The passes so far that run block by block, from the lowest digits up. */
typedef struct {
    const Var *first; /* the loop at the lowest digits, or null */
    const Poly *edge; /* the digits below this are done */
    const Poly *block_bits;
    const Var *middle;     /* the passes that are left */
    const Poly *most_bits; /* of a block */
    const Poly *tail;      /* how many stages follow the middle */
    const Var *last;       /* of a pass beyond the middle that needs the choices too; or null */
} Blocking;

void block_for_caches(Tuner *t, Blocking *blocking);

/* The same with a last level of blocks, and with versions of the end passes for long arrays. */
void block_for_memory(Tuner *t, Blocking *blocking, const Region *passes);

/* The hints for such passes, which come after all other steps. */
void plan_hints(Plan *plan);

#endif
