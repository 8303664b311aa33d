/* What `moac tune` is to time: -sizes. */
#ifndef MOAC_TUNE_SIZES_H
#define MOAC_TUNE_SIZES_H

#include "support/diag.h"
#include "verify/arguments.h"

typedef struct {
    LIST(const int64_t *) points; /* each has the program's sizes; the smallest comes first */
    LIST(int) free;               /* the places of the sizes that -D has not fixed */
    Pins pins;                    /* what -D has fixed, and the scalars that -sizes gives */
} Workload;

/* Without a text, a few sizes that the spec accepts. False after an error, which is one of usage.
 */
bool read_workload(Diag *diag, const Program *dnf, const char *text, Workload *workload);

double argument_elements(const Program *program, const Port *argument, const int64_t *sizes);

/* As in "rows = 64, cols = 32". */
const char *point_text(const Program *program, const int64_t *sizes);

#endif
