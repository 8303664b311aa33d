/* The library's transforms, once planned and compiled. tests/cases/values_fft.txt has their values
 * and argument forms. */
#include <string.h>

#include "driver/pipeline.h"
#include "ir/walk.h"
#include "tests/support/fixture.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"
#include "verify/compare.h"

enum { INSTANCES = 3 };

/* The sizes take each algorithm in turn. */
static const struct {
    const char *body;
    Target target;
    int64_t sizes[INSTANCES][2];
} uses[] = {
    {"y = fft(x);", TARGET_OMP, {{128, 2}, {1, 840}, {22, 3}}},
    {"y = ifft(x, [], 2);", TARGET_MPI, {{3, 64}, {5, 18}, {2, 13}}},
    {"y = real(ifft(x(:)));", TARGET_OMP, {{4, 64}, {8, 18}, {2, 13}}},
    {"y = x; for k = 1:size(x, 2), y(:, k) = fft(imag(x(:, k))); end",
     TARGET_SEQ,
     {{128, 2}, {30, 3}, {11, 2}}},
    {"n = size(x, 1); m = 2^nextpow2(2*n - 1); h = zeros(m, 1); h(1:n) = 1 ./ (1:n);"
     "y = fft(x .* exp(1i*(1:n)'), m, 1) .* fft(h);",
     TARGET_SEQ,
     {{40, 2}, {0, 0}, {3, 1}}},
};

static bool is_variable_root(const Expr *e, void *context)
{
    (void)context;
    return expr_is_op(e, OP_EXP) || (e->kind == EX_ROOT && !poly_is_constant(e->turns));
}

static bool computes_roots_in_run(Block block)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); stmt->kind != ST_SETUP && b < count; b++)
            if (computes_roots_in_run(inner[b]))
                return true;
        if (stmt_expr(stmt) && expr_any(stmt_expr(stmt), is_variable_root, NULL))
            return true;
    }
    return false;
}

START_TEST(create_makes_all_tables)
{
    Diag diag = diag_new(arena);
    const char *text = arena_printf(
        arena, "function y = use(x)\n%%#moa x: complex(r, c)\n%s\nend\n", uses[_i].body);
    Compilation c;
    ck_assert_msg(compile_source(ir, &diag, source_from_text(arena, "use.m", text),
                                 &(PipelineOptions){.target = uses[_i].target, .level = 2}, &c),
                  "%s", diag.log.chars);
    const Program *onf = c.derivation.onf;
    ck_assert(!computes_roots_in_run(onf->body));
    ck_assert(!block_allocates(onf->body));
    for (int k = 0; k < INSTANCES; k++) {
        const Instance instance = {.sizes = uses[_i].sizes[k], .settings = {2, 0, 0, 2}};
        const Outcome wanted = eval_on_random(arena, c.dnf, &instance, 1);
        ck_assert_msg(wanted.kind == OUTCOME_DONE, "%s", wanted.message);
        const Outcome got = eval_on_random(arena, onf, &instance, 1);
        const Comparison comparison = compare_outcomes(arena, onf, &instance, &wanted, &got);
        ck_assert_msg(comparison.verdict == VERDICT_EQUAL, "%s", comparison.explanation);
    }
}
END_TEST

static const struct {
    const char *body;
    int stages;
} halvings[] = {
    {"y = fft(x);", 10},
    {"y = fft(real(x));", 9},
    {"y = real(ifft(x));", 9},
    {"z = ifft(x); y = real(z) + 1;", 9},
    {"z = ifft(x); y = real(z) + z;", 10},
    {"y = real(ifft(x));\nend\nfunction y = real(x)\ny = imag(x);", 10},
};

START_TEST(real_data_takes_half_the_length)
{
    Diag diag = diag_new(arena);
    const char *text = arena_printf(
        arena, "function y = use(x)\n%%#moa x: complex(1024)\n%s\nend\n", halvings[_i].body);
    Compilation c;
    ck_assert_msg(compile_source(ir, &diag, source_from_text(arena, "use.m", text),
                                 &(PipelineOptions){0}, &c),
                  "%s", diag.log.chars);
    ck_assert(
        strstr(ir_file_text(c.dnf), arena_printf(arena, "for q < %d\n", halvings[_i].stages)));
}
END_TEST

START_TEST(real_data_is_loaded_by_vectors)
{
    const char *source = scratch_path(arena, "kernel.c");
    must_succeed(arena, arena_printf(arena, "%s/bin/moac bench/real_fft.m -D n=1024 -o %s",
                                     build_folder(), source));
    const char *text = source_read(arena, source)->text;
    ck_assert(strstr(text, "moa_load_couples(") && strstr(text, "moa_load_arc_pairs("));
    ck_assert(!strstr(text, "moa_set_lane("));
}
END_TEST

/* The second calls fft in a loop, whose turns share the tables. */
static const char *const specs[] = {"bench/builtin_fft.m", "tests/callers/fft_in_a_loop.m",
                                    "tests/callers/fft_by_real_parts.m"};
static const char *const tolerances[] = {"1e-15", "5e-15", "1e-15"};

START_TEST(the_code_agrees_with_fftw)
{
    const char *moac = built_moac(arena);
    const char *source = scratch_path(arena, "kernel.c"), *program = scratch_path(arena, "lengths");
    must_succeed(arena,
                 arena_printf(arena, "%s %s -Werror -name=kernel -o %s", moac, specs[_i], source));
    must_succeed(arena, arena_printf(arena,
                                     "cc -O%d -march=native %s -Wall -Wextra -Werror -I. -include "
                                     "%s tests/callers/any_length.c %s $(%s -cflags -libs) -lfftw3 "
                                     "-o %s && %s %s",
                                     _i == 0, runtime_flags(), scratch_path(arena, "kernel.h"),
                                     source, moac, program, program, tolerances[_i]));
}
END_TEST

Suite *test_suite(void)
{
    TCase *cases = tcase_create("transforms");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, create_makes_all_tables, 0, COUNT_OF(uses));
    tcase_add_loop_test(cases, real_data_takes_half_the_length, 0, COUNT_OF(halvings));
    tcase_add_test(cases, real_data_is_loaded_by_vectors);
    tcase_add_loop_test(cases, the_code_agrees_with_fftw, 0, COUNT_OF(specs));
    Suite *suite = suite_create("fft");
    suite_add_tcase(suite, cases);
    return suite;
}
