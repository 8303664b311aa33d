/* The search for the fastest wishes at one size. It knows nothing of what they mean. */
#ifndef MOAC_TUNE_SEARCH_H
#define MOAC_TUNE_SEARCH_H

#include "support/arena.h"
#include "tune/hook.h"

/* A kernel, with a wish for each of its first `count` choices. */
typedef struct {
    int kernel, count;
    const int64_t *wishes;
} Contender;

/* Medians over the turns. The ratio is of slot 1's time to slot 0's. */
typedef struct {
    double ratio, seconds[2];
} Race;

/* Where two contenders are timed in turns. */
typedef struct {
    /* Puts one in a slot, and if `made` is not null fills it. False if it is not fit to race. */
    bool (*enter)(void *context, int slot, Contender contender, Choice *made);
    bool (*race)(void *context, int turns, Race *race); /* false if it was cut short */
    bool (*has_time)(void *context);
    void *context;
} Track;

/* A smaller gain is not told from noise, or not worth a line of the schedule. */
#define WORTHWHILE_RATIO 0.98

/* On fresh plans, once in either order of the slots. The ratio is the less favourable of the two
 * to the challenger, whose time is second. False if there is no result. */
bool race_both_ways(const Track *track, Contender holder, Contender challenger, Race *race);

typedef struct {
    int64_t *wishes;
    const Choice *usual; /* as they are made without wishes; null if that was never learnt */
    double ratio;        /* of the time with the wishes to that without */
    int trials;
    bool is_complete; /* it ran out of candidates, and not of time */
} Finding;

/* For the first `count` choices of kernel 0. */
Finding search_wishes(Arena *arena, const Track *track, int count);

#endif
