/* Kinds of fault that the fuzzers found, or that users of other code generators have met. */
#include "support/arena.h"
#include "tests/support/command_case.h"
#include "tests/support/suite.h"

#define NAMES "y0 j1 gamma I index linux int class plan comm"
#define FOR_RANKS " -O1 -isa=sse2 -target=mpi 2>log && mpicc -fsyntax-only $(moac -cflags) "

static const Case MET_ELSEWHERE[] = {
    /* Names that C, its library or the interface has too: as arguments, as locals, as functions. */
    {"n='" NAMES "'; spec f \"function y = f($(echo $n | tr ' ' ,))\" "
     "\"$(printf '%%#moa %s: real(n)\\n' $n)\" \"y = $(echo $n | tr ' ' +);\"; "
     "moac f.m" FOR_RANKS "f.c",
     0, ""},
    {"n='" NAMES "'; spec f 'function y = f(x)' 'y = x;' "
     "\"$(for v in $n; do echo \"for $v = 2:numel(x), y($v) = y($v - 1) / $v; end\"; done)\"; moac "
     "f.m" FOR_RANKS
     "f.c && for v in $n; do grep -qE \"int64_t [a-z_]*$v[_0-9]* =\" f.c || echo no $v; done",
     0, ""},
    {"for v in " NAMES "; do spec $v \"function y = $v(x)\" 'y = 2 * x;'; moac $v.m" FOR_RANKS
     "$v.c && printf '%s ' $v || grep -q -- -name=NAME log || exit; done; echo .",
     0, "plan comm ."},
    /* The limits on a size and on the bytes of an array, from both sides. */
    {"spec f 'function y = f(x)' '%#moa x: real(m, n)' 'y = isempty(x);'; moac f.m -O0 -standalone "
     "&& "
     "echo 'int main(void) { f_plan *p, *q; const int64_t most = INT64_C(1) << 56; "
     "int wrong = f_create(&p, 0, most, 0) || f_create(&q, 0, most + 1, 0) != MOA_ERR_SIZE; "
     "f_destroy(p); wrong |= f_create(&p, 1 << 30, (1 << 30) - 1, 0) != MOA_OK; f_destroy(p); "
     "return wrong || f_create(&p, 1 << 30, 1 << 30, 0) != MOA_ERR_SIZE; }' >>f.c && "
     "cc -ftrapv f.c -lm && ./a.out",
     0, ""},
};

static const Case FUZZED[] = {
    /* Adding 0 to the null pointer of an empty list, which only clang's UBSan sees. */
    {"echo 'int main(void) { LIST(int) none = {0}; return END_OF(none) != 0; }' | "
     "clang -fsanitize=pointer-overflow -fsanitize-trap=all -include $specs/../support/arena.h "
     "-xc - && ./a.out && ! grep -E ' ([a-z_.>-]+)\\.items \\+ \\1\\.count;' $specs/../*/*.c",
     0, ""},
    /* The same, in printing a program that has no arguments. */
    {"root=$specs/..; clang -fsanitize=pointer-overflow -fsanitize-trap=all -I$root -c "
     "$root/ir/print_program.c && echo 'int main(void) { Ir *ir = ir_create(arena_create()); "
     "return !program_text(&(Program){.ir = ir, .name = \"f\"}); }' | "
     "cc $CFLAGS -I$root -include ir/print.h print_program.o -xc - -xnone $build/obj/libmoac.a "
     "-lisl -lm && ASAN_OPTIONS=detect_leaks=0 ./a.out",
     0, ""},
};

CASES(a_fault_of_other_generators_is_absent, MET_ELSEWHERE)
CASES(a_finding_stays_fixed, FUZZED)

Suite *test_suite(void)
{
    TCase *cases = tcase_create("faults");
    tcase_add_loop_test(cases, a_fault_of_other_generators_is_absent, 0, COUNT_OF(MET_ELSEWHERE));
    tcase_add_loop_test(cases, a_finding_stays_fixed, 0, COUNT_OF(FUZZED));
    Suite *suite = suite_create("faults");
    suite_add_tcase(suite, cases);
    return suite;
}
