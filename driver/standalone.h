/* Generated C with the runtime copied into it, so that a C compiler alone builds it. */
#ifndef MOAC_DRIVER_STANDALONE_H
#define MOAC_DRIVER_STANDALONE_H

#include "codegen/codegen.h"

/* Whether generated code may include a header of that name. */
bool is_runtime_header(const char *name);

GeneratedC with_runtime(Arena *arena, GeneratedC c, Target target);

#endif
