/* -report, and the diff that it shares with derive. */
#include <string.h>

#include "driver/pipeline.h"
#include "report/report.h"
#include "support/diff.h"
#include "tests/support/command_case.h"
#include "tests/support/suite.h"

static const struct {
    const char *before, *after, *shown; /* with one line of context */
} DIFFS[] = {
    {"", "", ""},
    {"a\nb\n", "a\n  b\n", ""},
    {"", "a\n", "+a|"},
    {"a", "", "-a|"},
    {"a\nb\nc\n", "a\nx\ny\nc\n", " a|-b|+x|+y| c|"},
    {"a\nb\n", "for\n  a\n  b\nend\n", "+for|   a|   b|+end|"},
    {"a\nb\nc\nd\n", "b\nc\nd\na\n", "-a| b|.| d|+a|"},
    {"a\nb\nc\nd\ne\n", "a\nb\nd\ne\n", " b|-c| d|"},
    {"a\na\n", "a\na\na\n", " a|+a|"},
};

START_TEST(lines_are_compared)
{
    Text shown = text_new(arena_create());
    const Edits edits = edits_in_context(
        shown.arena, diff_lines(shown.arena, DIFFS[_i].before, DIFFS[_i].after), 1);
    for (int k = 0; k < edits.count; k++)
        text_printf(&shown, "%c%s|", " -+."[edits.items[k].kind],
                    edits.items[k].text ? edits.items[k].text : "");
    ck_assert_str_eq(shown.chars, DIFFS[_i].shown);
    arena_destroy(shown.arena);
}
END_TEST

START_TEST(a_huge_change_is_a_replacement)
{
    enum { LINES = 5000 };
    Text before = text_new(arena_create()), after = text_new(before.arena);
    for (int k = 0; k < LINES; k++) {
        text_printf(&before, "%d\n", k);
        text_printf(&after, "%d\n", LINES - 1 - k);
    }
    const Edits edits = diff_lines(before.arena, before.chars, after.chars);
    ck_assert_int_eq(count_edits(edits, EDIT_REMOVED), LINES);
    ck_assert_int_eq(count_edits(edits, EDIT_ADDED), LINES);
    arena_destroy(before.arena);
}
END_TEST

START_TEST(a_failed_check_is_shown_and_later_ones_are_not_claimed)
{
    Arena *arena = arena_create();
    Ir *ir = ir_create(arena);
    Diag diag = diag_new(arena);
    const Source *spec = source_from_text(arena, "f.m", "function y = f(x)\ny = 2 * x;\nend\n");
    const PipelineOptions options = {
        .schedule = source_from_text(arena, "s", "moac schedule 1\nflatten\nflatten\n")};
    Compilation c;
    ck_assert(compile_source(ir, &diag, spec, &options, &c));
    const Finding findings[4] = {{true, "fine"}, {false, "y<n> differs"}};
    const char *page =
        report_page(&(Report){spec, "moac f.m", c.array_ir, &c.derivation, findings, {0}, false});
    ck_assert_ptr_nonnull(strstr(page, "A check failed:</b> <a href=\"#step-1\">"));
    const char *failure = strstr(page, "Failed:</b> y&lt;n&gt; differs");
    ck_assert(failure && strstr(failure, "Not checked") && !strstr(failure, "Passed"));
    ir_destroy(ir);
    arena_destroy(arena);
}
END_TEST

/* `owners` prints a line for each side of each picture, with a digit for each element. */
#define FFT                                                                                        \
    "cp \"$specs/fft_radix2.m\" fft.m\n"                                                           \
    "report() { ASAN_OPTIONS=$(case \"$*\" in *mpi*) echo detect_leaks=0;; esac) moac \"$@\" "     \
    "-report=r.html; }\n"                                                                          \
    "owners() { grep '^<g>' r.html | sed -E 's/<rect class=\"p?(.)[^>]*>/\\1/g;"                   \
    " s/<text[^<]*|<[^>]*>//g'; }\n"

#define WHOLE "00000000000000000000000000000000\n"
#define BLOCK "00000000111111112222222233333333\n"
#define CYCLIC "01230123012301230123012301230123\n"
#define REVERSED "02130213021302130213021302130213\n"

