/* The schedules and IR that the manual shows. test_manual.c runs its commands. */
#include <string.h>

#include "driver/pipeline.h"
#include "ir/print.h"
#include "tests/support/fixture.h"
#include "tests/support/page.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"
#include "text/schedule.h"
#include "verify/compare.h"

START_TEST(the_steps_of_the_derivation_give_what_the_page_shows)
{
    const PipelineOptions options = {
        .target = TARGET_MPI, .schedule = source_read(arena, "specs/schedules/on_ranks.schedule")};
    Compilation c;
    ck_assert(compile_source(ir, &diag, source_read(arena, "specs/fft_radix2.m"), &options, &c));
    Derivation derivation = derivation_from(c.dnf);
    const Examples examples = examples_of("docs/derivation.md");
    for (const Example *e = examples.items; e < END_OF(examples); e++) {
        if (is_kind(*e, "ir"))
            assert_shows(arena_printf(arena, "...\n%s...\n", e->text), ir_file_text(derivation.onf),
                         true);
        const Source *steps =
            source_from_text(arena, "page", arena_printf(arena, "moac schedule 1\n%s", e->text));
        if (is_kind(*e, "schedule"))
            ck_assert_msg(schedule_replay(&diag, &derivation, TARGET_MPI, steps), "%s",
                          diag.log.chars);
    }
    ck_assert_str_eq(schedule_text(&derivation), schedule_text(&c.derivation));
    must_succeed(arena,
                 "for file in specs/schedules/*; do grep -q \"^| .$(basename $file .schedule). |\" "
                 "docs/derivation.md || ! echo $file is not listed || exit; done");
}
END_TEST

/* A program is either followed by its error, or runs and is written as moac writes it. */
START_TEST(the_programs_on_the_page_read_and_run)
{
    const Examples examples = examples_of("docs/ir.md");
    int programs = 0;
    for (int k = 0; k < examples.count; k++) {
        if (!is_kind(examples.items[k], "ir"))
            continue;
        diag = diag_new(arena);
        const Program *program =
            ir_file_read(ir, &diag, source_from_text(arena, "example.ir", examples.items[k].text));
        if (k + 1 < examples.count && is_kind(examples.items[k + 1], "text")) {
            ck_assert_str_eq(diag.log.chars, examples.items[k + 1].text);
            continue;
        }
        ck_assert_msg(program, "%s", diag.log.chars);
        ck_assert_str_eq(ir_file_text(program), examples.items[k].text);
        const Outcome outcome = eval_on_random(
            arena, program, &(Instance){.sizes = &(int64_t){16}, .settings = {4}}, 1);
        ck_assert_msg(outcome.kind == OUTCOME_DONE, "%s", outcome.message);
        programs++;
    }
    ck_assert_int_gt(programs, 0);
}
END_TEST

START_TEST(the_page_names_every_function_and_setting)
{
    const char *page = text_of("docs/ir.md");
    for (Op op = 0; op < OP_SELECT; op++)
        ck_assert_msg(strstr(page, arena_printf(arena, "`%s`", op_text_name(op))), "no %s",
                      op_text_name(op));
    for (Setting setting = 0; setting < SETTING_COUNT; setting++)
        ck_assert_ptr_nonnull(strstr(page, var_setting(ir, setting)->name));
}
END_TEST

Suite *test_suite(void)
{
    TCase *cases = tcase_create("pages");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_test(cases, the_steps_of_the_derivation_give_what_the_page_shows);
    tcase_add_test(cases, the_programs_on_the_page_read_and_run);
    tcase_add_test(cases, the_page_names_every_function_and_setting);
    Suite *suite = suite_create("pages");
    suite_add_tcase(suite, cases);
    return suite;
}
