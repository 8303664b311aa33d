/* The program that `moac tune` times kernels with: `timer FOLDER RANKS`. moac carries this file as
 * text, and includes it too. Each kernel is a library FOLDER/kernelN.so, and all have one
 * interface. A request is a line on standard input, of a letter and numbers. A reply is a line of
 * numbers. */
#ifndef MOAC_TUNE_TIMER_MAIN_H
#define MOAC_TUNE_TIMER_MAIN_H

/* Tells a reply from whatever a launcher prints. */
#define REPLY_MARK "moac-timer:"

enum {
    /* Threads; the sizes; for each input its elements, and its fixed value or NaN. Makes arguments,
     * and from kernel 0 the results to compare with. Replies with a status and a run's seconds. */
    REQUEST_PROBLEM = 'p',
    /* A slot, 0 or 1; a kernel; the number of wishes; each wish or NaN. Makes a plan and runs it.
     * Replies with a status, and for each choice whether it is reached, its value and its range. */
    REQUEST_ENTRY = 'e',
    /* Turns. Replies for each turn with the seconds of a run in either slot. */
    REQUEST_RACE = 'r',
};

/* Beside the values of moa_status. */
enum { OTHER_SHARES = -1, OTHER_RESULTS = -2 };

/* moac defines the macros of harness_main.h, and these:
 *   TIMER_SIZES    how many there are
 *   TIMER_REAL     double or float
 *   TIMER_INPUTS   a string with the Kind of each input
 *   TIMER_RESULTS  the same for the results */
typedef enum {
    KIND_BOOL = 'b',
    KIND_CHAR = 'c',
    KIND_INT = 'i',
    KIND_REAL = 'r',
    KIND_COMPLEX = 'z'
} Kind;

#ifdef TIMER_SIZES

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { INPUTS = HARNESS_INPUTS, RESULTS = sizeof TIMER_RESULTS - 1, PAGE = 4096 };

/* The later ones are for specs that reject the earlier. */
enum { DATA_ANY, DATA_REAL, DATA_POSITIVE, DATA_WHOLE, DATA_KINDS };

static const double SAMPLE_SECONDS = 4e-4, OUTLASTS_CACHES_SECONDS = 1e-2;
static const double TOLERANCE = sizeof(TIMER_REAL) == sizeof(double) ? 1e-9 : 1e-3;

typedef struct {
    __typeof__(kernel_run) *run;
    __typeof__(kernel_destroy) *destroy;
    void *library;
    kernel_plan *plan;
    Choice *choices, **hook;
} Slot;

#define FUNCTION(slot, name) ((__typeof__(name) *)dlsym((slot)->library, #name))

typedef struct {
    moa_array array;
    bool is_handed_over;
    size_t count; /* of this rank's elements */
    void *wanted;
    size_t wanted_count;
} Result;

static const char *folder;
static int rank, threads;
static struct {
    int64_t sizes[TIMER_SIZES + 1];
} problem, *const call = &problem;
static void *in[INPUTS + 1];
static Result out[RESULTS + 1];
static Slot slots[2];
static double usual_seconds;
static char *request, *rest;

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "timer: %s\n", what);
    exit(EXIT_FAILURE);
}

static double next_number(void)
{
    return strtod(rest, &rest);
}

