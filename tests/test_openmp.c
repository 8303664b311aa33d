/* Threads: the three kinds of storage, other kernels, and what callers and OpenMP may do to them.
 */
#include <string.h>

#include "ir/walk.h"
#include "tests/support/compilation.h"
#include "tests/support/fixture.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "verify/steps.h"

static const char *const storages[] = {"shared", "full", "partitioned"};

static void assert_same(const Compilation *c, Instance instance)
{
    Arena *scratch = arena_create();
    const Comparison comparison =
        compare_programs(scratch, c->dnf, c->derivation.onf, &instance, 1);
    ck_assert_msg(comparison.verdict == VERDICT_EQUAL, "%s", comparison.explanation);
    arena_destroy(scratch);
}

static bool is_on_threads(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_FOR && stmt->loop.kind == LOOP_THREADS;
}

typedef struct {
    int loops, whole_copies, parts;
} Census;

static bool count_storage(const Stmt *stmt, void *context)
{
    Census *census = context;
    const Stmt *first = is_on_threads(stmt, NULL) ? stmt->loop.body.items[0] : NULL;
    census->loops += first != NULL;
    if (first && first->kind == ST_DECLARE) {
        const Poly *size = expr_as_whole(first->declare.size);
        const bool is_whole = poly_as_var(poly_exponent_of_2(size)) != NULL;
        const bool is_part = poly_as_var(poly_exponent_of_2(poly_mul(size, stmt->loop.count)));
        census->whole_copies += is_whole;
        census->parts += is_part;
    }
    return false;
}

START_TEST(each_storage_is_right_at_every_breakpoint)
{
    enum { BITS = 9 };
    static const char *const specs[] = {"specs/fft_radix2.m", "specs/fft_dif.m"};
    const StorageChoice storage = (StorageChoice)(STORAGE_SHARED + _i % 3);
    const Compilation c =
        compile_cleanly(specs[_i / 6], (PipelineOptions){.target = TARGET_OMP,
                                                         .strategy.storage = storage,
                                                         .level = 1 + _i / 3 % 2});
    Census census = {0};
    stmt_any(c.derivation.onf->body, count_storage, &census);
    ck_assert_int_ge(census.loops, 2);
    ck_assert_int_eq(census.whole_copies, storage == STORAGE_FULL ? census.loops : 0);
    ck_assert_int_eq(census.parts, storage == STORAGE_PARTITIONED ? census.loops : 0);
    ck_assert(!block_has(c.derivation.onf->body, ST_MOVE));
    const int64_t n = 1 << BITS;
    for (int breakpoint = 2; breakpoint <= BITS; breakpoint++)
        assert_same(&c, (Instance){&n, .settings = {2 + breakpoint % 2, breakpoint, 0,
                                                    1 + breakpoint % 3}});
}
END_TEST

static const char *const kernels[] = {
    "tests/kernels/heat_steps.m",   "tests/kernels/affine_map.m",   "tests/kernels/fft_columns.m",
    "tests/kernels/column_scans.m", "tests/threads/self_sorting.m", "tests/kernels/pointwise.m",
    "tests/kernels/rms_distance.m", "tests/kernels/standardise.m"};

static bool is_long(const Stmt *loop)
{
    const Atom *count = poly_as_atom(loop->loop.count);
    return !count || !(count->kind == ATOM_MOD || count->kind == ATOM_MIN ||
                       (count->var && (!strcmp(count->var->stem, "blocks") ||
                                       count->var == var_setting(ir, SETTING_PROCESSORS))));
}

/* Whether run makes a store in a loop, but outside all loops on threads. Remainders and loops over
 * partial results do not count. */
static bool has_serial_loop(Block block, bool in_loop)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        const bool is_loop = stmt->kind == ST_FOR && stmt->loop.kind != LOOP_RANKS;
        if (is_on_threads(stmt, NULL) || stmt->kind == ST_SETUP || (is_loop && !is_long(stmt)))
            continue;
        Block inner[2];
        for (int b = 0, blocks = stmt_blocks(stmt, inner); b < blocks; b++)
            if (has_serial_loop(inner[b], in_loop || is_loop))
                return true;
        if (in_loop && stmt->kind == ST_STORE)
            return true;
    }
    return false;
}

