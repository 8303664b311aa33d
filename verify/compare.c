#include "verify/compare.h"

#include <inttypes.h>
#include <math.h>

#include "support/text.h"
#include "verify/sizes.h"

/* How far two results may lie apart: a part of the largest element, and a multiple of the largest
 * rounding error. */
typedef struct {
    double of_largest, of_error;
} Tolerance;

static const Tolerance FOR_DOUBLES = {1e-12, 100};

/* The errors were tracked in doubles, which have 29 more bits. */
static const Tolerance FOR_SINGLES = {1e-5, 100 * 0x1p29};

/* This admits a constant in place of a function's value. Long double has 11 more bits. */
static const Tolerance FOR_LONG_DOUBLES = {1e-15, 0x1p-8};

typedef enum { BY_IMAGES, BY_DOUBLES, BY_LONG_DOUBLES } Measure;

static double size_of(Number a)
{
    const double size = hypot(a.re, a.im);
    return isfinite(size) ? size : 0;
}

static double allowance(Tolerance tolerance, const Datum *a, bool has_errors)
{
    double largest = 0, error = 0;
    for (int64_t k = 0; k < a->count; k++) {
        largest = fmax(largest, size_of(a->values[k]));
        error = has_errors ? fmax(error, size_of(a->shadows[k].error)) : 0;
    }
    return tolerance.of_largest * largest + tolerance.of_error * error;
}

static bool parts_agree(double a, double b, double correction, double allowed)
{
    if (!isfinite(a) || !isfinite(b))
        return a == b || (isnan(a) && isnan(b));
    return fabs(a - b + correction) <= allowed;
}

static bool numbers_agree(Number a, Number b, Number correction, double allowed)
{
    return parts_agree(a.re, b.re, correction.re, allowed) &&
           parts_agree(a.im, b.im, correction.im, allowed);
}

int64_t first_beyond_rounding(const Datum *wanted, const Number *got, bool single)
{
    const double allowed = allowance(single ? FOR_SINGLES : FOR_DOUBLES, wanted, true);
    for (int64_t k = 0; k < wanted->count; k++)
        if (!numbers_agree(wanted->values[k], got[k], (Number){0, 0}, allowed))
            return k;
    return -1;
}

static int64_t first_difference(const Datum *a, const Datum *b, Measure measure)
{
    const bool is_long = measure == BY_LONG_DOUBLES;
    const Tolerance tolerance = is_long ? FOR_LONG_DOUBLES : FOR_DOUBLES;
    const double allowed = measure == BY_IMAGES ? 0 : allowance(tolerance, a, is_long);
    for (int64_t k = 0; k < a->count; k++) {
        const Shadow x = a->shadows[k], y = b->shadows[k];
        const Number correction = {is_long ? x.error.re - y.error.re : 0,
                                   is_long ? x.error.im - y.error.im : 0};
        if (measure == BY_IMAGES ? x.image.re != y.image.re || x.image.im != y.image.im
                                 : !numbers_agree(a->values[k], b->values[k], correction, allowed))
            return k;
    }
    return -1;
}

const char *instance_text(Arena *arena, const Program *program, const Instance *instance)
{
    Text out = text_new(arena);
    text_append(&out, sizes_text(arena, program, instance->sizes));
    for (Setting setting = 0; setting < SETTING_COUNT; setting++)
        if (instance->settings[setting] != 0)
            text_printf(&out, "%s%s = %" PRId64, out.length > 0 ? ", " : "",
                        var_setting(program->ir, setting)->name, instance->settings[setting]);
    return out.chars;
}

static void describe_outcome(Text *out, const char *name, const Outcome *outcome)
{
    static const char *const verbs[] = {"runs", "refuses", "is at fault", "cannot be evaluated"};
    const bool is_index = outcome->kind == OUTCOME_REFUSED &&
                          (outcome->failure == FAIL_RANGE || outcome->failure == FAIL_INDEX);
    text_printf(out, "%s %s", name, verbs[is_index ? OUTCOME_TRAPPED : outcome->kind]);
    if (outcome->kind == OUTCOME_DONE)
        return;
    if (outcome->span.source)
        text_printf(out, " at %s:%d", outcome->span.source->path, span_line(outcome->span));
    text_printf(out, " (%s)", outcome->message);
}

