#include "rewrite/derivation.h"

#include "support/effort.h"

Derivation derivation_from(const Program *dnf)
{
    return (Derivation){.dnf = dnf, .onf = dnf};
}

Applied derivation_take(Derivation *derivation, Target target, const Step *step)
{
    if (step->rule == RULE_THREADS && !has_threads(target))
        return (Applied){.refusal = "it needs -target=omp"};
    if ((step->rule == RULE_RANKS || step->rule == RULE_SCATTER ||
         step->rule == RULE_SCATTER_CYCLIC || step->rule == RULE_SPREAD) &&
        !has_ranks(target))
        return (Applied){.refusal = "it needs -target=mpi"};
    effort_renew();
    const Applied applied = apply_step(derivation->onf, step);
    if (applied.program) {
        PUSH(applied.program->ir->arena, derivation->steps,
             (Derived){*step, applied.proved, applied.program});
        derivation->onf = applied.program;
    }
    return applied;
}

const Program *derivation_before(const Derivation *derivation, int k)
{
    return k == 0 ? derivation->dnf : derivation->steps.items[k - 1].program;
}

void derivation_truncate(Derivation *derivation, int count)
{
    derivation->onf = derivation_before(derivation, count);
    derivation->steps.count = count;
}