static void assert_wholly_on_threads(const char *path, Target target)
{
    const Compilation c = compile_cleanly(path, (PipelineOptions){.target = target, .level = 2});
    const Program *onf = c.derivation.onf;
    ck_assert_msg(!has_serial_loop(onf->body, false), "%s has a serial loop", path);
    ck_assert(block_has(onf->body, ST_MOVE) == has_ranks(target));
    const Findings findings = compare_step(bench_new(arena, c.dnf, true, 1), c.dnf, onf);
    ck_assert_msg(!findings.difference, "%s: %s", path, findings.difference);
    ck_assert_int_gt(findings.exact.count + findings.numeric.count, 0);
}

START_TEST(other_kernels_run_wholly_on_threads)
{
    assert_wholly_on_threads(kernels[_i / 2], _i % 2 ? TARGET_MPI_OMP : TARGET_OMP);
}
END_TEST

START_TEST(each_rank_runs_its_stages_on_threads)
{
    assert_wholly_on_threads(_i ? "specs/fft_dif.m" : "specs/fft_radix2.m", TARGET_MPI_OMP);
}
END_TEST

static const char *generate(const char *options)
{
    const char *source = scratch_path(arena, "kernel.c");
    must_succeed(arena, arena_printf(arena, "%s specs/fft_radix2.m -Werror -name=kernel %s -o %s",
                                     built_moac(arena), options, source));
    return source;
}

/* Builds tests/callers/threads.c, and returns the command that runs it. */
static const char *build_caller(const char *compiler, const char *source, const char *runtime)
{
    const char *program = scratch_path(arena, "threads");
    must_succeed(arena,
                 arena_printf(arena,
                              "%s -Wall -Wextra -Werror -pthread -I. -include %s "
                              "tests/callers/threads.c %s %s -lfftw3 -lm -o %s",
                              compiler, scratch_path(arena, "kernel.h"), source, runtime, program));
    return program;
}

static const char *built_runtime(const char *target)
{
    return arena_printf(arena, "%s $(%s -target=%s -cflags -libs)", runtime_flags(),
                        built_moac(arena), target);
}

START_TEST(fewer_threads_than_asked_are_enough)
{
    static const char *const settings[] = {"OMP_STACKSIZE=128K", "OMP_THREAD_LIMIT=1",
                                           "OMP_THREAD_LIMIT=3", "OMP_DYNAMIC=true"};
    const char *source = generate(arena_printf(arena, "-target=omp -storage=%s", storages[_i]));
    const char *program =
        build_caller(_i ? "cc -O0" : "cc -O1 -march=native", source, built_runtime("omp"));
    for (int k = 0; k < COUNT_OF(settings); k++)
        must_succeed(arena, arena_printf(arena, "%s %s", settings[k], program));
}
END_TEST

START_TEST(the_output_needs_no_openmp)
{
    const char *source = generate("-target=omp -O1 -storage=partitioned");
    must_succeed(arena, build_caller("cc -O1 -std=c11", source, built_runtime("seq")));
}
END_TEST

START_TEST(small_sizes_get_one_thread_and_large_ones_even_shares)
{
    const char *source = generate("-target=omp"), *program = scratch_path(arena, "teams");
    must_succeed(arena, arena_printf(arena,
                                     "cc -O0 -I. '-DKERNEL_SOURCE=\"%s\"' tests/callers/teams.c %s "
                                     "-o %s && %s",
                                     source, built_runtime("seq"), program, program));
}
END_TEST

START_TEST(ranks_may_differ_in_their_threads)
{
    const char *source = generate("-target=mpi+omp");
    const char *program = build_caller("mpicc -DON_RANKS -O0", source, built_runtime("mpi+omp"));
    must_succeed(arena, arena_printf(arena, "%s %s", on_ranks(arena, 3), program));
}
END_TEST