static const Case PAGES[] = {
    {FFT "report twice.m && test -s twice.c && grep -o '<h2 id=\"[a-z]*' r.html | cut -c9-", 0,
     "spec\npsi\nsteps\nc\n"},
    {FFT "report fft.m -O1 && moac fft.m -O1 -emit=schedule | sed 1d >steps &&\n"
         "sed -n 's/^<h3.*<code>\\(.*\\)<.code>.*/\\1/p' r.html | cmp - steps &&\n"
         "test $(grep -c '^<p class=\"passed\">.*Passed' r.html) = $(($(wc -l <steps) + 2)) &&\n"
         "grep -oE '<(del|ins) [^/]*/mark>' r.html | sed 's/ style[^>]*> */>/'",
     0, "<del><mark>x.2</mark>\n<ins><mark>x_out</mark>"},
    {FFT
     "report fft.m -O1 -target=mpi; mkdir b; ASAN_OPTIONS=detect_leaks=0 moac \"$folder/fft.m\" "
     "-O1 -target=mpi "
     "-o b/k.c -report=s; cmp s r.html && ! grep -E '<script|<link|src=|url\\(|href=\"[^#]|//' s "
     "&& owners",
     0, WHOLE REVERSED BLOCK CYCLIC CYCLIC WHOLE},
    {FFT "report fft.m -target=omp && test $(wc -c <r.html) -lt 2000000", 0, ""},

    /* Markup in a comment, a message and a file name, and bytes that are not text. */
    {FFT "spec '<u>&' 'function y = f(x)' \"% </pre><script>$(printf '\\033\\377') \xC3\xA9\" "
         "\"assert(numel(x) > 1, '<u>\\\"&lt;');\" 'y = x;'\n"
         "report '<u>&.m' -o f.c 2>log && ! grep -E '<u>|<script' r.html && grep -E 'script|u&gt' "
         "r.html >found\n"
         "grep -c -e 'moac &lt;u&gt;&amp;.m' -e '&#39;&lt;u&gt;&quot;&amp;lt;&#39;' "
         "-e '^% &lt;/pre&gt;&lt;script&gt;&#xFFFD;&#xFFFD; \xC3\xA9$' found",
     0, "3\n"},

    {FFT "report fft.m -O1 -target=omp && owners", 0, BLOCK "00112233001122330011223300112233\n"},
    {FFT "report fft.m -O1 -target=omp -breakpoint=3 && owners", 0, BLOCK CYCLIC},
    {FFT "report fft.m -O1 -target=mpi -D n=16 && owners", 0,
     "0000111122223333\n0123012301230123\n"},
    {FFT "report fft.m -O1 -target=mpi -D n=8192 -emit=onf >log && owners && cat r.html | tail", 0,
     "These have no picture"},
    {FFT "report fft.m -O1 -target=mpi -layout=cyclic && sed 's/<[^>]*>/ /g' r.html | tr -s ' '", 0,
     "all-to-all m^2 - m at most m^2 - m 2^(t + 4) - m^(-1)*2^(t + 4)"},
    {FFT "spec f 'function y = f(x)' 'y = 2 * x;'; report f.m -O1 -target=mpi -precision=single && "
         "sed 's/<[^>]*>//g' r.html | grep gather",
     0, "at most 8*n\n"},
    {FFT "report twice.m -target=omp && cat r.html", 0,
     "no element passes from one processor to another"},

    /* With -verify too, the C is built no more often than for either alone. */
    {FFT "echo 'echo >>calls; exec '\"${CC:-cc}\"' \"$@\"' | sed \"s|calls|$PWD/&|\" >counting\n"
         "export CC=\"sh $PWD/counting\"; : >calls; moac twice.m -verify >a; mv calls once\n"
         ": >calls; report twice.m -verify >b; cmp a b && cmp calls once && test -s a",
     0, ""},
    /* The sizes of the check are small, but it must still use the threads that it names. */
    {FFT "echo 'echo \"$@\" >&2; exec '\"${CC:-cc}\"' \"$@\"' >loud; export CC='sh loud'\n"
         "report twice.m -O1 -target=omp",
     0, "-DMOA_THREAD_GRAIN=0"},
    {"moac twice.m -report=- -verify 2>log | sed -n '1p;$p'", 0, "<!DOCTYPE html>\n</html>\n"},
    {"moac twice.m -report=twice.m", 2, "would overwrite the input"},
    {"moac twice.m -report=./twice.h", 2, "would both go to"},
    {"moac twice.m -report=- -o -", 2, "would both go to"},
    {"moac twice.m -report=absent/r.html; echo $?; ! test -e twice.c", 0, "directory\n1\n"},
};

CASES(pages, PAGES)

Suite *test_suite(void)
{
    TCase *cases = tcase_create("report");
    tcase_add_loop_test(cases, lines_are_compared, 0, COUNT_OF(DIFFS));
    tcase_add_test(cases, a_huge_change_is_a_replacement);
    tcase_add_test(cases, a_failed_check_is_shown_and_later_ones_are_not_claimed);
    tcase_add_loop_test(cases, pages, 0, COUNT_OF(PAGES));
    Suite *suite = suite_create("report");
    suite_add_tcase(suite, cases);
    return suite;
}
