/* The planner on every stage algorithm and target: each step is checked by the evaluator, the tuned
 * path and the partition are reached, and the program and the schedule survive being written down.
 */
#include <glob.h>
#include <string.h>

#include "ir/walk.h"
#include "tests/support/compilation.h"
#include "tests/support/fixture.h"
#include "tests/support/stage_specs.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"
#include "text/schedule.h"
#include "verify/compare.h"

enum { TARGETS = 3 };

static glob_t specs;

/* From step `first` on. A second size, where a spec has one, is a number of stages. */
static void assert_steps_agree(const Compilation *c, int64_t bits, Instance instance, int first)
{
    const Derivation *derivation = &c->derivation;
    const int64_t sizes[] = {INT64_C(1) << bits, bits > 1 ? bits - 1 : bits};
    instance.sizes = sizes;
    const Outcome reference = eval_on_random(arena, bits <= 5 ? c->array_ir : c->dnf, &instance, 1);
    ck_assert_msg(reference.kind == OUTCOME_DONE, "%s", reference.message);
    for (int k = first; k <= derivation->steps.count; k++) {
        Arena *scratch = arena_create();
        const Outcome outcome =
            eval_on_random(scratch, derivation_before(derivation, k), &instance, 1);
        const Comparison comparison =
            compare_outcomes(scratch, c->dnf, &instance, &reference, &outcome);
        ck_assert_msg(comparison.verdict == VERDICT_EQUAL, "%s, after %s: %s", c->dnf->name,
                      k ? step_text(ir, &derivation->steps.items[k - 1].step) : "psi reduction",
                      comparison.explanation);
        arena_destroy(scratch);
    }
}

static void assert_text_reads_back(const Program *program)
{
    const char *text = ir_file_text(program);
    const Program *read = ir_file_read(ir, &diag, source_from_text(arena, "step.ir", text));
    ck_assert_msg(read, "%s", diag.log.chars);
    ck_assert(strcmp(ir_file_text(read), text) == 0);
}

START_TEST(every_step_is_right)
{
    const char *path = specs.gl_pathv[_i / TARGETS];
    const Target target = (Target)(_i % TARGETS);
    const Compilation c =
        compile(source_read(arena, path), (PipelineOptions){.target = target, .level = 2});
    const Derivation *derivation = &c.derivation;
    ck_assert_str_eq(diag.log.chars, "");
    ck_assert_msg(steps_of(derivation, RULE_LANES) > 0, "%s is not on lanes", path);
    ck_assert(target == TARGET_SEQ || steps_of(derivation, RULE_RANKS) +
                                              steps_of(derivation, RULE_SCATTER) +
                                              steps_of(derivation, RULE_THREADS) >
                                          0);

    const int64_t processors = target == TARGET_SEQ ? 1 : 4;
    assert_steps_agree(&c, 4, (Instance){.settings = {processors, 0, 0, 1}}, 0);
    /* The tuned versions need this size, at which each spec goes step by step for one target. */
    if (_i / TARGETS % TARGETS == (int)target)
        assert_steps_agree(&c, 8, (Instance){.settings = {processors, 0, 0, 1 + _i % 3}}, 0);
    for (int64_t bits = 3; bits <= 11; bits++) {
        const Instance instance = {
            .settings = {target == TARGET_SEQ ? 1 : bits - 2, 0, 64 * (bits % 2), 1 + bits % 3}};
        assert_steps_agree(&c, bits, instance, derivation->steps.count);
    }

    assert_text_reads_back(c.array_ir);
    for (int k = _i % 8; k <= derivation->steps.count; k += 8)
        assert_text_reads_back(derivation_before(derivation, k));
    Derivation replay = derivation_from(c.dnf);
    const Source *schedule = source_from_text(arena, "own.schedule", schedule_text(derivation));
    ck_assert_msg(schedule_replay(&diag, &replay, target, schedule), "%s", diag.log.chars);
    ck_assert(strcmp(ir_file_text(replay.onf), ir_file_text(derivation->onf)) == 0);
}
END_TEST

