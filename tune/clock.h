/* The time that tuning has, and the signals that end it early. */
#ifndef MOAC_TUNE_CLOCK_H
#define MOAC_TUNE_CLOCK_H

#include "support/diag.h"

/* The text of -budget, which may be null. False after an error. */
bool read_budget(Diag *diag, const char *text, double *seconds);

/* From now on SIGINT, SIGTERM and SIGHUP are noted, and do not end moac. */
void clock_start(void);

double clock_seconds(void);

/* A line on standard error, after the time so far. */
__attribute__((format(printf, 1, 2))) void progress(const char *format, ...);

/* Also while a workspace holds the signal back. */
bool is_interrupted(void);

/* Whether another signal came a while after the first. One press of a key, or one `timeout`, can
 * send several. */
bool is_interrupted_again(void);

/* Grows with every signal that is let through. */
int interrupt_count(void);

/* Ends moac as the latest signal would have. */
void end_by_interrupt(void);

#endif
