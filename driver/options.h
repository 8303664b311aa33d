/* The command line. */
#ifndef MOAC_DRIVER_OPTIONS_H
#define MOAC_DRIVER_OPTIONS_H

#include "codegen/codegen.h"
#include "driver/pipeline.h"

#define MOAC_VERSION "0.1.0"

typedef enum {
    COMMAND_COMPILE,
    COMMAND_RUN,
    COMMAND_VERIFY,
    COMMAND_DERIVE,
    COMMAND_TUNE,
    COMMAND_FLAGS,
    COMMAND_BUILTINS,
    COMMAND_HELP,
    COMMAND_VERSION
} Command;
typedef enum {
    EMIT_C,
    EMIT_DNF,
    EMIT_ONF,
    EMIT_SCHEDULE,
    EMIT_PYTHON,
    EMIT_FORTRAN,
    EMIT_MEX
} Emit;

/* What is not given is null or 0. */
typedef struct {
    Command command;
    const char *spec, *output, *name;
    const char *data; /* for verify, the second program */
    const char *schedule, *steps_folder, *report;
    PipelineOptions pipeline;
    Emit emit;
    int breakpoint, ranks, threads;
    Isa isa;
    bool single, verify, warnings_are_errors, cflags, libs;
    bool standalone, lists_dependencies, phony_targets;
    const char *dependency_file;
    const char *sizes, *budget; /* for tune, as typed */
    const char *recipe;         /* the spec, and the options that shape its interface */
} Options;

/* False after an error, which is one of usage. `words` leaves out the program's name. */
bool parse_options(Diag *diag, int count, char *const *words, Options *options);

/* The options for the pipeline, with the schedule read. False after an error. */
bool read_pipeline_options(Diag *diag, const Options *options, PipelineOptions *pipeline);

CodegenOptions codegen_options(const Options *options, const char *name, const char *header_file);

void print_help(Text *out);

#endif
