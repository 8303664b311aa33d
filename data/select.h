/* Picks a spec's arguments from the variables of a data file, before lowering. */
#ifndef MOAC_DATA_SELECT_H
#define MOAC_DATA_SELECT_H

#include "data/data.h"
#include "lower/lower.h"

/* Leaves one variable for each argument, and adds their samples and their number to the options.
 * A scalar that -D fixes need not be in the data. False after an error. */
bool select_arguments(Diag *diag, const AstFunction *function, const Source *data,
                      Variables *variables, LowerOptions *options);

#endif
