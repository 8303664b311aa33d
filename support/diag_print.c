/* The log is kept plain, and coloured as gcc colours its own only on the way to a terminal. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/diag.h"

#define PLAIN "\033[m"

bool wants_colour(int descriptor)
{
    const char *terminal = getenv("TERM"), *refusal = getenv("NO_COLOR");
    return isatty(descriptor) && terminal && strcmp(terminal, "dumb") != 0 &&
           !(refusal && *refusal);
}

/* `colour` is that of the latest message, for its caret. */
static void print_line(const char *line, const char **colour)
{
    static const struct {
        const char *word, *colour;
    } levels[] = {
        {"error: ", "\033[1;31m"},
        {"warning: ", "\033[1;35m"},
        {"note: ", "\033[1;36m"},
        {"hint: ", "\033[1;36m"},
    };
    const char *mark = line + strspn(line, " \t");
    if (*mark == '^' && mark[1 + strspn(mark + 1, "~")] == '\0') {
        fprintf(stderr, "%.*s%s%s" PLAIN "\n", (int)(mark - line), line, *colour, mark);
        return;
    }
    for (const char *at = line; mark == line && *at; at++)
        for (int k = 0; (at == line || at[-1] == ' ') && k < COUNT_OF(levels); k++) {
            const size_t length = strlen(levels[k].word);
            if (strncmp(at, levels[k].word, length) != 0)
                continue;
            *colour = levels[k].colour;
            fprintf(stderr, "\033[1m%.*s%s%s" PLAIN "%s\n", (int)(at - line), line, *colour,
                    levels[k].word, at + length);
            return;
        }
    fprintf(stderr, "%s\n", line);
}

static void print_in_colour(const Diag *diag)
{
    const char *colour = "";
    for (const char *line = diag->log.chars; *line;) {
        const size_t length = strcspn(line, "\n");
        print_line(arena_strndup(diag->log.arena, line, length), &colour);
        line += length + (line[length] == '\n');
    }
}

void diag_flush(Diag *diag)
{
    fflush(stdout);
    if (wants_colour(STDERR_FILENO))
        print_in_colour(diag);
    else
        fputs(diag->log.chars, stderr);
    diag->log = text_new(diag->log.arena);
}