/* For m pieces of n elements the range is log m + 1 to log(n/m) + 1, in either direction. */
START_TEST(the_breakpoint_has_its_range)
{
    const char *path = _i / 2 ? "specs/fft_dif.m" : "specs/fft_radix2.m";
    const Compilation c =
        compile(source_read(arena, path),
                (PipelineOptions){.target = _i % 2 ? TARGET_MPI : TARGET_OMP, .level = 2});
    const int64_t bits = 9, n = INT64_C(1) << bits;
    for (int64_t piece_bits = 0; piece_bits <= 3; piece_bits += 3)
        for (int64_t breakpoint = 1; breakpoint <= bits + 2; breakpoint++) {
            const Instance instance = {.sizes = &n,
                                       .settings = {INT64_C(1) << piece_bits, breakpoint, 0, 3}};
            if (breakpoint > piece_bits && breakpoint <= bits - piece_bits + 1) {
                assert_steps_agree(&c, bits, instance, c.derivation.steps.count);
                continue;
            }
            const Outcome outcome = eval_create(arena, c.derivation.onf, &instance);
            ck_assert(outcome.kind == OUTCOME_REFUSED && outcome.failure == FAIL_OPTION);
        }
}
END_TEST

START_TEST(a_fixed_size_gives_the_same)
{
    const int64_t bits = _i / TARGETS;
    PipelineOptions options = {.target = (Target)(_i % TARGETS), .level = 2};
    PUSH(arena, options.lower.definitions, (Definition){"n", (double)(INT64_C(1) << bits)});
    const Compilation c =
        compile(source_read(arena, bits % 2 ? "specs/fft_dif.m" : "specs/ifft_kron.m"), options);
    assert_steps_agree(&c, bits, (Instance){.settings = {4, 0, 0, 3}},
                       bits < 7 ? 0 : c.derivation.steps.count);
    ck_assert(bits < 9 || steps_of(&c.derivation, RULE_PLANAR) == 1);
}
END_TEST

START_TEST(no_matrix_is_stored)
{
    const Compilation c =
        compile(source_read(arena, specs.gl_pathv[_i]), (PipelineOptions){.level = 0});
    const char *dnf = ir_file_text(c.dnf);
    ck_assert_msg(!strstr(dnf, "reduce("), "%s keeps a sum", c.dnf->name);
    const int64_t sizes[] = {INT64_C(1) << 20, 20};
    ck_assert_int_eq(eval_create(arena, c.dnf, &(Instance){.sizes = sizes}).kind, OUTCOME_DONE);
    ck_assert_msg(!strstr(dnf, "[2^(2*"), "%s declares a square array", c.dnf->name);
}
END_TEST

static Compilation with_fixed_length(const char *path, int64_t bits)
{
    PipelineOptions options = {.level = 2};
    PUSH(arena, options.lower.definitions, (Definition){"n", (double)(INT64_C(1) << bits)});
    return compile(source_read(arena, path), options);
}

START_TEST(a_short_transform_is_straight_code)
{
    const Compilation c = with_fixed_length("specs/fft_radix2.m", _i);
    Block body = c.derivation.onf->body;
    if (_i >= 4) { /* there is room for passes on all but the widest lanes */
        const Stmt *versions = body.items[body.count - 1];
        ck_assert(versions->kind == ST_IF && steps_of(&c.derivation, RULE_LANES) == 2);
        body = versions->branch.otherwise;
    }
    ck_assert(!block_has(body, ST_FOR) && !block_has(body, ST_SETUP));
}
END_TEST

static int loops_of_run(Block block)
{
    int loops = 0;
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        loops += stmt->kind == ST_IF
                     ? loops_of_run(stmt->branch.then) + loops_of_run(stmt->branch.otherwise)
                     : stmt->kind == ST_FOR;
    }
    return loops;
}

