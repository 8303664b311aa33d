/* Every command in README.md and docs/. Those of a page run in order, in one shell, which
 * tests/manual/session prepares. That file also lists the few that are not run as written. */
#include <fnmatch.h>
#include <glob.h>
#include <string.h>

#include "support/text.h"
#include "tests/support/fixture.h"
#include "tests/support/page.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

static glob_t pages;

/* Their commands are cheap, and take moac where no other suite does. */
static const char *const SANITIZED_PAGES[] = {"docs/schedules.md", "docs/ir.md",
                                              "docs/derivation.md"};

/* Blocks of these kinds hold no commands. Those of the rules have no kind: see test_rules.c. */
static const char LISTINGS[] = " c cmake fortran ir make matlab python schedule text ";

/* Code within a line is a command if it is like one of the first, and has no blank to fill in. */
static const char *const COMMANDS[] = {"make", "make *", "moac */*.m*", "moac *-libs",
                                       "moac -builtins"};
static const char *const BLANKS[] = {"*NAME*", "*FILE*", "*DIR/*", "*...*", "*…*"};

/* Lines that would be commands, were they in a block that is run. */
static const char *const STRAYS[] = {"$ *",    "make *",  "moac [!is]*", "moac specs/*",
                                     "cc *",   "mpicc *", "mpirun *",    "export *",
                                     "sudo *", "cmake *"};

typedef struct {
    const char *folder;
    Text script;
    LIST(const char *) shown; /* for each command, or null if the page does not show its output */
} Session;

static bool is_like(const char *text, const char *const *patterns, int count)
{
    for (int k = 0; k < count; k++)
        if (fnmatch(patterns[k], text, 0) == 0)
            return true;
    return false;
}

static void add_command(Session *s, const char *command, const char *shown)
{
    ck_assert_msg(fnmatch("* && *\n?*", command, 0) != 0,
                  "set -e misses a failure before &&, unless that is on the last line:\n%s",
                  command);
    const bool fails = shown && (strstr(shown, "error: ") || strstr(shown, "different with"));
    text_printf(&s->script, "command=%d\n{ %s\n} >../printed.$command 2>&1 </dev/null%s\n",
                s->shown.count, command, fails ? " && exit 1 || test $? = 1" : "; test $? = 0");
    PUSH(arena, s->shown, shown);
}

/* `cat` shows a file that the reader is to make, so here it makes it. */
static void add_transcript(Session *s, const char *at)
{
    ck_assert_msg(strncmp(at, "$ ", 2) == 0, "a transcript must start with a command:\n%.200s", at);
    while (*at) {
        const char *end = strchr(at, '\n'), *next = strstr(end, "\n$ ");
        next = next ? next + 1 : end + strlen(end);
        const char *command = arena_strndup(arena, at + 2, (size_t)(end - at - 2)),
                   *shown = arena_strndup(arena, end + 1, (size_t)(next - end - 1));
        if (strncmp(command, "cat ", 4) == 0)
            text_printf(&s->script, "cat >%s <<'SHOWN'\n%sSHOWN\n", command + 4, shown);
        else
            add_command(s, command, shown);
        at = next;
    }
}

/* The first block of each other kind is left in a file, for tests/manual/session to use. */
static void add_blocks(Session *s, const char *page)
{
    const Examples examples = examples_of(page);
    for (const Example *e = examples.items; e < END_OF(examples); e++)
        if (is_kind(*e, "sh"))
            add_command(s, e->text, NULL);
        else if (is_kind(*e, "console"))
            add_transcript(s, e->text);
        else
            ck_assert_msg(strstr(LISTINGS, arena_printf(arena, " %s ", e->kind)) ||
                              (!*e->kind && strcmp(page, "docs/rules.md") == 0),
                          "%s: nothing runs a block of the kind '%s'", page, e->kind);
    for (int k = examples.count - 1; k >= 0; k--)
        write_text_file(arena_printf(arena, "%s/shown.%s", s->folder, examples.items[k].kind),
                        examples.items[k].text);
}

static void add_code_in_line(Session *s, const char *line)
{
    for (const char *end = NULL; (line = strchr(line, '`')) && (end = strchr(++line, '`'));
         line = end + 1) {
        const char *code = arena_strndup(arena, line, (size_t)(end - line));
        if (is_like(code, COMMANDS, COUNT_OF(COMMANDS)) &&
            !is_like(code, BLANKS, COUNT_OF(BLANKS)) &&
            !strstr(s->script.chars, arena_printf(arena, "{ %s\n}", code)))
            add_command(s, code, NULL);
    }
}

static void add_lines(Session *s, const char *page)
{
    const char *fence = NULL;
    for (const char *at = text_of(page); *at; at += *at == '\n') {
        const char *line = arena_strndup(arena, at, strcspn(at, "\n"));
        const char *words = line + strspn(line, " \t");
        at += strlen(line);
        if (strncmp(words, "```", 3) == 0) {
            ck_assert_msg(words == line, "%s: nothing runs an indented block", page);
            fence = fence ? NULL : line + 3;
        } else if (fence ? !*fence || strcmp(fence, "text") == 0 : words - line >= 4) {
            ck_assert_msg(!is_like(words, STRAYS, COUNT_OF(STRAYS)), "%s: nothing runs %s", page,
                          words);
        } else if (!fence) {
            add_code_in_line(s, line);
        }
    }
}

/* A line that starts with the time that has passed depends on the machine. */
static const char *without_timings(const char *shown)
{
    Text text = text_new(arena);
    for (const char *end = NULL; (end = strchr(shown, '\n')); shown = end + 1) {
        const char *line = arena_strndup(arena, shown, (size_t)(end - shown));
        text_printf(&text, "%s\n", fnmatch("\\[* s] *", line, 0) == 0 ? "..." : line);
    }
    return text.chars;
}

static void run_page(const char *page)
{
    Session s = {.folder = scratch_path(arena, "page"), .script = text_new(arena)};
    must_succeed(arena, arena_printf(arena, "rm -rf %s && mkdir %s", s.folder, s.folder));
    add_blocks(&s, page);
    add_lines(&s, page);
    if (s.shown.count == 0)
        return;
    write_text_file(arena_printf(arena, "%s/commands", s.folder), s.script.chars);
    must_succeed(arena, arena_printf(arena, "CFLAGS='-O0 %s' tests/manual/session %s %s %s",
                                     runtime_flags(), page, build_folder(), s.folder));
    for (int k = 0; k < s.shown.count; k++)
        if (s.shown.items[k])
            assert_shows(without_timings(s.shown.items[k]),
                         text_of(arena_printf(arena, "%s/printed.%d", s.folder, k)), false);
}

START_TEST(commands_succeed_and_print_what_the_page_shows)
{
    run_page(is_sanitized() ? SANITIZED_PAGES[_i] : pages.gl_pathv[_i]);
}
END_TEST

Suite *test_suite(void)
{
    glob("README.md", 0, NULL, &pages);
    glob("docs/*.md", GLOB_APPEND, NULL, &pages);
    TCase *cases = tcase_create("manual");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, commands_succeed_and_print_what_the_page_shows, 0,
                        is_sanitized() ? COUNT_OF(SANITIZED_PAGES) : (int)pages.gl_pathc);
    Suite *suite = suite_create("manual");
    suite_add_tcase(suite, cases);
    return suite;
}
