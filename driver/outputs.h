/* The files that the options ask for: their names, and their C or glue. */
#ifndef MOAC_DRIVER_OUTPUTS_H
#define MOAC_DRIVER_OUTPUTS_H

#include "driver/files.h"
#include "driver/options.h"

/* The main output, for C in a file its header, and then perhaps the dependencies and the report. */
typedef struct {
    Output files[4];
    int count;
} Outputs;

/* In the current folder. */
const char *named_after_spec(Arena *arena, const Options *options, const char *suffix);

Outputs name_outputs(Arena *arena, const Options *options);

/* These three return false after an error: the first if the output is the spec or the schedule. */
bool spares_inputs(Diag *diag, const Options *options, const char *output);
bool check_outputs(Diag *diag, const Options *options, const Outputs *outputs);
bool fill_with_c(Diag *diag, const Options *options, const Program *program, Outputs *outputs);

/* All of that, and the writing. Returns an exit status. */
int write_c(Diag *diag, const Options *options, const Program *program);

#endif
