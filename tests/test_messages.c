/* The messages and bytes that real ranks send, against the report's formulas and the templates';
 * and the memory that they hold. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "execute/execute.h"
#include "report/traffic.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "verify/compare.h"
#include "verify/eval.h"

enum { SIDE = 144, LENGTH = 4096, STEPS = 3, UNSTATED = -1 };

static const int RANKS[] = {2, 4, 8, 3, 6};

#define FFT "specs/fft_radix2.m"
#define TEMPLATE(l, e, s)                                                                          \
    {                                                                                              \
        .layout = LAYOUT_##l, .exchange = EXCHANGE_##e, .storage = STORAGE_##s                     \
    }

/* Messages with m ranks, as a multiple of m (m - 1) and one of m - 1. */
static const struct {
    const char *spec;
    Strategy strategy;
    int64_t size;
    int all_to_alls, through_root;
} cases[] = {
    {FFT, TEMPLATE(CYCLIC, DIRECT, PARTITIONED), LENGTH, 1, 0},
    {"specs/fft_dif.m", TEMPLATE(CYCLIC, DIRECT, FULL), LENGTH, 1, 0},
    {FFT, TEMPLATE(BLOCK, DIRECT, PARTITIONED), LENGTH, 3, 0},
    {FFT, TEMPLATE(ROOT, DIRECT, PARTITIONED), LENGTH, 1, 2},
    {FFT, TEMPLATE(ROOT, ROOT, FULL), LENGTH, 0, 4},
    {"tests/kernels/fft_2d.m", {.layout = LAYOUT_BLOCK}, 64, 2, 0},
    {"tests/kernels/heat_steps.m", {.layout = LAYOUT_BLOCK}, SIDE, 0, 2 * STEPS},
    {"tests/kernels/periodic_wave.m", {.layout = LAYOUT_CYCLIC}, SIDE, UNSTATED, 0},
    {"tests/kernels/standardise.m", {.layout = LAYOUT_CYCLIC}, SIDE, 0, 2},
    {"tests/kernels/power_steps.m", {.layout = LAYOUT_ROOT}, SIDE, UNSTATED, 0},
};

enum { EVEN_MESSAGES, EVEN_BYTES, MOST_MESSAGES, MOST_BYTES, TALLIES };

typedef struct {
    const Program *program;
    const Array *tallies;
} Counter;

static const Ref *tally(const Counter *counter, int k)
{
    Ir *ir = counter->program->ir;
    return ref_flat(counter->tallies, poly_int(ir, TALLIES), poly_int(ir, k));
}

static void add_formulas(const Counter *counter, Traffic traffic, Block *out)
{
    const Poly *formulas[] = {traffic.even.messages, traffic.even.bytes, traffic.most.messages,
                              traffic.most.bytes};
    for (int k = 0; k < TALLIES; k++) {
        ck_assert_msg(formulas[k], "an exchange of %s is %s", counter->program->name,
                      traffic.pattern);
        const Expr *sum = expr_binary(OP_ADD, expr_load(tally(counter, k)),
                                      expr_exact(formulas[k], false, false));
        PUSH(counter->program->ir->arena, *out,
             stmt_store(counter->program->span, tally(counter, k), sum));
    }
}

static Block with_tallies(const Counter *counter, const Facts *facts, Block block)
{
    Ir *ir = counter->program->ir;
    Block out = {0};
    for (int k = 0; k < block.count; facts = facts_after(facts, block.items[k++])) {
        const Stmt *stmt = block.items[k];
        const bool on_ranks = stmt->kind == ST_FOR && stmt->loop.kind == LOOP_RANKS;
        const Stmt *move = on_ranks ? overlapped_move(stmt) : stmt->kind == ST_MOVE ? stmt : NULL;
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); !on_ranks && b < count; b++)
            inner[b] = with_tallies(counter, facts_inside(facts, stmt, b), inner[b]);
        PUSH(ir->arena, out, stmt_with_blocks(ir, stmt, inner));
        if (move && is_exchange(move))
            add_formulas(counter,
                         traffic_of(array_traits(counter->program, false), facts, move, on_ranks),
                         &out);
    }
    return out;
}

