/* The lines above a table. One that might be a row is refused, so that no row is dropped unseen. */
#ifndef MOAC_DATA_TITLES_H
#define MOAC_DATA_TITLES_H

#include "data/scan.h"

/* Checks the lines above `row`. With no columns that is the end of the file, or a faulty row. */
void check_titles(const Scanner *below, Span row, int64_t columns, char separator);

#endif
