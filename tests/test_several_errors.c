/* One run reports the independent errors of a schedule, an IR file or data, and no others. */
#include <string.h>

#include "data/data.h"
#include "driver/pipeline.h"
#include "tests/support/command_case.h"
#include "tests/support/fixture.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"

#define STEPS "moac schedule 1\n"
#define HEAD "moac ir 1\nfunction f\nsize n\nargument x: real<n>\nresult y: real<n>\nbegin\n"
#define SAVED(name, type) "# name: " name "\n# type: " type "\n"

/* A @ stands just before each place that must have an error. */
static const char *const SCHEDULES[] = {
    STEPS "@unrol row\nflatten\nretile row @2\n@retile row\nsplit q at @1, 2, 3\nraise q as @_q\n",
    STEPS "retile @rows at 2^q as half\nunroll half\nsplit q at k\n@flaten\n",
    STEPS "@split q at 3\nunroll q.2\n# fine\nunroll q @% not\n",
};

static const char *const PROGRAMS[] = {
    HEAD "for i < n@:\ny<n>[i] = 1 +@\nif i < 2\nlet a @= 1\nelse\nend\nend\nend\n",
    HEAD "fro i @< n\ny<n>[i] = 1\nend\ny@[0] = 1\nend\nfunction \"g\"\nresult r: int in run\n"
         "argument @: int\nbegin\nsetup\nend\nend\n",
    HEAD "for i < n\nedn@\nend\n",
    HEAD "let a: real = @b\nlet c: real = a + b\narray w: @float[n]\nw<n>[0] = c\n"
         "y<n>[0] = @1i\nlet b: int = 1\ny<n>[b] = @nothing(1)\nend\n",
    HEAD "for i < @m\nif @x<n>[i]\ny<n>[@j] = 0\nelse\n@y<n, 1>[i] = 0\nend\nend\n"
         "for k < m\ny<n>[k] = @1i\nend\nend\n",
    HEAD "for i < n\nfor @i < 2\ny<n>[i] = 0\nend\ny<n>[i] = @1i\nend\ny<n>[@i] = 0\nend\n",
    HEAD "y<n>[@3^99] = 0\ny<n>[@5^99] = 0\nend\n",
    "moac ir 1\nfunction f\nargument x: @double<2>\nresult z: @text with e[2]\nresult y: real<t>\n"
    "begin\nlet t: int = @0.5\ne<2>[0] = 1\ny<2>[0] = x<2>[0]\ny<2>[1] = @1i\nend\n",
    HEAD "call \"g\"(x) to ()\ncall @\"h\"() to ()\ncall \"h\"() to ()\nend\n"
         "function \"g\"\nargument a: @float\nbegin\na<>[] = 1\nend\n"
         "function \"k\"\nresult r: int\nbegin\nr<>[] = @n\nend\n",
};

static const char *const DATA[] = {
    "a,b,c\n1,@x,@\"2,5\"\n@4,5\n6,7,8\n@(1,y),@,9\n@1,2\n@total\n",
    "1 2\n3 @four five\n@-\n6 7\n",
    "1\n@2 3\n4 5\n6 7\n",
    "1;2\n3@,4\n5,6\n7;@x\n",
    "1\t2\n3\t\t@4\n5\t\t6\n7\t@x\n",
    "@n/a,1\n@#N/A,2\n3,4\n5,@x\n",
    "1,@x\n2,3\n@4\n",
    SAVED("a", "matrix") "# rows: 2\n# columns: 2\n @x 2\n 3 @(4,5)\n" SAVED("b", "bool") "@2\n",
    SAVED("a", "matrix") "# rows: 1\n# columns: 3\n 1@,5 2 3\n",
    "# name: a\n@# name: b\n# type: matrix\n# rows: @x\n1\n2\n" SAVED("c", "scalar") "1 @2 3\n",
};

