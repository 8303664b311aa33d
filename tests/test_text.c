/* Schedules and IR files as people write them: in other encodings, and with mistakes. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "data/data.h"
#include "driver/pipeline.h"
#include "tests/support/fixture.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"
#include "text/ir_file.h"
#include "text/schedule.h"

typedef struct {
    const char *text, *expected;
} Case;

static void assert_holds(const char *text, const char *expected)
{
    ck_assert_msg(strstr(text, expected), "no '%s' in\n%.2000s", expected, text);
}

static Compilation compile_fft(PipelineOptions options)
{
    Compilation c;
    compile_source(ir, &diag, source_read(arena, "specs/fft_radix2.m"), &options, &c);
    return c;
}

#define STEPS "moac schedule 1\n"
#define IN_PLACE STEPS "retile row at 2^q\nunroll group\nin-place col to col.2\n"

/* Each expects the steps as moac writes them, or the error. */
static const Case schedules[] = {
    {"\xEF\xBB\xBF# mine\r\n\r\nmoac  schedule\t1 # é\r\n\tretile\trow at 2^q \r\nflatten",
     STEPS "retile row at 2^q\nflatten\n"},
    {"moac schedule 1\rflatten\r\rraise col\r", STEPS "flatten\nraise col\n"},
    {STEPS "retile row at L/2", "retile row at 2^q\n"},
    {STEPS "lift i at L", "s:2:11: error: 'L' is not known here; the sizes and indices are: n t "},
    {STEPS "specialise q with t > 4 and 9 >= t", "specialise q with 5 <= t and t <= 9\n"},
    {STEPS "specialise q with t >= 3\nsplit q at 3", "split q at 3\n"},
    {STEPS "split q at min(3, t)", "split q at min("},
    {"", "s:1:1: error: the first line must state the format: moac schedule 1"},
    {"moac ir 1\n", "s:1:1: error: the first line must state"},
    {"moac schedule 1.5\n", "s:1:1: error: the first line must state"},
    {"moac schedule 1 flatten\n", "s:1:1: error: the first line must state"},
    {"moac schedule 2 {\n", "s:1:1: error: this is format version 2, and this moac reads up to 1"},
    {"moac\xC2\xA0schedule 1\n", "non-breaking space (U+00A0)"},
    {"\x1B[1mmoac schedule 1\n", "colour codes"},
    {STEPS "Unroll row", "s:2:1: error: there is no rule 'Unroll'; the rules are: raise flatten"},
    {STEPS "retile row 2^q", "hint: it is written: retile LOOP at EXTENT [as NAME]"},
    {STEPS "retile row at", "s:2:14: error: expected an expression, but found the end of the line"},
    {STEPS "retile row", "s:2:1: error: retile is refused: it is written: retile LOOP at"},
    {STEPS "flatten % done", "hint: a comment starts with #"},
    {STEPS "split q at t \xE2\x88\x92 1", "s:2:14: error: unexpected typographic minus"},
    {STEPS "split q at log2(n)", "s:2:12: error: a size or an index has no 'log2'"},
    {STEPS "share i.2 on y", "s:2:14: error: there is no array 'y' here; the arrays are: x x_out"},
    {STEPS "split q at 1 + 2^70", "s:2:16: error: a constant in a size or an index needs more"},
    {STEPS "stride q at 2^61", "s:2:1: error: stride is refused: the index may go beyond 2^60"},
    {STEPS "\nthreads q", "s:3:1: error: threads is refused: one iteration of q writes x.2<"},
    {STEPS "threads q", "hint: the program stands so:\n    for q < t\n"},
    {STEPS "ranks q", "s:2:1: error: ranks is refused: it needs -target=mpi"},
    {STEPS "partition i on x.2 at 2^t, 1\nprivatise p on x", "privatise p on x\n"},
    {IN_PLACE "threads col", "threads col\n"},
    {IN_PLACE "stride col at 2^(q + 1)",
     "runs on one thread: no step of the schedule deals it out"},
    {IN_PLACE "specialise q with t >= 4\nsplit q at 1\npartition q.3 on x.2 at 1, 4",
     "must lie between 2 and t - 2, which is a breakpoint from 3 to t - 1"},
    {IN_PLACE "choose q with 2 at 0, div(t, 2) as k\nbreakpoint q with t at k, t as early\nsplit q "
              "at early\npartition q on x.2 at 2^(t - k), 2^k",
     "must lie between k and t - k"},
};

