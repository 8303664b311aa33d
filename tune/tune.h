/* moac tune: from the command line to the verified schedule. */
#ifndef MOAC_TUNE_TUNE_H
#define MOAC_TUNE_TUNE_H

#include "driver/options.h"

/* Returns an exit status. */
int command_tune(Ir *ir, Diag *diag, const Options *options);

#endif
