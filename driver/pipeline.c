#include "driver/pipeline.h"

#include "ir/walk.h"
#include "parser/parse.h"
#include "planner/serial_work.h"
#include "psi/psi.h"
#include "support/effort.h"
#include "text/schedule.h"

/* The operations are for the DNF, and then for each step. The memory is for all of them. */
enum { MAX_OPERATIONS = 200000000, MAX_MEGABYTES = 1792 };

/* A statement, or an operation on arrays. With more, a later limit might be met only after long. */
enum { MAX_DNF_PARTS = 150000 };

static bool count_operation(const Expr *e, void *left)
{
    return e->loads && --*(int *)left < 0;
}

static bool count_statement(const Stmt *stmt, void *left)
{
    return --*(int *)left < 0 ||
           (stmt_expr(stmt) && expr_any(stmt_expr(stmt), count_operation, left));
}

static bool admit_dnf(Diag *diag, const Program *dnf)
{
    if (!stmt_any(dnf->body, count_statement, &(int){MAX_DNF_PARTS}))
        return true;
    diag_error(
        diag, dnf->span,
        "the spec is too large: its formulas have more than %d parts; split it up, or use loops",
        MAX_DNF_PARTS);
    return false;
}

static bool lower_and_derive(Ir *ir, Diag *diag, const AstFile *file,
                             const PipelineOptions *options, Compilation *out)
{
    *out = (Compilation){.array_ir = lower_file(ir, diag, file, &options->lower)};
    if (!out->array_ir)
        return false;
    out->dnf = psi_reduce(out->array_ir);
    if (!options->stop_at_dnf && !admit_dnf(diag, out->dnf))
        return false;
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
