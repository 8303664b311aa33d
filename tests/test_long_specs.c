/* Long specs: the work grows with the length, and the short cuts that make it so change nothing. */
#include <string.h>

#include "ir/census.h"
#include "support/effort.h"
#include "tests/support/compilation.h"
#include "tests/support/fixture.h"
#include "tests/support/suite.h"
#include "verify/compare.h"

enum { TARGETS = 3 };

/* Each # of the statement becomes the number of its copy, from 1. */
static const Source *repeated(const char *statement, int count)
{
    Text spec = text_new(arena);
    text_append(&spec, "function y = f(x)\n%#moa x: complex(n)\ny = x;\ns = 0;\n");
    for (int k = 1; k <= count; k++)
        for (const char *c = statement; *c; c++)
            text_append(&spec, *c == '#' ? arena_printf(arena, "%d", k) : (char[]){*c, 0});
    text_append(&spec, "y = y + s;\n");
    return source_from_text(arena, "f.m", spec.chars);
}

static int64_t effort_for(const char *statement, int count, PipelineOptions options)
{
    tear_down();
    set_up();
    const Source *source = repeated(statement, count);
    const int64_t before = effort_spent();
    compile(source, options);
    return effort_spent() - before;
}

static void check_growth(const char *statement, int count, PipelineOptions options)
{
    const int64_t once = effort_for(statement, count, options);
    ck_assert_int_lt(effort_for(statement, 10 * count, options), 15 * once);
}

static const struct {
    const char *statement;
    int count;
    Target target;
} LONG[] = {
    {"y = 3 * y + x;\n", 100, TARGET_SEQ},
    {"assert(numel(x) > 1);\n", 100, TARGET_SEQ},
    {"for k = 2:numel(x), y(k) = y(k - 1) + 1; end\n", 100, TARGET_SEQ},
    {"if real(sum(y)) > 1, y = y + 1; end\n", 40, TARGET_SEQ},
    {"y = circshift(y, 1) * # + y;\n", 80, TARGET_SEQ},
    {"y = y / norm(y) + #;\n", 20, TARGET_SEQ},
    {"s = mod(s * 3 + #, numel(x) + 1);\n", 100, TARGET_SEQ},
    {"y = cumsum(y) + x;\n", 40, TARGET_OMP},
    {"if real(y(1)) > #, y = y + 1; else, y = y * 2; end\n", 20, TARGET_MPI},
    {"assert(real(x(#)) < 9);\n", 100, TARGET_SEQ},
};

START_TEST(ten_times_the_spec_is_about_ten_times_the_work)
{
    check_growth(LONG[_i].statement, LONG[_i].count,
                 (PipelineOptions){.target = LONG[_i].target, .level = 2});
}
END_TEST

static const char *const WITH_MANY_VARIABLES[] = {
    "v# = y; dead# = sin(y); for k = 1:numel(x), v#(k) = 2 * v#(k); end; y = v#;\n",
    "v# = x(1); if real(v#) > 1, v# = x(1)^2; end; f# = @(t) t + v#; y = f#(y); clear v#\n",
    "if real(x(1)) > #, y = x * #; end\n",
};

START_TEST(ten_times_the_variables_are_about_ten_times_the_lowering)
{
    check_growth(WITH_MANY_VARIABLES[_i], 100, (PipelineOptions){.stop_at_dnf = true});
}
END_TEST

START_TEST(the_last_of_many_checks_still_counts)
{
    enum { CHECKS = 300 };
    const char *statement = _i ? "s = s + x(#) + x(301 - #);\n" : "s = s + x(#);\n";
    const Compilation c = compile(repeated(statement, CHECKS), (PipelineOptions){.level = 2});
    for (int64_t n = CHECKS - 1; n <= CHECKS; n++) {
        const Instance instance = {.sizes = &n, .settings = {1, 0, 0, 2}};
        ck_assert_int_eq(eval_on_random(arena, c.derivation.onf, &instance, 1).kind,
                         n < CHECKS ? OUTCOME_REFUSED : OUTCOME_DONE);
    }
}
END_TEST

START_TEST(a_long_literal_goes_on_lanes_cheaply)
{
    enum { ELEMENTS = 400, OPERATIONS_EACH = 20000 };
    Text statement = text_new(arena);
    text_append(&statement, "y = x(1) * [");
    for (int k = 0; k < ELEMENTS; k++)
        text_printf(&statement, "%d.3;", k * k % 97);
    text_append(&statement, "];\n");
    const int64_t before = effort_spent();
    const Compilation c = compile(repeated(statement.chars, 1), (PipelineOptions){.level = 2});
    ck_assert_int_lt(effort_spent() - before, (int64_t)ELEMENTS * OPERATIONS_EACH);
    ck_assert(block_has_loop(c.derivation.onf->body, LOOP_LANES));
    const Instance instance = {.sizes = &(int64_t){1}, .settings = {1, 0, 0, 2}};
    ck_assert_int_eq(compare_programs(arena, c.dnf, c.derivation.onf, &instance, 1).verdict,
                     VERDICT_EQUAL);
}
END_TEST

START_TEST(too_many_formulas_are_refused_before_any_step)
{
    Compilation c;
    ck_assert(!compile_source(ir, &diag, repeated("y = y .* y + y;\n", 9000),
                              &(PipelineOptions){.level = 2}, &c));
    ck_assert_ptr_nonnull(strstr(diag.log.chars, "f.m:1:"));
    ck_assert_ptr_nonnull(strstr(diag.log.chars, "more than 150000 parts"));
}
END_TEST

