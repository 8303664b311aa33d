#include "derive/input.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "found_libedit.h"

#if HAVE_LIBEDIT
#include <histedit.h>
#endif

struct LineInput {
    Arena *arena;
    const char *prompt; /* null unless the input is a terminal */
    Completer *complete;
    void *context;
#if HAVE_LIBEDIT
    EditLine *editor; /* null unless the output is a terminal too */
    History *history;
#endif
};

static const char *without_ending(Arena *arena, const char *text, size_t length)
{
    while (length > 0 && (text[length - 1] == '\n' || text[length - 1] == '\r'))
        length--;
    char *line = arena_alloc(arena, length + 1);
    /* A NUL would cut the line short, perhaps to another command. */
    for (size_t k = 0; k < length; k++)
        line[k] = (char)(text[k] ? text[k] : '?');
    return line;
}

static const char *no_line(const LineInput *input)
{
    const bool interrupted = errno == EINTR;
    if (input->prompt)
        fputc('\n', stderr);
    clearerr(stdin);
    return interrupted ? "" : NULL;
}

static const char *read_plainly(const LineInput *input)
{
    if (input->prompt)
        fputs(input->prompt, stderr);
    char *text = NULL;
    size_t capacity = 0;
    errno = 0;
    const ssize_t length = getline(&text, &capacity, stdin);
    const char *line =
        length < 0 ? no_line(input) : without_ending(input->arena, text, (size_t)length);
    free(text);
    return line;
}

#if HAVE_LIBEDIT

enum { HISTORY_LINES = 1000 };

static LineInput *input_of(EditLine *editor)
{
    void *input = NULL;
    el_get(editor, EL_CLIENTDATA, &input);
    return input;
}

static const char *prompt_of(EditLine *editor)
{
    return input_of(editor)->prompt;
}

static Completions starting_with(Arena *arena, Completions all, const char *start, size_t length)
{
    Completions some = {0};
    for (int k = 0; k < all.words.count; k++)
        if (strncmp(all.words.items[k], start, length) == 0)
            PUSH(arena, some.words, all.words.items[k]);
    return some;
}

/* Adds what all the fitting words share, or lists them if that is nothing. */
static unsigned char complete_word(EditLine *editor, int key)
{
    const LineInput *input = input_of(editor);
    const LineInfo *line = el_line(editor);
    const char *start = line->cursor;
    while (start > line->buffer && !strchr(" \t,()+*/^<>=", start[-1]))
        start--;
    const size_t typed = (size_t)(line->cursor - start);
    const char *before = arena_strndup(input->arena, line->buffer, (size_t)(start - line->buffer));
    const Completions all = input->complete(input->context, before);
    if (all.file_name)
        return _el_fn_complete(editor, key);
    const Completions fitting = starting_with(input->arena, all, start, typed);
    if (fitting.words.count == 0)
        return CC_ERROR;
    const char *first = fitting.words.items[0];
    size_t shared = strlen(first);
    for (int k = 1; k < fitting.words.count; k++)
        while (strncmp(first, fitting.words.items[k], shared) != 0)
            shared--;
    if (shared > typed || fitting.words.count == 1) {
        el_insertstr(editor, arena_printf(input->arena, "%.*s%s", (int)(shared - typed),
                                          first + typed, fitting.words.count == 1 ? " " : ""));
        return CC_REFRESH;
    }
    for (int k = 0; k < fitting.words.count; k++)
        printf("%s%s", k ? "  " : "\n", fitting.words.items[k]);
    putchar('\n');
    return CC_REDISPLAY;
}

static void open_editor(LineInput *input)
{
    setlocale(LC_CTYPE, ""); /* or libedit drops the non-ASCII characters of a file name */
    EditLine *editor = input->editor = el_init("moac", stdin, stdout, stderr);
    if (!editor)
        return;
    input->history = history_init();
    history(input->history, &(HistEvent){0}, H_SETSIZE, HISTORY_LINES);
    history(input->history, &(HistEvent){0}, H_SETUNIQUE, 1);
    el_set(editor, EL_CLIENTDATA, input);
    el_set(editor, EL_HIST, history, input->history);
    el_set(editor, EL_PROMPT, prompt_of);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    /* The narrow call would leak copies of the strings. */
    el_wset(editor, EL_ADDFN, L"moac-complete", L"Complete the word", complete_word);
    el_set(editor, EL_BIND, "^I", "moac-complete", NULL);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(editor, EL_BIND, "\033[3~", "ed-delete-next-char", NULL);
    el_source(editor, NULL);
}

static const char *read_edited(const LineInput *input)
{
    int count = 0;
    errno = 0;
    const char *text = el_gets(input->editor, &count);
    if (!text)
        return no_line(input);
    const char *line = without_ending(input->arena, text, strlen(text));
    if (line[strspn(line, " \t")])
        history(input->history, &(HistEvent){0}, H_ENTER, line);
    return line;
}

#endif

LineInput *line_input_open(Arena *arena, const char *prompt, Completer *complete, void *context)
{
    LineInput *input = NEW(arena, LineInput);
    *input = (LineInput){.arena = arena,
                         .prompt = isatty(STDIN_FILENO) ? prompt : NULL,
                         .complete = complete,
                         .context = context};
#if HAVE_LIBEDIT
    if (input->prompt && isatty(STDOUT_FILENO))
        open_editor(input);
#endif
    return input;
}

void line_input_close(LineInput *input)
{
#if HAVE_LIBEDIT
    if (input->editor) {
        el_end(input->editor);
        history_end(input->history);
    }
#endif
    *input = (LineInput){0};
}

const char *line_input_read(LineInput *input)
{
#if HAVE_LIBEDIT
    if (input->editor)
        return read_edited(input);
#endif
    return read_plainly(input);
}
