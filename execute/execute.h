/* Builds a program's C in a temporary folder, and runs it on some inputs. */
#ifndef MOAC_EXECUTE_EXECUTE_H
#define MOAC_EXECUTE_EXECUTE_H

#include "driver/options.h"
#include "execute/harness.h"
#include "execute/workspace.h"

/* Returns an exit status, which is EXIT_DONE whatever status the kernel gives. */
int execute(Diag *diag, const Program *onf, const Inputs *calls, int count, const Options *options,
            Execution *executions);

CodegenOptions kernel_options(const Options *options);

/* Runs the target's C compiler on these sources and flags, with the runtime's; if `native`, for
 * this CPU. Returns an exit status. */
int build_in(const Workspace *w, Target target, bool native, Words operands);

/* The words before a program that start it on that many ranks: none for 0. */
Words launcher_for(const Workspace *w, Target target, int ranks);

/* The ranks or threads that the kernel is run with, as far as moac can tell. */
int processor_count(const Options *options);

/* For moa_options. Unless told otherwise, the ranks of a hybrid program share out the cores. */
int threads_of_each(const Options *options);

#endif
