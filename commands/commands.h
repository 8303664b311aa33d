/* The commands that need no folder of their own. Each returns an exit status. */
#ifndef MOAC_COMMANDS_COMMANDS_H
#define MOAC_COMMANDS_COMMANDS_H

#include "driver/options.h"

int command_compile(Ir *ir, Diag *diag, const Options *options);
int command_run(Ir *ir, Diag *diag, const Options *options);
int command_verify(Ir *ir, Diag *diag, const Options *options);

#endif
