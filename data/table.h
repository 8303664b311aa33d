/* Plain tables of numbers. */
#ifndef MOAC_DATA_TABLE_H
#define MOAC_DATA_TABLE_H

#include "data/scan.h"

/* To the end of the file. It goes on after an error; scan_errors tells of any. */
void read_table(Scanner *s, Variables *variables);

#endif
