/* Dynamic arrays, while loops, calls and text, from the IR files in tests/dynamic/. */
#include <stdlib.h>
#include <string.h>

#include "codegen/codegen.h"
#include "execute/execute.h"
#include "planner/planner.h"
#include "psi/psi.h"
#include "tests/support/compiled.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"
#include "text/schedule.h"
#include "verify/compare.h"

static const char *const NAMES[] = {"growth",    "merge_sort", "depth",   "text",
                                    "iteration", "stages",     "overflow"};
static const int64_t SIZES[] = {0, 1, 2, 3, 4, 8, 9, 64};

static Ir *ir;

static void set_up(void)
{
    ir = ir_create(arena_create());
}

static void tear_down(void)
{
    Arena *arena = ir->arena;
    ir_destroy(ir);
    arena_destroy(arena);
}

static const Program *read_source(const Source *source)
{
    Diag diag = diag_new(ir->arena);
    const Program *program = ir_file_read(ir, &diag, source);
    ck_assert_msg(program, "%s", diag.log.chars);
    return program;
}

static const Source *file_of(const char *name)
{
    return source_read(ir->arena, arena_printf(ir->arena, "tests/dynamic/%s.ir", name));
}

static const Program *program_named(const char *name)
{
    return read_source(file_of(name));
}

static const Program *planned(const char *name, Target target)
{
    Diag diag = diag_new(ir->arena);
    Derivation derivation = derivation_from(psi_reduce(program_named(name)));
    plan_remaining_steps(&derivation, target, (Strategy){0}, 2, &diag);
    return derivation.onf;
}

/* On the first n of 3, -1, 4, -1, 5, -9, 2, 6, 5. */
static Outcome run_on_digits(const Program *program, int64_t n)
{
    static const int digits[] = {3, -1, 4, -1, 5, -9, 2, 6, 5};
    const Instance instance = {.sizes = &n};
    Datum *arguments = eval_blank_arguments(ir->arena, program, &instance);
    for (int k = 0; k < n; k++)
        arguments[0].values[k] = number_of_whole(digits[k]);
    return eval_program(ir->arena, program, &instance, arguments);
}

static void assert_values(const Datum *datum, const double *wanted, int count)
{
    ck_assert_int_eq(datum->count, count);
    for (int k = 0; k < count; k++)
        ck_assert_double_eq(datum->values[k].re, wanted[k]);
}

START_TEST(the_evaluator_gives_known_results)
{
    const Program *growth = program_named("growth");
    const Datum *kept = run_on_digits(growth, 6).results;
    assert_values(kept, (const double[]){3, 4, 5}, 3);
    ck_assert_int_eq(datum_extent(kept, 1), 3);
    const Instance instance = {.sizes = SIZES};
    ck_assert_int_eq(eval_create(ir->arena, growth, &instance).results->shape.rank, -1);
    assert_values(run_on_digits(program_named("merge_sort"), 7).results,
                  (const double[]){-9, -1, -1, 2, 3, 4, 5}, 7);
    const Program *depth = program_named("depth");
    assert_values(run_on_digits(depth, 1).results, (const double[]){1 + 246 * 247}, 1);
    ck_assert_int_eq(run_on_digits(depth, 2).failure, FAIL_ASSERT);
    ck_assert_int_eq(run_on_digits(depth, 9).failure, FAIL_DEPTH);
    assert_values(run_on_digits(program_named("overflow"), 0).results,
                  (const double[]){0x1p120, 0x1p99, 0}, 3);
}
END_TEST

START_TEST(files_print_back_and_steps_keep_the_meaning)
{
    const Program *program = program_named(NAMES[_i]);
    const char *text = ir_file_text(program);
    const Program *again = read_source(source_from_text(ir->arena, "again.ir", text));
    ck_assert_str_eq(ir_file_text(again), text);
    const Program *const others[] = {again, planned(NAMES[_i], TARGET_OMP),
                                     planned(NAMES[_i], TARGET_MPI)};
    for (int k = 0; k < COUNT_OF(others); k++) {
        const Instance instance = {&(int64_t){strcmp(NAMES[_i], "depth") == 0 ? 7 : 64},
                                   .settings[SETTING_PROCESSORS] = 4};
        const Comparison c = compare_programs(ir->arena, program, others[k], &instance, 1);
        ck_assert_msg(c.verdict == VERDICT_EQUAL, "%s", c.explanation);
    }
}
END_TEST

static const Build BUILDS[] = {
    {TARGET_SEQ, "clang -O1 -std=c11", 1, 1},
    {TARGET_OMP, "gcc -O2 -fopenmp -Wconversion", 2, 3},
    {TARGET_MPI, "mpicc -O1", 1, 3},
};