static Verdict compare_endings(Text *out, const Trial *trial)
{
    const Outcome *first = &trial->outcomes[0], *second = &trial->outcomes[1];
    describe_outcome(out, trial->names[0], first);
    text_append(out, "; ");
    describe_outcome(out, trial->names[1], second);
    if (first->kind == OUTCOME_TRAPPED || second->kind == OUTCOME_TRAPPED)
        return VERDICT_TRAPPED;
    if (first->kind == OUTCOME_TOO_COSTLY || second->kind == OUTCOME_TOO_COSTLY)
        return VERDICT_TOO_COSTLY;
    const bool alike = first->kind == second->kind && first->failure == second->failure;
    return alike ? VERDICT_BOTH_REFUSE : VERDICT_DIFFERENT;
}

static const char *dimensions_text(Arena *arena, const Datum *datum)
{
    Text text = text_new(arena);
    for (int d = 0; d < 2 || d < datum->shape.rank; d++)
        text_printf(&text, "%s%" PRId64, d > 0 ? "x" : "", datum_extent(datum, d));
    return text.chars;
}

static bool shapes_differ(const Datum *a, const Datum *b)
{
    for (int d = 0; d < MAX_RANK; d++)
        if (datum_extent(a, d) != datum_extent(b, d))
            return true;
    return false;
}

static void describe_element(Text *out, const Trial *trial, int result, int64_t index)
{
    const Datum *datum = &trial->outcomes[0].results[result];
    const Number a = datum->values[index], b = trial->outcomes[1].results[result].values[index];
    text_append(out, trial->programs[0]->results.items[result].name);
    const bool is_vector =
        datum->count == datum_extent(datum, 0) || datum->count == datum_extent(datum, 1);
    int64_t left = index;
    for (int d = 0, count = is_vector ? 1 : datum->shape.rank; d < count; d++) {
        const int64_t extent = is_vector ? datum->count : datum_extent(datum, d);
        text_printf(out, "%s%" PRId64, d == 0 ? "(" : ", ", left % extent + 1);
        left /= extent;
    }
    text_printf(out, ") is %s in %s and %s in %s", number_text(out->arena, a), trial->names[0],
                number_text(out->arena, b), trial->names[1]);
    const double gap = hypot(a.re - b.re, a.im - b.im);
    if (gap == 0)
        text_append(out, ", which only rounding makes equal");
    else if (gap < 1e-9 * size_of(a))
        text_printf(out, ", a relative difference of about %.0e", gap / size_of(a));
}

static Comparison judge(Arena *arena, const Trial *trial, Measure measure)
{
    const Program *program = trial->programs[0];
    const Outcome *outcomes = trial->outcomes;
    Comparison c = {VERDICT_EQUAL, measure == BY_IMAGES, -1, NULL};
    Text out = text_new(arena);
    const char *where = instance_text(arena, program, &trial->instances[0]);
    if (where[0])
        text_printf(&out, "with %s: ", where);
    if (outcomes[0].kind != OUTCOME_DONE || outcomes[1].kind != OUTCOME_DONE)
        c.verdict = compare_endings(&out, trial);
    for (int k = 0; c.verdict == VERDICT_EQUAL && k < program->results.count; k++) {
        const Datum *a = &outcomes[0].results[k], *b = &outcomes[1].results[k];
        if (shapes_differ(a, b))
            text_printf(&out, "%s is %s in %s and %s in %s", program->results.items[k].name,
                        dimensions_text(arena, a), trial->names[0], dimensions_text(arena, b),
                        trial->names[1]);
        else if ((c.index = first_difference(a, b, measure)) >= 0)
            describe_element(&out, trial, k, c.index);
        else
            continue;
        c.verdict = VERDICT_DIFFERENT;
    }
    if (c.verdict == VERDICT_EQUAL)
        text_append(&out,
                    c.exact ? "the results are equal" : "the results are equal up to rounding");
    c.explanation = out.chars;
    return c;
}

