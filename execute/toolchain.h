/* This machine's C compiler, MPI launcher and processors. */
#ifndef MOAC_EXECUTE_TOOLCHAIN_H
#define MOAC_EXECUTE_TOOLCHAIN_H

#include "driver/options.h"
#include "execute/workspace.h"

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
