/* Folders depend one way, in the order of the table in docs/design.md. */
#include <glob.h>
#include <string.h>

#include "support/source.h"
#include "tests/support/fixture.h"
#include "tests/support/suite.h"

typedef LIST(const char *) Folders;

static const char *text_of(const char *path)
{
    const Source *source = source_read(arena, path);
    ck_assert_msg(source, "cannot read %s", path);
    return source->text;
}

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

Suite *test_suite(void)
{
    TCase *cases = tcase_create("folders");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_test(cases, no_folder_includes_a_later_one);
    Suite *suite = suite_create("folders");
    suite_add_tcase(suite, cases);
    return suite;
}
