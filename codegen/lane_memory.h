/* How a loop on lanes reaches its arrays: addresses, rows and loads. */
#ifndef MOAC_CODEGEN_LANE_MEMORY_H
#define MOAC_CODEGEN_LANE_MEMORY_H

#include "codegen/lane_loop.h"

/* The word for it in the names of the runtime's loads and stores. */
const char *layout_of(const Ref *ref);

const char *element_address(Printer *p, Named pointer, const Poly *offset);

/* The same, from a pointer that the loop's accesses to the array may share. */
const char *contiguous_address(const LaneLoop *loop, const Array *array, const Poly *start);

/* Before a row's first statement, and for one of stores after its last. */
void start_row(Printer *p, Row *row);
void finish_row(Printer *p, const Row *row);

/* Both give a null text for what has no vector form. The second takes any operator on two. */
Code vector_load(const LaneLoop *loop, const Ref *ref);
Code couple_load(const LaneLoop *loop, const Expr *e);

#endif
