/* moac as a step of a build: dependency files, standard input, interruptions and -standalone. */
#include "support/arena.h"
#include "tests/support/command_case.h"
#include "tests/support/suite.h"

#define CALLER                                                                                     \
    "mkdir lib; spec f 'function y = f(x)' 'y = flip(g(x));'; "                                    \
    "spec lib/g 'function y = g(x)' 'y = twice(x);'; "

static const Case DEPENDENCIES[] = {
    {CALLER "echo moac schedule 1 >none; moac f.m -I lib -MD -schedule=none && cat f.d", 0,
     "f.c f.h: f.m \\\n ./none \\\n lib/g.m \\\n twice.m\n"},
    {CALLER "moac f.m -I lib -emit=dnf -o lib/k.ir -MD -MP && cat lib/k.d", 0,
     "lib/k.ir: f.m \\\n lib/g.m \\\n twice.m\nlib/g.m:\ntwice.m:\n"},
    {"moac - -o k.c -MF - <twice.m", 0, "k.c k.h:\n"},
    /* make must find the output fresh, then stale, and get over a deleted function. */
    {CALLER
     "unset MAKEFLAGS; d='a b#c$(error x):d%e=f|g*[h]?\303\251'; mv lib \"$d\"; "
     "moac f.m -I \"$d\" -o 'k #$:=.c' -O0 -MF rule -MP && echo '%.c: ; @echo stale' >>rule; "
     "make -sf rule; echo fresh; touch -d tomorrow \"$d/g.m\"; make -sf rule 2>/dev/null; "
     "rm \"$d/g.m\"; make -sf rule",
     0, "fresh\nstale\nstale\n"},
    {CALLER "d=$(printf 'a\\nb'); mv lib \"$d\"; moac f.m -I \"$d\" -MD; ls f.[cd]", 2,
     "the name holds a control character"},
    {"moac twice.m -MD -o 'a;b.c'", 1, "a dependency file cannot name 'a;b.c'"},
    {"moac twice.m -MD -o -", 2, "needs the output to be a file"},
    {"moac twice.m -MF ./twice.h", 2, "would both go to './twice.h'"},
    {"moac twice.m -MF twice.m", 2, "would overwrite the input"},
    {"moac twice.m -MP", 2, "-MP needs -MD"},
    {"echo old >broken.d; moac broken.m -MD 2>log; cat broken.d", 0, "old\n"},
};

static const Case INPUT_AND_OUTPUT[] = {
    {"cat twice.m | moac -", 0, "moa_status twice_run("},
    {"moac - <broken.m", 1, "<stdin>:2:7: error"},
    {"cat three | moac run twice.m - -O0 | xargs", 0, " 2 4 6\n"},
    {"moac twice.m -emit=schedule | moac twice.m -schedule=- -o - >a; moac twice.m -o - | cmp - a",
     0, ""},
    {"moac run - -", 2, "only one file can come from standard input"},
    {"moac derive -", 2, "reads its commands from standard input"},
    {"moac - -o twice.m <twice.m", 2, "would overwrite the input"},
    {CALLER "mkdir a b; LC_ALL=C moac f.m -I lib -standalone -target=mpi -o a/f.c; here=$PWD; "
            "(cd / && env -i PATH=\"$PATH\" TZ=UTC-14 LC_ALL=C.UTF-8 OMP_NUM_THREADS=7 CC=none "
            "moac $here/f.m -I $here/lib -standalone -target=mpi -o $here/b/f.c); "
            "diff -r a b",
     0, ""},
    /* The limit kills moac while it writes. */
    {"echo old | tee twice.c >twice.h; (ulimit -c 0; ulimit -f 1; moac twice.m) 2>/dev/null; "
     "cat twice.c twice.h",
     0, "old\nold\n"},
    {"sh -c 'echo stale >moac.$$.0.tmp; exec moac twice.m' && cat *.tmp && rm *.tmp", 0, "stale\n"},
    {"moac twice.m -o moa_plan.c", 2, "cannot be called 'moa_plan.h'"},
};

/* `meet`, meet.h and meet_run are the runtime's names too. */
#define TWO_KERNELS(flags)                                                                         \
    "spec big 'function y = big(x)' '%#moa x: real(n)' 'y = x(x > 2);'; "                          \
    "moac axpy.m -standalone -name=meet -o meet.c " flags " && "                                   \
    "moac big.m -standalone -O0 " flags                                                            \
    " 2>log && cp $specs/../tests/cases/standalone_caller.txt standalone.c && "
#define STRICT " -std=c11 -Wall -Wextra -Werror "

static const Case STANDALONE[] = {
    {TWO_KERNELS("") "cc" STRICT "standalone.c meet.c big.c -lm && ./a.out", 0,
     "3 6 9; 3; success"},
    {TWO_KERNELS("-target=mpi+omp -isa=sse2") "mpicc -DRANKS" STRICT
                                              "standalone.c meet.c big.c -fopenmp -lm && "
                                              "mpirun --oversubscribe -n 2 ./a.out",
     0, "3 6 9; 3; success"},
    {"moac twice.m -standalone -target=omp -o - | clang" STRICT "-fopenmp -xc -c - -o k.o && "
     "echo symbols: $(nm -g --defined-only k.o | grep -o '. moa_.*')",
     0, "symbols: W moa_array_free W moa_status_text\n"},
    {"moac twice.m -standalone && moac axpy.m -standalone && printf '#include \"%s\"\\n' twice.c "
     "axpy.c | cc" STRICT "-DMOA_ISA=0 -fsyntax-only -xc - && c++ -fsyntax-only -xc++ twice.h",
     0, ""},
    {"moac -standalone -target=omp -cflags -libs | grep -x -- '-lm -fopenmp'", 0, "-lm"},
    {"moac twice.m -standalone -emit=onf", 2, "-standalone has no meaning with -emit=onf"},
};

CASES(make_is_told_of_every_file_that_was_read, DEPENDENCIES)
CASES(input_may_be_piped_and_output_is_whole, INPUT_AND_OUTPUT)
CASES(standalone_output_needs_only_a_compiler, STANDALONE)

Suite *test_suite(void)
{
    Suite *suite = suite_create("builds");
    TCase *cases = tcase_create("cases");
    tcase_add_loop_test(cases, make_is_told_of_every_file_that_was_read, 0, COUNT_OF(DEPENDENCIES));
    tcase_add_loop_test(cases, input_may_be_piped_and_output_is_whole, 0,
                        COUNT_OF(INPUT_AND_OUTPUT));
    tcase_add_loop_test(cases, standalone_output_needs_only_a_compiler, 0, COUNT_OF(STANDALONE));
    suite_add_tcase(suite, cases);
    return suite;
}
