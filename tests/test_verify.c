/* The finite field, `moac verify` and -verify. */
#include "support/arena.h"
#include "tests/support/command_case.h"
#include "tests/support/suite.h"
#include "verify/field.h"

static bool exact_equal(Exact a, Exact b)
{
    return a.re == b.re && a.im == b.im;
}

START_TEST(the_field_holds_its_roots)
{
    static const int64_t orders[] = {4, 12, 4 * 1009, USUAL_ROOT_ORDER, MAX_ROOT_ORDER};
    const int64_t order = orders[_i];
    const Field f = field_new(order, (uint64_t)_i);
    ck_assert(f.prime > UINT64_C(1) << 60 && (f.prime + 1) % (uint64_t)order == 0);
    ck_assert(f.prime != field_new(order, 99).prime);
    const Exact one = {f.one, 0}, root = exact_root(&f, 1, order);
    ck_assert(exact_equal(exact_root(&f, 1, 4), (Exact){0, f.one}));
    ck_assert(exact_equal(exact_power(&f, root, order), one));
    ck_assert(!exact_equal(exact_power(&f, root, order / 2), one));
    ck_assert(
        exact_equal(exact_root(&f, -1, order), (Exact){root.re, residue_sub(&f, 0, root.im)}));
    ck_assert(exact_equal(exact_root(&f, 3, order), exact_power(&f, root, 3)));

    const Residue three_eighths = residue_of_double(&f, -0.375);
    Ratio fraction;
    ck_assert(residue_as_fraction(&f, three_eighths, &fraction) && fraction.num == -3 &&
              fraction.den == 8);
    ck_assert(residue_mul(&f, residue_of_double(&f, 0x1p-1000), residue_of_double(&f, 0x1p1000)) ==
              f.one);
    ck_assert(residue_of_double(&f, 1 + 0x1p-52) != f.one);
}
END_TEST

#define PAIRS "$specs/../tests/pairs"

/* The textbook spec as b.m, with a change. */
#define CHANGED(script)                                                                            \
    "sed '" script "' $specs/fft_radix2.m >b.m && ! cmp -s b.m $specs/fft_radix2.m && "
#define AGAINST_TEXTBOOK "moac verify $specs/fft_radix2.m b.m"
#define UNITARY "sed -i '$s,^,x = x / sqrt(n);\\n,' "
#define ONE_WEIGHT(stage, factor)                                                                  \
    "s/W = diag(\\(.*\\));/w = \\1; if q == " stage ", w(2) = w(2) * " factor "; end; W = "        \
    "diag(w);/"

