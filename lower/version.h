/* The function is lowered once for any sizes, and again with sizes as powers of two where the spec
 * hints at that. If the spec accepts other sizes too, the program tests which case it has. */
#ifndef MOAC_LOWER_VERSION_H
#define MOAC_LOWER_VERSION_H

#include "lower/signature.h"

typedef struct {
    Signature *signature;
    Outcome outcome;
    Complaint complaint;
    const Expr *condition; /* on which a tuned version applies */
    int shared;            /* how many statements lead up to the condition */
    Scope scope;
    Vector *shapes; /* of the results */
} Version;

Version try_version(Lowering *lw, Signature *signature, bool tuned);

/* By what the general version has noticed. */
bool worth_tuning(const Lowering *lw);

/* Whether the general version's shapes can describe the results of both. */
bool shapes_agree(Lowering *lw, const Version *general, const Version *tuned);

/* One of the two may be null. */
const Program *program_of_versions(Lowering *lw, const Version *general, const Version *tuned);

#endif
