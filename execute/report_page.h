/* The page of -report, from the checks that were made. */
#ifndef MOAC_EXECUTE_REPORT_PAGE_H
#define MOAC_EXECUTE_REPORT_PAGE_H

#include "execute/verdicts.h"

const char *checked_report_page(const Source *spec, Verdicts *verdicts);

#endif
