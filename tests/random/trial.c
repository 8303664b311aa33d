#include "tests/random/trial.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "codegen/codegen.h"
#include "driver/pipeline.h"
#include "tests/support/shell.h"
#include "verify/eval.h"

enum { MOST_SECONDS = 10, MOST_WORK = 20000000, THREADS = 2, LAYOUTS = 3 };

/* With the layout, which is also by the seed, every pair comes up. */
static int ranks_for(const Specimen *specimen)
{
    return 2 + specimen->seed % 2;
}

static const char *file_of(const Specimen *specimen, const char *ending)
{
    Arena *arena = specimen->grammar->arena;
    return scratch_path(arena, arena_printf(arena, "p%d.%s", specimen->seed, ending));
}

static int64_t size_in(const Specimen *specimen, int run, const Program *program, const Var *size)
{
    for (int k = 0; k < program->arguments.count; k++) {
        const Port *port = &program->arguments.items[k];
        const Matrix *given = &specimen->arguments.items[k]->values[run];
        if (port->var == size)
            return (int64_t)given->parts[0];
        for (int axis = 0; axis < port->shape.rank; axis++)
            if (poly_as_var(port->shape.at[axis]) == size)
                return given->extents[port->shape.rank - 1 - axis];
    }
    abort();
}

static ArrayClass class_of(const Port *port)
{
    return port->is_text ? CLASS_CHAR : port->type == TYPE_BOOL ? CLASS_LOGICAL : CLASS_DOUBLE;
}

static void print_outcome(const Program *program, Outcome outcome)
{
    if (outcome.kind != OUTCOME_DONE) {
        printf("%s %s\n", outcome.kind == OUTCOME_REFUSED ? "error" : "trap", outcome.message);
        return;
    }
    printf("values");
    for (int k = 0; k < program->results.count; k++) {
        const Datum *result = &outcome.results[k];
        printf(" %d %d", class_of(&program->results.items[k]), result->shape.rank);
        for (int dim = 0; dim < result->shape.rank; dim++)
            printf(" %d", (int)datum_extent(result, dim));
        for (int64_t at = 0; at < result->count; at++)
            printf(" %.17g %.17g", (double)result->values[at].re, (double)result->values[at].im);
    }
    printf("\n");
}

static void evaluate(const Specimen *specimen, int run, const Program *program, Target target)
{
    Arena *arena = program->ir->arena;
    int64_t *sizes = NEW_ARRAY(arena, int64_t, program->sizes.count);
    for (int k = 0; k < program->sizes.count; k++)
        sizes[k] = size_in(specimen, run, program, program->sizes.items[k]);
    Datum *data = NEW_ARRAY(arena, Datum, program->arguments.count);
    for (int k = 0; k < program->arguments.count; k++) {
        const Matrix *given = &specimen->arguments.items[k]->values[run];
        data[k] = (Datum){.count = given->count, .values = NEW_ARRAY(arena, Number, given->count)};
        for (int64_t at = 0; at < given->count; at++)
            data[k].values[at] = (Number){given->parts[2 * at], given->parts[2 * at + 1]};
    }
    Instance instance = {.sizes = sizes, .most_work = MOST_WORK};
    instance.settings[SETTING_PROCESSORS] = target == TARGET_SEQ   ? 1
                                            : target == TARGET_OMP ? THREADS
                                                                   : ranks_for(specimen);
    print_outcome(program, eval_program(arena, program, &instance, data));
}

/* As runner.h knows them. */
static char type_letter(const Port *port)
{
    return (char)(port->is_text ? 't' : "birc"[port->type]);
}

static const char *inputs_text(const Specimen *specimen, const Program *program)
{
    Text out = text_new(program->ir->arena);
    for (int run = 0; run < RUNS; run++) {
        text_printf(&out, "%d", program->sizes.count);
        for (int k = 0; k < program->sizes.count; k++)
            text_printf(&out, " %d", (int)size_in(specimen, run, program, program->sizes.items[k]));
        text_printf(&out, " %d", program->arguments.count);
        for (int k = 0; k < program->arguments.count; k++) {
            const Matrix *given = &specimen->arguments.items[k]->values[run];
            text_printf(&out, " %d %d", type_letter(&program->arguments.items[k]),
                        (int)given->count);
            for (int64_t at = 0; at < 2 * given->count; at++)
                text_printf(&out, " %g", given->parts[at]);
        }
        text_append(&out, "\n");
    }
    return out.chars;
}

