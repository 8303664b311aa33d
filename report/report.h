/* A checked derivation as one HTML page, which needs no other file and no script. */
#ifndef MOAC_REPORT_REPORT_H
#define MOAC_REPORT_REPORT_H

#include "report/redistributions.h"
#include "rewrite/derivation.h"

/* What a check found. The text is null if it was not made. */
typedef struct {
    bool passed;
    const char *text;
} Finding;

typedef struct {
    const Source *spec;
    const char *command;
    const Program *array_ir;
    const Derivation *derivation;
    const Finding *findings; /* on psi reduction, on each step, and on the compiled C */
    Scale scale;
    bool single; /* precision */
} Report;

const char *report_page(const Report *report);

#endif
