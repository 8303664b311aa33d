/* Lengths that are powers of any radix: the algebra, the normal form, each version that the planner
 * makes, and the compiled C against Octave. */
#include <string.h>

#include "ir/print.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "tests/support/command_case.h"
#include "tests/support/compilation.h"
#include "tests/support/fixture.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"
#include "text/schedule.h"
#include "verify/compare.h"

static const char *const stage_specs[] = {"specs/fft_radix.m", "tests/radix/frequency_first.m",
                                          "tests/radix/any_butterfly.m"};

/* The lengths reach every pass of the tuned path. */
static const struct {
    int64_t radix, longest;
} radices[] = {{2, 1024}, {3, 2187}, {4, 1024}, {5, 3125},
               {6, 216},  {7, 2401}, {8, 4096}, {11, 121}};

static void assert_equal_at(const Program *a, const Program *b, Instance instance)
{
    Arena *scratch = arena_create();
    const Outcome first = eval_on_random(scratch, a, &instance, 1);
    ck_assert_msg(first.kind == OUTCOME_DONE, "%s", first.message);
    const Outcome second = eval_on_random(scratch, b, &instance, 1);
    const Comparison comparison = compare_outcomes(scratch, a, &instance, &first, &second);
    ck_assert_msg(comparison.verdict == VERDICT_EQUAL, "%s: %s", a->name, comparison.explanation);
    arena_destroy(scratch);
}

START_TEST(powers_of_a_size_are_digits)
{
    const Poly *p = poly_var(var_named(ir, "p", TYPE_INT, TIME_CREATE));
    const Poly *t = poly_var(var_named(ir, "t", TYPE_INT, TIME_CREATE));
    const Var *q = var_named(ir, "q", TYPE_INT, TIME_CREATE);
    const Var *high = var_named(ir, "high", TYPE_INT, TIME_CREATE);
    const Var *low = var_named(ir, "low", TYPE_INT, TIME_CREATE);
    const Poly *n = poly_raise(p, t), *span = poly_raise(p, poly_var(q));
    const Facts *unbounded = facts_with_index(facts_of_settings(ir), q, t);
    const Facts *facts = facts_assume(unbounded, expr_le(poly_int(ir, 2), p));
    ck_assert(prove_le(facts, poly_times(span, 2), n));
    ck_assert(!prove_le(facts, poly_times(span, 3), n));
    ck_assert(!prove_le(facts, poly_mul(span, poly_mul(p, p)), n));
    ck_assert(!prove_le(facts_assume(unbounded, expr_le(poly_int(ir, 0), p)), span, n));

    facts = facts_with_index(facts_with_index(facts, high, poly_over(n, span)), low, span);
    const Poly *offset = poly_add(poly_mul(poly_var(high), span), poly_var(low));
    ck_assert(prove_lt(facts, offset, n));
    ck_assert_ptr_eq(simplify_poly(facts, poly_mod(offset, span)), poly_var(low));
    ck_assert_ptr_eq(simplify_poly(facts, poly_log(span, p)), poly_var(q));
    const Poly *above = poly_sub(t, poly_var(q));
    ck_assert_ptr_eq(
        simplify_poly(facts, poly_reverse_in(offset, t, p)),
        poly_add(poly_mul(poly_reverse_in(poly_var(low), poly_var(q), p), poly_raise(p, above)),
                 poly_reverse_in(poly_var(high), above, p)));
    ck_assert(poly_is(poly_reverse_in(poly_int(ir, 123), poly_int(ir, 4), poly_int(ir, 10)), 3210));
}
END_TEST

