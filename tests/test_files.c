/* Specs as users have them: in several files and packages, with `arguments` blocks, and called with
 * fewer arguments than they take. */
#include "support/arena.h"
#include "tests/support/command_case.h"
#include "tests/support/suite.h"

#define CALLER "spec f 'function y = f(x)' 'y = g(x);'; "
/* `g PATH K` writes a function that multiplies by K, and `factor` tells the K in f's DNF. */
#define TOOLS                                                                                      \
    "g() { mkdir -p $(dirname $1); spec $1 \"function y = $(basename $1)(x)\" \"y = $2 * x;\"; "   \
    "}; "                                                                                          \
    "factor() { moac -emit=dnf \"$@\" | grep -o '[0-9][0-9][0-9]' | xargs printf '%s;'; }; "

static const Case SEARCHING[] = {
    {CALLER TOOLS "g g 101; moac run f.m three | xargs", 0, "101 202 303"},
    {CALLER TOOLS "g b/g 104; factor f.m -I a -I b; g a/g 103; factor f.m -I a -Ib; "
                  "factor f.m -I b/ -I a; g g 102; factor f.m -I a; g private/g 101; factor f.m; "
                  "printf 'function y = g(x)\\ny = 100 * x;\\nend\\n' >>f.m; factor f.m",
     0, "104;103;104;102;101;100;"},
    {CALLER TOOLS "g sub/g 101; g g 102; mv f.m sub; factor sub/f.m", 0, "101;"},
    {CALLER TOOLS "g lib/private/h 101; g h 102; spec lib/g 'function y = g(x)' 'y = h(x);'; "
                  "factor f.m -I lib",
     0, "101;"},
    {CALLER TOOLS "g private/h 101; g h 102; spec private/g 'function y = g(x)' 'y = h(x);'; "
                  "factor f.m",
     0, "101;"},
    {CALLER TOOLS "g lib/private/g 101; moac f.m -I lib", 1, "f.m:2:5: error: 'g' is not a"},
    {CALLER TOOLS "g h 101; g lib/h 102; spec lib/g 'function y = g(x)' 'y = h(x);'; "
                  "factor f.m -I lib",
     0, "101;"},
    {CALLER TOOLS "g b/h 101; g a/h 102; spec b/g 'function y = g(x)' 'y = h(x);'; "
                  "factor f.m -I a -I b",
     0, "102;"},
    {TOOLS "g cumsum 101; spec f 'function y = f(x)' 'y = cumsum(x);'; factor f.m", 0, "101;"},
    {TOOLS "g +a/+b/g 101; spec f 'function y = f(x)' 'h = @a.b.g; y = [a.b.g(x), h(x)];'; "
           "moac run f.m three | xargs",
     0, "101 101 202 202 303 303"},
    {TOOLS "g +a/flip 101; spec +a/sum 'function y = sum(x)' 'y = sum(flip(x) .* x);'; "
           "spec f 'function y = f(x)' 'y = a.sum(x);'; moac run f.m three | xargs",
     0, " 10\n"},
    {TOOLS "g +moa/reverse 101; spec f 'function y = f(x)' 'y = moa.reverse(x);'; "
           "moac run f.m three | xargs",
     0, " 3 2 1"},
    {CALLER
     "printf '%% Gr\\366\\337e\\r\\nfunction y = g(x)\\r\\n y = 101 * ...\\r\\n x; %% \\351' "
     ">g.m; " TOOLS "factor f.m",
     0, "101;"},
    {CALLER "spec g 'function y = other(x)' 'y = 101 * x;'; " TOOLS "factor f.m", 0, "101;"},
    {CALLER "spec g 'function y = g(x)' '%#moa x: real' 'y = 101 * x;'; " TOOLS "factor f.m", 0,
     "101;"},
};

static const Case FAULTS[] = {
    {CALLER "mkdir lib; spec lib/g 'function y = g(x)' 'y = x + z;'; moac f.m -I lib", 1,
     "lib/g.m:2:9: error: 'z' is not"},
    {CALLER "spec g 'function y = g(x)' 'y = (x;'; moac f.m", 1, "g.m:2:7: error: expected"},
    {CALLER "spec g 'function y = g(x)' 'assert(x(1) > 1);' 'y = x;'; moac run f.m three", 1,
     "g.m:2:8: error: the spec rejects this data"},
    {CALLER "echo 'y = 2 * x;' >g.m; moac f.m", 1, "g.m:1:1: error: expected 'function'"},
    {CALLER "touch g.m; moac f.m", 1, "f.m:2:5: error: this calls the function in 'g.m'"},
    {CALLER "mkdir g.m; moac f.m", 1, "cannot read 'g.m'"},
};

#define SPARED(command)                                                                            \
    {                                                                                              \
        CALLER TOOLS "g lib/g 2; cp lib/g.m old; " command "; cmp old lib/g.m", 0,                 \
            "would overwrite the input 'lib/g.m'"                                                  \
    }

static const Case OUTPUTS[] = {
    SPARED("moac f.m -I lib -o lib/g.m"),
    SPARED("moac f.m -I lib -emit=dnf -o ./lib/g.m"),
    SPARED("ln -s lib/g.m f.h; moac f.m -I lib"),
    SPARED("moac f.m -I lib -report=lib/g.m"),
    SPARED("moac run f.m three -I lib -o lib/g.m"),
    SPARED("echo 'save lib/g.m' | moac derive f.m -I lib"),
};

