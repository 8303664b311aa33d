#include "tests/support/compiled.h"

#include <check.h>
#include <math.h>
#include <string.h>

#include "codegen/codegen.h"
#include "support/text.h"
#include "tests/support/shell.h"
#include "verify/eval.h"

static const char prelude[] =
    "#include <complex.h>\n#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
    "#include <string.h>\n"
    "#define EXPECT(c) ((c) ? (void)0 : (printf(\"%s:%d: %s, k = %d\\n\", __func__, __LINE__, #c, "
    "k), "
    "exit(1)))\n"
    "#define SAME(a, b) (a == b || (a != a && b != b) || cabs(a - b) < 1e-11 * (1 + cabs(b)))\n"
    "#define Z(re, im) __builtin_complex((double)re, (double)im)\n";

static const char *const type_names[] = {"bool", "int64_t", "double", "moa_complex"};

static const char *c_type_of(const Port *port)
{
    return port->is_text ? "unsigned char" : type_names[port->type];
}

typedef struct {
    const Program *program;
    Build build;
    Text main;
    uint64_t seed;
} Caller;

static Number random_number(Caller *caller, Type type)
{
    caller->seed = caller->seed * 6364136223846793005U + 1442695040888963407U;
    const uint64_t bits = caller->seed ^ (caller->seed >> 29);
    if (type <= TYPE_INT)
        return number_of_whole(type == TYPE_BOOL ? (int64_t)(bits % 2) : (int64_t)(bits % 13) - 4);
    const Real im = type == TYPE_COMPLEX ? random_number(caller, TYPE_REAL).re : 0;
    return (Number){number_random(bits).re, im};
}

static Number random_character(Caller *caller)
{
    random_number(caller, TYPE_INT);
    return number_of_whole((int64_t)(caller->seed >> 56));
}

static const char *real_text(Arena *arena, double value)
{
    if (isinf(value))
        return value < 0 ? "-INFINITY" : "INFINITY";
    return isnan(value) ? "NAN" : arena_printf(arena, "%.17g", value);
}

static void write_array(Caller *caller, const char *type, const char *name, int k, Datum datum)
{
    Arena *arena = caller->main.arena;
    text_printf(&caller->main, "%s %s%d[] = {", type, name, k);
    for (int64_t at = 0; at < datum.count; at++)
        text_printf(&caller->main, "Z(%s, %s), ", real_text(arena, datum.values[at].re),
                    real_text(arena, datum.values[at].im));
    text_append(&caller->main, "0};\n");
}

/* Fills and declares the arguments, and returns them as operands. */
static const char *write_arguments(Caller *caller, Datum *arguments)
{
    Text operands = text_new(caller->main.arena);
    for (int k = 0; k < caller->program->arguments.count; k++) {
        const Port *port = &caller->program->arguments.items[k];
        if (place_of_size(caller->program, port->var) >= 0)
            continue;
        for (int64_t at = 0; at < arguments[k].count; at++)
            arguments[k].values[at] =
                port->is_text ? random_character(caller) : random_number(caller, port->type);
        write_array(caller, c_type_of(port), "in", k, arguments[k]);
        text_printf(&operands, port->array ? ", root ? in%d : NULL" : ", in%d[0]", k);
    }
    return operands.chars;
}

static void compare_handed_over(Text *out, const Port *port, int k, Datum wanted)
{
    int rank = MAX_RANK;
    while (rank > 2 && datum_extent(&wanted, rank - 1) == 1)
        rank--;
    text_printf(out, "EXPECT(kernel_result_shape(plan, %d, extents) == MOA_SHAPE_FROM_DATA);\n", k);
    text_printf(out, "EXPECT(out%d->rank == (root ? %d : 2));\n", k, rank);
    for (int d = 0; d < rank; d++)
        text_printf(out, "EXPECT(out%d->extents[%d] == (root ? %lld : 0));\n", k, d,
                    (long long)datum_extent(&wanted, d));
    text_printf(out,
                "for (int k = 0; root && k < %lld; k++) EXPECT(SAME(((%s *)out%d->data)[k], "
                "wanted%d[k]));\n",
                (long long)wanted.count, c_type_of(port), k, k);
    text_printf(out, "moa_array_free(out%d);\n", k);
}

