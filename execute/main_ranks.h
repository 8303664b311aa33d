/* What the programs around a kernel share, with MPI or without. moac carries this file as text, and
 * puts it after the kernel's header. */
#ifndef MOAC_EXECUTE_MAIN_RANKS_H
#define MOAC_EXECUTE_MAIN_RANKS_H

#include <stdlib.h>

#include "moa.h"

/* False unless there are as many ranks as the last argument says, which is 0 without MPI. Under the
 * launcher of another MPI, each process is alone. */
static inline bool start_ranks(int argc, char **argv, int *rank)
{
    const long wanted = strtol(argv[argc - 1], NULL, 10);
    int ranks = *rank = 0;
#ifdef MPI_VERSION
    int level = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
#endif
    return ranks == wanted;
}

/* Returns what main is to return. */
static inline int end_ranks(void)
{
#ifdef MPI_VERSION
    MPI_Finalize();
#endif
    return EXIT_SUCCESS;
}

#ifdef MPI_VERSION
/* The part of an array's bytes or elements that one slice has. Collective. */
static inline size_t slice_of(size_t whole, moa_share share, MPI_Comm team)
{
    int64_t slices = share.count;
    MPI_Allreduce(MPI_IN_PLACE, &slices, 1, MPI_INT64_T, MPI_SUM, team);
    return slices > 0 ? whole / (size_t)slices : 0;
}
#endif

#endif