static void read_schedule(const Source *source)
{
    const PipelineOptions options = {.schedule = source};
    ck_assert(!compile_source(ir, &diag, source_read(arena, "specs/fft_radix2.m"), &options,
                              &(Compilation){0}));
}

static void read_program(const Source *source)
{
    ck_assert_ptr_null(ir_file_read(ir, &diag, source));
}

static void read_variables(const Source *source)
{
    ck_assert(!read_data(&diag, source, &(Variables){0}));
}

static void check_places(void (*read)(const Source *source), const char *marked)
{
    Text text = text_new(arena);
    LIST(int) marks = {0};
    for (const char *c = marked; *c; c++) {
        if (*c == '@')
            PUSH(arena, marks, (int)text.length);
        else
            text_printf(&text, "%c", *c);
    }
    const Source *source = source_from_text(arena, "f", text.chars);
    read(source);
    for (int k = 0; k < marks.count; k++) {
        const Span at = {source, marks.items[k], marks.items[k]};
        const char *place = arena_printf(arena, "f:%d:%d: error", span_line(at), span_column(at));
        ck_assert_msg(strstr(diag.log.chars, place), "no %s in\n%s", place, diag.log.chars);
    }
    ck_assert_msg(diag.errors == marks.count, "too many errors:\n%s", diag.log.chars);
}

START_TEST(in_a_schedule)
{
    check_places(read_schedule, SCHEDULES[_i]);
}
END_TEST

START_TEST(in_a_program)
{
    check_places(read_program, PROGRAMS[_i]);
}
END_TEST

START_TEST(in_data)
{
    check_places(read_variables, DATA[_i]);
}
END_TEST

static const struct {
    void (*read)(const Source *source);
    const char *start, *repeated, *end;
} FLOODS[] = {
    {read_schedule, STEPS, "what\n", ""},
    {read_program, HEAD, "what\n", "end"},
    {read_program, HEAD "for i < n\n", "y<n>[i] = 1i\n", "end\ny<n>[0] = 1i\nend"},
    {read_variables, "1", ",x", ""},
    {read_variables, "", "n/a\n", "1"},
    {read_variables, SAVED("a", "scalar"), "x\n", SAVED("b", "scalar")},
};

START_TEST(a_flood_of_errors_is_cut_short)
{
    Text text = text_new(arena);
    text_append(&text, FLOODS[_i].start);
    for (int k = 0; k < 2 * MAX_ERRORS; k++)
        text_append(&text, FLOODS[_i].repeated);
    text_append(&text, FLOODS[_i].end);
    FLOODS[_i].read(source_from_text(arena, "f", text.chars));
    ck_assert_int_eq(diag.errors, MAX_ERRORS);
}
END_TEST

#define RUN_WITH(data)                                                                             \
    "spec f 'function y = f(a, b, c)' '%#moa a: int' '%#moa b: logical' 'y = a + b + c;'; "        \
    "printf '# name: %s\\n# type: scalar\\n0.5\\n' " data                                          \
    " >d; moac run f.m d 2>&1 | grep -c error:"

static const Case ARGUMENTS[] = {{RUN_WITH("b"), 0, "2\n"}, {RUN_WITH("a b c"), 0, "2\n"}};

CASES(in_the_arguments, ARGUMENTS)

Suite *test_suite(void)
{
    TCase *cases = tcase_create("several errors");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, in_a_schedule, 0, COUNT_OF(SCHEDULES));
    tcase_add_loop_test(cases, in_a_program, 0, COUNT_OF(PROGRAMS));
    tcase_add_loop_test(cases, in_data, 0, COUNT_OF(DATA));
    tcase_add_loop_test(cases, a_flood_of_errors_is_cut_short, 0, COUNT_OF(FLOODS));
    tcase_add_loop_test(cases, in_the_arguments, 0, COUNT_OF(ARGUMENTS));
    Suite *suite = suite_create("several errors");
    suite_add_tcase(suite, cases);
    return suite;
}
