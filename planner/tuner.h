/* What the parts of the tuned path share. */
#ifndef MOAC_PLANNER_TUNER_H
#define MOAC_PLANNER_TUNER_H

#include "planner/tuned.h"

enum { MOST_DIGITS = 64 };

typedef struct {
    Plan *plan;
    Stages s;
    Tuning tuning;
    const Var *low_sweep, *high_sweep; /* adjoining the stages at each end of the digits */
    const Var *outer;                  /* if not null, decisions go before this loop */
    int64_t group, least_lead, tail;
    bool has_short_tail; /* the tail gives up a stage where that spares the lead one */
    bool mixes_lanes;
} Tuner;

const Poly *tuner_int(const Tuner *t, int64_t value);

/* The step with its run from the loop at the lower digits to the one at the higher. */
Step in_order(const Tuner *t, Step step, const Var *low, const Var *high);
Step on_all_stages(const Tuner *t, Step step);

/* Decisions inside a loop would be made again and again, and keep tables out of create. */
Step deciding(const Tuner *t, Step step);

/* A constant as it is, and anything else under a name. Null if that is refused. */
const Poly *named(Tuner *t, const Poly *value, const char *stem);

/* Takes the step as a choice. Null if that is refused. */
const Poly *chosen(Tuner *t, Step step);

#endif
