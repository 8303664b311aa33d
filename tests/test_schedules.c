/* The schedules in specs/, and the planner's own, from their text to running C. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "codegen/codegen.h"
#include "driver/pipeline.h"
#include "ir/print.h"
#include "tests/support/fixture.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"
#include "text/schedule.h"
#include "verify/compare.h"

enum { TARGETS = 3 };

static const char *const target_names[TARGETS] = {"seq", "omp", "mpi"};

/* Loops as `start:step:count`, or just the count, around their bodies. A dot is a store. The stage
 * q counts from 0, so a column has 2^(q + 1) elements. */
#define COLUMNS "2^(t - q - 1)"
#define STRIDED_COLUMNS "0:2^(q + 1):" COLUMNS
#define COPY_BACK "[" COLUMNS " [2^(q + 1) .]]"
#define WEIGHTS "[2^q .]"
#define PAIRS(columns) "[" columns " [2^q ..]]"

#define EARLY "early"
#define LATE "early:1:t - early"
#define PIECES "2^log_m"
#define OWN_COLUMNS "p*2^(t - log_m):2^(q + 1):2^(t - log_m - q - 1)"
#define COLUMNS_FROM_0 "0:2^(q + 1):2^(t - log_m - q - 1)"
#define LATE_COLUMNS "0:2^(q.2 + 1):2^(t - q.2 - 1)"
#define LATE_WEIGHTS "[2^q.2 .]"
#define NEEDED_WEIGHTS "[2^(q.2 - log_m) .]"
#define OWN_ROWS "[" LATE_COLUMNS " [p.2:2^log_m:2^(q.2 - log_m) ..]]"
#define ROWS_FROM_0 "[0:2^(q.2 + 1 - log_m):2^(t - q.2 - 1) [2^(q.2 - log_m) ..]]"
#define BLOCKS(columns) "[" PIECES " [" EARLY " " WEIGHTS PAIRS(columns) "]]"
#define CYCLES(weights, rows) "[" PIECES " [" LATE " " weights rows "]]"
#define MOVED(loops) "move" loops "move"

#define DEALT_BLOCKS(level)                                                                        \
    "[" PIECES level " [" EARLY " " WEIGHTS PAIRS("2^(t - log_m - q - 1)") "]]"
#define DEALT_CYCLES(level)                                                                        \
    "[" PIECES level " [t - early [2^(early + q.2 - log_m) .][2^(t - early - q.2 - 1) [2^(early "  \
    "+ q.2 - log_m) ..]]]]"

typedef struct {
    const char *name;
    const char *loops;  /* between the permutation and the copy to the result */
    const char *detail; /* in the program's text */
    Target target;
} Pinned;

