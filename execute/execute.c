#include "execute/execute.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "driver/files.h"
#include "support/fatal.h"

CodegenOptions kernel_options(const Options *options)
{
    return codegen_options(options, KERNEL_NAME, KERNEL_NAME ".h");
}

bool write_kernel(const Workspace *w, const Program *onf, const CodegenOptions *codegen)
{
    const GeneratedC c = generate_c(onf, codegen);
    const Output files[] = {{workspace_path(w, KERNEL_NAME ".c"), c.source},
                            {workspace_path(w, KERNEL_NAME ".h"), c.header}};
    return write_outputs(w->diag, files, COUNT_OF(files));
}

static bool write_files(const Workspace *w, const Harness *harness, const Inputs *calls, int count,
                        const Options *options)
{
    const CodegenOptions codegen = kernel_options(options);
    const Output caller = {workspace_path(w, "harness.c"),
                           harness_source(harness, options->pipeline.target)};
    if (!write_kernel(w, harness->program, &codegen) || !write_outputs(w->diag, &caller, 1))
        return false;
    if (harness_write_input(workspace_path(w, "input"), harness, calls, count))
        return true;
    diag_error(w->diag, NOWHERE, "cannot write in '%s': %s", w->folder, strerror(errno));
    return false;
}

static int build(const Workspace *w, Target target, bool verifying)
{
    Words operands = {0};
    if (verifying) /* its sizes are small, and would stay on one thread */
        PUSH(w->arena, operands, "-DMOA_THREAD_GRAIN=0");
    PUSH(w->arena, operands, workspace_path(w, KERNEL_NAME ".c"));
    PUSH(w->arena, operands, workspace_path(w, "harness.c"));
    PUSH(w->arena, operands, "-o");
    PUSH(w->arena, operands, workspace_path(w, "harness"));
    return build_in(w, target, true, operands);
}

static int launch(const Workspace *w, const Harness *harness, Target target, int ranks,
                  Execution *executions, int count)
{
    Words command = launcher_for(w, target, ranks);
    const char *output = workspace_path(w, "output");
    PUSH(w->arena, command, workspace_path(w, "harness"));
    PUSH(w->arena, command, workspace_path(w, "input"));
    PUSH(w->arena, command, output);
    PUSH(w->arena, command, arena_printf(w->arena, "%d", ranks));
    Ending ending = workspace_run(w, command, false);
    if (ending == PROGRAM_NOT_STARTED) {
        diag_hint(w->diag, "the program is built in $TMPDIR, and for MPI started by $MPIRUN");
        return EXIT_USAGE;
    }
    if (ending == PROGRAM_SUCCEEDED && ranks > 0 && access(output, F_OK) != 0) {
        diag_error(w->diag, NOWHERE, "'%s' did not start %d ranks that know each other",
                   command.items[0], ranks);
        diag_hint(w->diag, "$MPIRUN and $MPICC must belong to the same MPI");
        return EXIT_USAGE;
    }
    if (ending == PROGRAM_SUCCEEDED && harness_read_output(output, harness, executions, count))
        return EXIT_DONE;
    diag_error(w->diag, NOWHERE, "the compiled spec did not run to its end");
    diag_hint(w->diag, "unless it was stopped or could not be launched, this is a bug in moac");
    return EXIT_BUG;
}

static int ranks_needed(const Inputs *calls, int count, const Options *options)
{
    int most = 0;
    for (int k = 0; k < count && has_ranks(options->pipeline.target); k++) {
        const int ranks = calls[k].processors > 0 ? calls[k].processors : processor_count(options);
        most = ranks > most ? ranks : most;
    }
    return most;
}

int execute(Diag *diag, const Program *onf, const Inputs *calls, int count, const Options *options,
            Execution *executions)
{
    Workspace w;
    if (!workspace_open(&w, diag))
        return EXIT_USAGE;
    const Harness harness = {onf, options->single};
    int status = write_files(&w, &harness, calls, count, options)
                     ? build(&w, options->pipeline.target, options->verify)
                     : EXIT_USAGE;
    if (status == EXIT_DONE)
        status = launch(&w, &harness, options->pipeline.target, ranks_needed(calls, count, options),
                        executions, count);
    workspace_close(&w);
    return status;
}