/* A sum of p terms for each element and stage, and no more. */
START_TEST(the_normal_form_has_no_matrix)
{
    const Compilation c =
        compile(source_read(arena, stage_specs[_i]), (PipelineOptions){.level = 0});
    const char *dnf = ir_file_text(c.dnf), *sum = strstr(dnf, "reduce(");
    ck_assert_msg(sum && !strstr(sum + 1, "reduce(") && !strstr(dnf, "select("), "%s", dnf);
    const char *radix = c.dnf->sizes.items[1]->name;
    ck_assert_msg(strstr(dnf, arena_printf(arena, "reduce(+, k < %s, ", radix)), "%s", dnf);
    for (const char *at = dnf; (at = strstr(at + 1, "  array "));)
        ck_assert_msg(strncmp(strchr(at, '[') + 1 + strlen(radix), "^t]", 3) == 0, "%s", dnf);
    for (int64_t p = 2; p <= 6; p++)
        for (int64_t n = 1; n <= 36; n *= p)
            assert_equal_at(c.array_ir, c.dnf, (Instance){.sizes = (const int64_t[]){n, p}});
}
END_TEST

/* Each spec has one target. */
START_TEST(every_version_is_right)
{
    const Target target = (Target)((_i + 2) % 3);
    const Compilation c = compile(source_read(arena, stage_specs[_i]),
                                  (PipelineOptions){.target = target, .level = 2});
    for (int r = 0; r < COUNT_OF(radices); r++)
        for (int64_t n = 1, turn = r; n <= radices[r].longest; n *= radices[r].radix, turn++) {
            const int64_t processors = target == TARGET_SEQ ? 1 : 1 + turn % 4;
            assert_equal_at(c.dnf, c.derivation.onf,
                            (Instance){.sizes = (const int64_t[]){n, radices[r].radix},
                                       .settings = {processors, 0, 0, 1 + turn % 3},
                                       .choices = (uint64_t)turn});
        }
    Derivation replay = derivation_from(c.dnf);
    const Source *steps = source_from_text(arena, "own.schedule", schedule_text(&c.derivation));
    ck_assert_msg(schedule_replay(&diag, &replay, target, steps), "%s", diag.log.chars);
    const char *text = ir_file_text(c.derivation.onf);
    ck_assert(strcmp(ir_file_text(replay.onf), text) == 0);
    const Program *read = ir_file_read(ir, &diag, source_from_text(arena, "onf.ir", text));
    ck_assert_msg(read && strcmp(ir_file_text(read), text) == 0, "%s", diag.log.chars);
}
END_TEST

static bool is_variable_root(const Expr *e, void *context)
{
    (void)context;
    return e->kind == EX_ROOT && !poly_is_constant(e->turns);
}

static bool computes_roots_in_run(Block block)
{
    bool found = false;
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            found = found || (stmt->kind != ST_SETUP && computes_roots_in_run(inner[b]));
        found = found || (stmt_expr(stmt) && expr_any(stmt_expr(stmt), is_variable_root, NULL));
    }
    return found;
}

START_TEST(small_radices_are_tuned)
{
    static const int64_t tuned[] = {2, 3, 4, 5, 7, 8};
    const Compilation c =
        compile(source_read(arena, stage_specs[_i]), (PipelineOptions){.level = 2});
    const char *onf = ir_file_text(c.derivation.onf), *radix = c.dnf->sizes.items[1]->name;
    for (int k = 0; k < COUNT_OF(tuned); k++) {
        const char *from = strstr(onf, arena_printf(arena, "if %s == %d", radix, (int)tuned[k]));
        ck_assert_ptr_nonnull(from);
        const char *to = strstr(from, arena_printf(arena, "\n%*selse\n", 2 * k + 2, ""));
        ck_assert_ptr_nonnull(to);
        const char *version = arena_strndup(arena, from, (size_t)(to - from));
        ck_assert(strstr(version, "on lanes") && strstr(version, "for block"));
        ck_assert(!strstr(version, "reduce(") && !strstr(version, "_new"));
    }
    ck_assert(!computes_roots_in_run(c.derivation.onf->body));
}
END_TEST

