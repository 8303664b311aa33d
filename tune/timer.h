/* moac's side of the program that times kernels: it builds them, starts it and asks it. */
#ifndef MOAC_TUNE_TIMER_H
#define MOAC_TUNE_TIMER_H

#include "execute/execute.h"
#include "tune/knobs.h"
#include "tune/search.h"

/* Once it is interrupted, is past its deadline or has failed, every request fails at once. */
typedef struct {
    Workspace workspace;
    const Options *options;
    const Program *dnf;
    const Workload *workload;
    Server server;
    Text received;
    int kernels;
    int status;           /* an exit status: not EXIT_DONE after an error */
    double deadline;      /* by clock_seconds; a request under way is then given up */
    double search_ends;   /* until when the track has time */
    double build_seconds; /* the longest so far */
    const int64_t *sizes; /* of the problem */
    double usual_seconds; /* of a run of kernel 0 on it */
    bool has_warned;
} Timer;

/* Takes the workload, the deadline and the rest from `timer`. False after an error. */
bool timer_open(Timer *timer, Diag *diag);
void timer_close(Timer *timer);

bool timer_is_stopped(const Timer *timer);

/* Builds a kernel whose knobs take wishes, and returns its number, or -1. The results and the
 * shares of kernel 0 are those that all others must give. */
int timer_add_kernel(Timer *timer, const Program *onf, Knobs knobs);

/* Makes arguments of these sizes, for the track. */
bool timer_pose(Timer *timer, const int64_t *sizes);

Track timer_track(Timer *timer);

#endif
