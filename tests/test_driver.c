/* The command line, compiling and running, as a user meets them. */
#include "support/arena.h"
#include "tests/support/command_case.h"
#include "tests/support/suite.h"

static const Case USAGE[] = {
    {"moac --version", 0, "moac 0.1.0\n"},
    {"moac -builtins | diff - \"$specs/../docs/builtins.md\" || echo 'run make docs'", 0, ""},
    {"moac run -help", 0, "  -threads=N "},
    {"moac", 2, "a file is missing"},
    {"moac run twice.m", 2, "moac run SPEC.m DATA"},
    {"moac twice.m axpy.m", 2, "'axpy.m' is one file too many"},
    {"moac twice.m -fast", 2, "unknown option '-fast'"},
    {"moac twice.m -O3", 2, "unknown option '-O3'"},
    {"moac twice.m -o", 2, "-o needs a value"},
    {"moac twice.m -Werror=no", 2, "-Werror takes no value"},
    {"moac twice.m -target=gpu", 2, "-target takes seq|omp|mpi|mpi+omp, not 'gpu'"},
    {"moac twice.m -target=mpi -storage=shared", 2, "-storage=shared needs -target=omp"},
    {"moac twice.m --precision=half", 2, "double|single"},
    {"moac twice.m -isa=mmx", 2, "sse2|avx2"},
    {"moac twice.m --layout=rows", 2, "-layout takes root|block|cyclic, not 'rows'"},
    {"moac verify twice.m", 2, "moac verify A B"},
    {"moac derive twice.m -o k.c", 2, "-o has no meaning with 'derive'"},
    {"moac twice.m -D n", 2, "-D takes NAME=NUMBER"},
    {"moac twice.m -Dn=8x", 2, "-D takes NAME=NUMBER"},
    {"moac twice.m -nargin=-1", 2, "from 0 up"},
    {"moac twice.m -I", 2, "-I needs a value"},
    {"moac twice.m -name=int", 2, "'int' cannot be used"},
    {"moac twice.m -target=mpi -np=2", 2, "-np has no meaning without 'run'"},
    {"moac run twice.m three -emit=c", 2, "-emit has no meaning with 'run'"},
    {"moac run twice.m three -np=2", 2, "-np needs -target=mpi"},
    {"moac run twice.m three -target=mpi -threads=2", 2, "-threads needs -target=omp"},
    {"moac run twice.m three -target=mpi -np=0", 2, "from 1 up"},
    {"moac run twice.m three -target=omp -threads=4294967298", 2, "from 1 up"},
    {"moac -cflags twice.m", 2, "one file too many"},
    {"moac -libs -O1", 2, "-O1 has no meaning"},
    {"moac -cflags -target=omp | sed \"s|$build||\"", 0, "-I/include -fopenmp\n"},
    {"ln -s \"$build/bin/moac\" m; ./m -libs -target mpi | sed \"s|$build||\"", 0,
     "-L/lib -lmoa_mpi -lmoa -lm\n"},
};

static const Case COMPILING[] = {
    {"mkdir sub; (cd sub; moac ../twice.m && test -s twice.c && test -s twice.h)", 0, ""},
    {"mkdir sub; moac -o sub/k.c twice.m -name=f && grep -h include sub/k.c", 0,
     "#include \"k.h\""},
    {"moac twice.m -o - >all.c && ! test -e twice.h && ${CC:-cc} -c all.c $(moac -cflags)", 0, ""},
    {"mkfifo pipe; cat pipe >all.c & moac twice.m -o pipe; wait; test -s all.c && ! test -e pipe.h",
     0, ""},
    {"touch real.c; ln -s real.c twice.c; moac twice.m && test -L twice.c && test -s real.c", 0,
     ""},
    {"moac \"$PWD/twice.m\" -Dn=8 --target omp -o \"$PWD/a.c\" 2>log; ! grep \"$PWD\" a.c a.h && "
     "cat a.c",
     0, "moac twice.m -D n=8 -target=omp"},
    {"moac twice.m -Dn=8 -o - >a; moac -D n=8 -o=- -- twice.m >b; cmp a b", 0, ""},
    {"moac twice.m -arg 'x: real(n)' -breakpoint=3 && cat twice.h", 0, "const double *x"},
    {"moac twice.m -emit=dnf && ! test -e twice.c", 0, "twice"},
    {"moac twice.m -emit=onf -o form && test -s form && ! test -e form.h", 0, ""},
    {"moac absent.m", 1, "cannot read 'absent.m'"},
    {"echo old >broken.c; moac broken.m; echo $? $(cat broken.[ch])", 0, "\n1 old\n"},
    {"moac broken.m", 1, "broken.m:2:7: error: "},
    {"echo old >twice.c; mkdir twice.h; moac twice.m; echo $? $(cat twice.c)", 0, "\n1 old\n"},
    {"moac twice.m -o absent/k.c", 1, "cannot write 'absent/k.c'"},
    {"moac twice.m -o - >/dev/full", 1, "cannot write '-'"},
    {"moac twice.m -o ./twice.m", 2, "would overwrite the input"},
    {"ln -s twice.m twice.h; moac twice.m", 2, "would overwrite the input"},
    {"moac twice.m -o moa.c", 2, "cannot be called 'moa.h'"},
    {"spec y0 'function y = y0(x)' 'y = x;'; moac y0.m", 1, "-name=NAME"},
};