START_TEST(any_extent_gets_lanes)
{
    const Compilation c =
        compile(source_read(arena, "tests/radix/uneven_sweeps.m"), (PipelineOptions){.level = 2});
    ck_assert_int_eq(steps_of(&c.derivation, RULE_STRIP), 2);
    for (int64_t m = 1; m <= 19; m++)
        assert_equal_at(
            c.dnf, c.derivation.onf,
            (Instance){.sizes = (const int64_t[]){3 * m, m}, .settings = {1, 0, 0, 1 + m % 3}});
}
END_TEST

/* The spec, the length, the radix and the options. */
static const char *const runs[] = {
    "specs/fft_radix.m 1331 11 -O1",
    "specs/fft_radix.m 729 9 -Dn=729 -O1",
    "specs/fft_radix.m 2187 3 -Dp=3 -target=omp -threads=3",
    "specs/fft_radix.m 1024 4 -Dp=4 -target=mpi -np=4 -Werror",
    "specs/fft_radix.m 1024 2 -Dp=2 -Dn=1024 -O1",
    "tests/radix/frequency_first.m 625 5 -Dr=5",
    "tests/radix/any_butterfly.m 216 6 -Db=6",
    "tests/radix/literal_three.m 729 3",
    "tests/radix/digit_moves.m 3125 5 -O1",
    "tests/radix/uneven_sweeps.m 57 19 -target=omp",
};

START_TEST(the_code_agrees_with_octave)
{
    must_succeed(
        arena,
        arena_printf(arena,
                     "ASAN_OPTIONS=detect_leaks=0 CFLAGS='-O1 -Wall -Wextra -Werror %s' "
                     "octave-cli --norc --quiet tests/cases/radix_oracle.m %s/bin/moac %s %s",
                     runtime_flags(), build_folder(), scratch_path(arena, ""), runs[_i]));
}
END_TEST

#define VIEW(lines)                                                                                \
    "spec view 'function y = view(x, p)' '%#moa x: real(n)' '%#moa p: size' 'n = numel(x);' "      \
    "'t = round(log(n)/log(p));' 'X = reshape(x, [p*ones(1, t), 1, 1]);' " lines " && "
#define RUN(spec, n, p) "(column x " #n "; scalar p " #p ") >data && moac run -O1 " spec " data"

static const Case faults[] = {
    {RUN("$specs/fft_radix.m", 12, 3), 1, "n must be a power of p"},
    {RUN("$specs/fft_radix.m", 1, 1), 1, "p must be at least 2"},
    /* In Octave too, log(243)/log(3) is not whole. */
    {RUN("$specs/../tests/radix/digit_moves.m", 243, 3), 1, "must come out whole"},
    {VIEW("'y = size(X, 1);'") "moac view.m", 1, "whose rank is a size"},
    {VIEW("'y = permute(X, [1:t, t, t+2]);'") "moac view.m", 1, "each dimension once"},
    {VIEW("'y = permute(X, [1:2:t+2, 2:2:t+2]);'") "moac view.m", 1, "ranges by 1 or -1"},
    {VIEW("'y = reshape(x, 1:t);'") "moac view.m", 1, "runs of equal sizes"},
    {VIEW("'Y = permute(X, [2, 1]);' 'y = Y(:);'") RUN("view.m", 27, 3), 1,
     "each dimension of the array"},
};

CASES(faults_are_named, faults)

Suite *test_suite(void)
{
    TCase *cases = tcase_create("radix");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_test(cases, powers_of_a_size_are_digits);
    tcase_add_loop_test(cases, the_normal_form_has_no_matrix, 0, COUNT_OF(stage_specs));
    tcase_add_loop_test(cases, every_version_is_right, 0, COUNT_OF(stage_specs));
    tcase_add_loop_test(cases, small_radices_are_tuned, 0, COUNT_OF(stage_specs));
    tcase_add_test(cases, any_extent_gets_lanes);
    tcase_add_loop_test(cases, the_code_agrees_with_octave, 0, COUNT_OF(runs));
    tcase_add_loop_test(cases, faults_are_named, 0, COUNT_OF(faults));
    Suite *suite = suite_create("radix");
    suite_add_tcase(suite, cases);
    return suite;
}
