/* Folders depend one way, in the order of the table in docs/design.md, and the paths that pages and
 * comments give are true. */
#include <ctype.h>
#include <glob.h>
#include <string.h>

#include "tests/support/fixture.h"
#include "tests/support/page.h"
#include "tests/support/suite.h"

typedef LIST(const char *) Folders;

/* Each with its slash. */
static Folders folders_in_order(void)
{
    static const char row[] = "\n| `";
    const char *at = strstr(text_of("docs/design.md"), "\n| Folder |");
    ck_assert_ptr_nonnull(at);
    const char *end = strstr(at, "\n\n");
    Folders folders = {0};
    while ((at = strstr(at, row)) && at < end) {
        at += strlen(row);
        PUSH(arena, folders, arena_strndup(arena, at, strcspn(at, "`")));
    }
    return folders;
}

static int place_of(Folders folders, const char *path)
{
    int place = 0;
    while (place < folders.count && strstr(path, folders.items[place]) != path)
        place++;
    return place;
}

static void check_includes(Folders folders, const char *path)
{
    static const char directive[] = "\n#include \"";
    const int own = place_of(folders, path);
    ck_assert_msg(own < folders.count, "docs/design.md has no row for the folder of %s", path);
    const char *text = arena_printf(arena, "\n%s", text_of(path));
    for (const char *at = text; (at = strstr(at, directive));) {
        at += strlen(directive);
        const char *included = arena_strndup(arena, at, strcspn(at, "\""));
        /* Only the runtime's headers go without a folder, and it comes first. */
        ck_assert_msg(!strchr(included, '/') || place_of(folders, included) <= own,
                      "%s includes %s, whose folder comes later", path, included);
    }
}

START_TEST(no_folder_includes_a_later_one)
{
    const Folders folders = folders_in_order();
    const Folders outside = {(const char *[]){"tests/", "bench/", "examples/", "build/"}, 4};
    glob_t files;
    ck_assert_int_eq(glob("*/*.[chly]", 0, NULL, &files), 0);
    ck_assert_int_eq(glob("runtime/*/*.[ch]", GLOB_APPEND, NULL, &files), 0);
    for (size_t k = 0; k < files.gl_pathc; k++)
        if (place_of(outside, files.gl_pathv[k]) == outside.count)
            check_includes(folders, files.gl_pathv[k]);
    globfree(&files);
}
END_TEST

static bool is_in_path(char c)
{
    return isalnum((unsigned char)c) || (c && strchr("_-+./*", c));
}

static bool matches_a_file(const char *pattern)
{
    glob_t found;
    const bool matches = glob(pattern, 0, NULL, &found) == 0;
    globfree(&found);
    return matches;
}

static bool is_made_by_bison(const char *path)
{
    return matches_a_file(arena_printf(arena, "%.*sy", (int)strlen(path) - 1, path));
}

/* A word is taken for a path if it starts with one of the folders. NAME stands for any name. */
static int check_paths(Folders folders, const char *file)
{
    int checked = 0;
    for (const char *at = text_of(file); *at;) {
        size_t length = 0;
        while (is_in_path(at[length]))
            length++;
        while (length > 0 && at[length - 1] == '.')
            length--;
        const char *word = memchr(at, '/', length) ? arena_strndup(arena, at, length) : "";
        if (place_of(folders, word) < folders.count && !strstr(word, "NAME") &&
            !is_made_by_bison(word)) {
            ck_assert_msg(matches_a_file(word), "%s names %s, which does not exist", file, word);
            checked++;
        }
        at += length ? length : 1;
    }
    return checked;
}

START_TEST(every_path_in_a_page_or_a_comment_exists)
{
    static const char *const others[] = {"bench/",   "docs/",  "examples/", "packaging/",
                                         "scripts/", "specs/", "tests/",    ".ci/"};
    Folders folders = folders_in_order();
    glob_t files;
    ck_assert_int_eq(glob("README.md", 0, NULL, &files), 0);
    ck_assert_int_eq(glob("docs/*.md", GLOB_APPEND, NULL, &files), 0);
    for (int k = 0; k < folders.count; k++)
        ck_assert_msg(glob(arena_printf(arena, "%s*.[chly]", folders.items[k]), GLOB_APPEND, NULL,
                           &files) == 0,
                      "docs/design.md has a row for %s, which holds no source", folders.items[k]);
    for (int k = 0; k < COUNT_OF(others); k++)
        PUSH(arena, folders, others[k]);
    int checked = 0;
    for (size_t k = 0; k < files.gl_pathc; k++)
        checked += check_paths(folders, files.gl_pathv[k]);
    ck_assert_int_gt(checked, 0);
    globfree(&files);
}
END_TEST

Suite *test_suite(void)
{
    TCase *cases = tcase_create("folders");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_test(cases, no_folder_includes_a_later_one);
    tcase_add_test(cases, every_path_in_a_page_or_a_comment_exists);
    Suite *suite = suite_create("folders");
    suite_add_tcase(suite, cases);
    return suite;
}
