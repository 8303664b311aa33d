/* Builds a program's C in a temporary folder, and runs it on some inputs. */
#ifndef MOAC_EXECUTE_EXECUTE_H
#define MOAC_EXECUTE_EXECUTE_H

#include "execute/harness.h"
#include "execute/toolchain.h"

/* Returns an exit status, which is EXIT_DONE whatever status the kernel gives. */
int execute(Diag *diag, const Program *onf, const Inputs *calls, int count, const Options *options,
            Execution *executions);

/* Writes the program's C to the workspace, as KERNEL_NAME. False after an error. */
bool write_kernel(const Workspace *w, const Program *onf, const CodegenOptions *codegen);

CodegenOptions kernel_options(const Options *options);

#endif
