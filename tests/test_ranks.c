/* The MPI output as compiled C, on real mpirun. The callers are tests/callers/ranks_*.c. */
#include <glob.h>
#include <stdbool.h>
#include <stdlib.h>

#include "tests/support/kernel_table.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

enum { LAYOUTS = 3, TEMPLATES = 4 };

static const char FFT[] = "specs/fft_radix2.m";
static const char FOR_MPICH[] = "ASAN_OPTIONS=detect_leaks=0 UCX_TLS=self,sm MPIEXEC_TIMEOUT=100";
static Arena *arena;
static KernelTable table;

static void set_up(void)
{
    arena = arena_create();
    table = kernel_table_new(arena);
}

static void tear_down(void)
{
    arena_destroy(arena);
}

/* Otherwise the layouts take turns. */
static bool in_every_layout(void)
{
    return getenv("MOAC_EVERY_LAYOUT") != NULL;
}

/* `runtime` is the MPI runtime, with any flags for it and for the caller. Returns the program. */
static const char *build(const char *caller, const char *compiler, const char *runtime)
{
    const char *stem = scratch_path(arena, caller), *folder = build_folder();
    const char *flags = arena_printf(arena, "%s -Wno-psabi -I%s/include", runtime_flags(), folder);
    kernel_table_write(&table, stem);
    must_succeed(arena,
                 arena_printf(arena, "%s -O1 %s -Wall -Wextra -Werror -c %s_kernels.c -o %s.o",
                              compiler, flags, stem, stem));
    if (!is_sanitized())
        must_succeed(arena,
                     arena_printf(arena,
                                  "OMPI_CC=clang mpicc -I%s/include -Wall -Wextra -Werror "
                                  "-Wno-unused-command-line-argument -fsyntax-only %s_kernels.c",
                                  folder, stem));
    must_succeed(arena, arena_printf(arena,
                                     "%s %s -O0 -I. tests/callers/ranks_%s.c tests/callers/job.c "
                                     "%s_table.c %s.o -L%s/lib %s -lmoa -lm -o %s",
                                     compiler, flags, caller, stem, stem, folder, runtime, stem));
    return stem;
}

static void launch(int ranks, const char *program, const char *arguments)
{
    must_succeed(arena, arena_printf(arena, "MPIEXEC_TIMEOUT=100 %s %s %s", on_ranks(arena, ranks),
                                     program, arguments));
}

/* The limits are so low that moves are split, go in batches, and overlap. */
START_TEST(the_transform_is_right_for_every_rank_count_and_breakpoint)
{
    for (int k = 0; k < TEMPLATES * LAYOUTS; k++) {
        const int template = k / LAYOUTS;
        if (template == 0 || template % LAYOUTS == k % LAYOUTS || in_every_layout())
            kernel_table_add(
                &table, FFT,
                (Strategy){.layout = (Layout)(k % LAYOUTS),
                           .exchange = template % 2 ? EXCHANGE_ROOT : EXCHANGE_DIRECT,
                           .storage = template / 2 ? STORAGE_FULL : STORAGE_PARTITIONED});
    }
    launch(12,
           build("fft", "mpicc -march=native",
                 "-DMOA_MESSAGE_BYTES=1000 -DMOA_BUFFER_BYTES=4000 -DMOA_OVERLAP_BYTES=64 "
                 "-Iruntime runtime/mpi/*.c -lfftw3"),
           "");
}
END_TEST

START_TEST(a_fault_on_one_rank_gives_all_the_same_status)
{
    static const char *const specs[] = {FFT,
                                        "specs/hadamard_transform.m",
                                        "tests/kernels/heat_steps.m",
                                        "tests/kernels/rms_distance.m",
                                        "tests/ranks/checked_steps.m",
                                        "tests/ranks/large_squares.m"};
    for (int k = 0; k < COUNT_OF(specs) * LAYOUTS; k++)
        kernel_table_add(&table, specs[k / LAYOUTS], (Strategy){.layout = (Layout)(k % LAYOUTS)});
    launch(5,
           build("faults", "mpicc",
                 "-lmoa_mpi -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free,"
                 "--wrap=posix_memalign,--wrap=madvise"),
           "");
}
END_TEST

START_TEST(each_kernel_agrees_with_its_sequential_output)
{
    const char *chosen = getenv("MOAC_KERNELS");
    glob_t specs;
    ck_assert_int_eq(glob(chosen ? chosen : "tests/kernels/*.m", 0, NULL, &specs), 0);
    if (!chosen) {
        ck_assert_int_eq(glob("tests/ranks/*.m", GLOB_APPEND, NULL, &specs), 0);
        ck_assert_int_eq(glob("tests/pairs/fft_stockham.m", GLOB_APPEND, NULL, &specs), 0);
    }
    for (size_t k = 0; k < specs.gl_pathc; k++)
        for (size_t layout = 0; layout < LAYOUTS; layout++)
            if (layout == k % LAYOUTS || in_every_layout())
                kernel_table_add(&table, specs.gl_pathv[k], (Strategy){.layout = (Layout)layout});
    launch(5, build("kernels", "mpicc", "-lmoa_mpi"), "5 4 1 3 2");
    globfree(&specs);
}
END_TEST

/* MPICH spins while it waits, so this has few kernels and few ranks. */
START_TEST(the_same_output_is_right_on_mpich)
{
    kernel_table_add(&table, FFT, (Strategy){.layout = LAYOUT_CYCLIC});
    kernel_table_add(&table, "tests/ranks/checked_steps.m", (Strategy){.layout = LAYOUT_BLOCK});
    const char *program = build("kernels", "mpicc.mpich", "-Iruntime runtime/mpi/*.c");
    must_succeed(arena, arena_printf(arena, "%s mpirun.mpich -n 2 %s 2", FOR_MPICH, program));
}
END_TEST

static void must_refuse(const char *environment, const char *words)
{
    const char *data = scratch_path(arena, "x.txt"), *log = scratch_path(arena, "refusal");
    write_text_file(data, "1\n2\n");
    must_succeed(arena,
                 arena_printf(arena,
                              "%s CFLAGS='-O0 %s' %s %s/bin/moac run tests/kernels/haar_step.m "
                              "%s -target=mpi -np=2 2>%s; status=$?; cat %s; "
                              "test $status = 2 && grep -q \"%s\" %s",
                              FOR_MPICH, runtime_flags(), environment, build_folder(), data, log,
                              log, words, log));
}

START_TEST(run_tells_of_a_mixture_of_mpis)
{
    must_refuse("MPICC=mpicc.mpich MPIRUN=mpirun.mpich", "make MPICC=mpicc.mpich");
    must_refuse("MPIRUN=mpirun.mpich", "did not start 2 ranks");
}
END_TEST

Suite *test_suite(void)
{
    static const char *const names[] = {"fft", "faults", "kernels", "mpich", "mixture"};
    const TTest *const tests[] = {the_transform_is_right_for_every_rank_count_and_breakpoint,
                                  a_fault_on_one_rank_gives_all_the_same_status,
                                  each_kernel_agrees_with_its_sequential_output,
                                  the_same_output_is_right_on_mpich,
                                  run_tells_of_a_mixture_of_mpis};
    Suite *suite = suite_create("ranks");
    for (int k = 0; k < COUNT_OF(tests); k++) {
        TCase *cases = tcase_create(names[k]);
        tcase_add_checked_fixture(cases, set_up, tear_down);
        tcase_add_test(cases, tests[k]);
        suite_add_tcase(suite, cases);
    }
    return suite;
}
