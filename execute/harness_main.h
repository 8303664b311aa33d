/* The program that `moac run` builds around a kernel: `harness INPUT OUTPUT RANKS`. moac carries
 * this file as text, and includes it too, for the format of those two files: a row of blocks.
 *
 * For each call of the kernel, INPUT has a HarnessCall and the arguments of kernel_run. OUTPUT has
 * the status and its text; then, if that is MOA_OK, the extents and the elements of each result. */
#ifndef MOAC_EXECUTE_HARNESS_MAIN_H
#define MOAC_EXECUTE_HARNESS_MAIN_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "moa.h"

typedef struct {
    int64_t processors, threads, block;
    int64_t sizes[];
} HarnessCall;

static inline bool write_block(FILE *file, const void *bytes, size_t count)
{
    return fwrite(&count, sizeof count, 1, file) == 1 && fwrite(bytes, 1, count, file) == count;
}

/* Memory for the caller to free, or null. */
static inline void *read_block(FILE *file, size_t *count)
{
    void *bytes = fread(count, sizeof *count, 1, file) == 1 ? malloc(*count + 1) : NULL;
    if (!bytes || fread(bytes, 1, *count, file) == *count)
        return bytes;
    free(bytes);
    return NULL;
}

/* What moac defines for one kernel:
 *   HARNESS_SIZES       the arguments of kernel_create between the plan and the options
 *   HARNESS_INPUTS      how many blocks it reads
 *   HARNESS_ITEM_BYTES  the size of an element of each result, each followed by a comma
 *   HARNESS_ARRAYS      for each block, its argument's number, or -1 for a scalar, and a comma
 *   HARNESS_PORTS       the arguments of kernel_run after the plan, from `in` and `out` */
#ifdef HARNESS_PORTS

static const size_t item_bytes[] = {HARNESS_ITEM_BYTES 0};
enum { RESULTS = sizeof item_bytes / sizeof *item_bytes - 1 };

typedef struct {
    moa_array array;
    size_t bytes;
} Result;

typedef struct {
    void *data;
    size_t bytes;
} Input;

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    perror(what);
    exit(EXIT_FAILURE);
}

static bool measure_result(int k, Result *result)
{
    result->bytes = item_bytes[k];
    bool overflow = false;
    for (int axis = 0; axis < result->array.rank; axis++)
        overflow |=
            __builtin_mul_overflow(result->bytes, result->array.extents[axis], &result->bytes);
    return !overflow;
}

/* Bytes of all ones are NaNs, so an element that the kernel skips shows. */
static bool allocate_result(const kernel_plan *plan, int k, Result *result)
{
    moa_array *array = &result->array;
    array->rank = kernel_result_shape(plan, k, array->extents);
    if (array->rank == MOA_SHAPE_FROM_DATA)
        return true;
    array->data = measure_result(k, result) ? malloc(result->bytes + 1) : NULL;
    if (array->data)
        memset(array->data, 0xFF, result->bytes);
    return array->data != NULL;
}

#ifdef MPI_VERSION
typedef MPI_Comm Team;

/* Copies the slices of a share between the whole array and a rank's own. */
static void copy_share(moa_share share, size_t bytes, Team team, char *whole, char *own,
                       bool outward)
{
    const size_t slice = slice_of(bytes, share, team);
    for (int64_t j = 0; slice > 0 && j < share.count; j++) {
        char *there =
            whole +
            (size_t)(share.first + j / share.block * share.stride + j % share.block) * slice;
        char *here = own + (size_t)j * slice;
        memcpy(outward ? here : there, outward ? there : here, slice);
    }
}

/* Of just the right size, so that a sanitizer sees any access beyond it. Null if it is empty. */
static void *own_share(moa_share share, size_t bytes, Team team, void *whole)
{
    const size_t own_bytes = slice_of(bytes, share, team) * (size_t)share.count;
    void *own = own_bytes > 0 ? malloc(own_bytes) : NULL;
    require(own || own_bytes == 0, "allocating a share");
    copy_share(share, bytes, team, whole, own, true);
    return own;
}

static void collect(moa_share share, Team team, Result *result, void *own)
{
    enum { MOST_BYTES = 1 << 30 };
    char *whole = result->array.data;
    memset(whole, 0, result->bytes);
    copy_share(share, result->bytes, team, whole, own, false);
    for (size_t done = 0; done < result->bytes; done += MOST_BYTES) {
        const size_t left = result->bytes - done;
        MPI_Allreduce(MPI_IN_PLACE, whole + done, left < MOST_BYTES ? (int)left : MOST_BYTES,
                      MPI_BYTE, MPI_BOR, team);
    }
}

/* Every rank has all the arguments and gets all the results, but the kernel sees only its shares.
 */
