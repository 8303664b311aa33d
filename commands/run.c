#include "commands/commands.h"
#include "data/select.h"
#include "driver/outputs.h"
#include "execute/execute.h"
#include "execute/verdicts.h"
#include "parser/parse.h"
#include "support/fatal.h"
#include "verify/sizes.h"

/* Beyond this many elements, the evaluator would take too long to find a check on the data. */
enum { MAX_EVALUATED = 1 << 16, MOST_WORK = 50000000 };

static const moa_status STATUS_OF[] = {
    [FAIL_SIZE] = MOA_ERR_SIZE,         [FAIL_OPTION] = MOA_ERR_OPTION,
    [FAIL_ARGUMENT] = MOA_ERR_ARGUMENT, [FAIL_INDEX] = MOA_ERR_INDEX,
    [FAIL_ASSERT] = MOA_ERR_ASSERT,     [FAIL_RANGE] = MOA_ERR_SIZE,
    [FAIL_DEPTH] = MOA_ERR_DEPTH,
};

static const Datum *data_to_evaluate(Arena *arena, const Program *program, const Inputs *inputs)
{
    Datum *data = NEW_ARRAY(arena, Datum, program->arguments.count);
    for (int a = 0; a < program->arguments.count; a++) {
        const Variable *variable = &inputs->arguments[a];
        if (variable->count > MAX_EVALUATED)
            return NULL;
        data[a].count = variable->count;
        data[a].values = NEW_ARRAY(arena, Number, variable->count);
        for (int64_t k = 0; k < variable->count; k++)
            data[a].values[k] = number_apply(OP_COMPLEX, number_of_double(variable->elements[k].re),
                                             number_of_double(variable->elements[k].im), false);
    }
    return data;
}

static Instance instance_of(const Inputs *inputs, const Options *options)
{
    return (Instance){inputs->sizes,
                      .settings = {[SETTING_PROCESSORS] = processor_count(options),
                                   [SETTING_BREAKPOINT] = options->breakpoint,
                                   [SETTING_THREADS] = inputs->threads},
                      .most_work = MOST_WORK};
}

/* The legal breakpoints are neighbours. */
static void advise_on_breakpoint(Diag *diag, const Program *onf, Instance instance)
{
    int least = 0, most = 0;
    for (int breakpoint = 1; breakpoint <= MAX_SIZE_BITS + 1; breakpoint++) {
        instance.settings[SETTING_BREAKPOINT] = breakpoint;
        if (eval_create(onf->ir->arena, onf, &instance).kind != OUTCOME_DONE)
            continue;
        least = least > 0 ? least : breakpoint;
        most = breakpoint;
    }
    if (least > 0)
        diag_hint(diag, "for these sizes and processors, the breakpoint may be from %d to %d",
                  least, most);
}

/* The kernel gives only a status. The evaluator can tell which check it came from. */
static Outcome retrace(const Program *onf, const Inputs *inputs, const Options *options,
                       moa_status status)
{
    Arena *arena = onf->ir->arena;
    const Instance instance = instance_of(inputs, options);
    Outcome outcome = eval_create(arena, onf, &instance);
    if (outcome.kind != OUTCOME_DONE || status == MOA_ERR_MEMORY)
        return outcome;
    const Datum *data = data_to_evaluate(arena, onf, inputs);
    return data ? eval_program(arena, onf, &instance, data) : outcome;
}

static void report_status(Diag *diag, const Program *onf, const Inputs *inputs,
                          const Options *options, const Execution *execution)
{
    moa_status status = execution->status;
    Text cause = text_new(onf->ir->arena);
    text_append(&cause, execution->status_text);
    if (onf->sizes.count > 0)
        text_printf(&cause, " (%s)", sizes_text(cause.arena, onf, inputs->sizes));
    Outcome outcome = retrace(onf, inputs, options, status);
    if (outcome.kind == OUTCOME_REFUSED && STATUS_OF[outcome.failure] == status)
        diag_error(diag, outcome.span, "%s: %s", cause.chars, outcome.message);
    else
        diag_error(diag, NOWHERE, "%s: %s", onf->name, cause.chars);
    if (status == MOA_ERR_OPTION)
        advise_on_breakpoint(diag, onf, instance_of(inputs, options));
}

static bool compile_for_data(Ir *ir, Diag *diag, const Options *options, Compilation *compilation,
                             Inputs *inputs)
{
    const Source *spec = read_input(diag, options->spec);
    const AstFile *file = spec ? parse_file(ir->arena, diag, spec) : NULL;
    const Source *data = file ? read_input(diag, options->data) : NULL;
    PipelineOptions pipeline;
    Variables variables = {0};
    if (!data || !read_pipeline_options(diag, options, &pipeline))
        return false;
    pipeline.lower.only_for_samples = true;
    return read_data(diag, data, &variables) &&
           select_arguments(diag, &file->functions.items[0], data, &variables, &pipeline.lower) &&
           compile_tree(ir, diag, file, &pipeline, compilation) &&
           bind_inputs(diag, compilation->dnf, &variables, &pipeline.lower, inputs);
}

static void spell_out_nul(Diag *diag, Variable *result)
{
    for (int64_t k = 0; result->is_text && k < result->count; k++)
        if (result->elements[k].re == 0) {
            diag_warning(diag, NOWHERE, "'%s' holds char(0), so it is printed as numbers",
                         result->name);
            result->is_text = false;
        }
}

int command_run(Ir *ir, Diag *diag, const Options *options)
{
    const char *output = options->output ? options->output : "-";
    if (!spares_inputs(diag, options, output) || !spares_input(diag, output, options->data))
        return EXIT_USAGE;
    Inputs inputs;
    Compilation compilation;
    if (!compile_for_data(ir, diag, options, &compilation, &inputs))
        return EXIT_BAD_INPUT;
    int status = options->verify ? verify_steps(diag, options, &compilation, output) : EXIT_DONE;
    if (status != EXIT_DONE)
        return status;
    const Program *onf = compilation.derivation.onf;
    inputs.processors = has_ranks(options->pipeline.target) ? 0 : options->threads;
    inputs.threads = threads_of_each(options);
    Execution execution;
    status = execute(diag, onf, &inputs, 1, options, &execution);
    if (status != EXIT_DONE)
        return status;
    if (execution.status != MOA_OK) {
        report_status(diag, onf, &inputs, options, &execution);
        return EXIT_BAD_INPUT;
    }
    Text text = text_new(ir->arena);
    text_append(&text, "# Created by moac " MOAC_VERSION "\n");
    for (int k = 0; k < execution.results.count; k++) {
        spell_out_nul(diag, &execution.results.items[k]);
        print_variable(&text, &execution.results.items[k]);
    }
    return write_outputs(diag, &(Output){output, text.chars}, 1) ? EXIT_DONE : EXIT_BAD_INPUT;
}
