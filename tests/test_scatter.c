/* Kernels of every kind on ranks, in each layout, by the evaluator. */
#include <glob.h>
#include <string.h>

#include "ir/facts.h"
#include "ir/walk.h"
#include "tests/support/compilation.h"
#include "tests/support/fixture.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"
#include "text/schedule.h"
#include "verify/steps.h"

enum { LAYOUTS = 3 };

static glob_t kernels;

static Compilation compile_for_ranks(const char *path, Strategy strategy)
{
    return compile_cleanly(
        path, (PipelineOptions){.target = TARGET_MPI, .strategy = strategy, .level = 2});
}

static void assert_right(const Compilation *c)
{
    Bench *bench = bench_new(arena, c->dnf, true, 1);
    const Findings findings = compare_step(bench, c->dnf, c->derivation.onf);
    ck_assert_msg(!findings.difference, "%s: %s", c->dnf->name, findings.difference);
    ck_assert_int_gt(findings.exact.count + findings.numeric.count, 0);
}

static void assert_text_reads_back(const Compilation *c)
{
    const char *text = ir_file_text(c->derivation.onf);
    const Program *read = ir_file_read(ir, &diag, source_from_text(arena, "onf.ir", text));
    ck_assert_msg(read && strcmp(ir_file_text(read), text) == 0, "%s", diag.log.chars);
    Derivation replay = derivation_from(c->dnf);
    const Source *schedule = source_from_text(arena, "own.schedule", schedule_text(&c->derivation));
    ck_assert_msg(schedule_replay(&diag, &replay, TARGET_MPI, schedule), "%s", diag.log.chars);
    ck_assert(strcmp(ir_file_text(replay.onf), text) == 0);
}

/* One that is no longer than the ranks are many is for partial results. */
static bool is_whole_on_root(const Stmt *stmt, void *name)
{
    if (stmt->kind != ST_DECLARE || stmt->declare.array->per_rank || stmt->declare.array->spread)
        return false;
    const Poly *size = expr_as_whole(stmt->declare.size),
               *ranks = poly_var(var_setting(ir, SETTING_PROCESSORS));
    *(const char **)name = stmt->declare.array->name;
    return !size || !(size == ranks || prove_le(facts_of_settings(ir), size, poly_int(ir, 1)));
}

START_TEST(each_kernel_is_dealt_out_and_right)
{
    const Layout layout = (Layout)(_i % LAYOUTS);
    const Compilation c =
        compile_for_ranks(kernels.gl_pathv[_i / LAYOUTS], (Strategy){.layout = layout});
    const Program *onf = c.derivation.onf;
    assert_right(&c);
    assert_text_reads_back(&c);
    const char *name = NULL;
    ck_assert_msg(!stmt_any(onf->body, is_whole_on_root, (void *)&name),
                  "rank 0 has all of %s in %s", name, onf->name);
    for (int k = 0; k < onf->arguments.count; k++)
        ck_assert(!onf->arguments.items[k].array ||
                  onf->arguments.items[k].array->spread == (layout != LAYOUT_ROOT));
}
END_TEST

static bool is_between_ranks(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_MOVE && stmt->move.to.array->per_rank &&
           stmt->move.from.array->per_rank;
}

static bool is_full(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_MOVE && stmt->move.to.full;
}

START_TEST(each_template_is_right)
{
    const Strategy strategy = {.layout = (Layout)(_i % LAYOUTS),
                               .exchange = _i / LAYOUTS % 2 ? EXCHANGE_ROOT : EXCHANGE_DIRECT,
                               .storage = _i / LAYOUTS / 2 ? STORAGE_FULL : STORAGE_PARTITIONED};
    const Compilation c =
        compile_for_ranks(_i % 2 ? "specs/fft_dif.m" : "specs/fft_radix2.m", strategy);
    assert_right(&c);
    assert_text_reads_back(&c);
    ck_assert(stmt_any(c.derivation.onf->body, is_between_ranks, NULL) ==
              (strategy.exchange == EXCHANGE_DIRECT));
    ck_assert(stmt_any(c.derivation.onf->body, is_full, NULL) ==
              (strategy.storage == STORAGE_FULL));
}
END_TEST

#define PIECES "array a: real[8] per rank\nmove 8 in 2 pieces from x to a "
#define DOUBLING "for p < 2 on ranks\na<8>[0] = 2 * a<8>[0]\n"

static const struct {
    const char *body, *trap;
} faults[] = {
    {PIECES
     "(copies)\nmove 8 in 2 pieces from a (section(0, <6>, <1>), blocks(0, 6, 0), overlap(2)) to y",
     "two messages race for element 3 of y"},
    {"array s: real[8] on blocks(1, 8, 0)\nmove 8 in 1 pieces from x to s\ny<8>[0] = s<8>[0]",
     "a rank that may not hold it touches element 0 of s"},
    {"array s: real[9] on blocks(1, 9, 0)\nmove 8 in 1 pieces from x to s",
     "takes s to have 8 elements"},
    {"array s: real[8] on blocks(3, 2, 0)", "s is not made of whole slices"},
    {PIECES "(shares by 4) in place\n" DOUBLING "end", "the argument x is written"},
    {PIECES "(section(0, <8>, <1>), blocks(0, 8, 0))\nfor p < 2 on ranks\na<8>[0] = a<8>[4]\nend",
     "a read of the unset element 4 of a"},
    {"array b: real[8] per rank\n" PIECES "(shares by 4)\n" DOUBLING
     "b<8>[0] = 1\nmove 8 in 2 pieces from a (shares by 4) to b (shares by 1)\nend",
     "messages race with the loop on b"},
};

START_TEST(the_evaluator_traps_what_ranks_cannot_do)
{
    const char *text = arena_printf(
        arena, "moac ir 1\nfunction f\nargument x: real<8>\nresult y: real<8>\nbegin\n%s\nend\n",
        faults[_i].body);
    const Program *program = ir_file_read(ir, &diag, source_from_text(arena, "fault.ir", text));
    ck_assert_msg(program, "%s", diag.log.chars);
    const Outcome outcome = eval_on_random(arena, program, &(Instance){0}, 1);
    ck_assert_msg(outcome.kind == OUTCOME_TRAPPED && strstr(outcome.message, faults[_i].trap), "%s",
                  outcome.message);
}
END_TEST

Suite *test_suite(void)
{
    glob("tests/kernels/*.m", 0, NULL, &kernels);
    glob("tests/pairs/fft_stockham.m", GLOB_APPEND, NULL, &kernels);
    TCase *cases = tcase_create("scatter");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, each_kernel_is_dealt_out_and_right, 0,
                        (int)kernels.gl_pathc * LAYOUTS);
    tcase_add_loop_test(cases, each_template_is_right, 0, 4 * LAYOUTS);
    tcase_add_loop_test(cases, the_evaluator_traps_what_ranks_cannot_do, 0, COUNT_OF(faults));
    Suite *suite = suite_create("scatter");
    suite_add_tcase(suite, cases);
    return suite;
}
