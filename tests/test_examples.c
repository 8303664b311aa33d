/* The examples for other languages, each built by its own Makefile with an installed moac. */
#include "support/arena.h"
#include "tests/support/command_case.h"
#include "tests/support/hosts.h"
#include "tests/support/suite.h"

/* One version of each kernel builds faster than three. */
#define IN(example)                                                                                \
    HOSTS "export MAKEFLAGS=s CFLAGS=\"$CFLAGS -DMOA_LANE_BITS=1\" CXXFLAGS=\"$CFLAGS\"; "         \
          "make -C \"$specs/..\" -o all install BUILD=\"$build\" DESTDIR= PREFIX=\"$PWD/usr\" && " \
          "PATH=$PWD/usr/bin:${PATH#*:} && cp -r usr/share/doc/moac/examples/" example "/. . && "

static const Case EXAMPLES[] = {
    {IN("cpp") "make", 0, "frequency 50 has the power 9\n1000 points: the sizes are not"},
    {IN("python") "make", 0,
     "peaks at [10 50 90]\ntroughs at [ 30  70 110]\n"
     "'x' has the shape (119,), but must have (120,)\n"},
    /* pi^2 (4 - 2 cos(h) - 2 cos(3 h)) / h^2 */
    {IN("fortran") "make RANKS=3", 0, "the energy is 98.4301\n"},
    {IN("mex") "make", 0, "the same counts"},
    /* Eight points cannot resolve the spots, and the comparison must notice. */
    {IN("heat") "make RANKS=3 GRID='128 64' >fine && ! ./solver 8 8 >coarse && "
                "grep -c 'heat = 3.0000000000' fine && tail -qn 1 fine coarse",
     0, "5\nagrees with the exact solution\nDIFFERS FROM the exact solution\n"},
};

CASES(each_example_builds_and_runs, EXAMPLES)

Suite *test_suite(void)
{
    Suite *suite = suite_create("examples");
    TCase *cases = tcase_create("cases");
    tcase_add_loop_test(cases, each_example_builds_and_runs, 0, COUNT_OF(EXAMPLES));
    suite_add_tcase(suite, cases);
    return suite;
}
