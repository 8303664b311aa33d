/* moac derive: reads commands until the user leaves. */
#ifndef MOAC_DERIVE_DERIVE_H
#define MOAC_DERIVE_DERIVE_H

#include "driver/options.h"

/* Returns an exit status. */
int command_derive(Ir *ir, Diag *diag, const Options *options);

#endif