static void append_caller(Text *out, const Program *program, const char *name, Target target)
{
    static const char *const types[] = {"bool", "int64_t", "double", "moa_complex"};
    text_printf(out, "KERNEL(%s, \"", name);
    for (int k = 0; k < program->arguments.count; k++)
        text_printf(out, "%d", program->arguments.items[k].array != NULL);
    text_append(out, "\", \"");
    for (int k = 0; k < program->results.count; k++)
        text_printf(out, "%c", type_letter(&program->results.items[k]));
    text_append(out, "\", (&plan");
    for (int k = 0; k < program->sizes.count; k++)
        text_printf(out, ", call->sizes[%d]", k);
    text_printf(out, "%s, &(moa_options){.threads = %d}), (plan",
                target == TARGET_MPI ? ", MPI_COMM_WORLD" : "", target == TARGET_OMP ? THREADS : 1);
    for (int k = 0; k < program->arguments.count; k++) {
        const Port *port = &program->arguments.items[k];
        if (place_of_size(program, port->var) < 0)
            text_printf(out, ", %s(%s *)call->in[%d]", port->var ? "*" : "",
                        port->is_text ? "char" : types[port->type], k);
    }
    for (int k = 0; k < program->results.count; k++)
        text_printf(out,
                    program->results.items[k].extents ? ", &call->out[%d]" : ", call->out[%d].data",
                    k);
    text_append(out, "))\n");
}

static void leave_c(const Specimen *specimen, const Program *program, Target target)
{
    Text out = text_new(program->ir->arena);
    const char *name = arena_printf(out.arena, "p%d", specimen->seed);
    text_append(
        &out,
        generate_c(program, &(CodegenOptions){target, name, NULL, .command = "a test"}).source);
    append_caller(&out, program, name, target);
    write_text_file(file_of(specimen, "c"), out.chars);
    write_text_file(file_of(specimen, "in"), inputs_text(specimen, program));
}

static void print_trial(const Specimen *specimen, Target target, bool keeps_index_faults)
{
    Arena *arena = specimen->grammar->arena;
    Diag diag = diag_new(arena);
    Compilation c;
    const PipelineOptions options = {
        .lower.keeps_index_faults = keeps_index_faults,
        .target = target,
        .strategy.layout = target == TARGET_MPI ? (Layout)(specimen->seed % LAYOUTS) : LAYOUT_ROOT,
        .level = 2};
    if (!compile_source(ir_create(arena), &diag, source_from_text(arena, "f.m", specimen->text),
                        &options, &c)) {
        printf("refused %s", diag.log.chars);
        return;
    }
    for (int run = 0; run < RUNS; run++) {
        evaluate(specimen, run, c.dnf, target);
        evaluate(specimen, run, c.derivation.onf, target);
    }
    leave_c(specimen, c.derivation.onf, target);
}

static const char *read_all(Arena *arena, FILE *file)
{
    Text text = text_new(arena);
    char chunk[4096];
    for (size_t count = 0; (count = fread(chunk, 1, sizeof chunk, file)) > 0;)
        text_printf(&text, "%.*s", (int)count, chunk);
    return text.chars;
}

