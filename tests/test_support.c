#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/diag.h"
#include "support/name_map.h"
#include "support/table.h"
#include "tests/support/suite.h"

static Arena *arena;

static void create_arena(void)
{
    arena = arena_create();
}

static void destroy_arena(void)
{
    arena_destroy(arena);
}

static const struct {
    const char *text;
    int start, end;
    const char *log;
} excerpts[] = {
    {"a = b + c;", 6, 7, "f.m:1:7: error: bad\n    a = b + c;\n          ^\n"},
    {"a\nlong name\nb", 2, 6, "f.m:2:1: error: bad\n    long name\n    ^~~~\n"},
    {"a\r\nbc\r\nd", 4, 8, "f.m:2:2: error: bad\n    bc\n     ^\n"},
    {"a\rbc\rd", 2, 4, "f.m:2:1: error: bad\n    bc\n    ^~\n"},
    {"\ta\tb", 3, 4, "f.m:1:4: error: bad\n    \ta\tb\n    \t \t^\n"},
    {"'é' + π", 7, 9, "f.m:1:7: error: bad\n    'é' + π\n          ^\n"},
    {"'数' 据", 6, 9, "f.m:1:5: error: bad\n    '数' 据\n         ^~\n"},
    {"\x1b\xe9 x", 3, 4, "f.m:1:4: error: bad\n    ?? x\n       ^\n"},
    {"\xEF\xBB\xBFxy", 1, 2, "f.m:1:2: error: bad\n    xy\n     ^\n"},
    {"ab", 2, 2, "f.m:1:3: error: bad\n    ab\n      ^\n"},
    {"", 0, 0, "f.m:1:1: error: bad\n    \n    ^\n"},
};

START_TEST(an_error_shows_its_place)
{
    Diag diag = diag_new(arena);
    const Source *source = source_from_text(arena, "f.m", excerpts[_i].text);
    diag_error(&diag, (Span){source, excerpts[_i].start, excerpts[_i].end}, "bad");
    ck_assert_str_eq(diag.log.chars, excerpts[_i].log);
    ck_assert_int_eq(diag.errors, 1);
}
END_TEST

START_TEST(a_long_line_is_cut_around_the_caret)
{
    Diag diag = diag_new(arena);
    const Source *source =
        source_from_text(arena, "f.m", arena_printf(arena, "%500s%500s", "X", ""));
    diag_error(&diag, (Span){source, 499, 500}, "bad");
    ck_assert_str_eq(
        diag.log.chars,
        arena_printf(arena, "f.m:1:500: error: bad\n    ...%61s%39s...\n%68s\n", "X", "", "^"));
}
END_TEST

START_TEST(warnings_count_only_on_request)
{
    Diag diag = diag_new(arena);
    diag_warning(&diag, (Span){0}, "%d left", 2);
    diag_note(&diag, (Span){0}, "here");
    diag_hint(&diag, "try %s", "this");
    ck_assert_int_eq(diag.errors, 0);
    diag.warnings_are_errors = true;
    diag_warning(&diag, (Span){0}, "again");
    ck_assert_int_eq(diag.errors, 1);
    ck_assert_str_eq(diag.log.chars, "moac: warning: 2 left\nmoac: note: here\nhint: try this\n"
                                     "moac: error: again\n");
}
END_TEST

static const size_t file_lengths[] = {0, 1, 4095, 4096, 4097, 100000};

START_TEST(a_file_is_read_whole)
{
    size_t length = file_lengths[_i];
    char *bytes = arena_alloc(arena, length + 1);
    for (size_t k = 0; k < length; k++)
        bytes[k] = (char)(k % 101);
    char path[] = "/tmp/moac-source-XXXXXX";
    int file = mkstemp(path);
    ck_assert(file >= 0 && write(file, bytes, length) == (ssize_t)length);
    close(file);
    const Source *source = source_read(arena, path);
    remove(path);
    ck_assert_uint_eq(source->length, length);
    ck_assert(memcmp(source->text, bytes, length + 1) == 0);
}
END_TEST

START_TEST(an_unreadable_file_gives_its_cause)
{
    ck_assert(!source_read(arena, "tests/no such file") && errno == ENOENT);
    ck_assert(!source_read(arena, "tests") && errno == EISDIR);
}
END_TEST

enum { MANY = 1000 };

START_TEST(lists_and_texts_keep_their_contents_as_they_grow)
{
    LIST(int) list = {0};
    Text text = text_new(arena);
    for (int k = 0; k < MANY; k++) {
        PUSH(arena, list, k);
        text_printf(&text, "%4d", k);
    }
    for (int k = 0; k < MANY; k++) {
        ck_assert_int_eq(list.items[k], k);
        ck_assert(memcmp(text.chars + 4 * k, arena_printf(arena, "%4d", k), 4) == 0);
    }
    ck_assert_uint_eq(strlen(text.chars), text.length);
}
END_TEST

START_TEST(table_slots_never_move)
{
    Table table = table_new(arena);
    const void **slots[MANY];
    for (int k = 0; k < MANY; k++) {
        slots[k] = table_string_slot(&table, arena_printf(arena, "key %d", k));
        ck_assert_ptr_null(*slots[k]);
        *slots[k] = &table;
    }
    for (int k = 0; k < MANY; k++)
        ck_assert_ptr_eq(table_string_slot(&table, arena_printf(arena, "key %d", k)), slots[k]);
}
END_TEST

START_TEST(a_copy_of_a_map_is_a_snapshot)
{
    NameMap maps[MANY + 1] = {{0}};
    for (int k = 0; k < MANY; k++) {
        maps[k + 1] = maps[k];
        map_set(arena, &maps[k + 1], arena_printf(arena, "v%d", k), &maps[k]);
    }
    for (int k = 0; k < MANY; k++) {
        const char *name = arena_printf(arena, "v%d", k);
        NameMap changed = maps[MANY];
        map_set(arena, &changed, name, NULL);
        ck_assert_int_eq(map_position(maps[k], name), -1);
        ck_assert_int_eq(map_position(changed, name), k);
        ck_assert_ptr_null(map_value(changed, name));
        ck_assert_ptr_eq(map_value(maps[MANY], name), &maps[k]);
        ck_assert_int_eq(map_next_change(changed, maps[MANY], 0), k);
        ck_assert_int_eq(map_next_change(changed, maps[MANY], k + 1), MANY);
        ck_assert_int_eq(map_next_change(maps[MANY], maps[k], 0), k);
        ck_assert_int_eq(map_next_change(maps[k], maps[MANY], 0), k);
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("support");
    tcase_add_checked_fixture(tests, create_arena, destroy_arena);
    tcase_add_loop_test(tests, an_error_shows_its_place, 0, COUNT_OF(excerpts));
    tcase_add_test(tests, a_long_line_is_cut_around_the_caret);
    tcase_add_test(tests, warnings_count_only_on_request);
    tcase_add_loop_test(tests, a_file_is_read_whole, 0, COUNT_OF(file_lengths));
    tcase_add_test(tests, an_unreadable_file_gives_its_cause);
    tcase_add_test(tests, lists_and_texts_keep_their_contents_as_they_grow);
    tcase_add_test(tests, table_slots_never_move);
    tcase_add_test(tests, a_copy_of_a_map_is_a_snapshot);
    Suite *suite = suite_create("support");
    suite_add_tcase(suite, tests);
    return suite;
}
