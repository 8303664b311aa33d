/* Matches the variables of a data file with a spec's arguments and sizes. */
#ifndef MOAC_DATA_BIND_H
#define MOAC_DATA_BIND_H

#include "data/data.h"
#include "lower/lower.h"

/* One for each of a program's sizes, and of its arguments. */
typedef struct {
    const int64_t *sizes;
    const Variable *arguments;
    int processors; /* ranks, or else threads; 0 for all that there are */
    int threads;    /* of each rank; 0 for OpenMP's choice */
    int64_t block;
} Inputs;

/* Before lowering: leaves one variable for each argument, and adds their samples and their number
 * to the options. A scalar that -D fixes need not be in the data. Both return false after an error.
 */
bool select_arguments(Diag *diag, const AstFunction *function, const Source *data,
                      Variables *variables, LowerOptions *options);

bool bind_inputs(Diag *diag, const Program *program, const Variables *variables,
                 const LowerOptions *options, Inputs *inputs);

#endif
