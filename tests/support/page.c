#include "tests/support/page.h"

#include <check.h>
#include <string.h>

#include "tests/support/fixture.h"

typedef LIST(const char *) Lines;

const char *text_of(const char *path)
{
    const Source *source = source_read(arena, path);
    ck_assert_msg(source, "cannot read %s", path);
    return source->text;
}

Examples examples_of(const char *path)
{
    Examples examples = {0};
    for (const char *at = text_of(path); (at = strstr(at, "\n```"));) {
        const char *kind = at + 4, *text = strchr(kind, '\n') + 1, *end = strstr(text, "\n```\n");
        ck_assert_ptr_nonnull(end);
        PUSH(arena, examples,
             (Example){arena_strndup(arena, kind, (size_t)(text - 1 - kind)),
                       arena_strndup(arena, text, (size_t)(end + 1 - text))});
        at = end + 4;
    }
    return examples;
}

bool is_kind(Example example, const char *kind)
{
    return strcmp(example.kind, kind) == 0;
}

static Lines lines_of(const char *text, bool unindented)
{
    Lines lines = {0};
    while (*text) {
        text += unindented ? strspn(text, " ") : 0;
        const size_t length = strcspn(text, "\n");
        PUSH(arena, lines, arena_strndup(arena, text, length));
        text += length + (text[length] == '\n');
    }
    return lines;
}

static bool line_fits(const char *shown, const char *line)
{
    if (strncmp(shown, "...", 3) == 0)
        return line_fits(shown + 3, line) || (*line && line_fits(shown, line + 1));
    return *shown == *line && (!*shown || line_fits(shown + 1, line + 1));
}

static bool lines_fit(Lines shown, int s, Lines real, int r)
{
    if (s == shown.count)
        return r == real.count || (!*real.items[r] && lines_fit(shown, s, real, r + 1));
    if (strcmp(shown.items[s], "...") == 0)
        return lines_fit(shown, s + 1, real, r) ||
               (r < real.count && lines_fit(shown, s, real, r + 1));
    return r < real.count && line_fits(shown.items[s], real.items[r]) &&
           lines_fit(shown, s + 1, real, r + 1);
}

void assert_shows(const char *shown, const char *real, bool unindented)
{
    ck_assert_msg(lines_fit(lines_of(shown, unindented), 0, lines_of(real, unindented), 0),
                  "the page has\n%.1000s\nfor\n%.2500s", shown, real);
}
