/* The commands of `moac derive` that show the program, and take steps or take them back. */
#include <stdio.h>

#include "derive/session.h"
#include "ir/print.h"
#include "planner/plan.h"
#include "support/diff.h"
#include "support/fatal.h"
#include "text/schedule.h"

enum { CONTEXT_LINES = 2 };

static void print_change(const Session *session, const Program *before, const Program *after)
{
    static const char marks[] = {
        [EDIT_KEPT] = ' ', [EDIT_REMOVED] = '-', [EDIT_ADDED] = '+', [EDIT_GAP] = ' '};
    Arena *scratch = arena_create();
    const Edits lines = edits_in_context(
        scratch, diff_lines(scratch, program_text(before), program_text(after)), CONTEXT_LINES);
    for (int k = 0; k < lines.count; k++) {
        const Edit *line = &lines.items[k];
        const bool coloured = session->in_colour && marks[line->kind] != ' ';
        if (coloured)
            fputs(line->kind == EDIT_ADDED ? "\033[32m" : "\033[31m", stdout);
        printf("%c %s%s\n", marks[line->kind], line->text ? line->text : "...",
               coloured ? "\033[m" : "");
    }
    if (lines.count == 0)
        puts("The program is as it was.");
    arena_destroy(scratch);
}

/* Null after an error. */
static const Var *find_loop(Session *session, Span name)
{
    const Loops loops = loops_in(session->ir, session->compilation.derivation.onf->body);
    Text known = text_new(session->ir->arena);
    for (int k = 0; k < loops.count; k++) {
        const char *text = name_text(session->ir, loops.items[k]->name);
        if (span_spells(name, text))
            return loops.items[k];
        text_printf(&known, " %s", text);
    }
    diag_error(session->diag, name, "there is no loop '%s'; the loops are:%s",
               span_text(known.arena, name), known.length ? known.chars : " none");
    return NULL;
}

void show_program(Session *session, Span operands)
{
    const Program *program = session->compilation.derivation.onf;
    if (operands.start == operands.end) {
        fputs(program_text(program), stdout);
        return;
    }
    const Var *loop = find_loop(session, operands);
    Site site;
    if (!loop || !site_of_loops(&site, program, loop, loop))
        return;
    Text text = text_new(session->ir->arena);
    print_block(&text, site_run(&site), 0);
    fputs(text.chars, stdout);
}

void list_applicable(Session *session, Span operands)
{
    const Program *program = session->compilation.derivation.onf;
    const Rule rule = rule_spelt(operands);
    const Var *loop = NULL;
    if (operands.start < operands.end && rule == RULE_COUNT) {
        loop = find_loop(session, operands);
        if (!loop)
            return;
    }
    const Steps steps = applicable_steps(program, session->options->pipeline.target, loop);
    session->listed = (Steps){0};
    session->listed_for = program;
    for (int k = 0; k < steps.count; k++)
        if (rule == RULE_COUNT || steps.items[k].rule == rule) {
            PUSH(session->ir->arena, session->listed, steps.items[k]);
            printf("%3d  %s\n", session->listed.count, step_text(session->ir, &steps.items[k]));
        }
    if (session->listed.count == 0)
        puts("No step was found. One with operands of your own may still apply.");
}

static bool stops_here(Session *session)
{
    if (was_interrupted())
        diag_error(session->diag, NOWHERE, "interrupted; the program is as it was");
    return was_interrupted();
}

