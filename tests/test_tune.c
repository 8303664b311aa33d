/* moac tune. The search runs on a track whose times come from a formula, and no case depends on
 * which candidate a real timing favours. */
#include <math.h>
#include <string.h>

#include "driver/pipeline.h"
#include "tests/support/command_case.h"
#include "tests/support/fixture.h"
#include "tests/support/suite.h"
#include "text/schedule.h"
#include "tune/knobs.h"
#include "tune/search.h"

enum { CHOICES = 2, USUAL = 5, HIGHEST = 12, PLENTY = 1000 };

/* An infinite time stands for a candidate whose results are wrong. */
typedef double Cost(int64_t a, int64_t b);

typedef struct {
    Cost *cost;
    int candidates_left;
    double handicap; /* of slot 0 */
    double seconds[2];
} Model;

static bool enter(void *context, int slot, Contender contender, Choice *made)
{
    Model *model = context;
    int64_t values[CHOICES];
    for (int k = 0; k < CHOICES; k++) {
        const int64_t wish = contender.wishes[k];
        values[k] = wish == NO_WISH ? USUAL : wish;
        ck_assert(0 <= values[k] && values[k] <= HIGHEST);
        if (made)
            made[k] = (Choice){wish, true, values[k], 0, HIGHEST};
    }
    model->seconds[slot] = model->cost(values[0], values[1]) * (slot ? 1 : 1 + model->handicap);
    return isfinite(model->seconds[slot]);
}

static bool race(void *context, int turns, Race *result)
{
    (void)turns;
    const double *seconds = ((Model *)context)->seconds;
    *result = (Race){seconds[1] / seconds[0], {seconds[0], seconds[1]}};
    return true;
}

static bool has_time(void *context)
{
    return ((Model *)context)->candidates_left-- > 0;
}

static double slope(int64_t a, int64_t b)
{
    return 10 + fabs((double)a - 1) + fabs((double)b - 9);
}

static double far_dip(int64_t a, int64_t b)
{
    return a == HIGHEST && b == USUAL ? 1 : 2;
}

static double diagonal_dip(int64_t a, int64_t b)
{
    return a == USUAL + 1 && b == USUAL - 1 ? 1 : 2;
}

static double nearly_flat(int64_t a, int64_t b)
{
    return (double)(1000 + a + b);
}

static double slope_with_wrong_end(int64_t a, int64_t b)
{
    return a < 3 ? INFINITY : slope(a, b);
}

static const struct {
    Model model;
    int64_t wishes[CHOICES];
    double ratio;
} SEARCHES[] = {
    {{.cost = slope, PLENTY}, {1, 9}, 10.0 / 18},
    {{.cost = far_dip, PLENTY}, {HIGHEST, NO_WISH}, 0.5},
    {{.cost = diagonal_dip, PLENTY}, {USUAL + 1, USUAL - 1}, 0.5},
    {{.cost = nearly_flat, PLENTY}, {NO_WISH, NO_WISH}, 1},
    {{nearly_flat, PLENTY, .handicap = 0.2}, {NO_WISH, NO_WISH}, 1},
    {{.cost = slope_with_wrong_end, PLENTY}, {3, 9}, 12.0 / 18},
    {{.cost = slope, 2}, {3, NO_WISH}, 16.0 / 18},
};

START_TEST(the_search_keeps_the_best_that_it_had_time_for)
{
    Model model = SEARCHES[_i].model;
    const Finding found = search_wishes(arena, &(Track){enter, race, has_time, &model}, CHOICES);
    for (int k = 0; k < CHOICES; k++)
        ck_assert_int_eq(found.wishes[k], SEARCHES[_i].wishes[k]);
    ck_assert_double_eq_tol(found.ratio, SEARCHES[_i].ratio, 1e-9);
    ck_assert_int_eq(found.is_complete, SEARCHES[_i].model.candidates_left == PLENTY);
}
END_TEST

static Compilation compiled(const char *declarations, const char *steps)
{
    const char *spec =
        arena_printf(arena, "function y = f(x, k)\n%s\ny = k * x;\nend\n", declarations);
    const PipelineOptions options = {.schedule = source_from_text(arena, "f.schedule", steps)};
    Compilation c;
    ck_assert_msg(compile_source(ir, &diag, source_from_text(arena, "f.m", spec), &options, &c),
                  "%s", diag.log.chars);
    return c;
}

#define COLUMN "%#moa x: real(n)\n%#moa k: int"
#define MATRIX "%#moa x: real(r, c)\n%#moa k: int"

static const struct {
    const char *declarations, *sizes, *points_or_error;
} WORKLOADS[] = {
    {COLUMN, NULL, "n = 256; n = 4096; n = 65536; n = 1048576; "},
    {COLUMN, "1000, 2^3..2^5,16", "n = 8; n = 16; n = 32; n = 1000; "},
    {COLUMN, "3^1..3^3", "n = 3; n = 9; n = 27; "},
    {COLUMN, "n=10..50;k=3", "n = 10; n = 20; n = 40; n = 50; "},
    {MATRIX, "8x2,3x3", "r = 3, c = 3; r = 8, c = 2; "},
    {MATRIX, "c=5;r=2,4", "r = 2, c = 5; r = 4, c = 5; "},
    {COLUMN, "", "'' is not a size"},
    {COLUMN, "1e3", "'1e3' is not a size"},
    {COLUMN, "0", "0 is too small"},
    {COLUMN, "2^70", "2^70 is too large"},
    {COLUMN, "8..4", "the range 8..4 is empty"},
    {COLUMN, "m=4", "f has no size or scalar argument 'm'"},
    {COLUMN, "n=4;k=0.5", "the scalar k takes one whole number"},
    {COLUMN "\nassert(mod(numel(x), 2) == 0);", "4,7", "f refuses n = 7"},
    {MATRIX, "64", "'64' gives 1 size, and f has r by c"},
    {MATRIX, "r=4", "gives no value for c"},
    {MATRIX, "1..2^20x1..2^20", "more than 256 combinations"},
};