static void reply(double number)
{
    if (rank == 0)
        printf(" %.17g", number);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double most_of_ranks(double value)
{
#ifdef MPI_VERSION
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
#endif
    return value;
}

#ifdef MPI_VERSION
static const MPI_Comm team = MPI_COMM_WORLD;
static moa_share shares[INPUTS + RESULTS + 1];

/* The inputs come first, and then the results. */
static moa_share share_of(const Slot *slot, int port)
{
    static const int arguments[] = {HARNESS_ARRAYS - 1};
    if (port >= INPUTS)
        return FUNCTION(slot, kernel_output_share)(slot->plan, port - INPUTS);
    return arguments[port] < 0 ? (moa_share){0, 1, 1, 1}
                               : FUNCTION(slot, kernel_input_share)(slot->plan, arguments[port]);
}

static size_t own_count(const Slot *slot, int port, size_t count)
{
    shares[port] = share_of(slot, port);
    const size_t slice = slice_of(count, shares[port], team);
    return count <= 1 ? count : slice * (size_t)shares[port].count;
}

/* Callers lay out their data by the shares, so tuning leaves those as they are. */
static bool keeps_shares(const Slot *slot)
{
    bool differs = false;
    for (int port = 0; port < INPUTS + RESULTS; port++) {
        const moa_share a = share_of(slot, port), b = shares[port];
        differs |= a.count != b.count || (a.count > 0 && a.first != b.first) ||
                   ((a.count > a.block || b.count > b.block) &&
                    (a.block != b.block || a.stride != b.stride));
    }
    return most_of_ranks(differs) == 0;
}

/* The other ranks sleep while they wait, as the C compiler may need their cores. */
static long share_request(long length)
{
    MPI_Request pending;
    MPI_Ibcast(&length, 1, MPI_LONG, 0, team, &pending);
    for (int done = 0; MPI_Test(&pending, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;)
        nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
    if (length > 0 && rank > 0)
        require((request = realloc(request, (size_t)length + 1)) != NULL, "out of memory");
    if (length > 0)
        MPI_Bcast(request, (int)length + 1, MPI_CHAR, 0, team);
    return length;
}
#else
#define own_count(slot, port, count) (count)
#define keeps_shares(slot) true
#define share_request(length) (length)
#endif

static size_t item_bytes(char kind)
{
    return kind == KIND_COMPLEX ? 2 * sizeof(TIMER_REAL)
           : kind == KIND_REAL  ? sizeof(TIMER_REAL)
           : kind == KIND_INT   ? sizeof(int64_t)
                                : 1;
}

static void *allocate(size_t count, char kind)
{
    return aligned_alloc(PAGE, (count * item_bytes(kind) / PAGE + 1) * PAGE);
}

static void fill(void *array, size_t count, char kind, int data, double fixed, uint64_t state)
{
    for (size_t k = 0; k < count * (kind == KIND_COMPLEX ? 2 : 1); k++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        const double unit = (double)(state >> 11) * 0x1p-53, whole = 1 + (int)(4 * unit);
        const bool is_imaginary = kind == KIND_COMPLEX && k % 2;
        const bool is_fixed = !isnan(fixed);
        if (kind == KIND_BOOL)
            ((bool *)array)[k] = is_fixed ? fixed != 0 : unit < 0.5;
        else if (kind == KIND_CHAR)
            ((char *)array)[k] = (char)(is_fixed ? fixed : data ? '0' + 2 * unit : ' ' + 95 * unit);
        else if (kind == KIND_INT)
            ((int64_t *)array)[k] = (int64_t)(is_fixed ? fixed : whole);
        else
            ((TIMER_REAL *)array)[k] = (TIMER_REAL)(is_imaginary && (data || is_fixed) ? 0
                                                    : is_fixed                         ? fixed
                                                    : data == DATA_WHOLE               ? whole
                                                    : data == DATA_POSITIVE            ? unit
                                                                            : 2 * unit - 1);
    }
}

static void vacate(Slot *slot)
{
    if (slot->plan)
        slot->destroy(slot->plan);
    free(slot->choices);
    *slot = (Slot){0};
}

/* Reads the wishes from the request. A library stays loaded once it is opened. */
static int occupy(Slot *slot, int kernel, int wishes)
{
    vacate(slot);
    char path[PAGE];
    snprintf(path, sizeof path, "%s/kernel%d.so", folder, kernel);
    slot->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    require(slot->library != NULL, dlerror());
    slot->run = FUNCTION(slot, kernel_run);
    slot->destroy = FUNCTION(slot, kernel_destroy);
    slot->hook = dlsym(slot->library, "tuned_choices");
    const int choices = *(const int *)dlsym(slot->library, "tuned_choice_count");
    *slot->hook = slot->choices = calloc((size_t)choices + 1, sizeof(Choice));
    require(slot->choices != NULL && wishes <= choices, "no room for the wishes");
    for (int k = 0; k < choices; k++) {
        const double wish = k < wishes ? next_number() : NAN;
        slot->choices[k].wish = isnan(wish) ? NO_WISH : (int64_t)wish;
    }
    const moa_options options = {.threads = threads};
    return FUNCTION(slot, kernel_create)(&slot->plan, HARNESS_SIZES & options);
}

static int run(const Slot *slot)
{
    for (int k = 0; k < RESULTS; k++)
        if (out[k].is_handed_over)
            moa_array_free(&out[k].array);
    *slot->hook = slot->choices;
    return slot->run(slot->plan HARNESS_PORTS);
}

/* Of one run, on the slowest rank. */
static double seconds_of(const Slot *slot, long runs)
{
    most_of_ranks(0);
    const double start = now();
    for (long k = 0; k < runs; k++)
        run(slot);
    return most_of_ranks(now() - start) / (double)runs;
}

static size_t elements_of(const moa_array *array)
{
    size_t count = 1;
    for (int axis = 0; axis < array->rank; axis++)
        count *= (size_t)array->extents[axis];
    return count;
}

/* Bytes of all ones are NaNs, so an element that the kernel skips shows. */
static int run_afresh(const Slot *slot)
{
    for (int k = 0; k < RESULTS; k++)
        if (!out[k].is_handed_over)
            memset(out[k].array.data, 0xFF, out[k].count * item_bytes(TIMER_RESULTS[k]));
    const int status = run(slot);
    for (int k = 0; k < RESULTS; k++)
        if (out[k].is_handed_over)
            out[k].count = out[k].array.data ? elements_of(&out[k].array) : 0;
    return status;
}

static bool is_as_wanted(const Result *result, char kind)
{
    if (result->count != result->wanted_count || result->count == 0)
        return result->count == result->wanted_count;
    if (kind != KIND_REAL && kind != KIND_COMPLEX)
        return memcmp(result->array.data, result->wanted, result->count * item_bytes(kind)) == 0;
    const TIMER_REAL *got = result->array.data, *wanted = result->wanted;
    double largest = 1, furthest = 0; /* a sum of arguments near 1 may cancel to nothing */
    for (size_t k = 0; k < result->count * (kind == KIND_COMPLEX ? 2 : 1); k++) {
        if (isfinite(got[k]) != isfinite(wanted[k]))
            return false;
        const double size = fabs(wanted[k]), distance = fabs(got[k] - wanted[k]);
        largest = size > largest && isfinite(size) ? size : largest;
        furthest = distance > furthest && isfinite(size) ? distance : furthest;
    }
    return furthest <= TOLERANCE * largest;
}

static void forget_problem(void)
{
    vacate(&slots[0]);
    vacate(&slots[1]);
    for (int k = 0; k < INPUTS; k++) {
        free(in[k]);
        in[k] = NULL;
    }
    for (int k = 0; k < RESULTS; k++) {
        if (out[k].is_handed_over)
            moa_array_free(&out[k].array);
        free(out[k].array.data);
        free(out[k].wanted);
        out[k] = (Result){0};
    }
}

static bool allocate_results(const Slot *slot)
{
    bool allocated = true;
    for (int k = 0; k < RESULTS; k++) {
        moa_array *array = &out[k].array;
        array->rank = FUNCTION(slot, kernel_result_shape)(slot->plan, k, array->extents);
        out[k].is_handed_over = array->rank == MOA_SHAPE_FROM_DATA;
        out[k].count = own_count(slot, INPUTS + k, elements_of(array));
        if (!out[k].is_handed_over)
            allocated &= (array->data = allocate(out[k].count, TIMER_RESULTS[k])) != NULL;
    }
    return allocated;
}

static bool keep_results(void)
{
    for (int k = 0; k < RESULTS; k++) {
        out[k].wanted_count = out[k].count;
        if (!(out[k].wanted = allocate(out[k].count, TIMER_RESULTS[k])))
            return false;
        if (out[k].count > 0)
            memcpy(out[k].wanted, out[k].array.data, out[k].count * item_bytes(TIMER_RESULTS[k]));
    }
    return true;
}

static int pose_problem(void)
{
    forget_problem();
    threads = (int)next_number();
    for (int k = 0; k < TIMER_SIZES; k++)
        call->sizes[k] = (int64_t)next_number();
    int status = occupy(&slots[0], 0, 0);
    if (status != MOA_OK)
        return status;
    size_t counts[INPUTS + 1];
    double fixed[INPUTS + 1];
    bool allocated = allocate_results(&slots[0]);
    for (int k = 0; k < INPUTS; k++) {
        counts[k] = own_count(&slots[0], k, (size_t)next_number());
        fixed[k] = next_number();
        allocated &= (in[k] = allocate(counts[k], TIMER_INPUTS[k])) != NULL;
    }
    if (most_of_ranks(!allocated))
        return MOA_ERR_MEMORY;
    /* All ranks draw the same numbers, as they must for a scalar. */
    for (int data = 0; data == 0 || (status != MOA_OK && data < DATA_KINDS); data++) {
        for (int k = 0; k < INPUTS; k++)
            fill(in[k], counts[k], TIMER_INPUTS[k], data, fixed[k], 0x9E3779B97F4A7C15U * (k + 1U));
        status = run_afresh(&slots[0]);
    }
    if (status != MOA_OK)
        return status;
    if (most_of_ranks(!keep_results()))
        return MOA_ERR_MEMORY;
    usual_seconds = seconds_of(&slots[0], 1);
    for (int k = 0; k < 5 && usual_seconds < SAMPLE_SECONDS; k++)
        usual_seconds = fmin(usual_seconds, seconds_of(&slots[0], 4));
    return MOA_OK;
}

static void enter(void)
{
    Slot *slot = &slots[next_number() != 0];
    const int kernel = (int)next_number(), wishes = (int)next_number();
    int status = occupy(slot, kernel, wishes);
    if (status == MOA_OK)
        status = keeps_shares(slot) ? run_afresh(slot) : OTHER_SHARES;
    bool differs = false;
    for (int k = 0; status == MOA_OK && k < RESULTS; k++)
        differs |= !is_as_wanted(&out[k], TIMER_RESULTS[k]);
    reply(most_of_ranks(differs) ? OTHER_RESULTS : status);
    for (const Choice *choice = slot->choices; choice < slot->choices + wishes; choice++) {
        reply(choice->is_reached);
        reply((double)choice->value);
        reply((double)choice->low);
        reply((double)choice->high);
    }
}

/* The slots lead by turns, so that a drift in the machine's speed favours neither. */
static void race(void)
{
    const long runs = 1 + (long)(SAMPLE_SECONDS / fmax(usual_seconds, 1e-8));
    for (int turn = 0, turns = (int)next_number(); turn < turns; turn++) {
        double seconds[2];
        for (int k = turn; k < turn + 2; k++) {
            if (usual_seconds < OUTLASTS_CACHES_SECONDS)
                run(&slots[k % 2]);
            seconds[k % 2] = seconds_of(&slots[k % 2], runs);
        }
        reply(seconds[0]);
        reply(seconds[1]);
    }
}

static void serve(void)
{
    for (size_t room = 0; share_request(rank == 0 ? getline(&request, &room, stdin) : 0) > 0;) {
        rest = request + 1;
        if (rank == 0)
            printf(REPLY_MARK);
        if (request[0] == REQUEST_PROBLEM) {
            reply(pose_problem());
            reply(usual_seconds);
        } else if (request[0] == REQUEST_ENTRY) {
            enter();
        } else {
            race();
        }
        if (rank == 0)
            require(puts("") >= 0 && fflush(stdout) == 0, "cannot reply");
    }
    forget_problem();
    free(request);
}

int main(int argc, char **argv)
{
    require(argc == 3, "the command is 'timer FOLDER RANKS'");
    require(start_ranks(argc, argv, &rank), "$MPIRUN and $MPICC must belong to the same MPI");
    folder = argv[1];
    serve();
    return end_ranks();
}

#endif
#endif
