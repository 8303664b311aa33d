/* moac derive, from a pipe and on a terminal. */
#include <poll.h>
#include <pty.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "found_libedit.h"
#include "support/text.h"
#include "tests/support/command_case.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

/* The words that follow are typed to `moac derive fft.m $options`, a line each. */
#define FFT                                                                                        \
    "cp \"$specs/fft_radix2.m\" fft.m\n"                                                           \
    "derive() { printf '%s\\n' \"$@\" | moac derive fft.m $options; }\n"
#define RETILE "'retile row at 2^q' "

static const Case PIPED[] = {
    {FFT "derive", 0, ""},
    {FFT "derive '' '  # nothing' quit nonsense", 0, ""},
    {"moac derive broken.m", 1, "broken.m:2:7: error: "},
    {FFT "derive show >a; moac fft.m -emit=dnf | sed 1d | cmp - a", 0, ""},
    {FFT "derive 'show row' | sed -n '1p;$p'", 0, "for row < 2^(q + 1)\nend\n"},
    {FFT "derive 'show rwo'", 1, "there is no loop 'rwo'; the loops are: i "},
    {FFT "derive " RETILE "| grep '^[-+] *for' | tr -s ' '", 0,
     "- for row < 2^(q + 1)\n+ for row < 2^q\n+ for group < 2\n"},
    {FFT "derive 'retile row at 2^q # digits' | grep -c '^1. retile row at 2^q: .*exact'", 0,
     "1\n"},

    /* Every listed step applies, by its number and by its text alike. */
    {FFT "derive 'list row' >listed; test -s listed && while read n step; do\n"
         "printf '%s\\n' 'list row' $n \"save a$n\" undo \"$step\" \"save b$n\" undo\n"
         "done <listed | moac derive fft.m >log && while read n step; do\n"
         "cmp a$n b$n && test $(wc -l <a$n) = 2 || exit; done <listed",
     0, ""},
    {FFT "derive 'list retile' | awk '{print $2}' | uniq | tr '\\n' .", 0, "retile."},
    {FFT "derive 1", 1, "there is no list"},
    {FFT "derive 'list row' 1 1", 1, "there is no list"},
    {FFT "derive 'list row' 99", 1, "there is no step 99"},

    /* What fails changes nothing, the session goes on, and the status tells. */
    {FFT "options=-O1; derive " RETILE
         "'unroll q' 'unroll (' 'unrol group' 'lift i at 2^62*2^62*2^62' 'undo 2' "
         "'undo x' 'finish now' 'threads i' finish 'write c a.c' 'save a' >log 2>&1; echo $?\n"
         "grep -c error: log; mkdir b; derive " RETILE "finish 'write c b/a.c' 'save b/a' >log\n"
         "cmp a b/a && cmp a.c b/a.c",
     0, "1\n8\n"},
    {FFT "derive steps '' 'unroll q'", 1, "<stdin>:3:1: error: unroll is refused"},
    {FFT "printf 'quit\\0x\\n' | moac derive fft.m", 1, "no command or rule 'quit?x'"},
    {FFT "printf 'flatten\\r\\nsave -' | moac derive fft.m", 0, "moac schedule 1\nflatten\n"},

    {FFT "derive " RETILE "'unroll group' undo 'save -' | tail -n 2", 0,
     "moac schedule 1\nretile row at 2^q\n"},
    {FFT "options=-O1; derive " RETILE "finish undo steps | tail -n 1", 0,
     "1. retile row at 2^q\n"},
    {FFT "options=-O1; derive finish 'undo 2' undo steps", 0, "No step is taken yet.\n"},
    {FFT "derive show >a; derive " RETILE
         "flatten 'undo all' 'write ir' >log; sed 1d fft.ir | cmp - a",
     0, ""},
    {FFT "derive undo", 1, "cannot undo"},

    /* The outputs are the command line's, byte for byte. */
    {FFT "options='-O1 -target=mpi -name=f -D n=64'; derive list finish save 'write c' 'write ir' "
         ">log\n"
         "mkdir b; moac fft.m $options -o b/fft.c && cmp fft.c b/fft.c && cmp fft.h b/fft.h &&\n"
         "moac fft.m $options -emit=schedule | cmp - fft.schedule &&\n"
         "moac fft.m $options -emit=onf | cmp - fft.ir",
     0, ""},
    {FFT "derive " RETILE "'save s' 'write report a b.html' >log &&\n"
         "moac fft.m -schedule=s -report=r.html && cmp r.html 'a b.html'",
     0, ""},
    {"echo write c | moac derive twice.m -arg='x: real(n)' && cat twice.h", 0, "const double *x"},
    {FFT "derive " RETILE
         "'save s' >log; options=-schedule=s; derive 'unroll group' 'save s' >log\n"
         "derive steps",
     0, "1. retile row at 2^q\n2. unroll group\n"},
    {FFT "derive " RETILE
         "'save s' >log; { cat s; echo save t; } | moac derive fft.m >log; cmp s t",
     0, ""},
    {FFT "printf 'moac schedule 1\\nunroll q\\n' >s; options=-schedule=s; derive", 1,
     "s:2:1: error"},
    {FFT "derive flatten verify 'save s' | sed -n '/^psi/,$p' | cut -d: -f1", 0,
     "psi reduction\nflatten\ncompiled C\n"},

    /* Nothing is lost. */
    {FFT "ln -s fft.m k.h; derive 'save fft.m' 'write ir ./fft.m' 'write c k.c' 'write report k.h' "
         "2>&1 | grep -c 'would overwrite'; cmp fft.m \"$specs/fft_radix2.m\"",
     0, "4\n"},
    {FFT "derive 'save s' 'write ir s'", 1, "would overwrite"},
    {FFT "echo old >fft.schedule; derive save; echo $? $(cat fft.schedule)", 0, "\n1 old\n"},
    {FFT "derive flatten", 0, "warning: the steps were not saved"},
    {FFT "derive flatten 'save absent/s'", 1, "warning: the steps were not saved"},
    {FFT "derive 'save s' flatten save >log; cat s", 0, "flatten"},
    {FFT "derive show >/dev/full", 1, "cannot write"},

    {FFT "derive help", 0, "write c|ir|report [FILE]"},
    {FFT "derive 'help lift'", 0, "It proves that EXTENT divides the loop's count."},
    {FFT "derive 'help rules' | while read rule purpose; do echo help $rule; done |\n"
         "moac derive fft.m >all && ! grep -E '[$]|null' all && grep ranks all",
     0, "ranks RUN"},
    {FFT "derive 'help me'", 1, "there is no command or rule 'me'"},
};

