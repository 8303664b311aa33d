/* Schedules: steps as text, one to a line. docs/schedules.md describes them. */
#ifndef MOAC_TEXT_SCHEDULE_H
#define MOAC_TEXT_SCHEDULE_H

#include "rewrite/derivation.h"
#include "support/diag.h"

enum { SCHEDULE_FORMAT_VERSION = 1 };

const char *schedule_text(const Derivation *derivation);

/* Reads a step and adds it to the derivation. If it is refused, the error shows the line,
 * the condition and the loops as they stand. */
bool schedule_take_line(Diag *diag, Derivation *derivation, Target target, Span line);

/* Every line in turn. After an error the later lines are checked for their form, and not taken. */
bool schedule_replay(Diag *diag, Derivation *derivation, Target target, const Source *schedule);

#endif
