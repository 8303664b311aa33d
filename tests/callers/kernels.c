/* Compares each transform of a table with FFTW. The argument is the number of threads. */
#include "tests/callers/kernels.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/callers/reference.h"

#ifdef ON_RANKS
#include <mpi.h>
#endif

/* The largest size, with this block, reaches the loops that are tuned for caches. */
enum { MAX_BITS = 12, BLOCK = 256 };

static moa_complex x[1 << MAX_BITS], y[1 << MAX_BITS], wanted[1 << MAX_BITS];
static int rank;

static bool is_right(const Kernel *kernel, int64_t n, const moa_options *options)
{
    for (int64_t k = 0; k < n; k++)
        y[k] = NAN;
    const moa_status status = kernel->call(n, options, rank ? NULL : x, rank ? NULL : y);
    const double error = relative_error(y, wanted, n);
    if (status == MOA_OK && (rank != 0 || error <= 1e-15))
        return true;
    printf("%s, n = %d: %s, error %g\n", kernel->label, (int)n, moa_status_text(status), error);
    return false;
}

int main(int argc, char **argv)
{
    const int threads = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 1;
#ifdef ON_RANKS
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
#endif
    static const int sizes[] = {1, 2, 4, 8, 32, 256, 512, 1 << MAX_BITS};
    int failures = kernels[0].label == NULL;
    for (size_t size = 0; size < sizeof sizes / sizeof *sizes; size++) {
        const int n = sizes[size];
        fill_signal(x, n, 0);
        transform_by_fftw(x, wanted, n);
        for (const Kernel *kernel = kernels; kernel->label; kernel++)
            failures += !is_right(kernel, n, &(moa_options){.threads = threads, .block = BLOCK});
    }
    fftw_cleanup();
#ifdef ON_RANKS
    MPI_Finalize();
#endif
    return failures > 0;
}
