/* Tells bison that a rule spans its parts. An empty one lies at the end of what is before it. */
#ifndef MOAC_PARSER_LOCATIONS_H
#define MOAC_PARSER_LOCATIONS_H

#define YYLLOC_DEFAULT(span, rhs, count)                                                           \
    ((span) = YYRHSLOC(rhs, count), (span).start = (count) ? YYRHSLOC(rhs, 1).start : (span).end)

#endif