static const Case PAIRINGS[] = {
    {"moac verify $specs/fft_positive.m " PAIRS "/partitioned_plan.m", 0,
     "equal: exact at n = 16, 32, 64, 128, 256, 512, 1024\n"},
    {"moac verify $specs/fft_positive.m " PAIRS "/misprinted_plan.m", 1,
     "different with n = 16: y(2) is "},
    {"moac verify $specs/fft_positive.m " PAIRS "/misprinted_plan.m", 1,
     "misprinted_plan.m:35:7: note: "},
    {"moac verify $specs/fft_radix2.m " PAIRS "/dft_definition.m", 0, "exact at n = 1, 2, 4, "},
    {"moac verify $specs/fft_radix2.m $specs/fft_dif.m", 0, "512, 1024\n"},
    {"moac verify $specs/fft_loops.m " PAIRS "/fft_stockham.m", 0, "equal: exact"},
    {"moac verify $specs/fft_radix2.m $specs/fft_positive.m", 1, "with n = 4: x(2) is "},

    {CHANGED(ONE_WEIGHT("5", "(1 + 1e-14)")) AGAINST_TEXTBOOK, 1, "with n = 32: x(2) is "},
    {CHANGED(ONE_WEIGHT("9", "1.5")) AGAINST_TEXTBOOK, 1, "with n = 512: x(2) is "},
    {CHANGED(ONE_WEIGHT("12", "-1")) AGAINST_TEXTBOOK, 0, "512, 1024\n"},
    {CHANGED(ONE_WEIGHT("12", "-1")) AGAINST_TEXTBOOK " -D n=4096", 1, "with n = 4096"},
    {CHANGED(ONE_WEIGHT("5", "(1 + 1e-14)")) "cp $specs/fft_radix2.m a.m; " UNITARY
                                             "a.m b.m; moac verify a.m b.m",
     1, "with n = 32"},
    {CHANGED("s,exp(\\(.*\\)));,cos(imag(\\1)) + 1i*sin(imag(\\1)));,") AGAINST_TEXTBOOK, 0,
     "exact at n = 1, 2"},

    {"spec a 'function y = a(x)' 'y = x / sqrt(2);'; spec b 'function y = b(x)' 'y = x * "
     "cos(pi/4);'; moac verify a.m b.m",
     0, "numeric at n = 1 to "},
    {"spec a 'function y = a(x)' 'y = x / 10;'; spec b 'function y = b(x)' 'y = x * 0.1;'; moac "
     "verify a.m b.m",
     1, "with n = 1: y(1) is "},
    {"spec a 'function y = a(x)' 'n = numel(x); y = sum(x .* exp(2i*pi*(0:n-1).'\"'\"'/n).^n);'; "
     "spec b 'function y = b(x)' 'y = sum(x);'; moac verify a.m b.m -D n=1009",
     0, "equal: exact at n = 1009\n"},
    {"spec a 'function y = a(x)' 'y = abs(x);'; spec b 'function y = b(x)' 'y = max(x, -x);'; moac "
     "verify a.m b.m -arg='x: real(n)'",
     0, "branches taken in floating point"},
    {"spec a 'function y = a(x)' 'y = abs(x);'; spec b 'function y = b(x)' 'y = min(abs(x), "
     "0.99);'; moac verify a.m b.m -arg='x: real(n)'",
     1, "different"},
    {"spec b 'function y = b(x)' 'y = 2 * x; if numel(x) == 77, y(70) = 0; end'; moac verify "
     "twice.m b.m",
     1, "with n = 77: y(70) is "},
    {"spec b 'function y = b(x)' 'y = 2 * x.'\"'\"';'; moac verify twice.m b.m", 1,
     "y is 0x1 in twice.m and 1x0 in b.m"},
    {"spec a 'function y = a(x)' 'y = x + x;'; spec b 'function y = b(x)' 'y = 2 * x; if rows(x) > "
     "2 && columns(x) > 4, y(3, 2) = 0; end'; "
     "moac verify a.m b.m -arg='x: real(r, c)'",
     1, "with r = 3, c = 5: y(3, 2) is "},
    {"spec b 'function z = b(s, u, v)' '%#moa s: real' '%#moa u: real(k)' '%#moa v: real(m)' 'z = "
     "v + u * s;'; moac verify axpy.m b.m",
     0, "1024"},

    {"spec b 'function y = b(x)' 'y = 2 * x;' 'for k = 1:numel(x)' 'y(k) = y(k) + 0 * x(k+1);' "
     "end; moac verify twice.m b.m",
     1, "with n = 1: twice.m runs; b.m is at fault at b.m:4 "},
    {"spec b 'function y = b(x)' 'y = 2 * x + 0 * x(3);'; moac verify b.m twice.m", 1,
     "with n = 0: b.m is at fault"},
    {"spec b 'function y = b(x)' 'assert(numel(x) >= 3);' 'y = 2 * x + 0 * x(3);'; moac verify b.m "
     "twice.m",
     0, "exact at n = 3 to "},
    {"spec b 'function y = b(x)' 'assert(mod(numel(x), 2) == 1);' 'y = x;'; moac verify even.m b.m",
     2, "no size in common"},
    {"moac verify even.m even.m", 0, "exact at n = 2, 4, 6"},
    {"moac verify twice.m axpy.m", 2, "the number of arguments is 1 in one and 3 in the other"},
    {"spec b 'function y = b(x)' '%#moa x: complex(1, n)' 'y = 2 * x;'; moac verify twice.m b.m", 2,
     "a row in one and a column in the other"},
    {"moac verify twice.m broken.m", 2, "broken.m:2:7: error"},
    {"moac verify twice.m absent.ir", 2, "cannot read 'absent.ir'"},
    {"moac verify twice.m twice.m -D m=3", 2, "neither program"},
    {"spec b 'function y = b(x)' 'y = twice(x);'; mkdir sub; mv b.m sub; moac verify sub/b.m "
     "twice.m -I .",
     0, "equal: exact"},
    {"spec b 'function y = b(x, k)' 'if nargin < 2, k = 2; end' 'y = k * x;'; moac verify b.m "
     "twice.m -nargin=1",
     0, "equal: exact"},
    {"moac verify axpy.m axpy.m -D a=2 -D n=5", 0, "exact at n = 5\n"},
};