/* All else is the version for wide vectors, and its loop for what the lanes leave over. */
START_TEST(a_batch_is_one_loop)
{
    const Compilation c = with_fixed_length("tests/kernels/fft_columns.m", _i);
    const int versions = _i == 4 || _i == 5 ? 2 : 1;
    ck_assert_int_eq(loops_of_run(c.derivation.onf->body),
                     versions + steps_of(&c.derivation, RULE_STRIP));
    ck_assert_int_eq(steps_of(&c.derivation, RULE_PLANAR), _i >= 4);
    ck_assert_int_gt(steps_of(&c.derivation, RULE_STRIP) + steps_of(&c.derivation, RULE_LANES), 0);
    assert_steps_agree(&c, _i, (Instance){.settings = {1, 0, 0, 1 + _i % 2}}, 0);
}
END_TEST

static void assert_same_at(const Compilation *c, Instance instance)
{
    const Outcome wanted = eval_on_random(arena, c->dnf, &instance, 1);
    const Outcome got = eval_on_random(arena, c->derivation.onf, &instance, 1);
    ck_assert(wanted.kind == OUTCOME_DONE);
    const Comparison comparison = compare_outcomes(arena, c->dnf, &instance, &wanted, &got);
    ck_assert_msg(comparison.verdict == VERDICT_EQUAL, "%s", comparison.explanation);
}

/* The batch leaves a part of a group, and of a vector. */
START_TEST(each_length_of_a_batch_is_right)
{
    const Compilation c =
        compile(source_read(arena, "tests/kernels/fft_columns.m"), (PipelineOptions){.level = 2});
    ck_assert_int_gt(steps_of(&c.derivation, RULE_DISTRIBUTE), 0);
    ck_assert_int_gt(steps_of(&c.derivation, RULE_PREFETCH), 0);
    for (int64_t bits = 0; bits <= 9; bits++)
        for (int64_t lane_bits = 2; lane_bits <= 3; lane_bits++) {
            const int64_t sizes[] = {INT64_C(1) << bits, bits < 6 ? 11 : 2};
            assert_same_at(&c, (Instance){.sizes = sizes, .settings = {1, 0, 0, lane_bits}});
        }
}
END_TEST

static const struct {
    const char *path;
    Rule rules[2];
} plain_kernels[] = {{"tests/kernels/heat_steps.m", {RULE_ALTERNATE, RULE_LAG}},
                     {"tests/kernels/affine_map.m", {RULE_JAM, RULE_STRIPS}},
                     {"tests/kernels/rms_distance.m", {RULE_ACCUMULATE, RULE_PARTIALS}}};

START_TEST(plain_kernels_are_tuned)
{
    const Compilation c =
        compile(source_read(arena, plain_kernels[_i].path), (PipelineOptions){.level = 2});
    for (int k = 0; k < COUNT_OF(plain_kernels[_i].rules); k++)
        ck_assert_int_gt(steps_of(&c.derivation, plain_kernels[_i].rules[k]), 0);
    static const int64_t sizes[][3] = {{1, 1, 1}, {2, 3, 4}, {3, 0, 2}, {19, 5, 6}, {43, 18, 5}};
    for (int k = 0; k < COUNT_OF(sizes); k++)
        assert_same_at(&c, (Instance){.sizes = sizes[k], .settings = {1, 0, 0, 1 + (k + 1) % 3}});
}
END_TEST

