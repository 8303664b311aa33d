/* The verdicts on a derivation, from the spec to the compiled C, and -verify's line for each. */
#ifndef MOAC_EXECUTE_VERDICTS_H
#define MOAC_EXECUTE_VERDICTS_H

#include <stdio.h>

#include "execute/checker.h"

/* Each check is made once, however often it is asked for. Steps may be added to the compilation's
 * derivation, or undone, in between. */
typedef struct {
    const Compilation *compilation;
    const Options *options;
    Checker *checker;
    Table known;
} Verdicts;

Verdicts *verdicts_new(const Compilation *compilation, const Options *options);

/* Check 0 is of psi reduction, the next are of the steps, and the last is of the compiled C. */
StepVerdict verdict_on(Verdicts *verdicts, Diag *diag, int check);
const StepVerdict *known_verdict(Verdicts *verdicts, int check); /* null if it was not made */

typedef struct {
    FILE *lines; /* gets a line for each check; or null */
    bool with_c;
    bool (*should_stop)(void); /* or null */
} Checking;

/* Makes the checks in turn, up to the first that fails. Returns an exit status. */
int check_derivation(Verdicts *verdicts, Diag *diag, Checking checking);

/* All that for -verify alone. `output` is the main output's path, which the lines keep out of. */
int verify_steps(Diag *diag, const Options *options, const Compilation *compilation,
                 const char *output);

#endif
