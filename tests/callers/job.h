/* Calls any kernel on ranks as a user's program would, and compares it with the kernel's sequential
 * output. Every rank works out all the data, so a rank can judge its share alone. */
#ifndef MOAC_TESTS_CALLERS_JOB_H
#define MOAC_TESTS_CALLERS_JOB_H

#include <mpi.h>
#include <stddef.h>

#include "moa.h"
#include "planner/strategy.h"

enum { MOST_PORTS = 12, MOST_SIZES = 6, MOST_RANKS = 12 };

/* Ports are the arguments, then the results. A scalar is given by a pointer too. */
typedef struct {
    moa_status (*create)(void **plan, const int64_t *sizes, MPI_Comm comm,
                         const moa_options *options);
    moa_status (*run)(void *plan, void *const *ports);
    void (*destroy)(void *plan);
    int (*result_shape)(const void *plan, int k, int64_t *extents);
} Entries;

typedef struct {
    const char *name, *options;
    Layout layout;
    int sizes, arguments;
    const char *types; /* for each port a letter: bool, text, int, real or complex */
    void (*shape_arguments)(const int64_t *sizes, moa_array *arguments);
    moa_share (*share)(const void *plan, int port);
    Entries on_ranks, alone;
} Kernel;

extern const Kernel kernels[]; /* from tests/support/kernel_table.c; the last has no name */

typedef struct {
    const Kernel *kernel;
    MPI_Comm comm;
    int rank, ranks, ports;
    int64_t sizes[MOST_SIZES];
    moa_array whole[MOST_PORTS]; /* the arguments, and the results that are wanted */
    bool handed_over[MOST_PORTS];
    moa_status wanted_of_create, wanted_of_run;
    void *plan;
    moa_share shares[MOST_PORTS];
    int64_t slices[MOST_PORTS];
    uint64_t digest; /* of the bits that the last run gave this rank */
} Job;

/* Ends all ranks, and names the job. */
#define REQUIRE(job, condition)                                                                    \
    ((condition) ? (void)0 : job_fail(job, __FILE__, __LINE__, #condition))
_Noreturn void job_fail(const Job *job, const char *file, int line, const char *what);

const Kernel *kernel_named(const char *name, Layout layout);

/* Makes up arguments, and works out what is wanted. After changing one, call job_foresee. */
Job job_new(const Kernel *kernel, MPI_Comm comm, const int64_t *sizes);
void job_foresee(Job *job);
void job_free(Job *job);

/* Replaces the plan. Its shares must be disjoint, cover each array and suit the layout. */
moa_status job_create(Job *job, const moa_options *options);

/* How the arrays lie. An empty one is null, and results start as NaN. */
typedef struct {
    int skew; /* in doubles, from the start of a block */
    bool in_place, read_only;
    void (*spoil)(const Job *job, void **ports);
} Manner;

/* If it succeeds, the results must be right and the arguments unchanged. */
moa_status job_run(Job *job, Manner manner);

/* Calls `visit` for a group of each of these sizes, as many at once as the world has room for. The
 * list ends with 0. */
void for_groups(const int *sizes, void (*visit)(MPI_Comm group));

/* Every send is synchronous. This is the largest so far. */
extern int longest_message;

#endif
