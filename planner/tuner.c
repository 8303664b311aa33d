#include "planner/tuner.h"

#include "ir/simplify.h"

const Poly *tuner_int(const Tuner *t, int64_t value)
{
    return poly_int(t->plan->ir, value);
}

Step in_order(const Tuner *t, Step step, const Var *low, const Var *high)
{
    step.loop = t->s.ascending ? low : high;
    step.last = t->s.ascending ? high : low;
    return step;
}

Step on_all_stages(const Tuner *t, Step step)
{
    return in_order(t, step, t->low_sweep ? t->low_sweep : t->s.loop,
                    t->high_sweep ? t->high_sweep : t->s.loop);
}

Step deciding(const Tuner *t, Step step)
{
    if (t->outer)
        step.loop = step.last = t->outer;
    return step;
}

const Poly *named(Tuner *t, const Poly *value, const char *stem)
{
    const Facts *facts = site_of(t->plan, t->s.loop).facts;
    int64_t known = 0;
    value = simplify_poly(facts, value);
    if (prove_constant(facts, value, &known))
        return tuner_int(t, known);
    const Step step = {.rule = RULE_LET, .value = expr_whole(value), .stem = stem};
    const Var *var = take_making(t->plan, deciding(t, on_all_stages(t, step)));
    return var ? poly_var(var) : NULL;
}

const Poly *chosen(Tuner *t, Step step)
{
    step.rule = RULE_CHOOSE;
    const Var *var = take_making(t->plan, deciding(t, step));
    return var ? poly_var(var) : NULL;
}
