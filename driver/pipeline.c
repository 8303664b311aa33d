#include "driver/pipeline.h"

#include "parser/parse.h"
#include "planner/serial_work.h"
#include "psi/psi.h"
#include "support/effort.h"
#include "text/schedule.h"

/* The operations are for the DNF, and then for each step. The memory is for all of them. */
enum { MAX_OPERATIONS = 200000000, MAX_MEGABYTES = 1792 };

static bool lower_and_derive(Ir *ir, Diag *diag, const AstFile *file,
                             const PipelineOptions *options, Compilation *out)
{
    *out = (Compilation){.array_ir = lower_file(ir, diag, file, &options->lower)};
    if (!out->array_ir)
        return false;
    out->dnf = psi_reduce(out->array_ir);
    out->derivation = derivation_from(out->dnf);
    if (options->schedule &&
        schedule_replay(diag, &out->derivation, options->target, options->schedule) &&
        !options->stop_at_dnf &&
        finish_schedule(&out->derivation, options->target, options->strategy.layout, diag))
        warn_of_serial_schedule(out->derivation.onf, options->target, diag);
    if (!options->schedule && !options->stop_at_dnf)
        plan_remaining_steps(&out->derivation, options->target, options->strategy, options->level,
                             diag);
    return diag->errors == 0;
}

bool compile_tree(Ir *ir, Diag *diag, const AstFile *file, const PipelineOptions *options,
                  Compilation *out)
{
    effort_begin("a step in deriving its loops", MAX_OPERATIONS, MAX_MEGABYTES);
    const bool compiled = lower_and_derive(ir, diag, file, options, out);
    effort_end();
    return compiled;
}

bool compile_source(Ir *ir, Diag *diag, const Source *source, const PipelineOptions *options,
                    Compilation *out)
{
    const AstFile *file = parse_file(ir->arena, diag, source);
    return file && compile_tree(ir, diag, file, options, out);
}
