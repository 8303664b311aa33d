/* What `moac tune` tries: the wishes at each size, and then the tuned code against the untuned,
 * both as users will build them. */
#ifndef MOAC_TUNE_TRIALS_H
#define MOAC_TUNE_TRIALS_H

#include "tune/timer.h"

/* What is known at one point of the workload. */
typedef struct {
    Finding finding;
    double seconds; /* untuned, or 0 if it was not timed */
} Score;

typedef struct {
    Diag *diag;
    const Options *options;
    PipelineOptions pipeline;
    Compilation untuned;
    Workload workload;
    double budget;
    Knobs knobs;
    Score *scores; /* one for each point */
} Tuning;

/* Tells of its progress on standard error. Returns an exit status. */
int run_trials(Tuning *tuning);

/* The best so far. */
const char *best_schedule(const Tuning *tuning, const char *comment);

/* As in "n = 1024: 2.10 us untuned, 1.08 times as fast with block_bits = 9 (was 11)". */
const char *score_text(const Tuning *tuning, int point);

/* False after an error, which is a bug. */
bool replay_schedule(const Tuning *tuning, const char *schedule, Compilation *compilation);

#endif
