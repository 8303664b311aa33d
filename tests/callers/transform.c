/* Calls the generated transform, named `kernel`, as a user's program would, on any target. It is
 * compared with FFTW, and with the output of Octave's fft in the file that the argument names. */
#include <fenv.h>
#include <float.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/callers/entries.h"
#include "tests/callers/held.h"
#include "tests/callers/reference.h"
#include "tests/runtime/expect.h"

/* At the largest size every message is far above the eager limit, even on 8 ranks. */
enum { MAX_BITS = 17, OPTION_BITS = 12 };

static int rank, processors = 1;

typedef struct {
    int64_t n;
    double *room;
    moa_complex *x, *y, *wanted; /* null but on rank 0 */
} Arrays;

/* The arrays start `skew` doubles into their room, so that every alignment is met. */
static Arrays arrays_of(int64_t n, int skew)
{
    Arrays a = {.n = n};
    if (rank != 0)
        return a;
    a.room = malloc((size_t)(6 * n + skew) * sizeof(double));
    EXPECT(a.room != NULL);
    a.x = (moa_complex *)(a.room + skew);
    a.y = a.x + n;
    a.wanted = a.y + n;
    fill_signal(a.x, n, 0);
    transform_by_fftw(a.x, a.wanted, n);
    return a;
}

static void run_and_compare(kernel_plan *plan, const Arrays *a, bool in_place)
{
    for (int64_t k = 0; a->y && k < a->n; k++)
        a->y[k] = in_place ? a->x[k] : NAN;
    EXPECT(kernel_run(plan, in_place ? a->y : a->x, a->y) == MOA_OK);
    EXPECT(!a->y || relative_error(a->y, a->wanted, a->n) < 1e-15);
}

static void check_sizes(void)
{
    for (int bits = 0; bits <= MAX_BITS; bits++) {
        const Arrays a = arrays_of(INT64_C(1) << bits, bits % 8);
        kernel_plan *plan = NULL;
        EXPECT(kernel_create(&plan, a.n, COMM & (moa_options){.threads = processors}) == MOA_OK);
        run_and_compare(plan, &a, false);
        run_and_compare(plan, &a, true);
        EXPECT(bits == 0 || kernel_run(plan, a.x, a.x ? a.x + 1 : NULL) == MOA_ERR_OVERLAP);
        kernel_destroy(plan);
        free(a.room);
    }
    static const int64_t rejected[] = {12, 0, -1, 1023};
    for (size_t k = 0; k < sizeof rejected / sizeof *rejected; k++)
        EXPECT(kernel(rejected[k], COMM NULL, NULL) == MOA_ERR_SIZE);
}

#ifndef ON_RANKS
/* The argument lies in pages that cannot be written. */
static void check_every_offset(int64_t n)
{
    enum { LINE_DOUBLES = 8 };
    const Arrays a = arrays_of(n, 0);
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), bytes = (size_t)n * sizeof *a.x;
    const size_t room = (bytes / page + 2) * page;
    double *in = aligned_alloc(page, room), *out = aligned_alloc(page, room);
    kernel_plan *plan = NULL;
    EXPECT(a.x && in && out &&
           kernel_create(&plan, n, &(moa_options){.threads = processors}) == MOA_OK);
    for (int from = 0; from < LINE_DOUBLES; from++) {
        Arrays moved = a;
        moved.x = memcpy(in + from, a.x, bytes);
        EXPECT(mprotect(in, room, PROT_READ) == 0);
        for (int to = 0; to < LINE_DOUBLES; to++) {
            moved.y = (moa_complex *)(out + to);
            run_and_compare(plan, &moved, false);
        }
        EXPECT(mprotect(in, room, PROT_READ | PROT_WRITE) == 0);
    }
    kernel_destroy(plan);
    free(in);
    free(out);
    free(a.room);
}

static void *create_and_run(void *arrays)
{
    const Arrays *a = arrays;
    kernel_plan *plan = NULL;
    EXPECT(kernel_create(&plan, a->n, &(moa_options){.threads = processors}) == MOA_OK);
    run_and_compare(plan, a, false);
    kernel_destroy(plan);
    return NULL;
}

static void check_on_a_small_stack(void)
{
    enum { BITS = 20, STACK_BYTES = 128 << 10 };
#ifdef _OPENMP
    if (!getenv("OMP_STACKSIZE")) /* one run is enough: that whose team has small stacks too */
        return;
#endif
    Arrays a = arrays_of(INT64_C(1) << BITS, 0);
    pthread_attr_t small;
    pthread_t caller;
    EXPECT(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, STACK_BYTES) == 0);
    EXPECT(pthread_create(&caller, &small, create_and_run, &a) == 0);
    EXPECT(pthread_join(caller, NULL) == 0);
    pthread_attr_destroy(&small);
    free(a.room);
}
#else
#define check_every_offset(n)
#define check_on_a_small_stack()
#endif