START_TEST(sizes_are_read_or_refused)
{
    const Program *dnf = compiled(WORKLOADS[_i].declarations, "moac schedule 1\n").dnf;
    const char *wanted = WORKLOADS[_i].points_or_error;
    Workload workload;
    if (!read_workload(&diag, dnf, WORKLOADS[_i].sizes, &workload)) {
        ck_assert_msg(strstr(diag.log.chars, wanted), "%s", diag.log.chars);
        return;
    }
    Text points = text_new(arena);
    for (int p = 0; p < workload.points.count; p++)
        text_printf(&points, "%s; ", point_text(dnf, workload.points.items[p]));
    ck_assert_str_eq(points.chars, wanted);
}
END_TEST

START_TEST(each_range_of_sizes_gets_its_wish)
{
    const Compilation c = compiled(COLUMN, "moac schedule 1\n"
                                           "choose i with 1 at 0, 9 as idle\n"
                                           "choose i with 4 at 0, n as head\n"
                                           "split i at head\n");
    const Knobs knobs = find_knobs(&c.derivation);
    ck_assert_int_eq(knobs.count, 1);
    ck_assert_str_eq(knobs.items[0].var->name, "head");
    Workload workload;
    ck_assert(read_workload(&diag, c.dnf, "16..128,1024", &workload));
    const int64_t *wishes[] = {&(int64_t){7}, &(int64_t){7}, &(int64_t){8}, NULL, &(int64_t){7}};
    const char *text = tuned_schedule(&(Tuned){&c.derivation, knobs, &workload, wishes, 0, 0}, "");
    ck_assert_msg(strstr(text, "with select(9 <= n and n <= 45, 7, select(46 <= n and n <= 90, 8, "
                               "select(513 <= n and n <= 2047, 7, 4))) at 0, n as head\n"),
                  "%s", text);
    ck_assert_str_eq(schedule_text((Derivation[]){compiled(COLUMN, text).derivation}), text);
}
END_TEST

/* A schedule with one choice makes little C. */
#define TUNE                                                                                       \
    "printf '%s\\n' 'moac schedule 1' 'choose i with 2 at 0, n as head' 'split i at head' >open\n" \
    "tune='moac tune twice.m -schedule=open'\n"
#define AND_RUN " && moac run twice.m three -arg='x: complex(n)' -schedule=twice.schedule"
/* A C compiler that interrupts moac when it is to build the first kernel. */
#define INTERRUPTING                                                                               \
    "echo 'case $* in *kernel0*) kill -INT $PPID; exec sleep 60; esac; exec cc \"$@\"' >stop\n"    \
    "export CC='sh stop'\n"

static const Case COMMANDS[] = {
    {TUNE "$tune -sizes=3,64 -budget=1h 2>said && grep -q 'n = 3: .* untuned' said && "
          "grep -q '^# n = 64: .* untuned' twice.schedule" AND_RUN,
     0, " (2,0)\n (4,0)\n (6,0)\n"},
    {"export ASAN_OPTIONS=detect_leaks=0\n"
     "moac tune \"$specs/fft_radix2.m\" -target=mpi -np=2 -O1 -sizes=64 -budget=1h -o - "
     "2>/dev/null | grep -c -e '^# Timed with _processors = 2' -e '^# n = 64: .* untuned'",
     0, "2\n"},
    {TUNE "mkfifo said; $tune -sizes=2..2^22 -budget=1h 2>said &\n"
          "while read -r line; do case $line in *'n = 2: '*) kill -TERM $!; esac; done <said\n"
          "wait $! && grep -q '^# n = 2: .* untuned' twice.schedule" AND_RUN,
     0, " (6,0)\n"},
    {TUNE INTERRUPTING "echo old >twice.schedule; $tune && cat twice.schedule", 0,
     "nothing was tried, so twice.schedule stays as it is\nold\n"},
    {TUNE "$tune -budget=0.000001 && grep -q '^split i at head' twice.schedule", 0,
     "left 4 of 4 sizes untuned"},
    {"moac tune twice.m -O0 -verify && head -1 twice.schedule", 0, "has nothing to tune"},
    {TUNE "$tune -sizes=2^50", 2, "there is not enough memory"},
    {TUNE "CC=false $tune", 2, "the C compiler is $CC"},
    {"moac tune twice.m -budget=soon", 2, "-budget takes a time above 0"},
    {"moac tune twice.m -o missing/k", 1, "cannot write 'missing/k'"},
    {"moac tune broken.m", 1, "broken.m:2:"},
    {"moac twice.m -sizes=8", 2, "-sizes has no meaning"},
};

CASES(commands, COMMANDS)

Suite *test_suite(void)
{
    TCase *cases = tcase_create("tuning");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, the_search_keeps_the_best_that_it_had_time_for, 0,
                        COUNT_OF(SEARCHES));
    tcase_add_loop_test(cases, sizes_are_read_or_refused, 0, COUNT_OF(WORKLOADS));
    tcase_add_test(cases, each_range_of_sizes_gets_its_wish);
    tcase_add_loop_test(cases, commands, 0, COUNT_OF(COMMANDS));
    Suite *suite = suite_create("tune");
    suite_add_tcase(suite, cases);
    return suite;
}
