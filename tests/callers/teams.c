/* Watches how the generated transform, whose source is KERNEL_SOURCE, deals out its loops. It is
 * built without OpenMP, so that the parts run in turn. */
#undef MOA_THREAD_GRAIN
#include "moa_plan.h"
#include "tests/runtime/expect.h"

static int least_parts, most_parts;
static double worst_share; /* as a multiple of an even one */

static int64_t watched_start(int64_t count, int part, int parts)
{
    const int64_t start = moa_part_start(count, part, parts);
    least_parts = least_parts == 0 || parts < least_parts ? parts : least_parts;
    most_parts = parts > most_parts ? parts : most_parts;
    const int64_t own = part < parts ? moa_part_start(count, part + 1, parts) - start : 0;
    const double share = (double)(own * parts) / (double)count;
    worst_share = share > worst_share ? share : worst_share;
    return start;
}

#ifdef KERNEL_SOURCE
#define moa_part_start watched_start
#include KERNEL_SOURCE
#else
#include "tests/callers/entries.h"
#endif

static void watch(int bits, int threads)
{
    const int64_t n = INT64_C(1) << bits;
    moa_complex *x = calloc(2 * (size_t)n, sizeof *x);
    kernel_plan *plan = NULL;
    least_parts = most_parts = 0;
    worst_share = 0;
    EXPECT(x && kernel_create(&plan, n, &(moa_options){.threads = threads}) == MOA_OK);
    EXPECT(kernel_run(plan, x, x + n) == MOA_OK);
    kernel_destroy(plan);
    free(x);
}

int main(void)
{
    static const int counts[] = {2, 3, 6, 8, 12};
    EXPECT(watched_start(7, 1, 3) == 3);
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
        for (int bits = 1; bits <= 10; bits++) {
            watch(bits, counts[k]);
            EXPECT(most_parts == 1);
        }
        watch(19, counts[k]);
        EXPECT(least_parts == counts[k] && most_parts == counts[k] && worst_share < 1.07);
    }
    return 0;
}
