/* From spec to running program, against Octave and FFTW, on real threads and real mpirun. */
#include <glob.h>
#include <math.h>

#include "data/data.h"
#include "driver/files.h"
#include "tests/support/shell.h"
#include "tests/support/stage_specs.h"
#include "tests/support/suite.h"

static const char *const targets[] = {"seq", "omp", "mpi"};
static glob_t specs;
static Arena *arena;

static void set_up(void)
{
    arena = arena_create();
    must_succeed(arena,
                 arena_printf(arena, "octave-cli --norc --quiet tests/cases/stages_oracle.m %s",
                              scratch_path(arena, "")));
}

static void tear_down(void)
{
    arena_destroy(arena);
}

/* Builds tests/callers/transform.c with the textbook FFT, and returns the command up to its last
 * word. */
static const char *build_caller(const char *target, const char *compiler)
{
    const char *source = scratch_path(arena, "kernel.c"),
               *program = scratch_path(arena, "transform");
    must_succeed(arena,
                 arena_printf(arena, "%s specs/fft_radix2.m -Werror -target=%s -name=kernel -o %s",
                              built_moac(arena), target, source));
    must_succeed(
        arena,
        arena_printf(arena,
                     "%s %s -Wall -Wextra -Werror -I. -include %s tests/callers/transform.c %s "
                     "$(%s -target=%s -cflags -libs) -lfftw3 -pthread -o %s",
                     compiler, runtime_flags(), scratch_path(arena, "kernel.h"), source,
                     built_moac(arena), target, program));
    return arena_printf(arena, "%s %s", program, scratch_path(arena, "fft.bin"));
}

START_TEST(the_transform_is_right_on_one_core)
{
    static const char *const compilers[] = {"cc -O2 -march=native -DWITH_LONGEST",
                                            "cc -O1 -std=c11"};
    must_succeed(arena, arena_printf(arena, "%s 1", build_caller("seq", compilers[_i])));
}
END_TEST

START_TEST(the_transform_is_right_on_threads)
{
    static const char *const settings[] = {"", "OMP_THREAD_LIMIT=1", "OMP_THREAD_LIMIT=3",
                                           "OMP_DYNAMIC=true OMP_STACKSIZE=128K"};
    static const int threads[] = {1, 2, 3, 4, 8};
    const char *command = build_caller("omp", "cc -O1 -march=native");
    for (int k = 0; k < COUNT_OF(threads); k++)
        must_succeed(arena, arena_printf(arena, "%s %d", command, threads[k]));
    for (int k = 1; k < COUNT_OF(settings); k++)
        must_succeed(arena, arena_printf(arena, "%s %s 4", settings[k], command));
}
END_TEST

START_TEST(the_transform_is_right_on_ranks)
{
    static const int ranks[] = {1, 2, 3, 4, 8};
    const char *command = build_caller("mpi", "mpicc -DON_RANKS -O1 -march=native");
    for (int k = 0; k < COUNT_OF(ranks); k++)
        must_succeed(arena, arena_printf(arena, "%s %s 1", on_ranks(arena, ranks[k]), command));
}
END_TEST

static Variables variables_in(const char *stem, const char *suffix)
{
    Diag diag = diag_new(arena);
    Variables variables = {0};
    const Source *source = read_input(&diag, arena_printf(arena, "%s.%s", stem, suffix));
    ck_assert_msg(source && read_data(&diag, source, &variables), "%s", diag.log.chars);
    ck_assert_int_gt(variables.count, 0);
    return variables;
}

static void assert_close(const char *spec, const Variable *got, const Variable *wanted)
{
    ck_assert_str_eq(variable_shape_text(arena, got), variable_shape_text(arena, wanted));
    double error = 0, norm = 0;
    for (int64_t k = 0; k < wanted->count; k++) {
        const Element a = got->elements[k], b = wanted->elements[k];
        error = hypot(error, hypot(a.re - b.re, a.im - b.im));
        norm = hypot(norm, hypot(b.re, b.im));
    }
    ck_assert_msg(error <= 1e-13 * norm, "%s is off by %g", spec, error / norm);
}

/* The output must also be clean under both compilers. */
static void assert_agrees_with_octave(const char *spec, int target_number)
{
    static const char *const widths[] = {"", "-threads=3", "-np=4"};
    const char *target = targets[target_number];
    const char *stem = scratch_path(arena, without_suffix(arena, base_name(spec), ".m"));
    must_succeed(
        arena,
        arena_printf(
            arena,
            "ASAN_OPTIONS=detect_leaks=0 CFLAGS='-O1 -Wall -Wextra -Werror %s' %s run %s %s.in "
            "-Werror -target=%s %s -o %s.got",
            runtime_flags(), built_moac(arena), spec, stem, target, widths[target_number], stem));
    if (!is_sanitized())
        must_succeed(arena,
                     arena_printf(arena,
                                  "%s %s -target=%s -o - | OMPI_CC=clang mpicc -Wall -Wextra "
                                  "-Werror -Wno-unused-command-line-argument "
                                  "$(%s -target=%s -cflags) -fsyntax-only -x c -",
                                  built_moac(arena), spec, target, built_moac(arena), target));
    const Variables got = variables_in(stem, "got"), wanted = variables_in(stem, "out");
    ck_assert_int_eq(got.count, wanted.count);
    for (int k = 0; k < wanted.count; k++)
        assert_close(spec, &got.items[k], &wanted.items[k]);
}

/* The targets take turns. */
START_TEST(each_stage_algorithm_agrees_with_octave)
{
    assert_agrees_with_octave(specs.gl_pathv[_i], _i % COUNT_OF(targets));
}
END_TEST

static const char *const kernels[] = {"tests/kernels/heat_steps.m", "tests/kernels/affine_map.m",
                                      "tests/kernels/rms_distance.m", "tests/kernels/fft_columns.m",
                                      "tests/strips/fft_rows.m"};

START_TEST(each_tuned_kernel_agrees_with_octave)
{
    assert_agrees_with_octave(kernels[_i], 0);
}
END_TEST

Suite *test_suite(void)
{
    find_stage_specs(&specs);
    TCase *cases = tcase_create("programs");
    tcase_add_unchecked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, the_transform_is_right_on_one_core, 0, 2);
    tcase_add_test(cases, the_transform_is_right_on_threads);
    tcase_add_test(cases, the_transform_is_right_on_ranks);
    tcase_add_loop_test(cases, each_stage_algorithm_agrees_with_octave, 0, (int)specs.gl_pathc);
    TCase *tuned = tcase_create("kernels");
    tcase_add_unchecked_fixture(tuned, set_up, tear_down);
    tcase_add_loop_test(tuned, each_tuned_kernel_agrees_with_octave, 0, COUNT_OF(kernels));
    Suite *suite = suite_create("end to end");
    suite_add_tcase(suite, cases);
    suite_add_tcase(suite, tuned);
    return suite;
}