#define ONF(target) "moac $specs/fft_radix2.m -emit=onf -O1 -target=" target " >a.ir && "
#define EDITED(script)                                                                             \
    "sed '" script "' a.ir >b.ir && ! cmp -s a.ir b.ir && moac verify $specs/fft_radix2.m b.ir"

static const Case IR_FILES[] = {
    {"moac $specs/fft_radix2.m -emit=onf -target=mpi >a.ir && moac verify a.ir $specs/fft_dif.m", 0,
     "1024 on 1, 2, 3, 4, 8 processors"},
    {"moac $specs/fft_radix2.m -emit=onf -D n=64 >a.ir && moac verify $specs/fft_dif.m a.ir", 0,
     "exact at n = 64"},
    {ONF("omp") EDITED("s/^\\( *for q[.0-9]* <.*\\)$/\\1 on threads/"), 1, "threads race on"},
    {ONF("mpi") EDITED("/move.*from x_out_block/d"), 1, "a result is left unset"},
    {ONF("mpi") EDITED("s/ on ranks//"), 1, "touches the per-rank array"},
    {ONF("seq") EDITED("s/for q < t/for q < t + 1/"), 1, "b.ir:"},
};

static const Case STEPS[] = {
    {"moac $specs/fft_radix2.m -verify >log && test -s fft_radix2.c && moac $specs/fft_radix2.m "
     "-emit=schedule >steps && "
     "test $(grep -c '; exact at n = 1, 2, 4, .*512' log) = $(($(wc -l <steps) - 1)) && ! grep "
     "'not reached' log && cat log",
     0,
     "psi reduction: against the spec's own array operators, exact at n = 1, 2, 4, 8, 16, 32, 64, "
     "128, 256, 512, 1024\n"},
    {"moac $specs/fft_radix2.m -verify -O1 -target=omp | tail -1", 0,
     "compiled C: against the evaluator, numeric at n = 1, 2, "},
    {"ASAN_OPTIONS=detect_leaks=0 moac $specs/fft_dif.m -verify -O1 -target=mpi | grep "
     "'^exchange\\|^compiled' | tr '\\n' ' '",
     0, "on 1, 2, 3, 4, 8 processors compiled C: against the evaluator, numeric"},
    {"moac axpy.m -verify -D a=0.5 -o - 2>log >all.c; head -1 log", 0,
     "exact at n = 0 to 4, 7, 8, "},
    {"moac run twice.m three -verify 2>log | tail -2; tail -1 log", 0, "compiled C: against"},
    {"moac $specs/fft_radix2.m -verify -O0 -D n=1073741824 -emit=onf -o a.ir", 0, "not evaluated"},
    {"CC=absent moac twice.m -verify >log; echo $? $(ls twice.*)", 0, "2 twice.m\n"},
    {"spec f 'function k = f(x)' '%#moa x: real' 'k = 0;' 'for s = 1:300' 'x = mod(3.7 * x + 0.1, "
     "1); k = k + (x < 0.5);' end; moac f.m -verify >log && tail -1 log",
     0, "compiled C: "},
    /* A C compiler that miscompiles. */
    {"printf '#!/bin/sh\\nfor a; do case $a in */kernel.c) sed -i \"s/ = x\\\\[/ = -x[/\" $a;; "
     "esac; done; exec %s \"$@\"' \"${CC:-cc}\" >bad; "
     "spec copy 'function y = copy(x)' 'y = flipud(x);'; CC='sh bad' moac copy.m -O1 -verify; echo "
     "$? $(ls copy.*)",
     0, "70 copy.m\n"},
    {"seq 16 >d; ASAN_OPTIONS=detect_leaks=0 moac run $specs/fft_radix2.m d -O1 -target=mpi -np=2 "
     "-breakpoint=9",
     1, "may be from 2 to 4"},
};

CASES(pairs, PAIRINGS)
CASES(ir_files, IR_FILES)
CASES(steps, STEPS)

Suite *test_suite(void)
{
    TCase *cases = tcase_create("verify");
    tcase_add_loop_test(cases, the_field_holds_its_roots, 0, 5);
    tcase_add_loop_test(cases, pairs, 0, COUNT_OF(PAIRINGS));
    tcase_add_loop_test(cases, ir_files, 0, COUNT_OF(IR_FILES));
    tcase_add_loop_test(cases, steps, 0, COUNT_OF(STEPS));
    Suite *suite = suite_create("verify");
    suite_add_tcase(suite, cases);
    return suite;
}
