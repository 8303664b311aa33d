#include "derive/derive.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "derive/session.h"
#include "driver/files.h"
#include "support/fatal.h"
#include "text/lines.h"
#include "text/schedule.h"

static const char BLANKS[] = " \t";

static Action quit;

const SessionCommand SESSION_COMMANDS[] = {
    {"show", "[LOOP]", "print the program, or one loop", show_program},
    {"list", "[LOOP|RULE]", "list steps that apply, with numbers", list_applicable},
    {"undo", "[N|all]", "take back the last step or finish, or the last N steps", undo_steps},
    {"steps", "", "list the steps so far", list_taken},
    {"finish", "", "let the planner take the remaining steps", finish_steps},
    {"verify", "", "give the verdict on every step so far, and on the compiled C", verify_all},
    {"save", "[FILE]", "write the steps as a schedule", save_schedule},
    {"write", "c|ir|report [FILE]", "write the C, the IR or the HTML report", write_output},
    {"help", "[rules|RULE|COMMAND]", "print this, list the rules, or explain one",
     print_session_help},
    {"quit", "", "leave", quit},
    {0},
};

/* Neither a signal handler nor an exit handler takes an argument. */
static volatile sig_atomic_t interrupted;
static const Session *open_session;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

bool was_interrupted(void)
{
    return interrupted;
}

static bool has_unsaved_steps(const Session *session)
{
    const Derivation *derivation = &session->compilation.derivation;
    return derivation->steps.count > 0 &&
           strcmp(schedule_text(derivation), session->saved_text) != 0;
}

/* For when one of moac's limits or a bug ends the process. */
static void print_unsaved_steps(void)
{
    if (open_session && has_unsaved_steps(open_session))
        fprintf(stderr, "These steps were not saved:\n%s",
                schedule_text(&open_session->compilation.derivation));
}

Span take_word(Span *rest)
{
    const char *text = rest->source->text;
    Span word = {rest->source, rest->start, rest->start};
    while (word.end < rest->end && !strchr(BLANKS, text[word.end]))
        word.end++;
    for (rest->start = word.end; rest->start < rest->end && strchr(BLANKS, text[rest->start]);)
        rest->start++;
    return word;
}

bool read_count(Span word, int *count)
{
    enum { MAX_DIGITS = 9 };
    const char *text = word.source->text + word.start;
    const int length = word.end - word.start;
    if (length == 0 || length > MAX_DIGITS || (int)strspn(text, "0123456789") != length)
        return false;
    *count = (int)strtol(text, NULL, 10);
    return true;
}

/* A person is asked again. Commands from a pipe can be run again, so a warning will do. */
static void quit(Session *session, Span operands)
{
    (void)operands;
    const bool unsaved = has_unsaved_steps(session);
    session->warned = unsaved && session->on_terminal && !session->was_warned;
    session->done = !session->warned;
    if (session->warned)
        puts("The steps are not saved: 'save' keeps them, and 'quit' again drops them.");
    else if (unsaved && !session->on_terminal)
        diag_warning(session->diag, NOWHERE, "the steps were not saved; 'save' does that");
}

Rule rule_spelt(Span word)
{
    Rule rule = 0;
    while (rule < RULE_COUNT && !span_spells(word, rule_name(rule)))
        rule++;
    return rule;
}

/* A comment is a # at the start of a word, and all after it. */
static Span without_comment(Span line)
{
    Span kept = {line.source, line.start, line.start};
    while (line.start < line.end && line.source->text[line.start] != '#')
        kept.end = take_word(&line).end;
    return kept;
}

/* It is skipped, so that a schedule can be piped in. */
static bool is_schedule_heading(Arena *arena, Span line)
{
    return span_spells(line, arena_printf(arena, "moac schedule %d", SCHEDULE_FORMAT_VERSION));
}

static void obey(Session *session, Span line)
{
    Span operands = line;
    const Span word = take_word(&operands);
    const SessionCommand *command = SESSION_COMMANDS;
    while (command->name && !span_spells(word, command->name))
        command++;
    if (command->name && !*command->operands && operands.start < operands.end) {
        diag_error(session->diag, operands, "'%s' takes nothing after it", command->name);
    } else if (command->name) {
        command->act(session, operands);
    } else if (rule_spelt(word) != RULE_COUNT) {
        take_typed_step(session, line);
    } else if (read_count(line, &(int){0})) {
        take_listed_step(session, line);
    } else if (!is_schedule_heading(session->ir->arena, line)) {
        diag_error(session->diag, word, "there is no command or rule '%s'",
                   span_text(session->ir->arena, word));
        diag_hint(session->diag, "'help' lists the commands, and 'help rules' the rules");
    }
}

/* The lines gather in one text, so that a message has the number of its line. */
static Span add_line(Text *typed, const char *line)
{
    const int start = (int)typed->length;
    text_printf(typed, "%s\n", line);
    Source *source = NEW(typed->arena, Source);
    *source = (Source){"<stdin>", typed->chars, typed->length};
    return (Span){source, start, (int)typed->length};
}

static void converse(Session *session)
{
    Text typed = text_new(session->ir->arena);
    LineInput *input = line_input_open(typed.arena, "moac> ", complete_in_session, session);
    while (!session->done) {
        diag_flush(session->diag);
        const char *text = line_input_read(input);
        interrupted = 0;
        for (Span rest = add_line(&typed, text ? text : "quit"), line;
             !session->done && next_line(&rest, &line);) {
            session->was_warned = session->warned;
            session->warned = false;
            obey(session, without_comment(line));
        }
    }
    line_input_close(input);
}

static void greet(const Session *session)
{
    const int count = session->compilation.derivation.steps.count;
    printf("%s, after psi reduction", session->compilation.dnf->name);
    if (count > 0)
        printf(" and %d step%s", count, count == 1 ? "" : "s");
    puts(". Try 'show', 'list' or 'help'.");
}

int command_derive(Ir *ir, Diag *diag, const Options *options)
{
    Session session = {.ir = ir,
                       .diag = diag,
                       .options = options,
                       .spec = read_input(diag, options->spec),
                       .on_terminal = isatty(STDIN_FILENO),
                       .in_colour = wants_colour(STDOUT_FILENO)};
    PipelineOptions pipeline;
    if (!session.spec || !read_pipeline_options(diag, options, &pipeline))
        return EXIT_BAD_INPUT;
    pipeline.stop_at_dnf = true;
    if (!compile_source(ir, diag, session.spec, &pipeline, &session.compilation))
        return EXIT_BAD_INPUT;
    session.verdicts = verdicts_new(&session.compilation, options);
    session.saved_text = schedule_text(&session.compilation.derivation);
    if (session.on_terminal) {
        sigaction(SIGINT, &(struct sigaction){.sa_handler = note_interrupt}, NULL);
        greet(&session);
    }
    open_session = &session;
    atexit(print_unsaved_steps);
    converse(&session);
    open_session = NULL;
    if (fflush(stdout) != 0 || ferror(stdout))
        diag_error(diag, NOWHERE, "cannot write to standard output");
    if (session.found_bug)
        return EXIT_BUG;
    return diag->errors > 0 && !session.on_terminal ? EXIT_BAD_INPUT : EXIT_DONE;
}