static const Pinned pinned[] = {
    {"direct_scalarisation", "[t [" COLUMNS " [2^(q + 1) .]]" COPY_BACK "]",
     "[col, row] = select(row < 2^q, ", TARGET_SEQ},
    {"flat_vector", "[t [" COLUMNS " [2^(q + 1) .]]" COPY_BACK "]",
     "x_new<2^t>[col*2^(q + 1) + row] = select(", TARGET_SEQ},
    {"strided_columns", "[t [" STRIDED_COLUMNS " [2^(q + 1) .]]" COPY_BACK "]",
     "x_new<2^t>[col + row] = select(", TARGET_SEQ},
    {"retiled", "[t [" COLUMNS " [2^q [2 .]]]" COPY_BACK "]",
     "[col, group, row] = select(group <= 0, ", TARGET_SEQ},
    {"unrolled_pairs", "[t " PAIRS(COLUMNS) COPY_BACK "]", "[col, 1, row] = x.2<", TARGET_SEQ},
    {"unrolled_flat", "[t " PAIRS(STRIDED_COLUMNS) COPY_BACK "]",
     "x_new<2^t>[col + row + 2^q] = x.2<2^t>[col + row] - ", TARGET_SEQ},
    {"common_product", "[t " PAIRS(STRIDED_COLUMNS) COPY_BACK "]",
     "x_new<2^t>[col + row + 2^q] = d - c", TARGET_SEQ},
    {"weight_vector", "[t " WEIGHTS PAIRS(STRIDED_COLUMNS) COPY_BACK "]",
     "= weight<2^q>[row] * x.2<2^t>[col + row + 2^q]", TARGET_SEQ},
    {"in_place", "[t " WEIGHTS PAIRS(STRIDED_COLUMNS) "]", "x.2<2^t>[col + row + 2^q] = d - c",
     TARGET_SEQ},
    {"vector_sections", "[t " WEIGHTS "[" STRIDED_COLUMNS " [2^q .][2^q .][2^q .][2^q .]]]",
     "= d.2<2^q>[row.5] - c.2<2^q>[row.5]", TARGET_SEQ},
    {"split_at_breakpoint",
     "[" EARLY " " WEIGHTS PAIRS(STRIDED_COLUMNS) "][" LATE " " LATE_WEIGHTS "[" LATE_COLUMNS
                                                  " [2^q.2 ..]]]",
     "within log_m to t - log_m", TARGET_SEQ},
    {"block_and_cyclic",
     "[" EARLY " " WEIGHTS "[" PIECES " " PAIRS(OWN_COLUMNS) "]][" LATE " " LATE_WEIGHTS "[" PIECES
                                                             " " OWN_ROWS "]]",
     "weight.2<2^q.2>[row.2]", TARGET_SEQ},
    {"pieces_outermost", BLOCKS(OWN_COLUMNS) CYCLES(LATE_WEIGHTS, OWN_ROWS),
     "weight.2<2^q.2>[row.2]", TARGET_SEQ},
    {"needed_weights", BLOCKS(OWN_COLUMNS) CYCLES(NEEDED_WEIGHTS, OWN_ROWS),
     "[div(row.2 - p.2, 2^log_m)] * x.2<", TARGET_SEQ},
    {"cyclic_storage", BLOCKS(OWN_COLUMNS) MOVED(CYCLES(NEEDED_WEIGHTS, OWN_ROWS)),
     "from x.2 to x_cyclic (shares by 1)", TARGET_SEQ},
    {"cyclic_storage_renumbered", BLOCKS(OWN_COLUMNS) MOVED(CYCLES(NEEDED_WEIGHTS, ROWS_FROM_0)),
     "[row.2] * x_cyclic<", TARGET_SEQ},
    {"block_storage", MOVED(BLOCKS(OWN_COLUMNS)) CYCLES(NEEDED_WEIGHTS, OWN_ROWS),
     "from x.2 to x_block (shares by 2^(t - log_m))", TARGET_SEQ},
    {"block_storage_renumbered", MOVED(BLOCKS(COLUMNS_FROM_0)) CYCLES(NEEDED_WEIGHTS, OWN_ROWS),
     "[row] * x_block<", TARGET_SEQ},
    {"partitioned_storage",
     MOVED(BLOCKS(COLUMNS_FROM_0)) MOVED(CYCLES(NEEDED_WEIGHTS, ROWS_FROM_0)),
     "from x_cyclic (shares by 1) to x.2", TARGET_SEQ},
    {"on_threads", DEALT_BLOCKS(" threads") DEALT_CYCLES(" threads"), "[row.2] * x.2<", TARGET_OMP},
    {"on_ranks", MOVED(DEALT_BLOCKS(" ranks")) DEALT_CYCLES(" ranks") "move",
     "from x_block (shares by 2^(t - log_m)) to x_cyclic (shares by 1)", TARGET_MPI},
};

static Compilation compile_fft(PipelineOptions options)
{
    Compilation c;
    ck_assert_msg(compile_source(ir, &diag, source_read(arena, "specs/fft_radix2.m"), &options, &c),
                  "%s", diag.log.chars);
    return c;
}

static const Source *schedule_named(const char *name)
{
    const Source *schedule =
        source_read(arena, arena_printf(arena, "specs/schedules/%s.schedule", name));
    ck_assert_ptr_nonnull(schedule);
    return schedule;
}

static void append_outline(Text *out, Block block)
{
    static const char *const levels[] = {"", " lanes", " threads", " ranks"};
    for (int k = 0; k < block.count; k++) {
        const Stmt *s = block.items[k];
        if (s->kind != ST_FOR) {
            text_append(out, s->kind == ST_STORE ? "." : s->kind == ST_MOVE ? "move" : "");
            continue;
        }
        text_append(out, "[");
        if (!poly_is(s->loop.start, 0) || !poly_is(s->loop.step, 1))
            text_printf(out, "%s:%s:", poly_text(s->loop.start), poly_text(s->loop.step));
        text_printf(out, "%s%s ", poly_text(s->loop.count), levels[s->loop.kind]);
        append_outline(out, s->loop.body);
        text_append(out, "]");
    }
}

static void assert_steps_agree(const Compilation *c, int64_t n, int64_t processors,
                               int64_t breakpoint)
{
    const Instance instance = {
        .sizes = &n,
        .settings = {[SETTING_PROCESSORS] = processors, [SETTING_BREAKPOINT] = breakpoint}};
    const Outcome reference = eval_on_random(arena, c->array_ir, &instance, 1);
    for (int k = 0; k <= c->derivation.steps.count; k++) {
        const Outcome outcome =
            eval_on_random(arena, derivation_before(&c->derivation, k), &instance, 1);
        const Comparison comparison =
            compare_outcomes(arena, c->dnf, &instance, &reference, &outcome);
        ck_assert_msg(comparison.verdict == VERDICT_EQUAL, "step %d: %s", k,
                      comparison.explanation);
    }
}