START_TEST(a_schedule_is_taken_or_told_its_mistake)
{
    const Compilation c = compile_fft((PipelineOptions){
        .target = TARGET_OMP, .schedule = source_from_text(arena, "s", schedules[_i].text)});
    const char *steps = diag.errors ? "" : schedule_text(&c.derivation);
    assert_holds(arena_printf(arena, "%s%s", steps, diag.log.chars), schedules[_i].expected);
}
END_TEST

#define HEAD "moac ir 1\nfunction f\nsize n\nargument x: complex<n>\nresult y: complex<n>\nbegin\n"
#define BODY(line) HEAD "for i < n\n" line "\nend\nend"

static const Case programs[] = {
    {BODY("y<n>[i] = x<n>[i] * -2^-1"), "y<n>[i] = -(x<n>[i] * (1/2))\n"},
    {BODY("y<n>[i] = select(i > 2, x<n>[i], 0)"), "select(3 <= i, x<n>[i], 0)\n"},
    {"moac ir 12\nmodule f\n", "p:1:1: error: this is format version 12"},
    {"function f\n", "p:1:1: error: the first line must state the format: moac ir 1"},
    {"moac ir 1\n",
     "p:2:1: error: expected the end of the line or 'function', but found the end of the file"},
    {HEAD "for i < n\nend\n",
     "p:9:1: error: expected a statement or 'end', but found the end of the file"},
    {BODY("y[i] = x[i]"), "hint: an element is written with its array's shape"},
    {BODY("y<n>[i] = x(i)"), "p:8:11: error: there is no function 'x'"},
    {BODY("y<n>[i] = x"), "p:8:11: error: the array 'x' needs a shape and an index"},
    {BODY("y<n>[i] = (x<n>[i]"), "p:8:19: error: expected ')', but found the end of the line"},
    {BODY("y<n>[i] = x<n>[i];"), "p:8:18: error: unexpected character ';'"},
    {BODY("y<n>[j] = 0"), "p:8:6: error: 'j' is not known here; the sizes and indices are: n i"},
    {BODY("y<n>[i, 0] = 0"), "p:8:1: error: the shape has 1 axes, and the index 2"},
    {BODY("y<n>[0.5] = 0"), "p:8:6: error: a size or an index must stand here"},
    {BODY("y<n>[i/0] = 0"), "p:8:6: error: the divisor must be one term"},
    {BODY("y<n>[i + 3^99] = 0"), "p:8:10: error: a constant in a size or an index needs more"},
    {BODY("let i: int = 2"), "p:8:5: error: 'i' is in use here already"},
    {BODY("let c: double = 2"), "p:8:8: error: expected logical, int, real or complex"},
    {BODY("check i < n else size \xE2\x80\x9Csmall\xE2\x80\x9D"),
     "p:8:23: error: unexpected curly quote (U+201C): type \""},
    {BODY("\xC2\xA0y<n>[i] = 0"), "p:8:1: error: unexpected non-breaking space"},
};

START_TEST(a_program_is_read_or_told_its_mistake)
{
    const Program *program =
        ir_file_read(ir, &diag, source_from_text(arena, "p", programs[_i].text));
    assert_holds(program ? ir_file_text(program) : diag.log.chars, programs[_i].expected);
}
END_TEST

static size_t draw(uint64_t *state, size_t choices)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)(*state >> 33) % choices;
}

static int token_length(const char *at)
{
    int length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_' || at[length] == '.')
        length++;
    return length ? length : 1;
}

static const char *random_token(const char *text, uint64_t *state)
{
    const char *at = text + draw(state, strlen(text));
    while (*at == ' ')
        at++;
    while (at > text && token_length(at - 1) > 1)
        at--;
    return at;
}

/* One token is dropped, or replaced by another of the text or by an awkward one. */
static const char *with_a_slip(const char *text, uint64_t *state)
{
    static const char *const awkward[] = {
        "",      "0",  "(-1)", "0.5",    "2^62",     "99999999999999999999",
        "(1/3)", "1i", "true", "zero",   "NaN",      "<>",
        ":",     "_",  "n^n",  "0^(-1)", "div(1, 0)"};
    const char *at = random_token(text, state), *other = random_token(text, state);
    const char *put = draw(state, 2) ? awkward[draw(state, COUNT_OF(awkward))]
                                     : arena_strndup(arena, other, (size_t)token_length(other));
    return arena_printf(arena, "%.*s%s%s", (int)(at - text), text, put, at + token_length(at));
}

