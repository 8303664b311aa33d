/* An installed moac, moved elsewhere, and the builds that use it. */
#include "support/arena.h"
#include "tests/support/command_case.h"
#include "tests/support/suite.h"

#define TOOLS                                                                                      \
    "top=${specs%/*}; in_top() { MAKEFLAGS= make -s -C \"$top\" -o all DESTDIR= BUILD=\"$build\" " \
    "\"$@\"; "                                                                                     \
    "}; "
#define MOVED                                                                                      \
    TOOLS "in_top install PREFIX=/opt/moac DESTDIR=\"$PWD/stage\" && mv stage/opt/moac moved && "  \
          "PATH=$PWD/moved/bin:${PATH#*:} && "

static const Case INSTALLING[] = {
    {MOVED "moac -cflags -libs | sed \"s|$(pwd -P)||g\"", 0, "-I/moved/include -L/moved/lib "},
    {MOVED "moac run twice.m three -O0 | xargs", 0, " 2 4 6\n"},
    {TOOLS "p=\"$PWD/it's a (prefix)\"; mkdir -p \"$p/share/moac\"; touch \"$p/share/moac/mine\"; "
           "in_top install PREFIX=\"$p\" && \"$p/bin/moac\" twice.m && "
           "in_top uninstall PREFIX=\"$p\" && (cd \"$p\" && echo left: $(find . -type f -o -path "
           "'*moac*'))",
     0, "left: ./share/moac ./share/moac/mine\n"},
    {TOOLS "umask 077; in_top install PREFIX=\"$PWD/p\" && find p ! -perm -444", 0, ""},
    {TOOLS "in_top install DESTDIR=\"$PWD/stage\" PREFIX=usr", 2, "PREFIX must start with /"},
};

#define COMPLETING                                                                                 \
    MOVED "offers() { COMP_LINE=$1 bash -c '. moved/share/bash-completion/completions/moac; "      \
          "COMP_POINT=${#COMP_LINE}; _moac moac; echo \"${COMPREPLY[*]};\"'; }; "
#define OPTIONS "moac -help | grep -o '^  -[[:alnum:]]*' | xargs"

static const Case COMPANIONS[] = {
    {MOVED
     "groff -man -ww -Tascii -P-cbou moved/share/man/man1/moac.1 >page && "
     "[ \"$(sed -n '/^OPTIONS/,/^NOTES/p' page | grep -o '^       -[[:alnum:]]*' | xargs)\" = "
     "\"$(" OPTIONS ")\" ] && grep -A1 'moac run SPEC.m DATA$' page",
     0, "build it, run it on DATA"},
    {COMPLETING "[ \"$(offers 'moac -' | tr -d '=;')\" = \"$(" OPTIONS ")\" ] && "
                "for line in 'moac de' 'moac f.m --lay' 'moac -target=mp' 'moac run -isa avx' "
                "'moac -name=' 'moac run ru'; do offers \"$line\"; done | xargs",
     0, "derive; --layout=; mpi mpi+omp; avx2 avx512; ; ;\n"},
    {MOVED
     "export PKG_CONFIG_PATH=$PWD/moved/lib/pkgconfig; for t in seq omp mpi mpi+omp; do "
     "pc=$(echo moa-$t | sed 's/-seq//; s/+/-/'); "
     "pkg-config --cflags --libs $pc | sed 's|/lib/pkgconfig/../..||g; s|[^ ]*/moved||g' | "
     "xargs -n1 | sort -u >a; moac -target=$t -cflags -libs | sed 's|[^ ]*/moved||g' | "
     "xargs -n1 | sort -u | diff - a; done; "
     "$(pkg-config --variable=moac moa) -version | grep -q \" $(pkg-config --modversion moa)$\"",
     0, ""},
};

/* Each is built, found to be up to date, and built again after a change to a called function. */
#define EXAMPLE(name)                                                                              \
    MOVED "unset MAKEFLAGS MAKELEVEL; cp -R moved/share/doc/moac/examples/" name " project && "

static const Case BUILDS[] = {
    {EXAMPLE("make") "build() { make -s -C project CFLAGS=-O0 LDFLAGS=\"$CFLAGS\" "
                     "&& project/smooth; }; build && make -qs -C project && "
                     "sed -i 's/1 2 1/2 2 0/' project/lib/weights.m && build",
     0, "0 2 4 2 0\n0 0 4 4 0\n"},
    {EXAMPLE(
         "cmake") "mv project 'my project'; cmake -S 'my project' -B 'my build' >log && "
                  "build() { cmake --build 'my build' | grep -c 'with moac'; }; "
                  "run() { ASAN_OPTIONS=detect_leaks=0 mpirun --oversubscribe -n 2 'my "
                  "build/energy'; }; "
                  "build; run; build; sed -i 's/x .. x/x + x/' 'my project/square.m'; build; run",
     0, "1\nenergy 30\n0\n1\nenergy 20\n"},
};

CASES(the_page_the_completion_and_the_flags_agree_with_moac, COMPANIONS)
CASES(the_examples_follow_their_specs, BUILDS)
CASES(an_installed_tree_can_be_moved_and_removed, INSTALLING)

Suite *test_suite(void)
{
    Suite *suite = suite_create("install");
    TCase *cases = tcase_create("cases");
    tcase_add_loop_test(cases, an_installed_tree_can_be_moved_and_removed, 0, COUNT_OF(INSTALLING));
    tcase_add_loop_test(cases, the_page_the_completion_and_the_flags_agree_with_moac, 0,
                        COUNT_OF(COMPANIONS));
    tcase_add_loop_test(cases, the_examples_follow_their_specs, 0, COUNT_OF(BUILDS));
    suite_add_tcase(suite, cases);
    return suite;
}
