/* A program's arguments and results, in the terms that all glue needs. */
#ifndef MOAC_GLUE_SIGNATURE_H
#define MOAC_GLUE_SIGNATURE_H

#include "codegen/codegen.h"
#include "codegen/elements.h"

typedef struct {
    int size;      /* its place among the sizes, or NO_SIZE */
    int64_t fixed; /* if it is no size */
} GlueExtent;

typedef struct {
    const char *name;
    ElementKind element;
    bool is_result, is_shaped_by_data;
    int size;                 /* of an argument that is passed with the sizes, or NO_SIZE */
    LIST(GlueExtent) extents; /* of an argument, in MATLAB's order */
    /* Where arrays may have one axis, a vector has. These are the axes of MATLAB's that are kept.
     * MPI ranks share the last. */
    int first_axis, rank;
} GluePort;

/* The first argument that gives a size, by its value or by one of its kept axes. */
typedef struct {
    const char *name;
    int port, axis;
} GlueSize;

typedef struct {
    LIST(GlueSize) sizes;
    LIST(GluePort) ports; /* the arguments, then the results */
    int arguments;
} GlueSignature;

GlueSignature glue_signature(const Program *program, bool single);

typedef struct {
    const char *name, *text;
} GlueStatus;

/* By its value. Past the last, the name is null. */
GlueStatus glue_status(int status);

#endif
