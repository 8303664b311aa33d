#include "execute/toolchain.h"

#include <stdlib.h>
#include <unistd.h>

#include "driver/files.h"
#include "support/fatal.h"

static int cores_over(int sharers)
{
    const long each = sysconf(_SC_NPROCESSORS_ONLN) / (sharers > 0 ? sharers : 1);
    return each > 1 ? (int)each : 1;
}

int processor_count(const Options *options)
{
    const Target target = options->pipeline.target;
    const int given = has_ranks(target) ? options->ranks : options->threads;
    return given > 0 ? given : target == TARGET_SEQ ? 1 : cores_over(options->threads);
}

int threads_of_each(const Options *options)
{
    if (options->threads > 0 || options->pipeline.target != TARGET_MPI_OMP)
        return options->threads;
    return cores_over(processor_count(options));
}

static const char *compiler_variable(Target target)
{
    return has_ranks(target) ? "MPICC" : "CC";
}

/* $CFLAGS come last, so that they win. */
static Words compiler_command(Arena *arena, Target target, bool native)
{
    Words command = {0};
    add_words_from(arena, &command, compiler_variable(target), has_ranks(target) ? "mpicc" : "cc");
    PUSH(arena, command, "-O2");
    if (native)
        PUSH(arena, command, "-march=native");
    add_words_from(arena, &command, "CFLAGS", "");
    return command;
}

static Ending try_compiler(const Workspace *w, Target target, bool native)
{
    static const char *const on_nothing[] = {"-E", "-x", "c", "/dev/null", "-o"};
    Words command = compiler_command(w->arena, target, native);
    for (int k = 0; k < COUNT_OF(on_nothing); k++)
        PUSH(w->arena, command, on_nothing[k]);
    PUSH(w->arena, command, workspace_path(w, "nothing.i"));
    return workspace_run(w, command, native);
}

/* Tried only after a failure, to tell why. */
static bool lacks_mpi_runtime(const Workspace *w, Target target)
{
    const Output probe = {workspace_path(w, "probe.c"),
                          "#include \"moa_team.h\"\n"
                          "int main(void) { return moa_join(0, MPI_COMM_NULL, MOA_OK, 0, 0); }\n"};
    Words command = compiler_command(w->arena, target, false);
    PUSH(w->arena, command, probe.path);
    PUSH(w->arena, command, "-o");
    PUSH(w->arena, command, workspace_path(w, "probe"));
    return write_outputs(w->diag, &probe, 1) && add_compile_flags(w->diag, target, &command) &&
           add_link_flags(w->diag, target, &command) &&
           workspace_run(w, command, true) == PROGRAM_FAILED;
}

int build_in(const Workspace *workspace, Target target, bool native, Words operands)
{
    Workspace grouped = *workspace, *w = &grouped;
    grouped.in_groups = true; /* the compiler's passes outlive a driver that is stopped alone */
    Ending trial = native ? try_compiler(w, target, true) : PROGRAM_FAILED;
    Words command = compiler_command(w->arena, target, trial == PROGRAM_SUCCEEDED);
    if (trial == PROGRAM_FAILED)
        trial = try_compiler(w, target, false);
    if (trial == PROGRAM_FAILED)
        diag_error(w->diag, NOWHERE, "'%s' cannot compile an empty file", command.items[0]);
    if (trial != PROGRAM_SUCCEEDED) {
        diag_hint(w->diag, "the C compiler is $%s, with $CFLAGS", compiler_variable(target));
        return EXIT_USAGE;
    }
    for (int k = 0; k < operands.count; k++)
        PUSH(w->arena, command, operands.items[k]);
    if (!add_compile_flags(w->diag, target, &command) || !add_link_flags(w->diag, target, &command))
        return EXIT_USAGE;
    if (workspace_run(w, command, false) == PROGRAM_SUCCEEDED)
        return EXIT_DONE;
    if (has_ranks(target) && lacks_mpi_runtime(w, target)) {
        diag_error(w->diag, NOWHERE, "'%s' cannot link with moac's MPI runtime", command.items[0]);
        diag_hint(w->diag,
                  "the runtime serves one MPI: set $MPICC to the compiler that built it, "
                  "or build moac again with 'make MPICC=%s'",
                  command.items[0]);
        return EXIT_USAGE;
    }
    diag_error(w->diag, NOWHERE, "'%s' could not build the generated C", command.items[0]);
    diag_hint(w->diag, "unless the compiler lacks OpenMP or MPI, this is a bug in moac");
    return EXIT_BUG;
}

/* Open MPI's permissions go in the environment, which other launchers ignore. */
static void add_launcher(Arena *arena, Words *command, int ranks)
{
    static const char *const permissions[][2] = {
        {"OMPI_ALLOW_RUN_AS_ROOT", "1"},
        {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
        {"OMPI_MCA_rmaps_base_oversubscribe", "1"},
        {"PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe"},
    };
    for (int k = 0; k < COUNT_OF(permissions); k++)
        setenv(permissions[k][0], permissions[k][1], false);
    add_words_from(arena, command, "MPIRUN", "mpirun");
    PUSH(arena, *command, "-n");
    PUSH(arena, *command, arena_printf(arena, "%d", ranks));
}

/* A rank that is bound to a core keeps all its threads there. With more threads than cores, those
 * that wait must not spin. */
static void unbind_ranks(void)
{
    setenv("OMPI_MCA_hwloc_base_binding_policy", "none", false);
    setenv("PRTE_MCA_hwloc_default_binding_policy", "none", false);
    setenv("OMP_WAIT_POLICY", "passive", false);
}

Words launcher_for(const Workspace *w, Target target, int ranks)
{
    Words command = {0};
    if (target == TARGET_MPI_OMP)
        unbind_ranks();
    if (ranks > 0) {
        /* Two launchers can race to make one folder. An earlier workspace is gone by now. */
        static bool is_ours;
        is_ours = is_ours || !getenv("OMPI_MCA_orte_tmpdir_base");
        setenv("OMPI_MCA_orte_tmpdir_base", w->folder, is_ours);
        add_launcher(w->arena, &command, ranks);
    }
    return command;
}
