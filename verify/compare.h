/* Whether two programs do the same, for one set of sizes, settings and arguments. */
#ifndef MOAC_VERIFY_COMPARE_H
#define MOAC_VERIFY_COMPARE_H

#include "verify/eval.h"

typedef enum {
    VERDICT_EQUAL,
    VERDICT_BOTH_REFUSE, /* with the same Failure */
    VERDICT_DIFFERENT,   /* in a value or a shape, or in what they refuse */
    VERDICT_TRAPPED,     /* either one */
    VERDICT_TOO_COSTLY,
} Verdict;

typedef struct {
    Verdict verdict;
    bool exact;              /* equal in the finite field, and not just up to rounding */
    int64_t index;           /* the offset of the first element of a result that differs, or -1 */
    const char *explanation; /* it names the sizes and settings */
} Comparison;

/* Two programs whose ports correspond. */
typedef struct {
    const Program *programs[2];
    const char *names[2]; /* for the explanation */
    Instance instances[2];
    const Datum *arguments;
    uint64_t seed;

    /* Filled in by the comparison. */
    Field field;
    Outcome outcomes[2];
} Trial;

/* Runs both in a field with all the roots that they need. A difference that may come from a
 * function that the field cannot interpret counts only if long double arithmetic confirms it. */
Comparison compare_trial(Arena *arena, Trial *trial);

/* The same, for programs with one signature, on random arguments. */
Comparison compare_programs(Arena *arena, const Program *first, const Program *second,
                            const Instance *instance, uint64_t seed);

/* For one outcome as the reference of many. Without a second run, a difference that the field
 * cannot settle must exceed 1e-12 of the result's largest element. */
Outcome eval_on_random(Arena *arena, const Program *program, const Instance *instance,
                       uint64_t seed);
Comparison compare_outcomes(Arena *arena, const Program *program, const Instance *instance,
                            const Outcome *first, const Outcome *second);

/* Equal for exact runs that end alike, with the same results. */
uint64_t outcome_digest(const Program *program, const Outcome *outcome);

/* The first element of `got` that rounding does not explain, or -1. `wanted` tracked its errors. */
int64_t first_beyond_rounding(const Datum *wanted, const Number *got, bool single);

/* As in "n = 8, _processors = 2". */
const char *instance_text(Arena *arena, const Program *program, const Instance *instance);

#endif
