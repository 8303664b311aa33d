/* A lane loop as C: no loop, but a vector statement for each statement. */
#ifndef MOAC_CODEGEN_LANES_H
#define MOAC_CODEGEN_LANES_H

#include "codegen/printer.h"

void print_lane_loop(Printer *p, const Stmt *stmt);

#endif
