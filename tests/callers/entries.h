/* The generated transform, named `kernel`, as the manual states it; its header must agree. */
#ifndef MOAC_TESTS_CALLERS_ENTRIES_H
#define MOAC_TESTS_CALLERS_ENTRIES_H

#include "moa.h"

#ifdef ON_RANKS
#include <mpi.h>
#define COMM_PARAMETER MPI_Comm comm,
#define COMM MPI_COMM_WORLD,
#else
#define COMM_PARAMETER
#define COMM
#endif

typedef struct kernel_plan kernel_plan;
moa_status kernel(int64_t n, COMM_PARAMETER const moa_complex *x, moa_complex *y);
moa_status kernel_create(kernel_plan **plan, int64_t n, COMM_PARAMETER const moa_options *options);
moa_status kernel_run(kernel_plan *plan, const moa_complex *x, moa_complex *y);
void kernel_destroy(kernel_plan *plan);

#endif
