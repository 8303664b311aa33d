/* The public interface, as tests/interface/ records it. Users' builds and files depend on all of
 * it, so a failure here is mended in moac. The record is only ever added to. */
#include "support/arena.h"
#include "tests/support/command_case.h"
#include "tests/support/suite.h"

#define RECORD "record=$specs/../tests/interface; fft=$specs/fft_radix2.m; "

static const Case PINS[] = {
    /* A command that gets as far as its missing spec was understood. */
    {RECORD
     "while read -r words; do eval \"moac $words\" 2>&1 </dev/null | "
     "grep -q \"cannot read 'none.m'\" || echo \"refused: $words\"; done <$record/commands.txt",
     0, ""},
    {RECORD "for option in $(moac -help | grep -o '^  -[[:alnum:]]*'); do "
            "grep -qw -e $option $record/commands.txt || moac $option >log || "
            "echo \"add $option to tests/interface/commands.txt\"; done",
     0, ""},
    {"for option in -cflags -libs -builtins -help -version; do moac $option >log && [ -s log ] || "
     "echo $option; done",
     0, ""},
    {RECORD
     "moac $record/every_type.m -O0 -name=one -o one.c && "
     "moac $record/every_type.m -O0 -name=many -o many.c -target=mpi -precision=single 2>log && "
     "for language in c c++; do mpicc -DOMPI_SKIP_MPICXX $(moac -cflags) -include one.h "
     "-include many.h -fsyntax-only -x $language $record/declarations.txt || exit; done; "
     "xargs <one.h",
     0, "one(int64_t n, int64_t rows, int64_t cols, int64_t letters, int64_t p, const"},
    /* Glue that users keep checks these. */
    {RECORD
     "for options in -target=seq '-target=mpi -precision=single'; do "
     "moac $record/every_type.m -O0 $options -o - 2>log | grep fingerprint; done | tr -dc '0-9;'",
     0, "1770508627;237438108;"},
    {RECORD "moac verify $record/stored.ir $fft >log", 0, ""},
    {RECORD "moac $fft -target=mpi+omp -schedule=$record/stored.schedule -emit=onf -o now.ir && "
            "moac verify now.ir $fft >log",
     0, ""},
};

CASES(what_users_rely_on_is_unchanged, PINS)

Suite *test_suite(void)
{
    Suite *suite = suite_create("interface");
    TCase *cases = tcase_create("cases");
    tcase_add_loop_test(cases, what_users_rely_on_is_unchanged, 0, COUNT_OF(PINS));
    suite_add_tcase(suite, cases);
    return suite;
}
