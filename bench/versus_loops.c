/* Scalar loops beside the same loops written in C, and the time that growth by x(end+1) takes. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "appended.h"
#include "bench/loops_by_hand.h"
#include "bench/measure.h"
#include "binary_search.h"
#include "histogram_of.h"
#include "insertion_sort.h"
#include "matrix_square.h"
#include "one_pole.h"
#include "sieve.h"
#include "swap_reversed.h"

typedef struct {
    int64_t n;
    double *x, *y;
    void *plan;
    ByHand *by_hand;
} Job;

static Job new_job(int64_t n)
{
    Job job = {n, (double *)new_vector(n), (double *)new_vector(n), NULL, NULL};
    fill_random((moa_complex *)job.x, n);
    return job;
}

static void run_by_hand(void *context)
{
    const Job *job = context;
    job->by_hand(job->n, job->x, job->y);
}

/* `work` is about how many steps one call takes. */
static void compare(const char *name, Job job, void (*generated)(void *), int64_t work)
{
    Job reference = job;
    reference.y = (double *)new_vector(job.n);
    generated(&job);
    run_by_hand(&reference);
    require_close((moa_complex *)job.y, (moa_complex *)reference.y, job.n / 2, 1e-14);
    free(reference.y);
    Contender both[] = {{generated, &job, 0}, {run_by_hand, &job, 0}};
    time_in_turns(both, 2, work, NULL);
    printf("  %-16s %8.2f\n", name, both[0].seconds / both[1].seconds);
    fflush(stdout);
}

#define DEFINE_COMPARISON(name, length, work)                                                      \
    static void run_##name(void *context)                                                          \
    {                                                                                              \
        const Job *job = context;                                                                  \
        require_ok(name##_run(job->plan, job->x, job->y));                                         \
    }                                                                                              \
    static void compare_##name(void)                                                               \
    {                                                                                              \
        Job job = new_job(length);                                                                 \
        name##_plan *plan = NULL;                                                                  \
        require_ok(name##_create(&plan, job.n, NULL));                                             \
        job.plan = plan;                                                                           \
        job.by_hand = name##_by_hand;                                                              \
        compare(#name, job, run_##name, work);                                                     \
        name##_destroy(plan);                                                                      \
        free(job.x);                                                                               \
        free(job.y);                                                                               \
    }

DEFINE_COMPARISON(one_pole, 1 << 14, 1 << 14)
DEFINE_COMPARISON(insertion_sort, 1 << 11, 1 << 20)
DEFINE_COMPARISON(matrix_square, 10000, 1000000)
DEFINE_COMPARISON(sieve, 1 << 15, 1 << 16)
DEFINE_COMPARISON(histogram_of, 1 << 14, 1 << 14)
DEFINE_COMPARISON(swap_reversed, 1 << 14, 1 << 16)
DEFINE_COMPARISON(binary_search, 1 << 14, 1 << 18)

/* With a new plan each time, so that the array really grows from nothing. */
static void run_appended(void *context)
{
    const Job *job = context;
    moa_array y;
    require_ok(appended(job->n, job->x, &y));
    require(y.extents[1] > job->n / 2, "too few elements were appended");
    moa_array_free(&y);
}

static void time_growth(void)
{
    enum { SIZES = 4, FIRST = 10000, FACTOR = 10 };
    printf("Growth by x(end+1): nanoseconds for each element\n");
    for (int64_t k = 0, n = FIRST; k < SIZES; k++, n *= FACTOR) {
        Job job = new_job(n);
        Contender growth = {run_appended, &job, 0};
        time_in_turns(&growth, 1, n, NULL);
        printf("  10^%-13.0f %8.2f\n", log10((double)n), 1e9 * growth.seconds / (double)n);
        free(job.x);
        free(job.y);
    }
}

int main(void)
{
    printf("Scalar loops: moac's time as a multiple of hand-written C's\n");
    compare_one_pole();
    compare_insertion_sort();
    compare_matrix_square();
    compare_sieve();
    compare_histogram_of();
    compare_swap_reversed();
    compare_binary_search();
    time_growth();
    return EXIT_SUCCESS;
}
