/* The messages and bytes of an exchange between ranks, as formulas. */
#ifndef MOAC_REPORT_TRAFFIC_H
#define MOAC_REPORT_TRAFFIC_H

#include "codegen/wide_arrays.h"
#include "ir/facts.h"

/* Over all the ranks, without what a rank keeps. */
typedef struct {
    const Poly *messages, *bytes;
} Volume;

typedef struct {
    const char *pattern;
    /* For ranks whose square divides the extents, each with one piece that is longer than any halo;
     * null if the pattern is irregular. */
    Volume even;
    Volume most; /* for any ranks and sizes */
} Traffic;

/* What the traffic needs to know of a program's arrays. */
typedef struct {
    Table homes;
    Precision *precision;
} ArrayTraits;

ArrayTraits *array_traits(const Program *program, bool single);

/* A message of more than 2^30 bytes counts as one, though it is sent in parts. */
Traffic traffic_of(ArrayTraits *arrays, const Facts *facts, const Stmt *move, bool is_overlapped);

#endif