/* The program with one more result, in which it adds up the formulas of the exchanges that it
 * makes. */
static const Program *counting(const Program *program)
{
    Ir *ir = program->ir;
    const Counter counter = {program, array_named(ir, "tallies", TYPE_REAL, false)};
    Program *copy = arena_copy(ir->arena, program, sizeof *program);
    copy->body = (Block){0};
    for (int k = 0; k < TALLIES; k++)
        PUSH(ir->arena, copy->body, stmt_store(program->span, tally(&counter, k), expr_int(ir, 0)));
    block_extend(ir, &copy->body, with_tallies(&counter, facts_at_start(program), program->body));
    copy->results.count = 0;
    copy->results.items = NULL;
    for (int k = 0; k < program->results.count; k++)
        PUSH(ir->arena, copy->results, program->results.items[k]);
    PUSH(ir->arena, copy->results,
         (Port){"tallies", TYPE_REAL, vector_of(poly_int(ir, TALLIES)), .array = counter.tallies});
    return copy;
}

/* Ones, and STEPS for a whole number. */
static Variable *fill_arguments(Arena *arena, const Program *program, Datum *data)
{
    Variable *variables = NEW_ARRAY(arena, Variable, program->arguments.count);
    for (int a = 0; a < program->arguments.count; a++) {
        const double value = program->arguments.items[a].type == TYPE_INT ? STEPS : 1;
        variables[a] = (Variable){.count = data[a].count,
                                  .elements = NEW_ARRAY(arena, Element, data[a].count)};
        for (int64_t k = 0; k < data[a].count; k++)
            data[a].values[k].re = variables[a].elements[k].re = value;
    }
    return variables;
}

static void count_on_ranks(Diag *diag, const Program *onf, const Options *options, Inputs inputs,
                           int64_t (*counts)[2])
{
    Arena *arena = onf->ir->arena;
    const char *object = scratch_path(arena, "counted.o"), *path = scratch_path(arena, "counts");
    must_succeed(arena, arena_printf(arena, "rm -f %s && mpicc -c tests/callers/counted.c -o %s",
                                     path, object));
    setenv("CFLAGS", arena_printf(arena, "%s -O0 -Wl,%s", runtime_flags(), object), true);
    setenv("COUNTS", path, true);
    setenv("ASAN_OPTIONS", "detect_leaks=0", true);
    Inputs calls[COUNT_OF(RANKS)];
    Execution executions[COUNT_OF(RANKS)];
    for (int k = 0; k < COUNT_OF(RANKS); k++) {
        calls[k] = inputs;
        calls[k].processors = RANKS[k];
    }
    ck_assert_msg(execute(diag, onf, calls, COUNT_OF(calls), options, executions) == 0, "%s",
                  diag->log.chars);
    for (char *line = (char *)source_read(arena, path)->text; *line; line++) {
        const long call = strtol(line, &line, 10);
        ck_assert_int_eq(executions[call].status, MOA_OK);
        counts[call][0] += strtoll(line, &line, 10);
        counts[call][1] += strtoll(line, &line, 10);
    }
}