CASES(piped, PIPED)

enum { PATIENCE_MS = 30000 };

typedef struct {
    Text seen;
    size_t matched;
    int fd;
    pid_t child;
} Terminal;

static void expect(Terminal *t, const char *words)
{
    const char *found = NULL;
    while (!(found = strstr(t->seen.chars + t->matched, words))) {
        char chunk[4096];
        const bool ready =
            poll(&(struct pollfd){.fd = t->fd, .events = POLLIN}, 1, PATIENCE_MS) > 0;
        const ssize_t count = ready ? read(t->fd, chunk, sizeof chunk) : 0;
        ck_assert_msg(count > 0, "no '%s' in\n%.1500s", words, t->seen.chars + t->matched);
        for (ssize_t k = 0; k < count; k++)
            text_printf(&t->seen, "%.1s", &chunk[k]); /* which drops the NULs that pad */
    }
    t->matched = (size_t)(found - t->seen.chars) + strlen(words);
}

/* libedit shows its prompt just before it takes the terminal out of line mode, in which a control
 * key would mean something else. */
static void await_prompt(Terminal *t)
{
    expect(t, "moac> ");
    struct termios modes;
    while (HAVE_LIBEDIT && tcgetattr(t->fd, &modes) == 0 && modes.c_lflag & ICANON)
        poll(NULL, 0, 1);
}