static void assert_error_has_a_place(const char *text)
{
    const char *log = diag.log.chars;
    ck_assert_msg(strncmp(log, "slip:", 5) == 0 && isdigit((unsigned char)log[5]) &&
                      strstr(log, ": error: "),
                  "%.1000s\nfor\n%.2000s", log, text);
}

enum { SLIPS = 1500 };

START_TEST(a_slip_in_a_program_is_read_or_placed)
{
    const Compilation c = compile_fft((PipelineOptions){.target = TARGET_MPI, .level = 1});
    const Program *const stages[] = {c.array_ir, c.dnf, c.derivation.onf};
    const char *text = ir_file_text(stages[_i % COUNT_OF(stages)]);
    uint64_t state = (uint64_t)_i;
    for (int k = 0; k < SLIPS; k++) {
        const char *slipped = with_a_slip(text, &state);
        diag = diag_new(arena);
        if (!ir_file_read(ir, &diag, source_from_text(arena, "slip", slipped)))
            assert_error_has_a_place(slipped);
    }
}
END_TEST

START_TEST(a_slip_in_a_schedule_is_taken_or_placed)
{
    const Compilation c = compile_fft((PipelineOptions){.target = TARGET_MPI, .level = 1});
    const char *text = schedule_text(&c.derivation);
    uint64_t state = (uint64_t)_i;
    for (int k = 0; k < SLIPS / 5; k++) {
        const char *slipped = with_a_slip(text, &state);
        Derivation derivation = derivation_from(c.dnf);
        diag = diag_new(arena);
        if (!schedule_replay(&diag, &derivation, TARGET_MPI,
                             source_from_text(arena, "slip", slipped)))
            assert_error_has_a_place(slipped);
    }
}
END_TEST

#define BYTES(literal) literal, sizeof(literal) - 1

/* Null stands for text that is left alone. */
static const struct {
    const char *bytes;
    size_t length;
    const char *expected;
} encoded[] = {
    {BYTES("\xFF\xFEx\0\xE9\0\x12\x22\x3D\xD8\x00\xDE\r\0\n\0"), "xé−😀\r\n"},
    {BYTES("\xFE\xFF\0x\0\xE9\x22\x12\xD8\x3D\xDE\x00"), "xé−😀"},
    {BYTES("\xFF\xFE"), ""},
    {BYTES("\xFF\xFEx\0y"), NULL},
    {BYTES("\xFF\xFEx\0\x3D\xD8"), NULL},
    {BYTES("x\0y\0"), NULL},
};

START_TEST(utf16_is_decoded)
{
    const char *path = scratch_path(arena, "encoded");
    FILE *file = fopen(path, "wb");
    ck_assert(file && fwrite(encoded[_i].bytes, encoded[_i].length, 1, file) == 1 &&
              fclose(file) == 0);
    const Source *source = source_read(arena, path);
    if (encoded[_i].expected) {
        ck_assert_str_eq(source->text, encoded[_i].expected);
        ck_assert_uint_eq(source->length, strlen(encoded[_i].expected));
        return;
    }
    ck_assert_ptr_null(ir_file_read(ir, &diag, source));
    assert_holds(diag.log.chars, "unexpected NUL byte: save the file as text");
}
END_TEST

START_TEST(a_lookalike_in_data_is_named)
{
    Variables variables = {0};
    ck_assert(!read_data(&diag,
                         source_from_text(arena, "d",
                                          "1\n2\xC2\xA0"
                                          "3\n"),
                         &variables));
    assert_holds(diag.log.chars, "d:2:1: error: expected a number; unexpected non-breaking space");
}
END_TEST

Suite *test_suite(void)
{
    TCase *cases = tcase_create("text");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, a_schedule_is_taken_or_told_its_mistake, 0, COUNT_OF(schedules));
    tcase_add_loop_test(cases, a_program_is_read_or_told_its_mistake, 0, COUNT_OF(programs));
    tcase_add_loop_test(cases, a_slip_in_a_program_is_read_or_placed, 0, 3);
    tcase_add_loop_test(cases, a_slip_in_a_schedule_is_taken_or_placed, 0, 1);
    tcase_add_loop_test(cases, utf16_is_decoded, 0, COUNT_OF(encoded));
    tcase_add_test(cases, a_lookalike_in_data_is_named);
    Suite *suite = suite_create("text");
    suite_add_tcase(suite, cases);
    return suite;
}
