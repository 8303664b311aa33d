/* What opens a kernel's choices to the timer. moac carries this file as text, puts it before the
 * kernel with TUNED_KERNEL defined, and includes it too. */
#ifndef MOAC_TUNE_HOOK_H
#define MOAC_TUNE_HOOK_H

#include <stdbool.h>
#include <stdint.h>

/* Leaves a choice to the schedule's own wish. */
#define NO_WISH INT64_MIN

typedef struct {
    int64_t wish;
    bool is_reached;
    int64_t value, low, high; /* of a choice that is made many times, over the widest range */
} Choice;

#ifdef TUNED_KERNEL
Choice *tuned_choices;

static inline int64_t tuned_choice(int k, int64_t wish, int64_t low, int64_t high)
{
    Choice *choice = &tuned_choices[k];
    wish = choice->wish == NO_WISH ? wish : choice->wish;
    const int64_t value = wish < low ? low : wish > high ? high : wish;
    if (!choice->is_reached || high - low > choice->high - choice->low)
        *choice = (Choice){choice->wish, true, value, low, high};
    return value;
}
#endif

#endif
