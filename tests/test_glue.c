/* The glue for Python, Fortran and Octave, on the spec and the callers in tests/glue/. */
#include "support/arena.h"
#include "tests/support/command_case.h"
#include "tests/support/hosts.h"
#include "tests/support/suite.h"

/* `kernel NAME OPTIONS` writes the C, libNAME.so, and the glue for Python and Fortran. */
#define TOOLS                                                                                      \
    HOSTS "cp \"$specs\"/../tests/glue/* . && "                                                    \
          "kernel() { k=$1; shift; moac $k.m -O1 \"$@\" 2>warnings && "                            \
          "moac $k.m -O1 \"$@\" -emit=python -o $k.py 2>warnings && "                              \
          "moac $k.m -O1 \"$@\" -emit=fortran -o $k.f90 2>warnings && "                            \
          "${cc:-cc} $CFLAGS -fPIC -c $k.c $(moac -cflags) && libs=$(moac $target -libs) && "      \
          "${cc:-cc} $CFLAGS -shared $k.o $libs -o lib$k.so || { cat warnings; false; }; }; "      \
          "mex() { k=$1; out=$2; moac $k.m -O1 -emit=mex $3 -o $out.c && "                         \
          "mkoctfile --mex $out.c $(moac -cflags -libs); }; "
#define FORTRAN(compiler, flags)                                                                   \
    compiler " $FFLAGS " flags " every_kind.f90 caller.F90 every_kind.o $libs"
#define ON_RANKS "cc=mpicc target=-target=mpi; kernel every_kind $target -layout=cyclic && "

static const Case CALLS[] = {
    {TOOLS "kernel every_kind && $PYTHON caller.py double && " FORTRAN("gfortran",
                                                                       "-DKIND=8") " && ./a.out",
     0, "passed\npassed\n"},
    {TOOLS "kernel every_kind -precision=single && $PYTHON caller.py single && " FORTRAN(
         "gfortran", "-DKIND=4") " && ./a.out",
     0, "passed\npassed\n"},
    {TOOLS ON_RANKS "$MPIRUN -n 2 $PYTHON -m mpi4py caller.py mpi && " FORTRAN(
         "mpifort", "-DKIND=8 -DWITH_MPI") " && $MPIRUN -n 2 ./a.out",
     0, "passed"},
    {TOOLS "mex every_kind doubles && "
           "mex every_kind singles '-precision=single -standalone' && $OCTAVE -qfH caller.m",
     0, "passed\n"},
    /* A function without arguments, whose name is Python's. A failure without stat stops. */
    {TOOLS "spec pass 'function y = pass()' 'y = 7;'; kernel pass && "
           "$PYTHON -c 'import importlib; print(importlib.import_module(\"pass\").pass_())' && "
           "echo 'use pass_moa; type(pass_plan) p; real(8) y; call p%run(y); end' >main.f90 && "
           "gfortran $FFLAGS pass.f90 main.f90 pass.o $libs && ./a.out",
     1, "7.0\nERROR STOP pass: the plan has not been created"},
    /* Its name is one that the glue calls, and its arguments differ only far to the right. */
    {TOOLS "long=a_name_that_is_much_longer_than_any_that_fits_in_a_line_of_code; "
           "spec any \"function any = any(${long}1, ${long}2)\" \"any = ${long}1 + ${long}2;\"; "
           "moac any.m -O0 -emit=fortran -o any.f90 && gfortran $FFLAGS -c any.f90 && "
           "grep 'public :: any' any.f90",
     0, "public :: any_\n"},
    /* C has this name, which a MEX file does not need. */
    {"spec gamma 'function y = gamma(x)' 'y = x;'; moac gamma.m -O0 -emit=mex | grep mexFunction",
     0, "void mexFunction("},
};

