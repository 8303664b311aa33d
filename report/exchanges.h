/* The table of a program's exchanges. */
#ifndef MOAC_REPORT_EXCHANGES_H
#define MOAC_REPORT_EXCHANGES_H

#include "ir/stmt.h"
#include "support/text.h"

bool has_exchanges(const Program *program);

void html_exchanges(Text *page, const Program *program, bool single);

#endif