static Trial trial_with(const Specimen *specimen, Target target, bool keeps_index_faults)
{
    Arena *arena = specimen->grammar->arena;
    int ends[2], status = 0;
    ck_assert_int_eq(pipe(ends), 0);
    fflush(NULL);
    const pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        const rlim_t seconds = is_sanitized() ? 4 * MOST_SECONDS : MOST_SECONDS;
        setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds + 1});
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        dup2(ends[1], STDOUT_FILENO);
        dup2(ends[1], STDERR_FILENO);
        print_trial(specimen, target, keeps_index_faults);
        fflush(stdout);
        _exit(EXIT_SUCCESS);
    }
    close(ends[1]);
    FILE *file = fdopen(ends[0], "r");
    const char *output = read_all(arena, file);
    fclose(file);
    waitpid(child, &status, 0);
    if (status != 0)
        return (Trial){.crash = WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : output};
    if (strncmp(output, "refused", strlen("refused")) == 0)
        return (Trial){.refusal = strstr(output, "error: ")};
    const Words lines = split(arena, output, "\n");
    ck_assert_int_eq(lines.count, 2 * RUNS);
    Trial trial = {0};
    for (int k = 0; k < lines.count; k++)
        (k % 2 ? trial.onf : trial.dnf)[k / 2] = answer_from(arena, lines.items[k]);
    return trial;
}

Trial trial_of(const Specimen *specimen, Target target)
{
    const Trial usual = trial_with(specimen, target, false);
    if (!usual.refusal || !strstr(usual.refusal, " index "))
        return usual;
    Trial lenient = trial_with(specimen, target, true);
    lenient.has_bad_index = !lenient.refusal;
    return lenient;
}

/* What it printed, to both streams. */
static const char *output_of(Arena *arena, const char *command, bool *succeeded)
{
    FILE *pipe = popen(arena_printf(arena, "%s 2>&1", command), "r");
    ck_assert_ptr_nonnull(pipe);
    const char *output = read_all(arena, pipe);
    *succeeded = pclose(pipe) == 0;
    return output;
}

static const char *runner_of(const Specimen *first)
{
    Arena *arena = first->grammar->arena;
    return scratch_path(arena, arena_printf(arena, "runner%d", (int)getpid()));
}

const char *build_specimens(Arena *arena, const Specimen *const *specimens, int count,
                            Target target)
{
    static const char *const compilers[] = {"cc -march=native",
                                            "cc -fopenmp -DMOA_ISA=MOA_ISA_PLAIN",
                                            "mpicc -DWITH_MPI -DMOA_ISA=MOA_ISA_PLAIN"};
    Text source = text_new(arena);
    text_append(&source, "#include \"tests/random/runner.h\"\n");
    for (int k = 0; k < count; k++)
        text_printf(&source, "#include \"p%d.c\"\n", specimens[k]->seed);
    text_append(&source, "int main(int argc, char **argv)\n{\nconst Kernel kernels[] = {\n");
    for (int k = 0; k < count; k++)
        text_printf(&source, "{%d, call_p%d},\n", specimens[k]->seed, specimens[k]->seed);
    text_printf(&source, "};\nreturn serve(kernels, %d, argc, argv);\n}\n", count);
    const char *runner = runner_of(specimens[0]), *folder = build_folder();
    write_text_file(arena_printf(arena, "%s.c", runner), source.chars);
    bool succeeded = false;
    const char *output = output_of(
        arena,
        arena_printf(arena,
                     "%s -O0 -pipe -fsanitize=address,undefined -fno-sanitize-recover=all -Wall "
                     "-Wextra -Werror -Wno-psabi -I. -I%s/include %s.c -L%s/lib %s -lmoa -lm -o %s",
                     compilers[target], folder, runner, folder,
                     target == TARGET_MPI ? "-lmoa_mpi" : "", runner),
        &succeeded);
    return succeeded ? NULL : output;
}

const char *run_built(const Specimen *specimen, Target target, Answer *answers)
{
    Arena *arena = specimen->grammar->arena;
    bool succeeded = false;
    const char *output =
        output_of(arena,
                  arena_printf(arena, "ulimit -t %d; %s %s %d %s", MOST_SECONDS,
                               target == TARGET_MPI ? on_ranks(arena, ranks_for(specimen)) : "",
                               runner_of(specimen), specimen->seed, file_of(specimen, "in")),
                  &succeeded);
    const Words lines = split(arena, output, "\n");
    if (!succeeded || lines.count != RUNS)
        return output;
    for (int run = 0; run < RUNS; run++)
        answers[run] = answer_from(arena, lines.items[run]);
    return NULL;
}
