#include "execute/report_page.h"

#include "report/report.h"

static const int64_t *fixed_sizes(const Program *program, const LowerOptions *lower)
{
    int64_t *sizes = NEW_ARRAY(program->ir->arena, int64_t, program->sizes.count);
    for (int k = 0; k < program->sizes.count; k++) {
        const Definition *definition = find_definition(lower, program->sizes.items[k]->name);
        sizes[k] = definition ? (int64_t)definition->value : -1;
    }
    return sizes;
}

const char *checked_report_page(const Source *spec, Verdicts *verdicts)
{
    const Compilation *compilation = verdicts->compilation;
    const Options *options = verdicts->options;
    const int count = compilation->derivation.steps.count + 2;
    Finding *findings = NEW_ARRAY(compilation->dnf->ir->arena, Finding, count);
    for (int check = 0; check < count; check++) {
        const StepVerdict *verdict = known_verdict(verdicts, check);
        if (verdict)
            findings[check] = (Finding){verdict->passed, verdict->text};
    }
    return report_page(&(Report){
        .spec = spec,
        .command = options->recipe,
        .array_ir = compilation->array_ir,
        .derivation = &compilation->derivation,
        .findings = findings,
        .scale = {fixed_sizes(compilation->dnf, &options->pipeline.lower), options->breakpoint},
        .single = options->single,
    });
}
