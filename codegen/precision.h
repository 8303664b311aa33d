/* The C types of array elements, in either precision. */
#ifndef MOAC_CODEGEN_PRECISION_H
#define MOAC_CODEGEN_PRECISION_H

#include "codegen/printer.h"

const char *element_type(const Printer *p, const Array *array);
const char *port_type(const Printer *p, const Port *port);

/* Whether vectors of floats would lose something that an index needs. */
bool needs_doubles(const Printer *p, Block block);

#endif