/* The terms differ so much in size that another order of the sums would show. */
START_TEST(a_sum_has_the_same_bits_whatever_the_team)
{
    const char *stem = scratch_path(arena, "sum");
    const char *run = arena_printf(arena,
                                   "CFLAGS='-O0 %s' %s run "
                                   "tests/kernels/standardise.m %s.in -Werror -target=omp",
                                   runtime_flags(), built_moac(arena), stem);
    must_succeed(arena,
                 arena_printf(arena, "seq 1000 | awk '{print sin($1) * 1.02 ^ $1}' >%s.in", stem));
    must_succeed(arena, arena_printf(arena, "%s -threads=5 -o %s.five", run, stem));
    must_succeed(
        arena, arena_printf(arena, "OMP_THREAD_LIMIT=2 %s -threads=5 | cmp - %s.five", run, stem));
    must_succeed(arena, arena_printf(arena, "%s -threads=1 -o %s.one && ! cmp %s.one %s.five", run,
                                     stem, stem, stem));
}
END_TEST

/* The runtime is built anew, as the one at hand may have another sanitizer. */
static const char *under_thread_sanitizer(const char *source)
{
    const char *program =
        build_caller("clang -std=c11 -D_POSIX_C_SOURCE=200809L -O1 -g -fopenmp -fsanitize=thread",
                     source, "-DMOA_THREAD_GRAIN=0 -Iruntime runtime/*.c");
    return arena_printf(arena,
                        "TSAN_OPTIONS='ignore_noninstrumented_modules=1 "
                        "halt_on_error=1' %s",
                        program);
}

START_TEST(thread_sanitizer_finds_no_race)
{
    const char *options =
        arena_printf(arena, "-target=omp -storage=%s -O%d", storages[_i], 1 + (_i == 0));
    must_succeed(arena, under_thread_sanitizer(generate(options)));
}
END_TEST

/* Here all threads use one private array. */
START_TEST(thread_sanitizer_finds_a_planted_race)
{
    const char *source = generate("-target=omp -storage=partitioned -O1");
    must_succeed(
        arena, arena_printf(
                   arena, "sed -i 's/\\(moa_instance(.*\\), \\(part[_0-9]*\\))/\\1, 0 * \\2)/' %s",
                   source));
    must_succeed(arena, arena_printf(arena, "%s 2>&1 | grep -q 'ThreadSanitizer: data race'",
                                     under_thread_sanitizer(source)));
}
END_TEST

START_TEST(verify_runs_both_levels)
{
    must_succeed(arena,
                 arena_printf(arena,
                              "ASAN_OPTIONS=detect_leaks=0 CFLAGS='-O0 %s' %s "
                              "specs/fft_radix2.m -O1 -target=mpi+omp -verify "
                              "-o %s | grep '^compiled C: against the evaluator, numeric'",
                              runtime_flags(), built_moac(arena), scratch_path(arena, "kernel.c")));
}
END_TEST

Suite *test_suite(void)
{
    TCase *plans = tcase_create("plans"), *programs = tcase_create("programs");
    TCase *races = tcase_create("races");
    tcase_set_tags(races, UNSANITIZED);
    tcase_add_loop_test(plans, each_storage_is_right_at_every_breakpoint, 0, 12);
    tcase_add_loop_test(plans, other_kernels_run_wholly_on_threads, 0, 2 * COUNT_OF(kernels));
    tcase_add_loop_test(plans, each_rank_runs_its_stages_on_threads, 0, 2);
    tcase_add_loop_test(programs, fewer_threads_than_asked_are_enough, 0, COUNT_OF(storages));
    tcase_add_test(programs, the_output_needs_no_openmp);
    tcase_add_test(programs, small_sizes_get_one_thread_and_large_ones_even_shares);
    tcase_add_test(programs, a_sum_has_the_same_bits_whatever_the_team);
    tcase_add_test(programs, ranks_may_differ_in_their_threads);
    tcase_add_test(programs, verify_runs_both_levels);
    tcase_add_loop_test(races, thread_sanitizer_finds_no_race, 0, COUNT_OF(storages));
    tcase_add_test(races, thread_sanitizer_finds_a_planted_race);
    Suite *suite = suite_create("OpenMP");
    TCase *const all[] = {plans, programs, races};
    for (int k = 0; k < COUNT_OF(all); k++) {
        tcase_add_checked_fixture(all[k], set_up, tear_down);
        suite_add_tcase(suite, all[k]);
    }
    return suite;
}
