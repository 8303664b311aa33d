#include "text/schedule.h"

#include <string.h>

#include "ir/print.h"
#include "planner/breakpoints.h"
#include "text/lines.h"
#include "text/reader.h"

enum { MAX_LINES_SHOWN = 30 };

const char *schedule_text(const Derivation *derivation)
{
    Text text = text_new(derivation->onf->ir->arena);
    text_printf(&text, "moac schedule %d\n", SCHEDULE_FORMAT_VERSION);
    for (int k = 0; k < derivation->steps.count; k++)
        text_printf(&text, "%s\n",
                    step_text(derivation->onf->ir, &derivation->steps.items[k].step));
    return text.chars;
}

static void show_usage(Diag *diag, Span line)
{
    const char *text = span_text(diag->log.arena, line);
    text += strspn(text, " \t");
    const size_t length = strspn(text, "-abcdefghijklmnopqrstuvwxyz");
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (strlen(rule_name(rule)) == length && strncmp(text, rule_name(rule), length) == 0)
            diag_hint(diag, "it is written: %s", rule_usage(diag->log.arena, rule));
}

static void show_site(Diag *diag, const Program *program, const Step *step)
{
    Site site;
    if (!site_of_step(&site, program, step))
        return;
    Text text = text_new(program->ir->arena);
    print_block(&text, site_run(&site), 2);
    const char *end = text.chars;
    for (int lines = 0; lines < MAX_LINES_SHOWN && *end; lines++)
        end = strchr(end, '\n') + 1;
    diag_hint(diag, "the program stands so:\n%.*s%s", (int)(end - text.chars) - 1, text.chars,
              *end ? "\n    ..." : "");
}

static bool read_line(Diag *diag, const Program *program, Span line, Read *read, void *out)
{
    const Syntax *syntax = parse_ir_step(program->ir->arena, diag, line);
    if (!syntax) {
        show_usage(diag, line);
        return false;
    }
    Reader *r = reader_new(program->ir, diag);
    r->program = program;
    return reader_try(r, syntax, read, out);
}

typedef struct {
    Derivation *derivation;
    Target target;
    Step step;
    Applied applied;
} Taking;

/* Applying a step can meet a limit too, so it runs under the reader. */
static void read_and_take(Reader *r, const Syntax *syntax, void *out)
{
    Taking *taking = out;
    taking->step = read_step(r, syntax);
    r->latest = syntax;
    taking->applied = derivation_take(taking->derivation, taking->target, &taking->step);
}

bool schedule_take_line(Diag *diag, Derivation *derivation, Target target, Span line)
{
    Taking taking = {.derivation = derivation, .target = target};
    if (!read_line(diag, derivation->onf, line, read_and_take, &taking))
        return false;
    if (taking.applied.program)
        return true;
    diag_error(diag, line, "%s is refused: %s", rule_name(taking.step.rule),
               taking.applied.refusal);
    const char *range = breakpoint_advice(derivation, &taking.step);
    if (range)
        diag_hint(diag, "%s", range);
    show_site(diag, derivation->onf, &taking.step);
    return false;
}

static void check_form(Reader *r, const Syntax *syntax, void *unused)
{
    (void)unused;
    read_step_form(r, syntax);
}

/* After a step that failed, nobody knows the names and facts that later ones count on. */
bool schedule_replay(Diag *diag, Derivation *derivation, Target target, const Source *schedule)
{
    Span rest, line;
    if (!read_heading(diag, schedule, "schedule", SCHEDULE_FORMAT_VERSION, &rest))
        return false;
    int errors = 0;
    while (errors < MAX_ERRORS && next_line(&rest, &line))
        errors += errors == 0 ? !schedule_take_line(diag, derivation, target, line)
                              : !read_line(diag, derivation->onf, line, check_form, NULL);
    return errors == 0;
}
