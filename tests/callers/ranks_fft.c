/* The transforms of the table against FFTW, on 12 ranks. The runtime is built with
 * MOA_MESSAGE_BYTES lowered. The first three have the default storage and exchange. */
#include <stdlib.h>

#include "tests/callers/job.h"
#include "tests/callers/reference.h"

#ifndef MOA_MESSAGE_BYTES
#define MOA_MESSAGE_BYTES 0 /* which fails */
#endif

enum { LAYOUTS = 3, SMALL_BITS = 7, LARGE_BITS = 13, OPTION_BITS = 10 };

static Job transform(const Kernel *kernel, MPI_Comm group, int bits)
{
    Job job = job_new(kernel, group, &(int64_t){INT64_C(1) << bits});
    transform_by_fftw(job.whole[0].data, job.whole[1].data, job.sizes[0]);
    return job;
}

static bool is_power_of_two(int count)
{
    return (count & (count - 1)) == 0;
}

static void check_share(const Job *job, moa_share share, int64_t n)
{
    if (job->kernel->layout == LAYOUT_ROOT)
        return;
    if (job->kernel->layout == LAYOUT_CYCLIC && is_power_of_two(job->ranks) && share.count > 0)
        REQUIRE(job, share.first == job->rank && share.block == 1 && share.stride == job->ranks);
    if (n >= 1 << LARGE_BITS)
        REQUIRE(job, llabs(share.count * job->ranks - n) <= n / 4);
}

static void check_size(const Kernel *kernel, MPI_Comm group, int bits)
{
    Job job = transform(kernel, group, bits);
    REQUIRE(&job, job_create(&job, NULL) == MOA_OK);
    check_share(&job, job.shares[0], job.sizes[0]);
    check_share(&job, job.shares[1], job.sizes[0]);
    const int skew = (bits + job.rank) % 8;
    REQUIRE(&job, job_run(&job, (Manner){skew, .read_only = true}) == MOA_OK);
    REQUIRE(&job, job_run(&job, (Manner){7 - skew, .in_place = true}) == MOA_OK);
    REQUIRE(&job, longest_message <= MOA_MESSAGE_BYTES);
    job_free(&job);
}

static void check_sizes(MPI_Comm group)
{
    for (const Kernel *kernel = kernels; kernel < kernels + LAYOUTS; kernel++) {
        for (int bits = 0; bits <= SMALL_BITS; bits++)
            check_size(kernel, group, bits);
        check_size(kernel, group, LARGE_BITS);
    }
}

/* A breakpoint leaves each side as many stages as the pieces have digits. */
static void check_breakpoints(MPI_Comm group)
{
    for (const Kernel *kernel = kernels; kernel->name; kernel++) {
        for (int bits = 0; kernel >= kernels + LAYOUTS && bits <= 4; bits += 2)
            check_size(kernel, group, bits);
        Job job = transform(kernel, group, OPTION_BITS);
        int piece_bits = is_power_of_two(job.ranks) ? 0 : 3;
        for (int ranks = job.ranks; ranks > 1; ranks /= 2)
            piece_bits++;
        for (int breakpoint = -1; breakpoint <= OPTION_BITS + 2; breakpoint++) {
            const bool legal = breakpoint == 0 || (breakpoint > piece_bits &&
                                                   breakpoint <= OPTION_BITS - piece_bits + 1);
            const moa_options options = {.breakpoint = breakpoint, .block = breakpoint % 2 * 48};
            REQUIRE(&job, job_create(&job, &options) == (legal ? MOA_OK : MOA_ERR_OPTION));
            REQUIRE(&job, !legal || job_run(&job, (Manner){0}) == MOA_OK);
        }
        job_free(&job);
    }
}

int main(void)
{
    MPI_Init(NULL, NULL);
    for_groups((const int[]){12, 9, 3, 8, 4, 7, 5, 6, 2, 1, 0}, check_sizes);
    for_groups((const int[]){4, 3, 2, 1, 0}, check_breakpoints);
    fftw_cleanup();
    MPI_Finalize();
    return 0;
}