START_TEST(each_schedule_gives_its_loops_by_right_steps)
{
    const Pinned *pin = &pinned[_i];
    const Compilation c = compile_fft(
        (PipelineOptions){.target = pin->target, .schedule = schedule_named(pin->name)});
    ck_assert_str_eq(diag.log.chars, "");
    Text loops = text_new(arena);
    append_outline(&loops, c.derivation.onf->body);
    ck_assert_str_eq(loops.chars, arena_printf(arena, "[2^t .]%s[2^t .]", pin->loops));
    ck_assert_msg(strstr(ir_file_text(c.derivation.onf), pin->detail), "%s has no %s", pin->name,
                  pin->detail);
    assert_steps_agree(&c, 1, 2, 0);
    assert_steps_agree(&c, 8, 3, 0);
    assert_steps_agree(&c, 32, 4, 0);
    assert_steps_agree(&c, 32, 4, 3);
}
END_TEST

START_TEST(no_schedule_is_left_out)
{
    glob_t files;
    ck_assert_int_eq(glob("specs/schedules/*", 0, NULL, &files), 0);
    ck_assert_int_eq((int)files.gl_pathc, COUNT_OF(pinned));
    globfree(&files);
}
END_TEST

START_TEST(each_schedule_applies_to_a_fixed_size)
{
    PipelineOptions options = {.target = pinned[_i].target,
                               .schedule = schedule_named(pinned[_i].name)};
    const int64_t n = 16 << _i % 3;
    PUSH(arena, options.lower.definitions, (Definition){"n", (double)n});
    const Compilation c = compile_fft(options);
    assert_steps_agree(&c, n, 4, 0);
}
END_TEST

/* The C of many transforms, and their rows for tests/callers/kernels.h. */
typedef struct {
    Target target;
    Text code, rows;
    int count;
} Batch;

static Batch batch_new(Target target)
{
    return (Batch){target, text_new(arena), text_new(arena), 0};
}

static void batch_add(Batch *batch, const Program *program, const char *label)
{
    const int k = batch->count++;
    const CodegenOptions options = {
        .target = batch->target, .name = arena_printf(arena, "kernel%d", k), .command = "a test"};
    text_append(&batch->code, generate_c(program, &options).source);
    text_printf(&batch->code,
                "static moa_status call%d(int64_t n, const moa_options *options, const moa_complex "
                "*x, moa_complex *y)\n{\n"
                "kernel%d_plan *plan = NULL;\n"
                "moa_status status = kernel%d_create(&plan, n, %soptions);\n"
                "if (status == MOA_OK) { status = kernel%d_run(plan, x, y); }\n"
                "kernel%d_destroy(plan);\nreturn status;\n}\n",
                k, k, k, batch->target == TARGET_MPI ? "MPI_COMM_WORLD, " : "", k, k);
    text_printf(&batch->rows, "{\"%s\", call%d},\n", label, k);
}

static void batch_run(const Batch *batch)
{
    const bool mpi = batch->target == TARGET_MPI;
    const char *source = scratch_path(arena, "batch.c"), *program = scratch_path(arena, "batch");
    write_text_file(
        source,
        arena_printf(
            arena, "%s#include \"tests/callers/kernels.h\"\nconst Kernel kernels[] = {\n%s{0}};\n",
            batch->code.chars, batch->rows.chars));
    must_succeed(arena,
                 arena_printf(arena,
                              "%s -O0 %s -Wall -Wextra -Werror -I. %s tests/callers/kernels.c "
                              "$(%s/bin/moac -target=%s -cflags -libs) -lfftw3 -o %s",
                              mpi ? "mpicc -DON_RANKS" : "cc", runtime_flags(), source,
                              build_folder(), target_names[batch->target], program));
    for (int processors = 3; processors <= 4; processors++)
        must_succeed(arena, arena_printf(arena, "%s %s %d", mpi ? on_ranks(arena, processors) : "",
                                         program, processors));
}

/* The serial plans are built for OpenMP as well, since only there do they have several pieces. */
START_TEST(each_schedule_compiles_to_the_transform)
{
    Batch batch = batch_new((Target)_i);
    for (const Pinned *pin = pinned; pin < pinned + COUNT_OF(pinned); pin++) {
        if (pin->target != batch.target &&
            (pin->target != TARGET_SEQ || batch.target != TARGET_OMP))
            continue;
        const Compilation c = compile_fft(
            (PipelineOptions){.target = batch.target, .schedule = schedule_named(pin->name)});
        batch_add(&batch, c.derivation.onf, pin->name);
    }
    batch_run(&batch);
}
END_TEST

/* All the prefixes take a minute to build, so `make check` takes a different share on each target.
 */
