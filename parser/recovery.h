/* Finds further syntax errors, by reading the file again without the faulty statement. */
#ifndef MOAC_PARSER_RECOVERY_H
#define MOAC_PARSER_RECOVERY_H

#include "parser/build.h"

/* False if the parser's error concerns the file's blocks or declarations, and so may follow from an
 * earlier one. */
bool failed_within_statement(const Parser *parser);

/* False too if it may be the rest of the fault at that token. */
bool is_separate_fault(const Parser *parser, Token earlier);

/* The text without the statement at which the parser failed. The lines after it keep their numbers.
 * Null if that statement has no clear end. */
const Source *without_failed_statement(Arena *arena, const Parser *parser);

#endif