/* Wherever it stops, the program is right and has the layout that was asked for. */
START_TEST(a_planner_at_its_limit_keeps_what_it_has)
{
    PipelineOptions options = {.target = (Target)(_i % TARGETS), .level = 2};
    options.strategy.layout = options.target == TARGET_MPI ? LAYOUT_BLOCK : LAYOUT_ROOT;
    options.strategy.operations = 1 + (int64_t)_i * _i * 3000;
    const Compilation c = compile(source_read(arena, "specs/fft_radix2.m"), options);
    ck_assert_ptr_nonnull(strstr(diag.log.chars, "warning: the spec is too large to plan in full"));
    ck_assert(c.derivation.onf->results.items->array->spread == (options.target == TARGET_MPI));
    const Instance instance = {.sizes = &(int64_t){512},
                               .settings = {options.target == TARGET_SEQ ? 1 : 2, 0, 0, 2}};
    const Comparison comparison = compare_programs(arena, c.dnf, c.derivation.onf, &instance, 1);
    ck_assert_msg(comparison.verdict == VERDICT_EQUAL, "%s", comparison.explanation);
}
END_TEST

/* What a plain walk finds. */
typedef struct {
    Table used[USE_COUNT];
    uint64_t kinds;
    Arrays declared;
    Use use;
} Walk;

static void note_name(const char *name, void *context)
{
    Walk *walk = context;
    *table_pointer_slot(&walk->used[walk->use], name) = name;
}

static bool note_statement(const Stmt *stmt, void *context)
{
    Walk *walk = context;
    for (walk->use = 0; walk->use < USE_COUNT; walk->use++)
        visit_own_names(stmt, walk->use, note_name, walk);
    walk->kinds |= own_kinds(stmt);
    if (stmt->kind == ST_DECLARE)
        PUSH(arena, walk->declared, stmt->declare.array);
    return false;
}

static bool is_used(Walk *walk, Use use, const char *name)
{
    return *table_pointer_slot(&walk->used[use], name) != NULL;
}

static Walk walk_over(Block body)
{
    Walk walk = {0};
    for (Use use = 0; use < USE_COUNT; use++)
        walk.used[use] = table_new(arena);
    stmt_any(body, note_statement, &walk);
    return walk;
}

static void assert_census_agrees(Block body)
{
    static const char *const stems[] = {"i", "k", "y", "lane", "c", "d", "total"};
    Walk walk = walk_over(body), unread = walk_over((Block){0});
    ck_assert(census_kinds(ir, body) == walk.kinds);
    for (int s = 0; s < COUNT_OF(stems); s++) {
        int number = 1;
        while (is_used(&walk, USE_BINDING, numbered_name(ir, stems[s], number)))
            number++;
        ck_assert_int_eq(census_free_number(ir, body, stems[s], 1), number);
    }
    unread.use = USE_READ;
    census_visit_unread(ir, body, note_name, &unread);
    for (int k = 0; k < walk.declared.count; k++) {
        const Array *array = walk.declared.items[k];
        const bool is_read = is_used(&walk, USE_READ, array->name);
        if (is_used(&unread, USE_READ, array->name) == is_read ||
            block_reads(body, array) != is_read || !block_declares(body, array) ||
            block_writes(body, array) != is_used(&walk, USE_WRITE, array->name))
            ck_abort_msg("%s is miscounted", array->name);
    }
}

START_TEST(the_census_follows_any_order_of_programs)
{
    const Source *source =
        repeated("w = zeros(size(x)); for k = 1:numel(x), w(k) = #; end\n"
                 "y = flipud(y) .* w + y; if real(sum(y)) > 1, y = cumsum(y); end\n",
                 8);
    const Compilation c = compile(source, (PipelineOptions){.target = (Target)_i, .level = 2});
    const int count = c.derivation.steps.count + 1;
    ck_assert_int_gt(c.derivation.onf->body.count, 32);
    for (int k = 0; k < count; k++) {
        assert_census_agrees(derivation_before(&c.derivation, k)->body);
        if (k % 4 == 0)
            assert_census_agrees(derivation_before(&c.derivation, k * 37 % count)->body);
    }
}
END_TEST

Suite *test_suite(void)
{
    enum { LIMITS = 18 };
    TCase *cases = tcase_create("long specs");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, ten_times_the_spec_is_about_ten_times_the_work, 0, COUNT_OF(LONG));
    tcase_add_loop_test(cases, ten_times_the_variables_are_about_ten_times_the_lowering, 0,
                        COUNT_OF(WITH_MANY_VARIABLES));
    tcase_add_loop_test(cases, the_last_of_many_checks_still_counts, 0, 2);
    tcase_add_test(cases, a_long_literal_goes_on_lanes_cheaply);
    tcase_add_test(cases, too_many_formulas_are_refused_before_any_step);
    tcase_add_loop_test(cases, a_planner_at_its_limit_keeps_what_it_has, 0, LIMITS);
    tcase_add_loop_test(cases, the_census_follows_any_order_of_programs, 0, TARGETS);
    Suite *suite = suite_create("long specs");
    suite_add_tcase(suite, cases);
    return suite;
}
