/* Values that differ from lane to lane, and the C that works them out one lane at a time. */
#ifndef MOAC_CODEGEN_EACH_LANE_H
#define MOAC_CODEGEN_EACH_LANE_H

#include "codegen/printer.h"

const char *vector_type(Type type);

void bind_varying(Printer *p, const Var *var, Named c);

/* Opens a loop in which the lane is a plain index. */
Place enter_each_lane(Printer *p);

/* A vector, or for ints and bools an array, that is filled lane by lane. */
Named each_lane(Printer *p, const Expr *e, Type type, const char *stem);

#endif
