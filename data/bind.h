/* Checks the data against a lowered program's arguments, and takes its sizes from them. */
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

/* Takes the variables that select_arguments left. False after an error. */
bool bind_inputs(Diag *diag, const Program *program, const Variables *variables,
                 const LowerOptions *options, Inputs *inputs);

#endif