static void press(const Terminal *t, const char *keys)
{
    ck_assert_int_eq(write(t->fd, keys, strlen(keys)), (ssize_t)strlen(keys));
}

static void enter(Terminal *t, const char *keys, const char *answer)
{
    press(t, keys);
    expect(t, answer);
    await_prompt(t);
}

static Terminal open_terminal(void)
{
    Terminal t = {.seen = text_new(arena_create())};
    t.child = forkpty(&t.fd, NULL, NULL, &(struct winsize){.ws_row = 24, .ws_col = 200});
    ck_assert_int_ge(t.child, 0);
    if (t.child == 0) {
        setenv("TERM", "vt100", 1);
        setenv("EDITRC", "/dev/null", 1);
        execl(built_moac(t.seen.arena), "moac", "derive", "specs/fft_radix2.m", (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    await_prompt(&t);
    return t;
}

static void leave_with(Terminal *t, const char *keys)
{
    press(t, keys);
    int status = -1;
    ck_assert_int_eq(waitpid(t->child, &status, 0), t->child);
    ck_assert_int_eq(status, 0);
    close(t->fd);
    arena_destroy(t->seen.arena);
}

START_TEST(leaving_unsaved_steps_takes_two_tries_in_a_row)
{
    Terminal t = open_terminal();
    enter(&t, "flatten\n", "1. flatten: ");
    enter(&t, "quit\n", "not saved");
    enter(&t, "mistake\n", "error");
    enter(&t, "\004", "not saved");
    leave_with(&t, "quit\n");
}
END_TEST

/* The pause lets the read begin, so that the signal ends it. */
START_TEST(an_interrupt_keeps_the_steps)
{
    Terminal t = open_terminal();
    enter(&t, "flatten\n", "1. flatten: ");
    press(&t, "undo");
    expect(&t, "undo");
    poll(NULL, 0, 200);
    enter(&t, "\003", "\n");
    press(&t, "finish\n");
    expect(&t, "2. ");
    enter(&t, "\003", "interrupted");
    enter(&t, "undo\n", "Undid step 1: flatten");
    leave_with(&t, "\004");
}
END_TEST

#if HAVE_LIBEDIT

START_TEST(tab_completes)
{
    Terminal t = open_terminal();
    enter(&t, "ret\trow a\t2^q\n", "1. retile row at 2^q: ");
    enter(&t, "unr\tgr\t\n", "2. unroll group: ");
    enter(&t, "in-\tcol t\tcol.\t\n", "3. in-place col to col.2: ");
    enter(&t, "s\t", "show  steps  save  split");
    enter(&t, "ha\ti.\to\tx.\t\n", "4. share i.2 on x.2: ");
    const char *path = scratch_path(t.seen.arena, "completed.schedule");
    write_text_file(path, "");
    enter(&t, arena_printf(t.seen.arena, "sa\t%.*s\t\n", (int)strlen(path) - 5, path),
          arena_printf(t.seen.arena, "Wrote %s.", path));
    leave_with(&t, "qu\t\n");
}
END_TEST

START_TEST(history_is_recalled_and_edited)
{
    Terminal t = open_terminal();
    enter(&t, "lift i at n\n", "1. lift i at ");
    enter(&t, "undo\n", "Undid");
    enter(&t, "\033[A\033[A\1771\n", "1. lift i at 1: ");
    enter(&t, "ndo\001u\n", "Undid");
    leave_with(&t, "quit\n");
}
END_TEST

#endif

Suite *test_suite(void)
{
    TCase *cases = tcase_create("derive");
    tcase_add_loop_test(cases, piped, 0, COUNT_OF(PIPED));
    tcase_add_test(cases, leaving_unsaved_steps_takes_two_tries_in_a_row);
    tcase_add_test(cases, an_interrupt_keeps_the_steps);
#if HAVE_LIBEDIT
    tcase_add_test(cases, tab_completes);
    tcase_add_test(cases, history_is_recalled_and_edited);
#endif
    Suite *suite = suite_create("derive");
    suite_add_tcase(suite, cases);
    return suite;
}