#if !defined(ON_RANKS) && !defined(_OPENMP)
/* Run allocates nothing, so a plan that is smaller than the array leaves no room for a copy. */
static void check_long_arrays(void)
{
    enum { LONG_BITS = 17, NARROW_LONG_BITS = 20, LONGEST_BITS = 21 };
    const int without_copy = moa_widest_isa() == MOA_ISA_AVX512 ? LONG_BITS : NARROW_LONG_BITS;
    for (int bits = LONG_BITS; bits <= LONGEST_BITS; bits++) {
        const Arrays a = arrays_of(INT64_C(1) << bits, bits % 8);
        kernel_plan *plan = NULL;
        EXPECT(kernel_create(&plan, a.n, NULL) == MOA_OK);
        EXPECT(bits < without_copy || bytes_held(plan) < a.n * (int64_t)sizeof *a.x);
        run_and_compare(plan, &a, true);
        kernel_destroy(plan);
        free(a.room);
    }
}
#else
#define check_long_arrays()
#endif

#ifdef WITH_LONGEST
/* The last element meets a weight in every stage, and its transform is the roots of unity. */
static void check_weights_at_the_longest(void)
{
    enum { LONGEST = 1 << 24, SAMPLES = 1 << 12 };
    moa_complex *x = calloc(LONGEST, sizeof *x);
    EXPECT(x != NULL);
    x[LONGEST - 1] = 1;
    EXPECT(kernel(LONGEST, x, x) == MOA_OK);
    moa_complex got[SAMPLES], wanted[SAMPLES];
    for (int k = 0; k < SAMPLES; k++) {
        const int at = k * (LONGEST / SAMPLES - 1);
        got[k] = x[at];
        wanted[k] = (moa_complex)cexpl(2 * acosl(-1) * I * at / LONGEST);
    }
    EXPECT(relative_error(got, wanted, SAMPLES) < 1e-15);
    free(x);
}
#else
#define check_weights_at_the_longest()
#endif

static void check_that_runs_repeat(void)
{
    const Arrays a = arrays_of(INT64_C(1) << OPTION_BITS, 0);
    kernel_plan *plan = NULL;
    EXPECT(kernel_create(&plan, a.n, COMM & (moa_options){.threads = processors}) == MOA_OK);
    EXPECT(kernel_run(plan, a.x, a.y) == MOA_OK && kernel_run(plan, a.x, a.wanted) == MOA_OK);
    for (int64_t k = 0; a.y && k < a.n; k++)
        EXPECT(a.y[k] == a.wanted[k]);
    kernel_destroy(plan);
    free(a.room);
}

/* Linking with -ffast-math, for one, would flush tiny numbers to zero in the whole process. */
static void check_floating_point_mode(void)
{
    volatile double tiny = DBL_MIN;
    tiny /= 4;
    EXPECT(tiny * 4 == DBL_MIN && fegetround() == FE_TONEAREST);
}

static void check_options(void)
{
    const Arrays a = arrays_of(INT64_C(1) << OPTION_BITS, 0);
    int piece_bits = (int)log2(processors);
#ifdef ON_RANKS
    piece_bits += processors == 1 << piece_bits ? 0 : 3; /* several pieces for each */
#endif
    for (int breakpoint = 1; breakpoint <= OPTION_BITS + 2; breakpoint++) {
        const moa_options options = {
            .threads = processors, .breakpoint = breakpoint, .block = INT64_C(3) << breakpoint};
        const bool legal = breakpoint > piece_bits && breakpoint <= OPTION_BITS - piece_bits + 1;
        kernel_plan *plan = NULL;
        EXPECT(kernel_create(&plan, a.n, COMM & options) == (legal ? MOA_OK : MOA_ERR_OPTION));
        if (legal)
            run_and_compare(plan, &a, false);
        kernel_destroy(plan);
    }
    free(a.room);
}

/* The file has 2^OPTION_BITS complex arguments, then as many results. */
static void check_against_octave(const char *path)
{
    const Arrays a = arrays_of(INT64_C(1) << OPTION_BITS, 0);
    FILE *file = rank == 0 ? fopen(path, "rb") : NULL;
    EXPECT(rank != 0 ||
           (file && fread(a.x, sizeof *a.x, (size_t)a.n, file) == (size_t)a.n &&
            fread(a.wanted, sizeof *a.x, (size_t)a.n, file) == (size_t)a.n && fclose(file) == 0));
    EXPECT(kernel(a.n, COMM a.x, a.y) == MOA_OK);
    EXPECT(!a.y || relative_error(a.y, a.wanted, a.n) < 1e-15);
    free(a.room);
}

/* The arguments are Octave's file, and the number of threads. */
int main(int argc, char **argv)
{
    EXPECT(argc == 3);
    processors = (int)strtol(argv[2], NULL, 10);
#ifdef ON_RANKS
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &processors);
#endif
    check_sizes();
    check_every_offset(64);
    check_every_offset(1024);
    check_on_a_small_stack();
    check_long_arrays();
    check_options();
    check_against_octave(argv[1]);
    check_weights_at_the_longest();
    check_that_runs_repeat();
    check_floating_point_mode();
    fftw_cleanup();
#ifdef ON_RANKS
    MPI_Finalize();
#endif
    return 0;
}