/* Checks the steps after the first `count`, and keeps either all of them or none. */
static void keep_checked_steps(Session *session, int count, bool show_changes)
{
    Derivation *derivation = &session->compilation.derivation;
    for (int k = count; k < derivation->steps.count; k++) {
        const Derived *derived = &derivation->steps.items[k];
        const char *text = step_text(session->ir, &derived->step);
        if (show_changes)
            print_change(session, derivation_before(derivation, k), derived->program);
        const StepVerdict verdict = verdict_on(session->verdicts, session->diag, k + 1);
        printf("%d. %s: %s\n", k + 1, text, verdict.text);
        fflush(stdout);
        if (!verdict.passed) {
            diag_error(session->diag, NOWHERE, "verification failed at '%s'", text);
            diag_hint(session->diag, "this is a bug in moac; the program is as it was");
            session->found_bug = true;
        }
        if (!verdict.passed || stops_here(session)) {
            derivation_truncate(derivation, count);
            return;
        }
    }
    if (derivation->steps.count > count)
        PUSH(session->ir->arena, session->undo_points, count);
}

void take_typed_step(Session *session, Span line)
{
    Derivation *derivation = &session->compilation.derivation;
    const int count = derivation->steps.count;
    if (schedule_take_line(session->diag, derivation, session->options->pipeline.target, line))
        keep_checked_steps(session, count, true);
}

void take_listed_step(Session *session, Span operands)
{
    Derivation *derivation = &session->compilation.derivation;
    const int count = derivation->steps.count;
    int number = 0;
    if (session->listed_for != derivation->onf) {
        diag_error(session->diag, operands, "there is no list for the program as it stands");
        diag_hint(session->diag, "'list' numbers the steps that apply now");
    } else if (!read_count(operands, &number) || number < 1 || number > session->listed.count) {
        diag_error(session->diag, operands, "there is no step %d in the list of %d", number,
                   session->listed.count);
    } else {
        derivation_take(derivation, session->options->pipeline.target,
                        &session->listed.items[number - 1]);
        keep_checked_steps(session, count, true);
    }
}

void finish_steps(Session *session, Span operands)
{
    (void)operands;
    Derivation *derivation = &session->compilation.derivation;
    const PipelineOptions *pipeline = &session->options->pipeline;
    const int count = derivation->steps.count, errors = session->diag->errors;
    plan_remaining_steps(derivation, pipeline->target, pipeline->strategy, pipeline->level,
                         session->diag);
    if (session->diag->errors > errors)
        derivation_truncate(derivation, count);
    else if (derivation->steps.count == count)
        puts("The planner has no step to add.");
    keep_checked_steps(session, count, false);
}

void undo_steps(Session *session, Span operands)
{
    Derivation *derivation = &session->compilation.derivation;
    const int count = derivation->steps.count, points = session->undo_points.count;
    int undone = points > 0 ? count - session->undo_points.items[points - 1] : 1;
    if (span_spells(operands, "all")) {
        undone = count;
    } else if (operands.start < operands.end && (!read_count(operands, &undone) || undone < 1)) {
        diag_error(session->diag, operands, "'undo' takes a number of steps, or 'all'");
        return;
    }
    if (count == 0 || undone > count) {
        diag_error(session->diag, NOWHERE, "cannot undo that: the steps so far number %d", count);
        return;
    }
    const char *first = step_text(session->ir, &derivation->steps.items[count - undone].step);
    if (undone == 1)
        printf("Undid step %d: %s\n", count, first);
    else
        printf("Undid steps %d to %d.\n", count - undone + 1, count);
    derivation_truncate(derivation, count - undone);
    while (session->undo_points.count > 0 &&
           session->undo_points.items[session->undo_points.count - 1] >= count - undone)
        session->undo_points.count--;
}

void list_taken(Session *session, Span operands)
{
    (void)operands;
    const Derivation *derivation = &session->compilation.derivation;
    for (int k = 0; k < derivation->steps.count; k++)
        printf("%d. %s\n", k + 1, step_text(session->ir, &derivation->steps.items[k].step));
    if (derivation->steps.count == 0)
        puts("No step is taken yet.");
}

void verify_all(Session *session, Span operands)
{
    (void)operands;
    const Checking checking = {.lines = stdout, .with_c = true, .should_stop = was_interrupted};
    session->found_bug |= check_derivation(session->verdicts, session->diag, checking) == EXIT_BUG;
}
