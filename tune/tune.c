#include "tune/tune.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "driver/outputs.h"
#include "execute/verdicts.h"
#include "support/fatal.h"
#include "tune/clock.h"
#include "tune/trials.h"

/* Better to learn now than when the budget is spent. */
static bool can_write(Diag *diag, const char *path)
{
    const char *folder = folder_of(diag->log.arena, path);
    struct stat old;
    const bool is_folder = stat(path, &old) == 0 && S_ISDIR(old.st_mode);
    if (is_stream(path) || (!is_folder && access(folder, W_OK) == 0))
        return true;
    diag_error(diag, NOWHERE, "cannot write '%s': %s", path, strerror(is_folder ? EISDIR : errno));
    return false;
}

static const char *on_one_line(Arena *arena, const char *text)
{
    char *copy = arena_strndup(arena, text, strlen(text));
    for (char *c = copy; (c = strpbrk(c, "\r\n"));)
        *c = ' ';
    return copy;
}

static const char *comment_on(const Tuning *t, bool was_timed)
{
    const Options *options = t->options;
    Text text = text_new(t->diag->log.arena);
    text_printf(&text, "# Written by moac tune, for: %s\n",
                on_one_line(text.arena, options->recipe));
    if (was_timed && t->pipeline.target != TARGET_SEQ)
        text_printf(&text, "# Timed with _processors = %d\n", processor_count(options));
    for (int p = 0; was_timed && p < t->workload.points.count; p++)
        text_printf(&text, "# %s\n", score_text(t, p));
    return text.chars;
}

/* A check that a signal cut short is made again. */
static int verify(const Tuning *t, const Compilation *compilation, const char *output)
{
    Verdicts *verdicts = verdicts_new(compilation, t->options);
    FILE *lines = is_stream(output) ? stderr : stdout;
    const Checking checking = {t->options->verify ? lines : NULL, true, is_interrupted_again};
    for (;;) {
        const int interrupts = interrupt_count();
        Diag said = diag_new(t->diag->log.arena);
        const int status = check_derivation(verdicts, &said, checking);
        if (is_interrupted_again())
            end_by_interrupt();
        if (status == EXIT_DONE || interrupts == interrupt_count()) {
            text_append(&t->diag->log, said.log.chars);
            return status;
        }
    }
}

static int count_untried_sizes(const Tuning *t)
{
    int untried = 0;
    for (int p = 0; p < t->workload.points.count; p++)
        untried += t->scores[p].finding.trials == 0 && !t->scores[p].finding.is_complete;
    return untried;
}

static void warn_of_untried_sizes(const Tuning *t)
{
    const int untried = count_untried_sizes(t);
    if (untried == 0 || is_interrupted())
        return;
    diag_warning(t->diag, NOWHERE, "the budget of %g s left %d of %d sizes untuned", t->budget,
                 untried, t->workload.points.count);
    diag_hint(t->diag, "give a larger -budget, or smaller -sizes");
}

/* The planner's own schedule is no reason to lose one that was tuned earlier. */
static bool has_nothing_better(const Tuning *t, const char *output)
{
    struct stat old;
    return count_untried_sizes(t) == t->workload.points.count && !is_stream(output) &&
           stat(output, &old) == 0 && old.st_size > 0;
}

static int tune(Tuning *t, const char *output)
{
    t->knobs = find_knobs(&t->untuned.derivation);
    t->scores = NEW_ARRAY(t->diag->log.arena, Score, t->workload.points.count);
    diag_flush(t->diag); /* warnings about the spec come before the progress */
    const bool is_open = t->knobs.count > 0;
    if (!is_open)
        fprintf(stderr, "%s has nothing to tune: its steps leave no choice open\n",
                t->untuned.dnf->name);
    int status = is_open ? run_trials(t) : EXIT_DONE;
    if (status != EXIT_DONE)
        return status;
    if (is_open)
        warn_of_untried_sizes(t);
    diag_flush(t->diag);
    if (is_open && has_nothing_better(t, output)) {
        fprintf(stderr, "nothing was tried, so %s stays as it is\n", output);
        return t->diag->errors > 0 ? EXIT_BAD_INPUT : EXIT_DONE;
    }
    progress("verifying");
    const char *schedule = best_schedule(t, comment_on(t, is_open));
    Compilation tuned;
    status = replay_schedule(t, schedule, &tuned) ? verify(t, &tuned, output) : EXIT_BUG;
    if (status != EXIT_DONE)
        return status;
    if (t->diag->errors > 0 || !write_outputs(t->diag, &(Output){output, schedule}, 1))
        return EXIT_BAD_INPUT;
    if (!is_stream(output))
        fprintf(stderr, "wrote %s; compile with -schedule=%s\n", output, output);
    return EXIT_DONE;
}

int command_tune(Ir *ir, Diag *diag, const Options *options)
{
    Tuning t = {.diag = diag, .options = options};
    const char *output =
        options->output ? options->output : named_after_spec(ir->arena, options, ".schedule");
    if (!read_budget(diag, options->budget, &t.budget) || !spares_inputs(diag, options, output))
        return EXIT_USAGE;
    clock_start();
    const Source *spec = read_input(diag, options->spec);
    if (!spec || !can_write(diag, output) || !read_pipeline_options(diag, options, &t.pipeline) ||
        !compile_source(ir, diag, spec, &t.pipeline, &t.untuned))
        return EXIT_BAD_INPUT;
    if (!read_workload(diag, t.untuned.dnf, options->sizes, &t.workload))
        return EXIT_USAGE;
    /* The schedule names the threads that were timed, so they are not left to OpenMP. */
    Options settled = *options;
    if (t.pipeline.target == TARGET_OMP)
        settled.threads = processor_count(options);
    t.options = &settled;
    return tune(&t, output);
}
