#include "execute/verdicts.h"

#include "driver/files.h"
#include "support/fatal.h"

Verdicts *verdicts_new(const Compilation *compilation, const Options *options)
{
    Arena *arena = compilation->dnf->ir->arena;
    Verdicts *verdicts = NEW(arena, Verdicts);
    *verdicts =
        (Verdicts){compilation, options, checker_new(compilation, options), table_new(arena)};
    return verdicts;
}

static bool is_of_c(const Derivation *derivation, int check)
{
    return check > derivation->steps.count;
}

/* Every step makes a new program, so that tells it from one that was undone in its place. */
static const void **slot_of(Verdicts *verdicts, int check)
{
    const Derivation *derivation = &verdicts->compilation->derivation;
    const Program *program =
        is_of_c(derivation, check) ? derivation->onf : derivation_before(derivation, check);
    const uintptr_t key[] = {(uintptr_t)program, is_of_c(derivation, check)};
    return table_slot(&verdicts->known, key, sizeof key);
}

const StepVerdict *known_verdict(Verdicts *verdicts, int check)
{
    return *slot_of(verdicts, check);
}

static StepVerdict make_check(const Verdicts *verdicts, Diag *diag, int check)
{
    const Derivation *derivation = &verdicts->compilation->derivation;
    if (check == 0)
        return check_reduction(verdicts->checker);
    if (is_of_c(derivation, check))
        return check_compiled_c(verdicts->checker, diag, derivation->onf);
    return check_step(verdicts->checker, derivation, check - 1);
}

/* A failure is kept only to be shown: its cause, such as an interrupt, may pass. */
StepVerdict verdict_on(Verdicts *verdicts, Diag *diag, int check)
{
    const StepVerdict *known = known_verdict(verdicts, check);
    if (known && known->passed)
        return *known;
    const StepVerdict verdict = make_check(verdicts, diag, check);
    *slot_of(verdicts, check) = arena_copy(verdicts->known.arena, &verdict, sizeof verdict);
    return verdict;
}

static const char *subject_of(const Derivation *derivation, int check)
{
    if (check == 0)
        return "psi reduction";
    if (is_of_c(derivation, check))
        return "compiled C";
    return step_text(derivation->onf->ir, &derivation->steps.items[check - 1].step);
}

int check_derivation(Verdicts *verdicts, Diag *diag, Checking checking)
{
    const Derivation *derivation = &verdicts->compilation->derivation;
    for (int check = 0; check <= derivation->steps.count + checking.with_c; check++) {
        const StepVerdict verdict = verdict_on(verdicts, diag, check);
        if (checking.should_stop && checking.should_stop()) {
            diag_error(diag, NOWHERE, "interrupted");
            return EXIT_BAD_INPUT;
        }
        const char *subject = subject_of(derivation, check);
        if (checking.lines) {
            fprintf(checking.lines, "%s: %s\n", subject, verdict.text);
            fflush(checking.lines);
        }
        if (verdict.passed)
            continue;
        if (verdict.lacks_tools)
            return EXIT_USAGE;
        diag_error(diag, NOWHERE, "verification failed at '%s': %s", subject, verdict.text);
        diag_hint(diag, "this is a bug in moac; please report it with the spec and the steps");
        return EXIT_BUG;
    }
    return EXIT_DONE;
}

int verify_steps(Diag *diag, const Options *options, const Compilation *compilation,
                 const char *output)
{
    const Checking checking = {.lines = is_stream(output) ? stderr : stdout,
                               .with_c = options->emit == EMIT_C};
    return check_derivation(verdicts_new(compilation, options), diag, checking);
}