static const Case RUNNING[] = {
    {"spec y0 'function y = y0(x)' 'y = x / 10;'; moac run y0.m three", 0,
     "# name: y\n# type: matrix\n# rows: 3\n# columns: 1\n 0.1000000000000000"},
    {"{ column x 2; column b 2; } >d; moac run axpy.m d -D a=3 -target=omp -threads=3 -o out "
     "2>log; "
     "cat out",
     0, " 4\n 8\n"},
    {"{ scalar a 3; column x 2; column b 2; } >d; export ASAN_OPTIONS=detect_leaks=0; "
     "TMPDIR= moac run axpy.m d -target=mpi -np=3",
     0, " 4\n 8\n"},
    {"spec f 'function [r, big, m] = f(p, k)' '%#moa p: size' '%#moa k: int' 'r = k * (1:p);' "
     "'big = k > 2;' 'm = zeros(0, p);'; { scalar p 2; scalar k 5; } >d; moac run f.m d | tr '\\n' "
     "' '",
     0, " 5 10   # name: big # type: bool 1   # name: m # type: matrix # rows: 0 # columns: 2 "},
    {"printf '#!/bin/sh\\ncase \"$*\" in *native*) exit 1;; esac\\nshift; exec %s \"$@\"' "
     "\"${CC:-cc}\" >old; CC=\"sh old 'two words'\" moac run twice.m three",
     0, " 2\n 4\n 6\n"},
    {"moac run even.m three", 1, "even.m:2:"},
    {"moac run even.m three", 1, "(n = 3)"},
    {"seq 2 >d; moac run even.m d", 1, "even.m:3:"},
    {"moac run twice.m three -o three", 2, "would overwrite the input"},
    {"moac twice.m -emit=schedule -o s; moac run twice.m three -schedule=s -o s", 2,
     "would overwrite the input 's'"},
    {"moac run axpy.m three", 1, "a plain table gives one argument"},
    {"scalar a 1 >d; moac run axpy.m d", 1, "axpy.m:1:22: error: 'd' has no variable 'x'"},
    {"{ scalar a 1; column x 2; column b 3; } >d; moac run axpy.m d", 1,
     "'b' gives n = 3, but 'x' gives n = 2"},
    {"{ column a 2; column x 2; column b 2; } >d; moac run axpy.m d", 1,
     "d:1:9: error: 'a' is 2x1, but the spec takes a scalar"},
    {"moac run twice.m three -D n=4", 1, "'x' gives n = 3, but -D gives n = 4"},
    {"echo 1 2 >d; moac run twice.m d -arg='x: real(n)'", 1,
     "'x' is 1x2, but the spec takes n by 1"},
    {"echo 1i >d; moac run twice.m d -arg='x: real'", 1, "element 1 of 'x' is not real"},
    {"echo 1.5 >d; moac run twice.m d -arg='x: int'", 1, "is not a whole number"},
    {"scalar x 1 | sed 's/scalar/int8 &/' >d; moac run twice.m d -Werror", 1, "double precision"},
    {"printf '# name: x\\n# type: cell\\n# rows: 0\\n# columns: 0\\n' >d; moac run twice.m d", 1,
     "'x' has the type 'cell'"},
    {"printf '# name: x\\n# type: string\\n# elements: 1\\n# length: 2\\nAB\\n' >d; moac run "
     "twice.m d",
     0, " 130 132\n"},
    {"{ scalar a 3; column b 2; } >d; echo '% nargin' >>axpy.m; moac run axpy.m d", 1,
     "has no variable 'x'"},
    {"printf '1\\0' >d; moac run twice.m d", 1, "not plain text"},
    {"CC=absent-compiler moac run twice.m three", 2, "cannot start 'absent-compiler'"},
    {"CFLAGS=--absent-flag moac run twice.m three", 2, "cannot compile an empty file"},
    {"echo 'kill $PPID; exec sleep 60' >stop; CC='sh stop' moac run twice.m three; echo $?", 0,
     "143"},
};

CASES(usage, USAGE)
CASES(compiling, COMPILING)
CASES(running, RUNNING)

Suite *test_suite(void)
{
    TCase *cases = tcase_create("commands");
    tcase_add_loop_test(cases, usage, 0, COUNT_OF(USAGE));
    tcase_add_loop_test(cases, compiling, 0, COUNT_OF(COMPILING));
    tcase_add_loop_test(cases, running, 0, COUNT_OF(RUNNING));
    Suite *suite = suite_create("driver");
    suite_add_tcase(suite, cases);
    return suite;
}
