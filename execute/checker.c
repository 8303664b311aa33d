#include "execute/checker.h"

#include <inttypes.h>
#include <stdlib.h>

#include "execute/execute.h"
#include "support/fatal.h"
#include "text/ir_file.h"
#include "verify/steps.h"

/* Small enough that the blocked loops take several turns at these sizes. */
enum { SMALL_BLOCK = 64 };

struct Checker {
    const Compilation *compilation;
    const Options *options;
    Bench *bench;
};

static uint64_t mix_text(uint64_t hash, const char *text)
{
    for (; *text; text++)
        hash = hash_mix(hash, (unsigned char)*text);
    return hash;
}

uint64_t verification_seed(const Program *first, const Program *second)
{
    const char *given = getenv("MOAC_SEED");
    return mix_text(mix_text(mix_text(0, given ? given : ""), ir_file_text(first)),
                    ir_file_text(second));
}

Checker *checker_new(const Compilation *compilation, const Options *options)
{
    Checker *checker = NEW(compilation->dnf->ir->arena, Checker);
    *checker = (Checker){compilation, options, NULL};
    return checker;
}

static Bench *bench_of(Checker *checker)
{
    const Compilation *c = checker->compilation;
    if (!checker->bench)
        checker->bench =
            bench_new(c->dnf->ir->arena, c->dnf, checker->options->pipeline.target != TARGET_SEQ,
                      verification_seed(c->array_ir, c->dnf));
    return checker->bench;
}

StepVerdict check_reduction(Checker *checker)
{
    Bench *bench = bench_of(checker);
    const Findings findings = compare_reduction(bench, checker->compilation->array_ir);
    return (StepVerdict){!findings.difference,
                         .text = arena_printf(bench->arena,
                                              "against the spec's own array operators, %s",
                                              findings_text(bench, &findings))};
}

StepVerdict check_step(Checker *checker, const Derivation *derivation, int k)
{
    Bench *bench = bench_of(checker);
    const Derived *derived = &derivation->steps.items[k];
    const Findings findings =
        compare_step(bench, derivation_before(derivation, k), derived->program);
    const char *proof = derived->proved ? arena_printf(bench->arena, "proved for all sizes that %s",
                                                       derived->proved)
                                        : "no side condition";
    return (StepVerdict){
        !findings.difference,
        .text = arena_printf(bench->arena, "%s; %s", proof, findings_text(bench, &findings))};
}

static Inputs inputs_of(Arena *arena, const Program *program, const Specimen *specimen)
{
    Variable *arguments = NEW_ARRAY(arena, Variable, program->arguments.count);
    for (int a = 0; a < program->arguments.count; a++) {
        const Datum *datum = &specimen->arguments[a];
        arguments[a].count = datum->count;
        arguments[a].elements = NEW_ARRAY(arena, Element, datum->count);
        for (int64_t k = 0; k < datum->count; k++)
            arguments[a].elements[k] = (Element){datum->values[k].re, datum->values[k].im};
    }
    return (Inputs){specimen->sizing.sizes, .arguments = arguments};
}

/* Null if the execution gave what the evaluator does. */
static const char *fault_of(Arena *arena, const Program *program, const Outcome *wanted,
                            const Execution *execution, bool single)
{
    if (execution->status != MOA_OK)
        return execution->status_text;
    for (int r = 0; r < program->results.count; r++) {
        const Variable *got = &execution->results.items[r];
        const Datum *result = &wanted->results[r];
        for (int d = 0; d < MAX_RANK; d++)
            if ((d < got->rank ? got->extents[d] : 1) != datum_extent(result, d))
                return arena_printf(arena, "%s is %s", got->name, variable_shape_text(arena, got));
        Number *values = NEW_ARRAY(arena, Number, got->count);
        for (int64_t k = 0; k < got->count; k++)
            values[k] = (Number){got->elements[k].re, got->elements[k].im};
        const int64_t at = first_beyond_rounding(result, values, single);
        if (at >= 0)
            return arena_printf(arena, "%s(%" PRId64 ") is %s in C and %s in the evaluator",
                                got->name, at + 1, number_text(arena, values[at]),
                                number_text(arena, result->values[at]));
    }
    return NULL;
}

