/* C names for the spec's names: changed only where C, a header or an open scope has them. */
#ifndef MOAC_CODEGEN_NAMES_H
#define MOAC_CODEGEN_NAMES_H

#include "codegen/lines.h"
#include "support/table.h"

typedef struct {
    Arena *arena;
    Table owners;   /* the scope that last declared each name */
    Table families; /* by stem */
} Namer;

Namer namer_new(Arena *arena);

/* A name that no open scope has, and that `scope` has from now on. */
const char *pick_name(Namer *namer, const char *stem, const Line *scope);
bool is_name_taken(Namer *namer, const char *name);

#endif
