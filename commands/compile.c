
#include "commands/commands.h"
#include "driver/dependencies.h"
#include "driver/outputs.h"
#include "driver/step_files.h"
#include "execute/report_page.h"
#include "execute/verdicts.h"
#include "support/fatal.h"
#include "text/ir_file.h"
#include "text/schedule.h"

static bool check_report(Diag *diag, const Options *options, const Outputs *outputs)
{
    for (int k = 0; k < outputs->count; k++)
        if (are_one_output(diag->log.arena, options->report, outputs->files[k].path)) {
            diag_error(diag, NOWHERE, "the report and another output would both go to '%s'",
                       options->report);
            return false;
        }
    return spares_inputs(diag, options, options->report);
}

static bool check_dependency_file(Diag *diag, const Options *options, const Outputs *outputs)
{
    Arena *arena = diag->log.arena;
    if (is_stream(outputs->files[0].path)) {
        diag_error(diag, NOWHERE, "a dependency file needs the output to be a file");
        diag_hint(diag, "name one with -o");
        return false;
    }
    const char *path = dependency_path(arena, options, outputs->files[0].path);
    bool is_taken = options->report && are_one_output(arena, path, options->report);
    for (int k = 0; k < outputs->count; k++)
        is_taken |= are_one_output(arena, path, outputs->files[k].path);
    if (is_taken)
        diag_error(diag, NOWHERE, "the dependencies and another output would both go to '%s'",
                   path);
    return !is_taken && spares_inputs(diag, options, path);
}

static bool add_dependency_file(Diag *diag, const Options *options, Outputs *outputs)
{
    const Output file = {dependency_path(diag->log.arena, options, outputs->files[0].path),
                         dependency_text(diag, options, outputs->files, outputs->count)};
    outputs->files[outputs->count++] = file;
    return file.text != NULL;
}

static bool fill_outputs(Diag *diag, const Options *options, const Derivation *derivation,
                         Outputs *outputs)
{
    if (options->emit == EMIT_C || options->emit >= EMIT_PYTHON)
        return fill_with_c(diag, options, derivation->onf, outputs);
    outputs->files[0].text =
        options->emit == EMIT_SCHEDULE ? schedule_text(derivation) : ir_file_text(derivation->onf);
    return true;
}

/* After a failed check the report alone is written, since it shows where. */
static int check_and_write(Diag *diag, const Options *options, const Source *spec,
                           const Compilation *compilation, Outputs *outputs)
{
    bool stdout_is_taken = options->report && is_stream(options->report);
    for (int k = 0; k < outputs->count; k++)
        stdout_is_taken |= is_stream(outputs->files[k].path);
    FILE *lines = stdout_is_taken ? stderr : stdout;
    const Checking checking = {.lines = options->verify ? lines : NULL,
                               .with_c = options->emit == EMIT_C || options->emit == EMIT_MEX ||
                                         options->report};
    Verdicts *verdicts = verdicts_new(compilation, options);
    const int status = check_derivation(verdicts, diag, checking);
    if (status != EXIT_DONE)
        outputs->count = 0;
    if (options->report && (status == EXIT_DONE || status == EXIT_BUG))
        outputs->files[outputs->count++] =
            (Output){options->report, checked_report_page(spec, verdicts)};
    const bool written = write_outputs(diag, outputs->files, outputs->count);
    return status == EXIT_DONE && !written ? EXIT_BAD_INPUT : status;
}

int command_compile(Ir *ir, Diag *diag, const Options *options)
{
    Outputs outputs = name_outputs(ir->arena, options);
    if (!check_outputs(diag, options, &outputs) ||
        (options->report && !check_report(diag, options, &outputs)) ||
        (options->lists_dependencies && !check_dependency_file(diag, options, &outputs)))
        return EXIT_USAGE;
    const Source *source = read_input(diag, options->spec);
    PipelineOptions pipeline;
    Compilation compilation;
    if (!source || !read_pipeline_options(diag, options, &pipeline) ||
        !compile_source(ir, diag, source, &pipeline, &compilation) ||
        (options->steps_folder && !write_step_files(diag, options->steps_folder, &compilation)) ||
        !fill_outputs(diag, options, &compilation.derivation, &outputs) ||
        (options->lists_dependencies && !add_dependency_file(diag, options, &outputs)))
        return EXIT_BAD_INPUT;
    if (options->verify || options->report)
        return check_and_write(diag, options, source, &compilation, &outputs);
    return write_outputs(diag, outputs.files, outputs.count) ? EXIT_DONE : EXIT_BAD_INPUT;
}