/* What a kernel in single precision receives. */
static const Datum *as_singles(Arena *arena, const Program *program, const Datum *arguments)
{
    Datum *rounded = NEW_ARRAY(arena, Datum, program->arguments.count);
    for (int a = 0; a < program->arguments.count; a++) {
        rounded[a] = arguments[a];
        if (program->arguments.items[a].type < TYPE_REAL)
            continue;
        rounded[a].values = NEW_ARRAY(arena, Number, arguments[a].count);
        for (int64_t k = 0; k < arguments[a].count; k++)
            rounded[a].values[k] =
                (Number){(float)arguments[a].values[k].re, (float)arguments[a].values[k].im};
    }
    return rounded;
}

typedef LIST(Inputs) Calls;

static void compare_executions(const Bench *bench, Calls calls, const Execution *executions,
                               bool single, Findings *findings)
{
    Arena *arena = bench->arena;
    for (int s = 0, k = 0; s < bench->specimens.count && !findings->difference; s++) {
        const Specimen *specimen = &bench->specimens.items[s];
        if (!specimen->accepted)
            continue;
        Instance instance = {specimen->sizing.sizes, .tracks_errors = true};
        const Outcome wanted =
            eval_program(arena, bench->reference, &instance,
                         single ? as_singles(arena, bench->reference, specimen->arguments)
                                : specimen->arguments);
        bool by_chance = false;
        for (; k < calls.count && calls.items[k].sizes == instance.sizes && !findings->difference;
             k++) {
            const char *fault = fault_of(arena, bench->reference, &wanted, &executions[k], single);
            instance.settings[SETTING_PROCESSORS] = calls.items[k].processors;
            instance.settings[SETTING_BLOCK] = calls.items[k].block;
            by_chance = by_chance || (fault && wanted.arithmetic.close_call);
            if (fault && !by_chance)
                findings->difference = arena_printf(
                    arena, "with %s: %s", instance_text(arena, bench->reference, &instance), fault);
            findings->processors |= 1U << calls.items[k].processors;
        }
        findings->undecided += by_chance;
        if (!by_chance)
            PUSH(arena, findings->numeric, specimen->sizing);
    }
}

StepVerdict check_compiled_c(Checker *checker, Diag *diag, const Program *onf)
{
    const Bench *bench = bench_of(checker);
    Calls calls = {0};
    for (int s = 0; s < bench->specimens.count; s++)
        for (int turn = 0; bench->specimens.items[s].accepted && turn < (bench->parallel ? 4 : 2);
             turn++) {
            Inputs inputs = inputs_of(bench->arena, onf, &bench->specimens.items[s]);
            inputs.processors = bench->parallel ? turn + 1 : 0;
            inputs.threads =
                has_ranks(checker->options->pipeline.target) ? 4 - turn % 3 : inputs.processors;
            inputs.block = (s + turn) % 2 ? SMALL_BLOCK : 0;
            PUSH(bench->arena, calls, inputs);
        }
    /* A fixed breakpoint would refuse most of these sizes. */
    Options options = *checker->options;
    options.breakpoint = 0;
    options.verify = true; /* for -report, derive and tune too, so that threads are tried */
    Execution *executions = NEW_ARRAY(bench->arena, Execution, calls.count);
    const int status = calls.count > 0
                           ? execute(diag, onf, calls.items, calls.count, &options, executions)
                           : EXIT_DONE;
    if (status != EXIT_DONE)
        return (StepVerdict){false, "FAILED: it could not be built and run", status == EXIT_USAGE};
    Findings findings = {0};
    compare_executions(bench, calls, executions, options.single, &findings);
    return (StepVerdict){!findings.difference,
                         .text = arena_printf(bench->arena, "against the evaluator, %s",
                                              findings_text(bench, &findings))};
}
