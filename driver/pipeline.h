/* The passes in their order, from a spec's text to the ONF. */
#ifndef MOAC_DRIVER_PIPELINE_H
#define MOAC_DRIVER_PIPELINE_H

#include "lower/lower.h"
#include "planner/planner.h"

typedef struct {
    LowerOptions lower;
    Target target;
    Strategy strategy;
    int level;              /* as in -O */
    const Source *schedule; /* in place of the planner; or null */
    bool stop_at_dnf;       /* or after the schedule, with no warning of serial work */
} PipelineOptions;

typedef struct {
    const Program *array_ir, *dnf;
    Derivation derivation; /* ends in the ONF, which generate_c takes */
} Compilation;

/* Both return false after an error. */
bool compile_tree(Ir *ir, Diag *diag, const AstFile *file, const PipelineOptions *options,
                  Compilation *out);
bool compile_source(Ir *ir, Diag *diag, const Source *source, const PipelineOptions *options,
                    Compilation *out);

#endif
