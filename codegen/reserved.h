/* The names that C, its headers and the runtime have taken. */
#ifndef MOAC_CODEGEN_RESERVED_H
#define MOAC_CODEGEN_RESERVED_H

#include <stdbool.h>

#include "support/arena.h"

/* Whether a prefix is an identifier that clashes with nothing in C, C++, libc, MPI or moa.h. */
bool is_usable_c_name(const char *name);

/* The stem, changed as far as a variable of that name would clash. */
const char *harmless_name(Arena *arena, const char *stem);

#endif