static void write_comparison(Caller *caller, int k, Datum wanted)
{
    Text *out = &caller->main;
    const Port *port = &caller->program->results.items[k];
    write_array(caller, "moa_complex", "wanted", k, wanted);
    if (port->extents) {
        compare_handed_over(out, port, k, wanted);
        return;
    }
    text_printf(out, "EXPECT(kernel_result_shape(plan, %d, extents) == %d);\n", k,
                wanted.shape.rank);
    for (int axis = 0; axis < wanted.shape.rank; axis++)
        text_printf(out, "EXPECT(extents[%d] == %lld);\n", wanted.shape.rank - 1 - axis,
                    (long long)wanted.shape.at[axis]);
    text_printf(out, "for (int k = 0; %s && k < %lld; k++) EXPECT(SAME(out%d[k], wanted%d[k]));\n",
                wanted.shape.rank ? "root" : "true", (long long)wanted.count, k, k);
}

/* With no limit on its work, the evaluator gives up only for lack of memory. */
static const char *status_of(Outcome outcome)
{
    ck_assert_msg(outcome.kind != OUTCOME_TRAPPED, "%s", outcome.message);
    if (outcome.kind == OUTCOME_TOO_COSTLY)
        return "MOA_ERR_MEMORY";
    return outcome.kind == OUTCOME_DONE ? "MOA_OK" : status_name(outcome.failure);
}

static void write_run(Caller *caller, const Instance *instance, const Datum *shapes)
{
    const Program *program = caller->program;
    Text *out = &caller->main;
    Datum *arguments = eval_blank_arguments(out->arena, program, instance);
    const char *operands = write_arguments(caller, arguments);
    const Outcome outcome = eval_program(out->arena, program, instance, arguments);
    Text release = text_new(out->arena);
    for (int k = 0; k < program->results.count; k++) {
        const Port *port = &program->results.items[k];
        text_printf(out, "%s out%d[%lld]; memset(out%d, %d, sizeof out%d);\n",
                    port->extents ? "moa_array" : c_type_of(port), k,
                    (long long)shapes[k].count + 1, k, port->type == TYPE_BOOL ? 1 : 0x7f, k);
        if (port->extents)
            text_printf(&release, "if (k) moa_array_free(out%d); ", k);
        operands = arena_printf(out->arena, "%s, out%d", operands, k);
    }
    text_printf(out, "for (int k = 0; k < 2; k++) { %sEXPECT(kernel_run(plan%s) == %s); }\n",
                release.chars, operands, status_of(outcome));
    for (int k = 0; outcome.kind == OUTCOME_DONE && k < program->results.count; k++)
        write_comparison(caller, k, outcome.results[k]);
}

static void write_case(Caller *caller, const int64_t *sizes)
{
    Text *out = &caller->main;
    Instance instance = {.sizes = sizes};
    instance.settings[SETTING_PROCESSORS] = caller->build.processors;
    instance.settings[SETTING_LANE_BITS] = caller->build.lane_bits;
    const Outcome created = eval_create(out->arena, caller->program, &instance);
    text_append(out, "{\nkernel_plan *plan;\nEXPECT(kernel_create(&plan");
    for (int k = 0; k < caller->program->sizes.count; k++)
        text_printf(out, ", %lld", (long long)sizes[k]);
    text_printf(out, "%s, &(moa_options){.threads = %d}) == %s);\n",
                caller->build.target == TARGET_MPI ? ", MPI_COMM_WORLD" : "",
                caller->build.processors, status_of(created));
    if (created.kind == OUTCOME_DONE)
        write_run(caller, &instance, created.results);
    text_append(out, "kernel_destroy(plan);\n}\n");
}

