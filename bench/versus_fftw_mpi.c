/* versus_fftw_mpi FIRST LAST [WISDOM]: the generated FFT beside FFTW's MPI transform, whose data is
 * spread in blocks and in natural order. It compares the three layouts, or with -DTEMPLATES the
 * four choices of storage and exchange. */
#include <complex.h>
#include <fftw3-mpi.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench/spread.h"
#include "bench/table.h"
#include "root.h"

DEFINE_VARIANT(root)

#ifdef TEMPLATES
#include "full_direct.h"
#include "full_root.h"
#include "partitioned_root.h"

DEFINE_VARIANT(partitioned_root)
DEFINE_VARIANT(full_direct)
DEFINE_VARIANT(full_root)

static const Variant variants[] = {{"partitioned, direct", plan_root},
                                   {"partitioned, root", plan_partitioned_root},
                                   {"full, direct", plan_full_direct},
                                   {"full, root", plan_full_root}};
#else
#include "block.h"
#include "cyclic.h"

DEFINE_VARIANT(cyclic)
DEFINE_VARIANT(block)

static const Variant variants[] = {
    {"cyclic layout", plan_cyclic}, {"block layout", plan_block}, {"root layout", plan_root}};
#endif

enum { VARIANTS = sizeof variants / sizeof *variants, FFTW = VARIANTS, CONTENDERS };

static void run_fftw(void *transform)
{
    fftw_execute(((const Transform *)transform)->plan);
}

static void destroy_fftw(void *plan)
{
    fftw_destroy_plan(plan);
}

static Transform plan_fftw(int64_t n)
{
    ptrdiff_t in_count = 0, in_start = 0, out_count = 0, out_start = 0;
    const ptrdiff_t room = fftw_mpi_local_size_1d(n, MPI_COMM_WORLD, FFTW_FORWARD, FFTW_MEASURE,
                                                  &in_count, &in_start, &out_count, &out_start);
    moa_complex *x = new_vector(room), *y = new_vector(room);
    fftw_plan plan = fftw_mpi_plan_dft_1d(n, x, y, MPI_COMM_WORLD, FFTW_FORWARD, FFTW_MEASURE);
    require(plan != NULL, "FFTW has no plan for this size");
    const moa_share in = {in_start, n, n, in_count}, out = {out_start, n, n, out_count};
    return (Transform){n, in, out, x, y, plan, run_fftw, destroy_fftw};
}

static void barrier(void)
{
    MPI_Barrier(MPI_COMM_WORLD);
}

/* Only rank 0 has a table. */
static void compare_at(int exponent, Table *table)
{
    const int64_t n = INT64_C(1) << exponent;
    Transform transforms[CONTENDERS];
    Contender all[CONTENDERS];
    for (int k = 0; k < CONTENDERS; k++) {
        transforms[k] = k == FFTW ? plan_fftw(n) : variants[k].plan(n);
        fill_input(&transforms[k]);
        transforms[k].run(&transforms[k]);
        check_result(&transforms[k]);
        all[k] = (Contender){transforms[k].run, &transforms[k], 0};
    }
    time_in_turns(all, CONTENDERS, n, barrier);
    for (int k = 0; k < CONTENDERS; k++)
        free_transform(&transforms[k]);
    if (!table)
        return;
    begin_size_row(table, n);
    add_cell(table, gflops(n, all[FFTW].seconds));
    for (int k = 0; k < VARIANTS; k++) {
        add_cell(table, gflops(n, all[k].seconds));
        add_cell(table, all[FFTW].seconds / all[k].seconds);
    }
}

static void head_table(Table *table, int ranks)
{
    printf("MPI on %d ranks. GFLOPS\n", ranks);
    begin_table(table, "n");
    add_column(table, FIGURE, 1, "FFTW");
    for (int k = 0; k < VARIANTS; k++) {
        add_column(table, FIGURE, 1, "%s", variants[k].name);
        add_column(table, RATIO_BEST_HIGH, 2, "/ FFTW");
    }
}

/* FFTW's planning takes far longer than the timing, so its choices are kept in a file. */
static void recall_wisdom(const char *path, int rank)
{
    if (path && rank == 0)
        fftw_import_wisdom_from_filename(path);
    fftw_mpi_broadcast_wisdom(MPI_COMM_WORLD);
}

static void keep_wisdom(const char *path, int rank)
{
    fftw_mpi_gather_wisdom(MPI_COMM_WORLD);
    if (path && rank == 0)
        fftw_export_wisdom_to_filename(path);
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    fftw_mpi_init();
    const Exponents exponents = read_exponents(argc, argv);
    const char *wisdom = argc > 3 ? argv[3] : NULL;
    int rank = 0, ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    recall_wisdom(wisdom, rank);
    Table table;
    if (rank == 0)
        head_table(&table, ranks);
    for (int exponent = exponents.first; exponent <= exponents.last; exponent++)
        compare_at(exponent, rank == 0 ? &table : NULL);
    if (rank == 0)
        end_table(&table);
    keep_wisdom(wisdom, rank);
    MPI_Finalize();
    return EXIT_SUCCESS;
}