START_TEST(the_c_agrees_with_the_evaluator)
{
    const Program *programs[COUNT_OF(NAMES)];
    for (int k = 0; k < COUNT_OF(NAMES); k++)
        programs[k] = planned(NAMES[k], BUILDS[_i].target);
    check_all_compiled(programs, COUNT_OF(NAMES), BUILDS[_i], SIZES, COUNT_OF(SIZES));
}
END_TEST

/* The evaluator traps on a let or an operand that overflows, so the answers are given here. */
START_TEST(tests_and_remainders_of_huge_products_are_as_in_doubles)
{
    static const char text[] = "moac ir 1\nfunction f\nargument k: int\nresult y: real<3>\nbegin\n"
                               "let cube: int = k^3\ny<3>[0] = cube\ny<3>[1] = k < k^2\n"
                               "y<3>[2] = div(k^2, 4)\nend\n";
    static const char caller[] =
        "int main(void) { double y[3];\n"
        "return f(INT64_C(1) << 40, y) || y[0] != 0x1p120 || y[1] != 1 || y[2] != 0x1p78\n"
        "    || f(-3, y) || y[0] != -27 || y[1] != 1 || y[2] != 2; }\n";
    Arena *arena = ir->arena;
    const Program *program = read_source(source_from_text(arena, "f.ir", text));
    const char *path = scratch_path(arena, "huge.c"), *folder = build_folder();
    const GeneratedC c = generate_c(program, &(CodegenOptions){.name = "f"});
    write_text_file(path, arena_printf(arena, "%s%s", c.source, caller));
    must_succeed(arena,
                 arena_printf(arena, "cc %s -I%s/include %s -L%s/lib -lmoa -lm -o %s.out && %s.out",
                              runtime_flags(), folder, path, folder, path, path));
}
END_TEST

START_TEST(the_harness_passes_text_and_takes_over_results)
{
    Element letters[] = {{'a', 0}, {0xE9, 0}, {'z', 0}}, least = {'m', 0};
    const Variable arguments[] = {{.count = 3, .elements = letters},
                                  {.count = 1, .elements = &least}};
    const Inputs inputs = {&(int64_t){3}, .arguments = arguments};
    Diag diag = diag_new(ir->arena);
    Execution execution;
    setenv("CFLAGS", runtime_flags(), true);
    const int status = execute(&diag, program_named("text"), &inputs, 1, &(Options){0}, &execution);
    ck_assert_msg(status == 0 && execution.status == MOA_OK, "%s", diag.log.chars);
    Text printed = text_new(ir->arena);
    for (int k = 0; k < execution.results.count; k++)
        print_variable(&printed, &execution.results.items[k]);
    ck_assert_ptr_nonnull(strstr(printed.chars, "z\n# length: 1\n\351\n# length: 1\na\n"));
    ck_assert_ptr_nonnull(
        strstr(printed.chars, "above\n# type: string\n# elements: 1\n# length: 2\nz\351\n"));
    ck_assert_ptr_nonnull(strstr(printed.chars, "# length: 1\nm\n"));
}
END_TEST

START_TEST(loops_in_and_around_a_while_are_still_tuned)
{
    const char *threaded = ir_file_text(planned("iteration", TARGET_OMP));
    const char *inside = strstr(threaded, " while ");
    ck_assert_ptr_nonnull(
        strstr(strstr(ir_file_text(planned("stages", TARGET_SEQ)), " while "), "on lanes"));
    ck_assert_ptr_nonnull(strstr(inside, "for e < n on threads"));
    ck_assert_ptr_nonnull(strstr(threaded, "setup"));
    ck_assert_ptr_nonnull(strstr(ir_file_text(planned("stages", TARGET_OMP)), "on threads"));
    ck_assert_ptr_nonnull(strstr(ir_file_text(planned("stages", TARGET_MPI)), "on ranks"));
}
END_TEST

/* Each body stands in a program with these ports, and may call these functions. */
static const Source *source_with_body(const char *body)
{
    return source_from_text(
        ir->arena, "case.ir",
        arena_printf(
            ir->arena,
            "moac ir 1\nfunction f\nsize n\nargument x: real<n>\nresult y: real<n>\n"
            "result z: real with z_extents[2]\nresult s: char<n>\nbegin\n%s\nend\n"
            "function \"copy\"\nargument a: real\nresult b: real\nbegin\nb<>[] = a<>[]\nend\n"
            "function \"spoil\"\nargument a: real\nbegin\na<>[] = 0\nend\n",
            body));
}

