/* For generated code: what every plan has. Create first reserves memory, then allocates it all. */
#ifndef MOA_PLAN_H
#define MOA_PLAN_H

#include <stddef.h>

#include "moa.h"
#include "moa_home.h"

#ifdef _OPENMP
#include <omp.h>
#endif

#define MOA_MAX_SIZE (INT64_C(1) << 56)

/* Storage for one array, or for one copy of it for each thread. */
typedef struct moa_buffer moa_buffer;
struct moa_buffer {
    void *data;
    int64_t bytes, copies;
    moa_buffer *next;
};

/* Storage that grows during run, and is kept for the next. */
typedef struct moa_room moa_room;
struct moa_room {
    void *data;
    int64_t capacity; /* in elements */
    moa_room *next;
};

/* Instruction sets. The plain one is whatever the C compiler's flags allow. */
#define MOA_ISA_PLAIN 0
#define MOA_ISA_SSE2 1
#define MOA_ISA_AVX2 2
#define MOA_ISA_AVX512 3
#define MOA_ISA_NEON 4

/* AVX-512 or AVX2 if this CPU and its system have that, and otherwise the plain one. */
MOA_LINKED int moa_widest_isa(void);

/* The first member of every plan. */
typedef struct {
    int64_t processors, threads, breakpoint, block;
    int64_t rank;
    struct moa_team *team; /* null without MPI */
    moa_buffer *buffers;
    moa_room *rooms;
    bool oversized;
    bool wants_fewer_lanes; /* the sizes are too short for this version's vectors */
    int isa;
} moa_base;

/* Makes a zeroed plan of `bytes`. The last two operands stand for options that are 0. */
MOA_LINKED moa_status moa_open(void **plan, size_t bytes, const moa_options *options,
                               int processors, int breakpoint);
MOA_LINKED void moa_close(moa_base *base); /* frees the plan and its storage; null is allowed */

/* A negative one is a version that this CPU cannot run. */
MOA_LINKED moa_status moa_use_isa(moa_base *base, int isa);

/* Turns to the version with half the lanes, if that is wanted and there is one. */
MOA_LINKED bool moa_narrow_isa(moa_base *base, bool is_single, bool has_choice);

/* Makes the buffer at least this large. */
MOA_LINKED void moa_reserve(moa_base *base, moa_buffer *buffer, int64_t count, size_t element,
                            int64_t copies);

/* Buffers are aligned to 64 bytes, and left untouched. */
MOA_LINKED moa_status moa_allocate(moa_base *base);

MOA_INLINE void *moa_instance(const moa_buffer *buffer, int64_t copy)
{
    return (char *)buffer->data + copy * buffer->bytes;
}

MOA_INLINE bool moa_is_size(int64_t size)
{
    return size >= 0 && size <= MOA_MAX_SIZE;
}

/* Whether a size, worked out in doubles, can safely be worked out in integers. */
MOA_INLINE bool moa_fits(double estimate)
{
    return estimate > -0x1p60 && estimate < 0x1p60;
}

MOA_INLINE int moa_threads_wanted(const moa_options *options)
{
    if (options && options->threads > 0)
        return options->threads;
#ifdef _OPENMP
    return omp_get_max_threads();
#else
    return 1;
#endif
}

MOA_INLINE int moa_threads_for(const moa_base *base, int64_t pieces)
{
    return (int)moa_clamp(pieces, 1, base->threads);
}

/* The least work, in operations, that repays two threads. With 0 every thread loop gets a team. */
#ifndef MOA_THREAD_GRAIN
#define MOA_THREAD_GRAIN 64000
#endif

/* All the threads or one, as libgomp ends the threads that a smaller team leaves out. */
MOA_INLINE int moa_team_size(const moa_base *base, int64_t pieces, double work)
{
    const int threads = moa_threads_for(base, pieces);
    return work >= (double)MOA_THREAD_GRAIN * (double)moa_log2(threads) ? threads : 1;
}

/* The first of `count` iterations that falls to a part. Parts differ by at most one iteration. */
MOA_INLINE int64_t moa_part_start(int64_t count, int part, int parts)
{
    if (parts == 1 || count < 0)
        return part == 0 ? 0 : count;
    return moa_block_start(count, parts, part);
}

typedef enum {
    MOA_BOOL,
    MOA_INT,
    MOA_REAL,
    MOA_COMPLEX,
    MOA_CHAR,
    MOA_REALF,
    MOA_COMPLEXF
} moa_type;

MOA_LINKED size_t moa_element_bytes(moa_type type);

/* An argument or a result. That of an argument passed by value stays zero. */
typedef struct {
    int64_t bytes; /* on this rank */
    moa_type type;
    int rank;
    int shared_axis;
    moa_home home;
    bool read_first; /* of an argument: each element is read before a result's is written */
    int64_t extents[MOA_MAX_RANK]; /* in MATLAB's order */
    moa_buffer copy;               /* of an argument, for when a result takes its place */
    moa_buffer *spare;             /* serves for that, unless null */
    moa_room room;                 /* of a result that is handed over; run then fills `extents` */
    bool handed_over;
} moa_port;

/* False if the array is too large to address. */
MOA_LINKED bool moa_describe(moa_port *port, moa_type type, int rank, const int64_t *extents);

/* Of `count` ports, the first `arguments` are arguments and the rest results. */
MOA_LINKED void moa_reserve_copies(moa_base *base, moa_port *ports, int arguments, int count);

MOA_LINKED int moa_shape(const moa_port *results, int count, int k, int64_t *extents);

/* Copies an argument that overlaps a result and repoints `data`, if the two are the same array. */
MOA_LINKED bool moa_set_aside(const moa_port *argument, const void **data, const moa_port *result,
                              const void *result_data);

MOA_INLINE bool moa_overlap(const void *a, int64_t a_bytes, const void *b, int64_t b_bytes)
{
    return (uintptr_t)a < (uintptr_t)b + (uintptr_t)b_bytes &&
           (uintptr_t)b < (uintptr_t)a + (uintptr_t)a_bytes && a_bytes > 0 && b_bytes > 0;
}

/* Checks the caller's arrays. After success, no result overlaps anything else in `data`. */
MOA_INLINE moa_status moa_admit(const moa_port *ports, int arguments, int count, const void **data)
{
    for (int k = 0; k < count; k++)
        if (!data[k] && ports[k].bytes > 0)
            return MOA_ERR_NULL;
    for (int result = arguments; result < count; result++)
        for (int k = 0; k < result; k++)
            if (moa_overlap(data[k], ports[k].bytes, data[result], ports[result].bytes) &&
                !moa_set_aside(&ports[k], &data[k], &ports[result], data[result]))
                return MOA_ERR_OVERLAP;
    return MOA_OK;
}

#endif