/* `glue OPTIONS` writes the glue for axpy and a Fortran caller, and `c OPTIONS` builds the C. */
#define APART                                                                                      \
    HOSTS "glue() { moac axpy.m \"$@\" -emit=python -o axpy.py && "                                \
          "moac axpy.m \"$@\" -emit=fortran -o glue.f90; }; "                                      \
          "build() { mpicc $CFLAGS -fPIC -c axpy.c $(moac -cflags) && libs=$(moac -target=mpi "    \
          "-libs) && mpicc $CFLAGS -shared axpy.o $libs -o libaxpy.so; }; "                        \
          "call() { $PYTHON -c 'import axpy; print(axpy.axpy(2, [1], [3]))' 2>&1 | tail -1 | "     \
          "sed \"s|$(pwd -P)/||g\"; echo \"use axpy_moa; real(8), allocatable :: y(:); "           \
          "call axpy(2d0, [1d0], [3d0], y); print '(f3.1)', y; end\" >main.f90 && "                \
          "mpifort $FFLAGS glue.f90 main.f90 axpy.o $libs && ./a.out; }; "
#define DIFFERENT                                                                                  \
    " were generated from different specs or options; generate both again with the same\n"
#define MISMATCH                                                                                   \
    "ImportError: libaxpy.so and axpy.py" DIFFERENT                                                \
    "ERROR STOP axpy: the C and this module" DIFFERENT

/* `prints OPTIONS...` gives the fingerprint of every_kind's C under each. */
#define PRINTS                                                                                     \
    "cp \"$specs\"/../tests/glue/every_kind.m k.m; prints() { for options; do "                    \
    "eval moac k.m -O0 -o - \"$options\" 2>log | grep fingerprint || cat log; done; }; "           \
    "edited() { sed \"$1\" k.m | moac - -O0 | grep fingerprint; }; "                               \
    "tally() { sort | uniq -c | awk '{print $1 $2}' | xargs echo tally; }; "

static const Case PAIRS[] = {
    {APART "glue && moac axpy.m -O0 -precision=single && build && call", 1, MISMATCH},
    {APART "glue && moac axpy.m -O0 -target=mpi && build && call", 1, MISMATCH},
    /* C from before the fingerprint. */
    {APART "glue && moac axpy.m -O0 && sed -i '/k == -32768/,+1d' axpy.c && "
           "! grep fingerprint axpy.c && build && call",
     0, "[5.]\n5.0\n"},
    {PRINTS "{ prints '' -precision=single -target=mpi '-D n=1' \"-arg='shape: int'\" "
            "\"-arg='A: real(3, 1, m)'\"; edited 's/pages\\]/pages, A]/'; edited 's/self/me/g'; "
            "edited 's/x(x > shape)/x/'; edited 's/in: logical(n)/in: logical(m)/; s/X(in, :)/X(x "
            "> 0, :)/'; } | tally",
     0, "tally 1return 1return 1return 1return 1return 1return 1return 1return 1return 1return\n"},
    /* The glue is the same for all of these. */
    {PRINTS "{ prints '' -O2 -target=omp -isa=sse2 '-D n=4' -standalone; edited 's/+ len/- len/'; "
            "} | tally; "
            "prints -target=mpi '-target=mpi+omp -O1 -layout=cyclic' | tally",
     0, "tally 7return\ntally 2return\n"},
};

static const Case REFUSALS[] = {
    {"moac twice.m -emit=mex -target=mpi", 2, "-emit=mex needs -target=seq or omp"},
    {"spec gamma 'function y = gamma(x)' 'y = x;'; moac gamma.m -emit=python", 1, "-name=NAME"},
    {"moac twice.m -emit=fortran -name=a_name_of_forty_one_characters_is_too_long", 1,
     "too long a name for Fortran"},
    {"moac twice.m -O0 -emit=mex -o t.c && mkoctfile --mex -R2018a -c t.c $(moac -cflags)", 1,
     "without -R2018a"},
};

CASES(every_kind_of_signature_can_be_called, CALLS)
CASES(glue_takes_only_the_c_that_it_fits, PAIRS)
CASES(what_glue_cannot_do_is_refused, REFUSALS)

Suite *test_suite(void)
{
    Suite *suite = suite_create("glue");
    TCase *cases = tcase_create("cases");
    tcase_add_loop_test(cases, every_kind_of_signature_can_be_called, 0, COUNT_OF(CALLS));
    tcase_add_loop_test(cases, glue_takes_only_the_c_that_it_fits, 0, COUNT_OF(PAIRS));
    tcase_add_loop_test(cases, what_glue_cannot_do_is_refused, 0, COUNT_OF(REFUSALS));
    suite_add_tcase(suite, cases);
    return suite;
}
