/* moac's side of the program that `moac run` builds: its source, its input and its output. */
#ifndef MOAC_EXECUTE_HARNESS_H
#define MOAC_EXECUTE_HARNESS_H

#include "data/bind.h"
#include "ir/target.h"
#include "moa.h"

/* The prefix of the kernel's C names, whatever the spec is called. */
#define KERNEL_NAME "kernel"

typedef struct {
    const Program *program;
    bool single; /* the precision of its ports */
} Harness;

/* Every argument does but a size, which goes to create. */
bool goes_to_run(const Program *program, const Port *argument);

/* The kernel's header, the macros that harness_main.h lists, and main_ranks.h. */
Text harness_macros(const Harness *h, Target target);

const char *harness_source(const Harness *h, Target target);

bool harness_write_input(const char *path, const Harness *h, const Inputs *calls, int count);

typedef struct {
    moa_status status;
    char status_text[200];
    Variables results; /* only with MOA_OK */
} Execution;

/* False if the file is missing or cut short. */
bool harness_read_output(const char *path, const Harness *h, Execution *executions, int count);

#endif
