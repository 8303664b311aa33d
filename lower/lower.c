#include "lower/lower.h"

#include "lower/declarations.h"
#include "lower/library.h"
#include "lower/signature.h"
#include "lower/unknown.h"
#include "lower/version.h"
#include "parser/parse.h"
#include "support/effort.h"

static const Program *report(Diag *diag, Complaint complaint)
{
    diag_error(diag, complaint.span, "%s", complaint.message);
    if (complaint.hint)
        diag_hint(diag, "%s", complaint.hint);
    return NULL;
}

/* The likeliest cause of a complaint about shapes in a file that was not written for moac. */
static void mention_guesses(const Lowering *lw, Complaint complaint)
{
    if (lw->guessed.count == 0 || !(complaint.is_run_time_error || complaint.hint))
        return;
    Text names = text_new(lw->arena);
    for (int k = 0; k < lw->guessed.count; k++)
        text_printf(&names, "%s%s", k > 0 ? ", " : "", lw->guessed.items[k]);
    const char *last = lw->guessed.items[lw->guessed.count - 1];
    diag_hint(lw->diag,
              "an undeclared argument (%s) is a complex column; a scalar is -arg='%s: real', and a "
              "matrix -arg='%s: real(rows, cols)'",
              names.chars, last, last);
}

static bool is_same_place(Span a, Span b)
{
    return a.source == b.source && a.start == b.start;
}

/* Goes through the spec once more, skipping the statements that are refused. Only the faults that
 * cannot follow from skipping one are reported. */
static void report_later_faults(Lowering *lw, Signature *signature, Span first)
{
    Complaints later = {0};
    Diag *diag = lw->diag, unheard = diag_new(lw->arena);
    lw->diag = &unheard;
    lw->passed_over = &later;
    try_version(lw, signature, false);
    lw->passed_over = NULL;
    lw->diag = diag;
    for (int k = 0; k < later.count && diag->errors < MAX_ERRORS; k++) {
        bool is_new = !is_same_place(later.items[k].span, first);
        for (int earlier = 0; is_new && earlier < k; earlier++)
            is_new = !is_same_place(later.items[k].span, later.items[earlier].span);
        if (is_new)
            report(diag, later.items[k]);
    }
}

static const Program *lower_versions(Lowering *lw, Signature *signature)
{
    Diag *diag = lw->diag;
    Version general = try_version(lw, signature, false), tuned = {.outcome = OUTCOME_REFUSED};
    if (worth_tuning(lw))
        tuned = try_version(lw, signature, true);
    if (lw->limit_met.message)
        return report(diag, lw->limit_met);
    if (general.outcome == OUTCOME_DONE) {
        bool both = tuned.outcome == OUTCOME_DONE && shapes_agree(lw, &general, &tuned);
        return program_of_versions(lw, &general, both ? &tuned : NULL);
    }
    if (tuned.outcome != OUTCOME_DONE) {
        report(diag, general.complaint);
        mention_guesses(lw, general.complaint);
        report_later_faults(lw, signature, general.complaint.span);
        return NULL;
    }
    diag_warning(diag, general.complaint.span,
                 "the generated code accepts only sizes that are powers of two; for others, %s",
                 general.complaint.message);
    return diag->errors > 0 ? NULL : program_of_versions(lw, NULL, &tuned);
}

static void declare(Lowering *lw, void *signature)
{
    lw->spec = unit_of_spec(lw, lw->file, ((Signature *)signature)->declarations);
    lw->file = lw->spec->file;
    check_fixed_signature(lw, main_function(lw));
    declare_signature(lw, signature);
}

static bool gather_declarations(Arena *arena, Diag *diag, const AstFunction *function,
                                Signature *signature)
{
    for (int k = signature->options->declarations.count - 1; k >= 0; k--) {
        const char *text = signature->options->declarations.items[k];
        const AstDeclaration *declaration =
            parse_declaration(arena, diag, source_from_text(arena, "-arg", text));
        if (!declaration)
            return false;
        PUSH(arena, signature->declarations, *declaration);
    }
    for (int k = 0; k < function->declarations.count; k++)
        PUSH(arena, signature->declarations, function->declarations.items[k]);
    return true;
}

const Program *lower_file(Ir *ir, Diag *diag, const AstFile *file, const LowerOptions *options)
{
    const AstFunction *function = &file->functions.items[0];
    Signature signature = {.options = options};
    if (!gather_declarations(ir->arena, diag, function, &signature))
        return NULL;
    Lowering lw = {.ir = ir,
                   .arena = ir->arena,
                   .file = file,
                   .program = NEW(ir->arena, Program),
                   .names = names_new(ir),
                   .diag = diag,
                   .options = options,
                   .units = table_new(ir->arena),
                   .warned = table_new(ir->arena),
                   .shapes_needed = table_new(ir->arena),
                   .kinds = table_new(ir->arena),
                   .kinds_of_calls = table_new(ir->arena),
                   .costs = table_new(ir->arena),
                   .agendas = table_new(ir->arena),
                   .locals = table_new(ir->arena),
                   .span = function->name.span,
                   .effort_at_start = effort_spent()};
    *lw.program = (Program){.ir = ir, .name = function->name.text, .span = function->name.span};
    if (attempt(&lw, declare, &signature) != OUTCOME_DONE)
        return report(diag, lw.complaint);
    return lower_versions(&lw, &signature);
}