static int prefix_stride(void)
{
    const char *stride = getenv("MOAC_PREFIX_STRIDE");
    return stride ? (int)strtol(stride, NULL, 10) : 7;
}

START_TEST(every_prefix_of_the_planners_schedule_compiles_to_the_transform)
{
    Batch batch = batch_new((Target)_i);
    const Compilation planned = compile_fft((PipelineOptions){.target = batch.target, .level = 2});
    const Source *schedule =
        source_from_text(arena, "own.schedule", schedule_text(&planned.derivation));
    const Compilation c =
        compile_fft((PipelineOptions){.target = batch.target, .schedule = schedule});
    ck_assert_int_eq(c.derivation.steps.count, planned.derivation.steps.count);
    for (int k = _i % prefix_stride(); k <= c.derivation.steps.count; k += prefix_stride())
        batch_add(&batch, derivation_before(&c.derivation, k), arena_printf(arena, "%d steps", k));
    batch_run(&batch);
}
END_TEST

/* Only the heading, which quotes the command, may differ. */
START_TEST(the_planners_schedule_replays_to_the_same_c)
{
    static const char *const commands[] = {"specs/fft_radix2.m", "specs/fft_dif.m -D n=1024",
                                           "specs/ifft_kron.m -O1"};
    must_succeed(
        arena, arena_printf(arena,
                            "set -e; at=%s; moac() { %s/bin/moac %s -target=%s -Werror \"$@\"; }\n"
                            "moac -emit=schedule -o $at.schedule; moac -o - >$at.1\n"
                            "moac -schedule=$at.schedule -o - >$at.2; grep -q _create $at.2\n"
                            "sed 's/ -schedule=[^ ]*schedule//' $at.2 | diff $at.1 -",
                            scratch_path(arena, "replay"), build_folder(), commands[_i / TARGETS],
                            target_names[_i % TARGETS]));
}
END_TEST

START_TEST(every_step_file_reads_back_as_its_program)
{
    const char *folder = scratch_path(arena, "steps");
    must_succeed(arena,
                 arena_printf(arena,
                              "%s/bin/moac specs/fft_radix2.m -target=%s -steps=%s -o /dev/null",
                              build_folder(), target_names[_i], folder));
    const Compilation c = compile_fft((PipelineOptions){.target = (Target)_i, .level = 2});
    glob_t files;
    ck_assert_int_eq(glob(arena_printf(arena, "%s/*", folder), 0, NULL, &files), 0);
    ck_assert_int_eq((int)files.gl_pathc, c.derivation.steps.count + 2);
    for (int k = 0; k < (int)files.gl_pathc; k++) {
        const Program *read = ir_file_read(ir, &diag, source_read(arena, files.gl_pathv[k]));
        ck_assert_msg(read, "%s", diag.log.chars);
        const Program *written = k ? derivation_before(&c.derivation, k - 1) : c.array_ir;
        ck_assert_msg(strcmp(ir_file_text(read), ir_file_text(written)) == 0, "%s",
                      files.gl_pathv[k]);
    }
    globfree(&files);
}
END_TEST

START_TEST(step_files_spare_the_users_own)
{
    must_succeed(
        arena,
        arena_printf(arena,
                     "set -e; at=%s; rm -rf $at\n"
                     "steps() { %s/bin/moac specs/fft_radix2.m -steps=$at -o /dev/null \"$@\"; }\n"
                     "steps -O1; echo mine >$at/009-mine.ir; steps -emit=dnf\n"
                     "test \"$(cd $at; echo *)\" = '000-spec.ir 001-psi.ir 009-mine.ir'\n"
                     "echo mine >$at/001-psi.ir; steps 2>&1 | grep 'would replace'\n"
                     "test \"$(cat $at/001-psi.ir)\" = mine",
                     scratch_path(arena, "spared"), build_folder()));
}
END_TEST

Suite *test_suite(void)
{
    TCase *cases = tcase_create("schedules");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, each_schedule_gives_its_loops_by_right_steps, 0, COUNT_OF(pinned));
    tcase_add_test(cases, no_schedule_is_left_out);
    tcase_add_loop_test(cases, each_schedule_applies_to_a_fixed_size, 0, COUNT_OF(pinned));
    tcase_add_loop_test(cases, each_schedule_compiles_to_the_transform, 0, TARGETS);
    tcase_add_loop_test(cases, every_prefix_of_the_planners_schedule_compiles_to_the_transform, 0,
                        TARGETS);
    tcase_add_loop_test(cases, the_planners_schedule_replays_to_the_same_c, 0, 3 * TARGETS);
    tcase_add_loop_test(cases, every_step_file_reads_back_as_its_program, 0, TARGETS);
    tcase_add_test(cases, step_files_spare_the_users_own);
    Suite *suite = suite_create("schedules");
    suite_add_tcase(suite, cases);
    return suite;
}
