/* memory LARGEST SIZE...: on 2, 3, 4 and all the ranks, prints the most that any rank's plan holds,
 * in even shares of an array of LARGEST bytes. Fails above 4 shares and a constant. */
#include <stdio.h>
#include <stdlib.h>

#include "moa_team.h"
#include "tests/callers/held.h"

typedef struct kernel_plan kernel_plan;
#ifdef TWO_SIZES
moa_status kernel_create(kernel_plan **plan, int64_t rows, int64_t columns, MPI_Comm comm,
                         const moa_options *options);
#else
moa_status kernel_create(kernel_plan **plan, int64_t n, MPI_Comm comm, const moa_options *options);
#endif
void kernel_destroy(kernel_plan *plan);

enum { MOST_SHARES = 4, CONSTANT_BYTES = 5 << 20 };

static const moa_status STOPPED = MOA_ERR_DEPTH; /* which create has no cause to give */
static double bytes_measured;
static bool only_measures;

moa_status __real_moa_allocate(moa_base *base);

/* Linked with --wrap=moa_allocate. Filling tables of these sizes takes long, so on all but the last
 * count of ranks create stops here, where all is measured. */
moa_status __wrap_moa_allocate(moa_base *base)
{
    const moa_status status = __real_moa_allocate(base);
    bytes_measured += (double)bytes_held(base);
    return status == MOA_OK && only_measures ? STOPPED : status;
}

static bool stays_within(MPI_Comm comm, double largest, const int64_t *sizes)
{
    int rank = 0, ranks = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
    kernel_plan *plan = NULL;
    bytes_measured = 0;
#ifdef TWO_SIZES
    const moa_status status = kernel_create(&plan, sizes[0], sizes[1], comm, NULL);
#else
    const moa_status status = kernel_create(&plan, sizes[0], comm, NULL);
#endif
    if (status != (only_measures ? STOPPED : MOA_OK))
        return false;
    double most = bytes_measured;
    kernel_destroy(plan);
    MPI_Allreduce(MPI_IN_PLACE, &most, 1, MPI_DOUBLE, MPI_MAX, comm);
    if (rank == 0)
        printf("%d ranks: %.2f shares\n", ranks, most * ranks / largest);
    return most <= MOST_SHARES * largest / ranks + CONSTANT_BYTES;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    int rank = 0, ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const int counts[] = {2, 3, 4, ranks};
    const int64_t sizes[] = {strtoll(argv[2], NULL, 10), strtoll(argv[argc - 1], NULL, 10)};
    bool passed = true;
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
        MPI_Comm comm = MPI_COMM_NULL;
        only_measures = counts[k] < ranks;
        MPI_Comm_split(MPI_COMM_WORLD, rank < counts[k], rank, &comm);
        passed = (rank >= counts[k] || stays_within(comm, strtod(argv[1], NULL), sizes)) && passed;
        MPI_Comm_free(&comm);
    }
    MPI_Finalize();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