static void run_both(Arena *arena, Trial *trial, const Field *field)
{
    for (int side = 0; side < 2; side++) {
        Instance instance = trial->instances[side];
        instance.field = field;
        instance.tracks_errors = !field;
        trial->outcomes[side] =
            eval_program(arena, trial->programs[side], &instance, trial->arguments);
    }
}

static Arithmetic joint_arithmetic(const Trial *trial)
{
    Arithmetic joint = trial->outcomes[0].arithmetic;
    const Arithmetic *other = &trial->outcomes[1].arithmetic;
    joint.needed_order = common_order(joint.needed_order, other->needed_order);
    joint.lacked_root |= other->lacked_root;
    joint.uninterpreted |= other->uninterpreted;
    joint.close_call |= other->close_call;
    return joint;
}

Comparison compare_trial(Arena *arena, Trial *trial)
{
    trial->field = field_new(USUAL_ROOT_ORDER, trial->seed);
    run_both(arena, trial, &trial->field);
    Comparison c = judge(arena, trial, BY_IMAGES);
    Arithmetic joint = joint_arithmetic(trial);
    if (c.index >= 0 && joint.lacked_root && joint.needed_order <= MAX_ROOT_ORDER) {
        trial->field = field_new(joint.needed_order, trial->seed);
        run_both(arena, trial, &trial->field);
        c = judge(arena, trial, BY_IMAGES);
        joint = joint_arithmetic(trial);
    }
    if (c.index < 0 || (!joint.uninterpreted && !joint.close_call))
        return c;
    if (joint.close_call)
        return judge(arena, trial, BY_DOUBLES);
    run_both(arena, trial, NULL);
    return judge(arena, trial, BY_LONG_DOUBLES);
}

static Trial trial_of(const Program *first, const Program *second, const Instance *instance)
{
    return (Trial){{first, second},
                   {"the first program", "the second program"},
                   .instances = {*instance, *instance}};
}

static const Datum *usual_arguments(Arena *arena, const Program *program, const Instance *instance,
                                    uint64_t seed)
{
    return random_arguments(arena, program, instance, DATA_ANY, (Pins){0}, seed);
}

Comparison compare_programs(Arena *arena, const Program *first, const Program *second,
                            const Instance *instance, uint64_t seed)
{
    Arena *scratch = arena_create();
    Trial trial = trial_of(first, second, instance);
    trial.arguments = usual_arguments(scratch, first, instance, seed);
    trial.seed = seed;
    Comparison comparison = compare_trial(scratch, &trial);
    comparison.explanation = arena_printf(arena, "%s", comparison.explanation);
    arena_destroy(scratch);
    return comparison;
}

Outcome eval_on_random(Arena *arena, const Program *program, const Instance *instance,
                       uint64_t seed)
{
    const Field field = field_new(USUAL_ROOT_ORDER, seed);
    Instance exact = *instance;
    exact.field = arena_copy(arena, &field, sizeof field);
    return eval_program(arena, program, &exact, usual_arguments(arena, program, instance, seed));
}

Comparison compare_outcomes(Arena *arena, const Program *program, const Instance *instance,
                            const Outcome *first, const Outcome *second)
{
    Trial trial = trial_of(program, program, instance);
    trial.outcomes[0] = *first;
    trial.outcomes[1] = *second;
    const Comparison c = judge(arena, &trial, BY_IMAGES);
    const Arithmetic joint = joint_arithmetic(&trial);
    const bool unsettled = c.index >= 0 && (joint.uninterpreted || joint.close_call);
    return unsettled ? judge(arena, &trial, BY_DOUBLES) : c;
}

uint64_t outcome_digest(const Program *program, const Outcome *outcome)
{
    uint64_t digest = hash_mix(outcome->kind, outcome->failure);
    for (int r = 0; outcome->kind == OUTCOME_DONE && r < program->results.count; r++) {
        const Datum *result = &outcome->results[r];
        for (int d = 0; d < MAX_RANK; d++)
            digest = hash_mix(digest, (uint64_t)datum_extent(result, d));
        for (int64_t k = 0; k < result->count; k++)
            digest = hash_mix(hash_mix(digest, result->shadows[k].image.re),
                              result->shadows[k].image.im);
    }
    return digest;
}
