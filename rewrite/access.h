/* The loads and stores of a block, each with what is known where it stands. */
#ifndef MOAC_REWRITE_ACCESS_H
#define MOAC_REWRITE_ACCESS_H

#include "ir/facts.h"

typedef struct {
    const Ref *ref;
    const Facts *facts;
    const Stmt *stmt;
    bool is_store;
} Access;

typedef LIST(Access) Accesses;

/* In the order of execution. Moves, calls and resizes are not among them. */
Accesses accesses_in(Ir *ir, const Facts *facts, Block block);
Accesses accesses_to(const Array *array, const Facts *facts, Block block);

/* Each once, in order of appearance. */
Arrays arrays_accessed(Ir *ir, Accesses accesses);
Arrays arrays_declared(Block block);
bool has_planar(Accesses accesses);

/* Among the block's own statements, or -1. */
int declaration_position(Block block, const Array *array);

/* Rebuilds each load and store. The hooks see the access as it was, and may be null. The result may
 * share its items with the block. */
typedef struct {
    const Ref *(*ref)(const Access *access, void *context);
    const Expr *(*load)(const Access *access, void *context); /* null keeps the load */
    void *context;
    const Array *only; /* if not null, the hooks see no other array's accesses */
} AccessMapper;

Block map_accesses(Ir *ir, const AccessMapper *mapper, const Facts *facts, Block block);

/* With an offset in place of each index vector. */
Block flatten_accesses(Ir *ir, Block block);

#endif
