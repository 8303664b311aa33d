/* The spellings of a number in a data file. */
#ifndef MOAC_DATA_NUMBER_H
#define MOAC_DATA_NUMBER_H

#include "data/scan.h"

/* Whether scan_element would succeed. */
bool scan_at_element(const Scanner *s);

/* 1.5, Inf, NA, (1,2), 1+2i, 1 + 2i or (1+2j), perhaps in quotes. False after an error. */
bool scan_element(Scanner *s, Element *element, bool *is_complex);

#endif