/* Each program has a function of its own, in which `kernel` stands for its prefix. */
static void write_caller(Caller *caller, int number, const int64_t *sizes, int count)
{
    static const char *const parts[] = {"plan", "create", "run", "destroy", "result_shape"};
    Text *out = &caller->main;
    for (int k = 0; k < COUNT_OF(parts); k++)
        text_printf(out, "#undef kernel_%s\n#define kernel_%s kernel%d_%s\n", parts[k], parts[k],
                    number, parts[k]);
    text_printf(out,
                "static void check%d(bool root)\n{\nint64_t extents[MOA_MAX_RANK];\nint k = 0;\n",
                number);
    for (int k = 0; k < count; k++)
        write_case(caller, sizes + k * caller->program->sizes.count);
    text_append(out, "}\n");
}

static void write_main(Text *out, bool mpi, int programs)
{
    text_printf(out, "int main(void)\n{\nint rank = 0;\n%s",
                mpi ? "MPI_Init(NULL, NULL);\nMPI_Comm_rank(MPI_COMM_WORLD, &rank);\n" : "");
    for (int k = 0; k < programs; k++)
        text_printf(out, "check%d(rank == 0);\n", k);
    text_printf(out, "return %s;\n}\n", mpi ? "MPI_Finalize()" : "0");
}

static void build_and_run(Arena *arena, Build build, const char *source, const char *caller)
{
    const bool mpi = build.target == TARGET_MPI;
    const char *built = scratch_path(arena, "kernel"), *folder = build_folder();
    /* gcc links, and clang's sanitizers need a library of their own. */
    const char *sanitizers = strstr(build.compiler, "clang") ? "" : runtime_flags();
    must_succeed(arena,
                 arena_printf(arena,
                              "%s %s -Wall -Wextra -Werror -Wno-psabi -DMOA_LANE_BITS=%d "
                              "-I%s/include -c %s -o %s.o",
                              build.compiler, sanitizers, build.lane_bits, folder, source, built));
    must_succeed(arena,
                 arena_printf(arena, "%s -w %s -I%s/include %s %s.o -L%s/lib %s -lmoa -lm -o %s",
                              mpi                          ? "mpicc"
                              : build.target == TARGET_OMP ? "cc -fopenmp"
                                                           : "cc",
                              runtime_flags(), folder, caller, built, folder,
                              mpi ? "-lmoa_mpi" : "", built));
    must_succeed(arena,
                 arena_printf(arena, "%s %s", mpi ? on_ranks(arena, build.processors) : "", built));
}

const char *check_all_compiled(const Program *const *programs, int program_count, Build build,
                               const int64_t *sizes, int count)
{
    Arena *arena = programs[0]->ir->arena;
    Text sources = text_new(arena), headers = text_new(arena);
    Caller caller = {NULL, build, text_new(arena), 1};
    text_printf(&caller.main, "%s#include \"kernel.h\"\n", prelude);
    for (int k = 0; k < program_count; k++) {
        const char *name = arena_printf(arena, "kernel%d", k);
        const GeneratedC c = generate_c(
            programs[k], &(CodegenOptions){build.target, name, "kernel.h", .command = "a test"});
        text_append(&sources, c.source);
        text_append(&headers, c.header);
        caller.program = programs[k];
        write_caller(&caller, k, sizes, count);
    }
    write_main(&caller.main, build.target == TARGET_MPI, program_count);
    const char *source = scratch_path(arena, "kernel.c"), *calls = scratch_path(arena, "caller.c");
    write_text_file(source, sources.chars);
    write_text_file(scratch_path(arena, "kernel.h"), headers.chars);
    write_text_file(calls, caller.main.chars);
    build_and_run(arena, build, source, calls);
    return sources.chars;
}

const char *check_compiled(const Program *program, Build build, const int64_t *sizes, int count)
{
    return check_all_compiled(&program, 1, build, sizes, count);
}
