/* Whatever users bring: text that looks like code, files past the limits, and several faults. */
#include <setjmp.h>
#include <string.h>

#include "support/arena.h"
#include "support/effort.h"
#include "support/fatal.h"
#include "tests/support/command_case.h"
#include "tests/support/suite.h"

#define F "spec f 'function y = f(x)' "
#define PLACES                                                                                     \
    " 2>&1 | grep -o '^f.m:[0-9]*:[0-9]*: error' | cut -d: -f2 | xargs printf '(%s)'; echo ."

static const Case TEXT[] = {
    {"name='<i>\"?\?)$(touch made)'; spec \"$name\" 'function y = f(x)' '% </pre><script>' "
     "\"assert(numel(x) > numel('*/ #error <script> /*') - 20);\" "
     "\"assert(real(x(1)) > -numel('?\?/ \\\\'));\" 'y = x;'; "
     "moac \"$name.m\" -O0 -o k.c -report=r.html && grep -q '#error' k.c && "
     "grep -q '&lt;script' r.html && ! grep '<script\\|<i>' r.html && ! ls made 2>/dev/null",
     0, ""},
    {"moac twice.m -o 'a?\?=.c'", 2, "the generated header cannot be called"},
    {"mkdir ./-t; TMPDIR=-t moac run twice.m three -O0 | xargs", 0, " 2 4 6"},
    {"moac \"$(printf 'a\\033[2Jb.m')\"", 1, "cannot read 'a?[2Jb.m'"},
};

static const Case SEVERAL[] = {
    {F "'a = (x + 1;' 'if a = 3' 'b = [1 +* 3' '4 5];' 'elseif x $ 2' \"c = 'abc;\" end "
       "'for k = 1:, y = 2; end' 'y = a + * 2;'; moac f.m" PLACES,
     0, "(2)(3)(4)(6)(7)(9)(10)."},
    {F "'a = sinn(x);' 'b = a + 1;' 'c = {1};' 'if x(1), d = foo(2); end' 'y = b + d + c;' "
       "'if nargin > 1, bar(); end' 'z = cumsumm(x);'; moac f.m" PLACES,
     0, "(2)(4)(5)(8)."},
    {F "$(yes 'y=+;' | head -50); moac f.m 2>&1 | grep -c error:", 0, "20\n"},
    {"TERM=xterm script -qec 'moac broken.m' /dev/null", 1, "\033[1;31merror: \033[mexpected"},
    {"NO_COLOR=1 TERM=xterm script -qec 'moac broken.m' /dev/null", 1, ":2:7: error: expected"},
};

static const Case LIMITS[] = {
    {"yes % | head -c 2100000 >>twice.m; moac twice.m", 1, "may have at most 2 MiB"},
    {"yes '#' | head -c 17000000 >s; moac twice.m -schedule=s", 1, "may have at most 16 MiB"},
    {"yes 1 | head -c 67108870 >x; moac run twice.m x", 1,
     "x:33554433:1: error: the table has more than 33554432 elements"},
    {F "\"y = [$(seq 4097 | xargs)];\"; moac f.m", 1, "f.m:2:5: error: a list or a text may have"},
    {F "'y = x;' \"$(seq -f 'if nargin == 1%g, return; end' 5000)\"; moac f.m", 1,
     "branches may be nested at most 512 deep"},
    {F "'switch x(1)' \"case {$(seq 513 | xargs)}, y = 1;\" end; moac f.m", 1,
     "f.m:3:6: error: a case may list at most 512"},
    {F "'switch x(1)' \"$(seq -f 'case %g, y = 1;' 300)\" end; moac f.m", 1,
     "branches may be nested at most 256 deep"},
    {F "'y = g1(x);' \"$(for k in $(seq 30); do "
       "echo \"end; function y = g$k(x), y = g$((k + 1))(g$((k + 1))(x));\"; done)\" "
       "'end; function y = g31(x), y = x .* x;'; moac f.m",
     1, "too large once its calls are expanded"},
};

CASES(text_stays_text, TEXT)
CASES(one_run_reports_several_errors, SEVERAL)
CASES(a_limit_is_named, LIMITS)

static jmp_buf way_out;

static void keep_cause(void *cause, const char *what)
{
    *(const char **)cause = what;
    longjmp(way_out, 1);
}

START_TEST(a_phase_ends_at_its_allowance)
{
    static const char *cause;
    Arena *arena = arena_create();
    effort_begin("testing", 2000000, 1);
    effort_spend(1900000);
    effort_renew();
    effort_spend(1900000);
    effort_renew();
    fatal_handle_limit(keep_cause, (void *)&cause);
    if (setjmp(way_out) == 0 && _i == 0)
        effort_spend(2000001);
    else if (!cause)
        arena_alloc(arena, 2 << 20);
    ck_assert(cause && strstr(cause, _i == 0 ? "more than 2 million" : "more than 1 MiB"));
    cause = NULL;
    arena_destroy(arena);
}
END_TEST

Suite *test_suite(void)
{
    TCase *cases = tcase_create("input");
    tcase_add_loop_test(cases, text_stays_text, 0, COUNT_OF(TEXT));
    tcase_add_loop_test(cases, one_run_reports_several_errors, 0, COUNT_OF(SEVERAL));
    tcase_add_loop_test(cases, a_limit_is_named, 0, COUNT_OF(LIMITS));
    tcase_add_loop_test(cases, a_phase_ends_at_its_allowance, 0, 2);
    Suite *suite = suite_create("input");
    suite_add_tcase(suite, cases);
    return suite;
}
