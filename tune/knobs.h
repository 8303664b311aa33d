/* The steps of a derivation whose wishes can be tuned, and the schedule with other wishes. */
#ifndef MOAC_TUNE_KNOBS_H
#define MOAC_TUNE_KNOBS_H

#include "rewrite/derivation.h"
#include "tune/sizes.h"

/* A `choose` or `breakpoint` step on which the program's work depends. */
typedef struct {
    int step;
    const Var *var;
} Knob;

typedef LIST(Knob) Knobs;

Knobs find_knobs(const Derivation *derivation);

typedef struct {
    const Derivation *derivation;
    Knobs knobs;
    const Workload *workload;
    const int64_t *const *wishes; /* for each point, null or one for each knob */
    int processors, threads;      /* that they were timed on; 0 if the target has none */
} Tuned;

/* A point's wishes serve the sizes that are nearer to it than to another, and less than a factor
 * of two away. The comment's lines follow the first. */
const char *tuned_schedule(const Tuned *tuned, const char *comment);

#endif
