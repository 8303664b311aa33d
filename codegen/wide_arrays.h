/* In single precision, the real arrays that stay doubles, since indices or sizes come from them. */
#ifndef MOAC_CODEGEN_WIDE_ARRAYS_H
#define MOAC_CODEGEN_WIDE_ARRAYS_H

#include "codegen/elements.h"

typedef struct {
    bool single;
    Table wide; /* not null for each such array */
} Precision;

Precision *find_precision(const Program *program, bool single);

bool is_wide(Precision *precision, const Array *array);
ElementKind array_element(Precision *precision, const Array *array);

#endif