#define OPTIONAL "spec f 'function y = f(x, k)' 'if nargin < 2, k = 10; end' 'y = k * x;'; "
#define BLOCK                                                                                      \
    "spec f 'function y = f(x, k, p)' arguments 'x (:,1) double {mustBeReal} % a column' "         \
    "'k (1,1) {mustBePositive} = 10' 'p (1,1) {mustBeInteger, mustBeNonnegative} = k / 10;' end "  \
    "'y = repmat(k * x, p, 1);'; "
#define PROTOTYPE " && grep 'moa_status f(' -A1 f.h | xargs"

static const Case ARGUMENTS[] = {
    {OPTIONAL "moac run f.m three | xargs", 0, " 10 20 30"},
    {OPTIONAL "(column x 2; scalar k 3) >data; moac run f.m data | xargs", 0, " 3 6"},
    {OPTIONAL "(column x 2; scalar k 3) >data; moac run f.m data -nargin=1 | xargs", 0, " 10 20"},
    {OPTIONAL "moac f.m -nargin=1" PROTOTYPE, 0,
     "(int64_t n, const moa_complex *x, moa_complex *y)"},
    {OPTIONAL "moac f.m -nargin=3", 1, "-nargin=3 is more than the arguments of 'f'"},
    {OPTIONAL "scalar k 3 >data; moac run f.m data", 1, "'data' has no variable 'x'"},
    {"moac axpy.m -nargin=2", 1, "'b' is not passed by the caller"},
    {"(scalar a 2; column x 2) >data; moac run axpy.m data", 1, "'data' has no variable 'b'"},
    {BLOCK "moac f.m" PROTOTYPE, 0, "(int64_t n, int64_t p, const double *x, double k, double *y)"},
    {BLOCK "moac f.m -nargin=1 -arg='x: real(m, 2)'" PROTOTYPE, 0, "(int64_t m, const double *x, "},
    {BLOCK "moac run f.m three | xargs", 0, "columns: 1 10 20 30\n"},
    {BLOCK "(column x 2; scalar k 20) >data; moac run f.m data | xargs", 0, " 20 40 20 40\n"},
    {BLOCK "(column x 2; scalar k -1) >data; moac run f.m data", 1, "'k' must pass mustBePositive"},
    {BLOCK "echo 1 2 >row; moac run f.m row | xargs", 0, "columns: 2 10 20\n"},
    {BLOCK "printf '1 2\\n3 4\\n' >square; moac run f.m square", 1, "must have the size (:,1)"},
    {"spec f 'function y = f(s, b, k, z)' arguments 's (1,:) char' 'b (2,2) logical' "
     "'k (1,1) {mustBeInteger}' 'z (1,1) double' end 'y = z;'; moac f.m" PROTOTYPE,
     0, "const char *s, const bool *b, int64_t k, moa_complex z,"},
    {CALLER "spec g 'function y = g(x, k)' arguments x 'k = numel(x)' end 'y = k * x;'; "
            "moac run f.m three | xargs",
     0, " 3 6 9"},
    {CALLER "spec g 'function [y, z] = g(x)' 'arguments (Input)' 'x (1,:)' end "
            "'arguments (Output)' 'y (1,:) logical' 'z {mustBeReal}' end 'y = x - 2; return'; "
            "moac run f.m three | xargs",
     0, "bool matrix # ndims: 2 1 3 1 0 1"},
    {"spec f 'function y = f(x)' 'arguments (Output)' 'y {mustBePositive}' end 'y = x - 2;'; "
     "moac f.m" PROTOTYPE " | grep -q 'double .y' && moac run f.m three",
     1, "'y' must pass mustBePositive"},
    {"spec f 'function y = f(x)' 'arguments = 2;' 'y = arguments * x;'; moac f.m", 0, ""},
    {"spec f 'function y = f(o)' arguments 'o.size = 1' end; moac f.m", 1, "name-value arguments"},
    {"spec f 'function y = f(x)' 'arguments (Repeating)' x end; moac f.m", 1,
     "'arguments (Repeating)' is not supported"},
    {"spec f 'function y = f(x)' arguments 'x (n,1)' end; moac f.m", 1,
     "f.m:3:4: error: an extent"},
};

static const Case EXAMPLES[] = {
    {"seq 8 >x; moac run \"$specs/../examples/psi/walsh_hadamard.m\" x | xargs", 0,
     " 36 -4 -8 0 -16 0 0 0\n"},
    {"printf '1 2 4 8\\n0 3 9 3\\n' >A; moac run \"$specs/../examples/psi/second_differences.m\" A "
     "| xargs",
     0, " 1 2 3 -12\n"},
    {"moac \"$specs/../examples/psi/second_differences.m\" -verify >log && ! grep -i fail log", 0,
     ""},
};

CASES(functions_are_found_in_octaves_order, SEARCHING)
CASES(faults_point_into_the_called_file, FAULTS)
CASES(no_output_replaces_a_called_file, OUTPUTS)
CASES(arguments_may_be_declared_and_left_out, ARGUMENTS)
CASES(the_examples_of_moa_compile_and_run, EXAMPLES)

Suite *test_suite(void)
{
    Suite *suite = suite_create("files");
    TCase *cases = tcase_create("cases");
    tcase_add_loop_test(cases, functions_are_found_in_octaves_order, 0, COUNT_OF(SEARCHING));
    tcase_add_loop_test(cases, faults_point_into_the_called_file, 0, COUNT_OF(FAULTS));
    tcase_add_loop_test(cases, no_output_replaces_a_called_file, 0, COUNT_OF(OUTPUTS));
    tcase_add_loop_test(cases, arguments_may_be_declared_and_left_out, 0, COUNT_OF(ARGUMENTS));
    tcase_add_loop_test(cases, the_examples_of_moa_compile_and_run, 0, COUNT_OF(EXAMPLES));
    suite_add_tcase(suite, cases);
    return suite;
}