static const struct {
    const char *body, *step, *words;
} REFUSALS[] = {
    {"for i < 4 while y<n>[0] < 1\ny<n>[i] = 0\nend", "unroll i", "may stop early"},
    {"for i < n\nresize z[1]\ny<n>[i] = 0\nend", "threads i", "sizes an array by the data"},
    {"for i < n\narray w: real[i] in run\ny<n>[i] = 0\nend", "threads i", "sizes an array"},
    {"for i < n\ncall \"copy\"(x) to (y)\nend", "threads i", "calls a recursive function"},
    {"for i < n\nfor j < n\ncall \"copy\"(x) to (y)\nend\nend", "interchange i", "recursive"},
    {"for i < n\nfor j < 9 while y<n>[0] < 1\ny<n>[i] = 1\nend\nend", "threads i", "may read"},
    {"array w: real[n] in run\nfor i < n\ny<n>[i] = w<n>[i]\nend", "share i on w", "like w"},
    {"array w: int[n]\nfor i < n\ns<n>[i] = w<n>[i]\nend", "share i on w", "like w"},
    {"resize z[n]\nfor i < n\nz<n>[i] = i\nend\ny<n>[0] = z<n>[0]", "inline i", "does not fill"},
    {"resize z[4]\nfor i < 4\nz<4>[i] = 1\nend", "privatise i on z", "sized by the data"},
    {"for p < 2\narray w: real[2]\nfor i < 2\nw<2>[i] = i\nend\ny<n>[1] = w<2>[p]\ncall "
     "\"copy\"(w) to (y)\nend",
     "needed p on w", "may need all"},
    {"for i < 9 while y<n>[0] < 1\nfor j < n\ny<n>[j] = sin(i)\nend\nend", "tabulate i to j",
     "may stop early"},
    {"for i < 9 while y<n>[0] < 1\ncheck 1 < n else assert \"\"\nfor j < n\ny<n>[j] = "
     "root(j*n^(-1)) == 1\nend\nend",
     "hoist i to j", "check"},
    {"array w: real[1]\ncall \"copy\"(x) to (w)\nz_extents<2>[0] = 0\nresize z[0]", "tidy",
     "nothing to remove"},
};

START_TEST(rules_refuse_what_they_cannot_prove)
{
    Derivation derivation = derivation_from(read_source(source_with_body(REFUSALS[_i].body)));
    Diag diag = diag_new(ir->arena);
    const char *text = arena_printf(ir->arena, "moac schedule 1\n%s\n", REFUSALS[_i].step);
    ck_assert(
        !schedule_replay(&diag, &derivation, TARGET_OMP, source_from_text(ir->arena, "s", text)));
    ck_assert_msg(strstr(diag.log.chars, REFUSALS[_i].words), "%s", diag.log.chars);
}
END_TEST

static const struct {
    const char *body, *words;
} FAULTS[] = {
    /* The reader finds these, */
    {"resize y[1]", "cannot be resized"},
    {"call \"missing\"() to ()", "no function 'missing'"},
    {"call \"copy\"(x, x) to (y)", "has 1 argument, not 2"},
    {"call \"copy\"(s) to (y)", "this is int, where it must be real"},
    {"call \"copy\"(y) to (y)", "must differ"},
    {"call \"copy\"(x) to (z)", "must not be allocated in run"},
    {"array w: real[1] per rank in run", "cannot be per rank"},
    /* and the evaluator these. */
    {"resize z[2]\nz<2>[1] = 1\nresize z[1]\nresize z[2]\ny<n>[0] = z<2>[1]", "read of the unset"},
    {"resize z[1]\nz<2>[1] = 1", "offset 1 is out of z"},
    {"y<n>[0] = 1\ncall \"spoil\"(y) to ()", "the argument a is written"},
    {"for i < n on threads\nresize z[1]\nend", "allocated in a parallel loop"},
    {"s<n>[0] = 256", "no character"},
    {"y<n>[0] = 1\nz_extents<2>[0] = 1\nz_extents<2>[1] = 1", "offset 0 is out of z"},
};

START_TEST(faults_are_found)
{
    Diag diag = diag_new(ir->arena);
    const Program *program = ir_file_read(ir, &diag, source_with_body(FAULTS[_i].body));
    const char *message = program ? run_on_digits(program, 1).message : diag.log.chars;
    ck_assert_msg(message && strstr(message, FAULTS[_i].words), "%s", message);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("dynamic");
    TCase *all = tcase_create("all");
    tcase_add_checked_fixture(all, set_up, tear_down);
    tcase_add_test(all, the_evaluator_gives_known_results);
    tcase_add_loop_test(all, files_print_back_and_steps_keep_the_meaning, 0, COUNT_OF(NAMES));
    tcase_add_loop_test(all, the_c_agrees_with_the_evaluator, 0, COUNT_OF(BUILDS));
    tcase_add_test(all, tests_and_remainders_of_huge_products_are_as_in_doubles);
    tcase_add_test(all, the_harness_passes_text_and_takes_over_results);
    tcase_add_test(all, loops_in_and_around_a_while_are_still_tuned);
    tcase_add_loop_test(all, rules_refuse_what_they_cannot_prove, 0, COUNT_OF(REFUSALS));
    tcase_add_loop_test(all, faults_are_found, 0, COUNT_OF(FAULTS));
    suite_add_tcase(suite, all);
    return suite;
}
