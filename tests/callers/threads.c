/* Calls the generated transform, named `kernel`, from and with many threads. */
#include <pthread.h>
#include <string.h>

#include "tests/callers/entries.h"
#include "tests/callers/reference.h"
#include "tests/runtime/expect.h"

#ifdef _OPENMP
#include <omp.h>
#endif

/* The largest array does not fit on a caller's stack. */
enum { MAX_BITS = 14, OPTION_BITS = 11, CALLERS = 8, STACK_BYTES = 128 << 10, RUNS = 2 };

static moa_complex x[1 << MAX_BITS], *wanted[MAX_BITS + 1];
static int rank;

static void make_references(void)
{
    fill_signal(x, 1 << MAX_BITS, 0);
    for (int bits = 0; bits <= MAX_BITS; bits++) {
        wanted[bits] = malloc(sizeof *x << bits);
        EXPECT(wanted[bits] != NULL);
        transform_by_fftw(x, wanted[bits], 1 << bits);
    }
    fftw_cleanup();
}

/* Every run must give the right values, and the same bits. */
static void check(int bits, moa_options options)
{
    const size_t bytes = sizeof *x << bits;
    moa_complex *first = malloc(bytes), *again = malloc(bytes);
    kernel_plan *plan = NULL;
    EXPECT(first && again && kernel_create(&plan, 1 << bits, COMM & options) == MOA_OK);
    for (int run = 0; run < RUNS; run++) {
        moa_complex *y = memset(run == 0 ? first : again, 0xFF, bytes);
        EXPECT(kernel_run(plan, x, y) == MOA_OK);
        EXPECT(rank != 0 || (run == 0 ? relative_error(y, wanted[bits], 1 << bits) < 1e-15
                                      : memcmp(y, first, bytes) == 0));
    }
    kernel_destroy(plan);
    free(first);
    free(again);
}

#ifdef ON_RANKS
/* The ranks have different numbers of threads. */
static void check_all(void)
{
    int level = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    for (int bits = 0; bits <= MAX_BITS; bits++)
        check(bits, (moa_options){.threads = 1 + (rank + bits) % 4});
    for (int breakpoint = 5; breakpoint <= OPTION_BITS - 3; breakpoint++)
        check(OPTION_BITS, (moa_options){.threads = 2 + rank, .breakpoint = breakpoint});
    MPI_Finalize();
}
#else
static void check_counts_and_breakpoints(void)
{
    static const int counts[] = {2, 3, 4, 6};
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
        for (int bits = 0; bits <= MAX_BITS; bits++)
            check(bits, (moa_options){.threads = counts[k]});
        const int piece_bits = (int)log2(counts[k]);
        for (int early = piece_bits; early <= OPTION_BITS - piece_bits; early++)
            check(OPTION_BITS, (moa_options){.threads = counts[k], .breakpoint = early + 1});
    }
}

/* The inner team has one thread at first, and then all that it asks for. */
static void check_inside_a_region(void)
{
#ifdef _OPENMP
    for (int levels = 1; levels <= 2; levels++) {
        omp_set_max_active_levels(levels);
#pragma omp parallel num_threads(2)
        check(OPTION_BITS + omp_get_thread_num(), (moa_options){.threads = 3});
    }
#endif
}

static void *call_with_own_plan(void *number)
{
    const int k = *(const int *)number;
    check(MAX_BITS - k, (moa_options){.threads = 1 + k % 3});
    return NULL;
}

static void check_many_callers(void)
{
    pthread_t callers[CALLERS];
    int numbers[CALLERS];
    pthread_attr_t small;
    EXPECT(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, STACK_BYTES) == 0);
    for (int k = 0; k < CALLERS; k++) {
        numbers[k] = k;
        EXPECT(pthread_create(&callers[k], &small, call_with_own_plan, &numbers[k]) == 0);
    }
    for (int k = 0; k < CALLERS; k++)
        EXPECT(pthread_join(callers[k], NULL) == 0);
    pthread_attr_destroy(&small);
}

static void check_all(void)
{
    check_counts_and_breakpoints();
    check_inside_a_region();
    check_many_callers();
}
#endif

int main(void)
{
    make_references();
    check_all();
    return 0;
}