START_TEST(ranks_send_what_the_formulas_say)
{
    Arena *arena = arena_create();
    Ir *ir = ir_create(arena);
    Diag diag = diag_new(arena);
    const Options options = {
        .pipeline = {.target = TARGET_MPI, .strategy = cases[_i].strategy, .level = 1}};
    Compilation c;
    ck_assert(compile_source(ir, &diag, source_read(arena, cases[_i].spec), &options.pipeline, &c));
    const Program *onf = c.derivation.onf, *tallying = counting(onf);
    const int64_t sizes[] = {cases[_i].size, cases[_i].size};
    Datum *data = eval_blank_arguments(arena, onf, &(Instance){.sizes = sizes});
    int64_t counts[COUNT_OF(RANKS)][2] = {0};
    count_on_ranks(&diag, onf, &options,
                   (Inputs){sizes, .arguments = fill_arguments(arena, onf, data)}, counts);
    for (int k = 0; k < COUNT_OF(RANKS); k++) {
        const int64_t m = RANKS[k], messages = counts[k][0], bytes = counts[k][1];
        const Outcome outcome = eval_program(
            arena, tallying, &(Instance){sizes, .settings[SETTING_PROCESSORS] = m}, data);
        ck_assert_msg(outcome.kind == OUTCOME_DONE, "%s", outcome.message);
        const Number *said = outcome.results[onf->results.count].values;
        ck_assert(messages > 0 && (double)messages <= said[MOST_MESSAGES].re &&
                  (double)bytes <= said[MOST_BYTES].re);
        if (cases[_i].size % (m * m) == 0) {
            ck_assert_double_eq_tol((double)messages, said[EVEN_MESSAGES].re, 0.5);
            ck_assert_double_eq_tol((double)bytes, said[EVEN_BYTES].re, 0.5);
        }
        if (cases[_i].all_to_alls != UNSTATED)
            ck_assert_int_eq(messages,
                             (cases[_i].all_to_alls * m + cases[_i].through_root) * (m - 1));
    }
    ir_destroy(ir);
    arena_destroy(arena);
}
END_TEST

static const struct {
    const char *spec, *layout, *flags, *arguments;
} large[] = {
    {FFT, "cyclic", "", "536870912 33554432"},
    {FFT, "block", "", "33554432 2097152"},
    {"bench/builtin_fft.m", "cyclic", "", "160000000 10000000"},
    {"bench/builtin_fft.m", "block", "", "134217728 4194301"}, /* a prime, padded to 2^23 */
    {"bench/real_fft.m", "cyclic", "", "160000000 10000000"},
    {"tests/callers/real_of_inverse.m", "cyclic", "", "268435456 16777216"},
    {"tests/kernels/fft_2d.m", "block", "-DTWO_SIZES", "67108864 2048 2048"},
    {"tests/pairs/fft_stockham.m", "block", "", "268435456 16777216"},
    {"specs/fft_radix.m", "block", "-DTWO_SIZES", "268435456 16777216 4"},
    {"tests/stages/four_way_stages.m", "block", "", "268435456 16777216"},
    {"tests/kernels/gram.m", "block", "-DTWO_SIZES", "67108864 2048 2048"},
    {"tests/kernels/heat_steps.m", "cyclic", "-DTWO_SIZES", "134217728 4096 4096"},
};

START_TEST(a_plan_stays_within_four_shares)
{
    Arena *arena = arena_create();
    const char *source = scratch_path(arena, "kernel.c"), *program = scratch_path(arena, "memory");
    const char *moac = arena_printf(arena, "%s/bin/moac -target=mpi", build_folder());
    must_succeed(
        arena,
        arena_printf(
            arena,
            "%s %s -layout=%s -name=kernel -o %s && mpicc %s -O0 -I. %s %s "
            "tests/callers/memory.c -Wl,--wrap=moa_allocate $(%s -cflags -libs) -o %s && %s %s %s",
            moac, large[_i].spec, large[_i].layout, source, runtime_flags(), large[_i].flags,
            source, moac, program, on_ranks(arena, 7), program, large[_i].arguments));
    arena_destroy(arena);
}
END_TEST

Suite *test_suite(void)
{
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, ranks_send_what_the_formulas_say, 0, COUNT_OF(cases));
    tcase_add_loop_test(all, a_plan_stays_within_four_shares, 0, COUNT_OF(large));
    Suite *suite = suite_create("messages");
    suite_add_tcase(suite, all);
    return suite;
}