START_TEST(transpositions_go_by_tiles)
{
    const Source *source =
        source_from_text(arena, "turned.m",
                         "function [Y, Z, r] = turned(X)\n%#moa X: complex(rows, cols)\n"
                         "  Y = X(:, bitrevorder(1:columns(X))).';\n  Z = 2 * X.';\n"
                         "  r = bitrevorder(1:rows(X));\nend\n");
    const Compilation c =
        compile(source, (PipelineOptions){.target = _i ? TARGET_OMP : TARGET_SEQ, .level = 2});
    ck_assert_int_ge(steps_of(&c.derivation, RULE_INTERCHANGE), 2);
    ck_assert_str_eq(diag.log.chars, "");
    static const int64_t shapes[][2] = {{1, 2}, {4, 128}, {64, 16}};
    for (int k = 0; k < COUNT_OF(shapes); k++)
        assert_same_at(&c, (Instance){.sizes = shapes[k], .settings = {1 + _i, 0, 0, 2}});
}
END_TEST

/* The shapes take both versions, and for rows that are no power of two, a remainder. */
START_TEST(rows_go_across_the_lanes)
{
    static const int64_t shapes[][4][2] = {{{1, 2}, {2, 64}, {32, 16}, {16, 128}},
                                           {{0, 4}, {3, 64}, {37, 8}, {70, 32}}};
    const char *path = _i < 2 ? "tests/kernels/fft_2d.m" : "tests/strips/fft_rows.m";
    const Compilation c =
        compile(source_read(arena, path),
                (PipelineOptions){.target = _i == 1 ? TARGET_OMP : TARGET_SEQ, .level = 2});
    ck_assert_int_gt(steps_of(&c.derivation, RULE_INTERLEAVE), 0);
    ck_assert_int_eq(steps_of(&c.derivation, RULE_INTERCHANGE), 0);
    ck_assert_str_eq(diag.log.chars, "");
    for (int k = 0; k < COUNT_OF(shapes[0]); k++)
        assert_same_at(&c, (Instance){.sizes = shapes[_i / 2][k],
                                      .settings = {1 + _i % 2, 0, 0, 1 + (k + _i) % 3}});
}
END_TEST

START_TEST(serial_work_is_named)
{
    const Source *source = source_from_text(arena, "running.m",
                                            "function x = running(x)\n  for k = 2:length(x)\n"
                                            "    x(k) = x(k) + x(k-1);\n  end\nend\n");
    compile(source, (PipelineOptions){.target = _i ? TARGET_MPI : TARGET_OMP, .level = 2});
    ck_assert_msg(strstr(diag.log.chars, "running.m:2:") &&
                      strstr(diag.log.chars, "the loop over k runs on") &&
                      strstr(diag.log.chars, "another may read"),
                  "%s", diag.log.chars);
}
END_TEST

Suite *test_suite(void)
{
    enum { FIXED_SIZES = 11 };
    find_stage_specs(&specs);
    TCase *cases = tcase_create("planner");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, every_step_is_right, 0, (int)specs.gl_pathc * TARGETS);
    tcase_add_loop_test(cases, the_breakpoint_has_its_range, 0, 4);
    tcase_add_loop_test(cases, a_fixed_size_gives_the_same, 0, FIXED_SIZES * TARGETS);
    tcase_add_loop_test(cases, a_short_transform_is_straight_code, 2, 6);
    tcase_add_loop_test(cases, no_matrix_is_stored, 0, (int)specs.gl_pathc);
    tcase_add_loop_test(cases, serial_work_is_named, 0, 2);
    TCase *kernels = tcase_create("kernels");
    tcase_add_checked_fixture(kernels, set_up, tear_down);
    tcase_add_loop_test(kernels, a_batch_is_one_loop, 2, 10);
    tcase_add_test(kernels, each_length_of_a_batch_is_right);
    tcase_add_loop_test(kernels, plain_kernels_are_tuned, 0, COUNT_OF(plain_kernels));
    tcase_add_loop_test(kernels, transpositions_go_by_tiles, 0, 2);
    tcase_add_loop_test(kernels, rows_go_across_the_lanes, 0, 3);
    Suite *suite = suite_create("planner");
    suite_add_tcase(suite, cases);
    suite_add_tcase(suite, kernels);
    return suite;
}