static moa_status run_kernel(kernel_plan *plan, Team team, const Input *inputs, Result *results)
{
    static const int arguments[] = {HARNESS_ARRAYS - 1};
    void *in[HARNESS_INPUTS + 1] = {0};
    Result out[RESULTS + 1] = {0};
    bool is_dealt[RESULTS + 1] = {0};
    for (int k = 0; k < HARNESS_INPUTS; k++)
        in[k] = arguments[k] < 0 ? inputs[k].data
                                 : own_share(kernel_input_share(plan, arguments[k]),
                                             inputs[k].bytes, team, inputs[k].data);
    for (int k = 0; k < RESULTS; k++) {
        out[k] = results[k];
        is_dealt[k] = out[k].array.rank > 0;
        if (is_dealt[k])
            out[k].array.data =
                own_share(kernel_output_share(plan, k), out[k].bytes, team, out[k].array.data);
    }
    const moa_status status = kernel_run(plan HARNESS_PORTS);
    for (int k = 0; k < HARNESS_INPUTS; k++)
        if (arguments[k] >= 0)
            free(in[k]);
    for (int k = 0; k < RESULTS; k++) {
        if (is_dealt[k]) {
            collect(kernel_output_share(plan, k), team, &results[k], out[k].array.data);
            free(out[k].array.data);
        } else {
            results[k] = out[k];
        }
    }
    return status;
}
#else
typedef int Team;

static moa_status run_kernel(kernel_plan *plan, Team team, const Input *inputs, Result *out)
{
    void *in[HARNESS_INPUTS + 1] = {0};
    for (int k = 0; k < HARNESS_INPUTS; k++)
        in[k] = inputs[k].data;
    (void)in;
    (void)team;
    (void)out;
    return kernel_run(plan HARNESS_PORTS);
}
#endif

static moa_status call_kernel(const HarnessCall *call, Team team, const Input *in, Result *out)
{
    moa_options options = {.threads = (int)call->threads, .block = call->block};
    kernel_plan *plan = NULL;
    moa_status status = kernel_create(&plan, HARNESS_SIZES & options);
    if (status != MOA_OK)
        return status;
    int allocated = true;
    for (int k = 0; allocated && k < RESULTS; k++)
        allocated = allocate_result(plan, k, &out[k]);
#ifdef MPI_VERSION
    MPI_Allreduce(MPI_IN_PLACE, &allocated, 1, MPI_INT, MPI_MIN, team);
#endif
    status = allocated ? run_kernel(plan, team, in, out) : MOA_ERR_MEMORY;
    kernel_destroy(plan);
    for (int k = 0; status == MOA_OK && k < RESULTS; k++)
        measure_result(k, &out[k]);
    return status;
}

static void write_results(FILE *file, moa_status status, const Result *out)
{
    const char *text = moa_status_text(status);
    bool ok = write_block(file, &status, sizeof status) && write_block(file, text, strlen(text));
    for (const Result *r = out; ok && status == MOA_OK && r < out + RESULTS; r++)
        ok =
            write_block(file, r->array.extents, (size_t)r->array.rank * sizeof *r->array.extents) &&
            write_block(file, r->array.data, r->bytes);
    require(ok, "writing the results");
}

/* Only rank 0 has an output. */
static void serve_call(const HarnessCall *call, int rank, FILE *input, FILE *output)
{
    Input in[HARNESS_INPUTS + 1] = {0};
    for (int k = 0; k < HARNESS_INPUTS; k++) {
        in[k].data = read_block(input, &in[k].bytes);
        require(in[k].data != NULL, "reading the arguments");
    }
    const bool takes_part = call->processors == 0 || rank < call->processors;
    Team team = {0};
#ifdef MPI_VERSION
    MPI_Comm_split(MPI_COMM_WORLD, takes_part, rank, &team);
#endif
    Result out[RESULTS + 1] = {0};
    const moa_status status = takes_part ? call_kernel(call, team, in, out) : MOA_OK;
#ifdef MPI_VERSION
    MPI_Comm_free(&team);
#endif
    if (output)
        write_results(output, status, out);
    for (int k = 0; k < HARNESS_INPUTS; k++)
        free(in[k].data);
    for (int k = 0; k < RESULTS; k++)
        moa_array_free(&out[k].array);
}

int main(int argc, char **argv)
{
    require(argc == 4, "harness INPUT OUTPUT RANKS");
    int rank = 0;
    if (!start_ranks(argc, argv, &rank))
        return end_ranks(); /* moac sees that there is no output */
    FILE *input = fopen(argv[1], "rb"), *output = rank == 0 ? fopen(argv[2], "wb") : NULL;
    require(input != NULL, argv[1]);
    require(output != NULL || rank != 0, argv[2]);
    size_t bytes = 0;
    for (HarnessCall *call = NULL; (call = read_block(input, &bytes)); free(call))
        serve_call(call, rank, input, output);
    fclose(input);
    require(!output || fclose(output) == 0, argv[2]);
    return end_ranks();
}

#endif
#endif
