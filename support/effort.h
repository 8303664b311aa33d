/* A meter on the work and memory of one phase. It counts operations and not seconds, so that a spec
 * is accepted or refused alike on every machine. */
#ifndef MOAC_SUPPORT_EFFORT_H
#define MOAC_SUPPORT_EFFORT_H

#include <stdint.h>

/* Until effort_end, going past either amount calls fatal_limit. Phases do not nest. */
void effort_begin(const char *phase, int64_t operations, int megabytes);
void effort_end(void);
void effort_renew(void); /* the phase may spend its operations again */

/* An operation is about one look-up in a table, or one node of a walk. */
void effort_spend(int64_t operations);
void effort_allocate(int64_t bytes); /* negative when they are freed */

/* Operations since the process began. */
int64_t effort_spent(void);

/* In use, and left to the phase. */
int effort_megabytes(void);
int64_t effort_megabytes_left(void);

#endif
