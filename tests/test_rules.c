/* Each rule on its example in the manual, checked by the evaluator, and on what it must refuse. */
#include <string.h>

#include "ir/print.h"
#include "tests/support/fixture.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"
#include "text/schedule.h"
#include "verify/compare.h"

typedef struct {
    const char *before, *step, *expected;
} Example;

typedef LIST(Example) Examples;

/* The text up to the mark; the cursor moves past that. Null if there is no mark. */
static const char *up_to(const char **cursor, const char *mark)
{
    const char *start = *cursor, *end = strstr(start, mark);
    if (!end)
        return NULL;
    *cursor = end + strlen(mark);
    return arena_strndup(arena, start, (size_t)(end - start));
}

static Examples examples_of(const char *path, Rule rule)
{
    const Source *source = source_read(arena, path);
    ck_assert_ptr_nonnull(source);
    Examples examples = {0};
    const size_t length = strlen(rule_name(rule));
    for (const char *cursor = source->text; up_to(&cursor, "```\n");) {
        Example example = {.before = up_to(&cursor, "\n\n> ")};
        example.step = up_to(&cursor, "\n\n");
        example.expected = up_to(&cursor, "\n```\n");
        ck_assert(example.before && example.step && example.expected);
        if (strncmp(example.step, rule_name(rule), length) == 0 &&
            strchr(" ", example.step[length]))
            PUSH(arena, examples, example);
    }
    ck_assert_msg(examples.count > 0, "%s has no case of %s", path, rule_name(rule));
    return examples;
}

static Derivation derivation_of(const Example *example)
{
    const char *text =
        arena_printf(arena,
                     "moac ir 1\nfunction example\nsize t\nargument x: complex<2^t>\n"
                     "result y: complex<2^t>\nbegin\ncheck 4 <= t else size \"\"\n%s\nend\n",
                     example->before);
    const Program *program = ir_file_read(ir, &diag, source_from_text(arena, "example.ir", text));
    ck_assert_msg(program, "%s", diag.log.chars);
    return derivation_from(program);
}

static bool take_step(Derivation *derivation, const Example *example)
{
    const Source *line = source_from_text(arena, "step", example->step);
    return schedule_take_line(&diag, derivation, TARGET_MPI_OMP,
                              (Span){line, 0, (int)line->length});
}

START_TEST(the_manual_shows_what_the_rule_does)
{
    const Rule rule = (Rule)_i;
    const Example example = examples_of("docs/rules.md", rule).items[0];
    Derivation derivation = derivation_of(&example);
    ck_assert_msg(take_step(&derivation, &example), "%s", diag.log.chars);
    Text after = text_new(arena);
    const Block body = derivation.onf->body;
    print_block(&after, block_slice(body, 1, body.count), 0);
    ck_assert_str_eq(after.chars, arena_printf(arena, "%s\n", example.expected));
    for (int64_t t = 4; t <= 7; t++) {
        const Instance instance = {
            .sizes = &t,
            .settings = {[SETTING_PROCESSORS] = t - 3, [SETTING_LANE_BITS] = 1 + t % 3}};
        const Comparison comparison =
            compare_programs(arena, derivation.dnf, derivation.onf, &instance, 1);
        ck_assert_msg(comparison.verdict == VERDICT_EQUAL, "%s", comparison.explanation);
    }
    const char *usage = arena_printf(arena, "### `%s`", rule_usage(arena, rule));
    ck_assert_msg(strstr(source_read(arena, "docs/rules.md")->text, usage), "no %s", usage);
}
END_TEST

START_TEST(the_rule_refuses_what_it_cannot_prove)
{
    const Examples examples = examples_of("tests/cases/refusals.txt", (Rule)_i);
    for (const Example *example = examples.items; example < END_OF(examples); example++) {
        Derivation derivation = derivation_of(example);
        diag = diag_new(arena);
        ck_assert_msg(!take_step(&derivation, example), "%s is taken", example->step);
        ck_assert_msg(strstr(diag.log.chars, example->expected), "%s", diag.log.chars);
        ck_assert_ptr_eq(derivation.onf, derivation.dnf);
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *cases = tcase_create("rules");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, the_manual_shows_what_the_rule_does, 0, RULE_COUNT);
    tcase_add_loop_test(cases, the_rule_refuses_what_it_cannot_prove, 0, RULE_COUNT);
    Suite *suite = suite_create("rules");
    suite_add_tcase(suite, cases);
    return suite;
}
