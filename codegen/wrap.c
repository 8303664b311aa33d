#include "codegen/wrap.h"

#include <stdbool.h>
#include <string.h>

enum { WIDTH = 100, LEAST_ROOM = 48 };

/* How ugly it is to end a line before `at`, or -1 if that cannot be done. */
static int break_cost(const char *at)
{
    if (at[-1] == '(')
        return at[0] == ')' || at[-2] == ' ' ? -1 : 16;
    if (at[0] != ' ' || at[1] == '{')
        return -1;
    if (strchr(",;|&?:", at[-1]))
        return 0;
    return strchr("+-", at[-1]) ? 1 : strchr("*/=", at[-1]) ? 3 : 1000;
}

/* Best after a comma or an operator, and as little nested as it can be. */
static int best_break(const char *text, int length, int room)
{
    int best = 0, best_cost = 0, nesting = 0;
    for (int at = 1; at < length && (at <= room || best == 0); at++) {
        nesting += (strchr("([{", text[at - 1]) != NULL) - (strchr(")]}", text[at - 1]) != NULL);
        const int cost = at < room / 3 ? -1 : break_cost(text + at);
        if (cost >= 0 && (best == 0 || cost + 4 * nesting <= best_cost)) {
            best = at;
            best_cost = cost + 4 * nesting;
        }
    }
    return best;
}

static int last_space(const char *text, int room)
{
    while (room > 0 && text[room] != ' ')
        room--;
    return room;
}

static void show_one(Text *out, const char *text, int length, int indent)
{
    const bool comment = strncmp(text, "/*", 2) == 0 || strncmp(text, " *", 2) == 0;
    const char *lead = "";
    if (length == 0 || text[0] == '#')
        indent = 0;
    while (text[0] != '#') {
        int room = WIDTH - indent - (int)strlen(lead);
        room = room < LEAST_ROOM ? LEAST_ROOM : room;
        if (length <= room)
            break;
        int at = comment ? last_space(text, room) : best_break(text, length, room);
        if (at == 0)
            break;
        text_printf(out, "%*s%s%.*s\n", indent, "", lead, at, text);
        at += text[at] == ' ';
        text += at;
        length -= at;
        lead = comment ? " * " : "        ";
    }
    text_printf(out, "%*s%s%.*s\n", indent, "", lead, length, text);
}

void show_wrapped(Text *out, const char *text, int indent)
{
    for (;;) {
        const int length = (int)strcspn(text, "\n");
        show_one(out, text, length, indent);
        if (!text[length])
            return;
        text += length + 1;
    }
}
