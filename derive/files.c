/* The commands of `moac derive` that write files. */
#include <stdio.h>
#include <unistd.h>

#include "derive/session.h"
#include "driver/outputs.h"
#include "execute/report_page.h"
#include "planner/serial_work.h"
#include "support/fatal.h"
#include "text/ir_file.h"
#include "text/schedule.h"

typedef enum { OUTPUT_C, OUTPUT_IR, OUTPUT_REPORT } OutputKind;

const char *const OUTPUT_KINDS[] = {"c", "ir", "report", NULL};
static const char *const SUFFIXES[] = {".c", ".ir", ".html"};

static const char *path_from(const Session *session, Span typed, const char *suffix)
{
    Arena *arena = session->ir->arena;
    return typed.start < typed.end ? span_text(arena, typed)
                                   : named_after_spec(arena, session->options, suffix);
}

static void confirm(const char *path, const char *more)
{
    if (!is_stream(path))
        printf("Wrote %s%s.\n", path, more);
}

static bool write_text(const Session *session, const char *path, const char *text)
{
    const bool written = write_outputs(session->diag, &(Output){path, text}, 1);
    if (written)
        confirm(path, "");
    return written;
}

void save_schedule(Session *session, Span operands)
{
    const bool named = operands.start < operands.end;
    const char *path = !named && session->saved_path ? session->saved_path
                                                     : path_from(session, operands, ".schedule");
    if (!named && !session->saved_path && access(path, F_OK) == 0) {
        diag_error(session->diag, NOWHERE, "'%s' exists already", path);
        diag_hint(session->diag, "'save %s' replaces it", path);
        return;
    }
    const char *text = schedule_text(&session->compilation.derivation);
    if (!spares_input(session->diag, path, session->options->spec) ||
        !write_text(session, path, text))
        return;
    session->saved_text = text;
    if (!is_stream(path))
        session->saved_path = path;
}

static void write_c_files(Session *session, const char *path)
{
    Derivation finished = session->compilation.derivation;
    Options options = *session->options;
    options.output = path;
    const int errors = session->diag->errors;
    finish_schedule(&finished, options.pipeline.target, options.pipeline.strategy.layout,
                    session->diag);
    const Program *program = finished.onf;
    warn_of_serial_schedule(program, options.pipeline.target, session->diag);
    if (session->diag->errors == errors && write_c(session->diag, &options, program) == EXIT_DONE)
        confirm(path, " and its header");
}

/* A failed check is in the page. One that could not be made leaves nothing to say. */
static void write_report(Session *session, const char *path)
{
    const Checking checking = {.with_c = true, .should_stop = was_interrupted};
    const int status = check_derivation(session->verdicts, session->diag, checking);
    session->found_bug |= status == EXIT_BUG;
    if (status == EXIT_DONE || status == EXIT_BUG)
        write_text(session, path, checked_report_page(session->spec, session->verdicts));
}

static bool spares_inputs_and_steps(const Session *session, const char *path)
{
    return spares_inputs(session->diag, session->options, path) &&
           (!session->saved_path || spares_input(session->diag, path, session->saved_path));
}

void write_output(Session *session, Span operands)
{
    const Span word = take_word(&operands);
    OutputKind kind = 0;
    while (OUTPUT_KINDS[kind] && !span_spells(word, OUTPUT_KINDS[kind]))
        kind++;
    if (!OUTPUT_KINDS[kind]) {
        diag_error(session->diag, word, "'write' takes c, ir or report, and then perhaps a file");
        return;
    }
    const char *path = path_from(session, operands, SUFFIXES[kind]);
    if (!spares_inputs_and_steps(session, path))
        return;
    switch (kind) {
    case OUTPUT_C:
        write_c_files(session, path);
        break;
    case OUTPUT_IR:
        write_text(session, path, ir_file_text(session->compilation.derivation.onf));
        break;
    case OUTPUT_REPORT:
        write_report(session, path);
        break;
    }
}
