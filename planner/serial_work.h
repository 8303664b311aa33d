/* The warning for a parallel target whose main work stays on one processor. */
#ifndef MOAC_PLANNER_SERIAL_WORK_H
#define MOAC_PLANNER_SERIAL_WORK_H

#include "ir/stmt.h"
#include "ir/target.h"
#include "support/diag.h"

/* Silent if the deepest nest of the program is dealt to threads or ranks. */
void warn_of_serial_work(const Program *onf, Target target, Diag *diag);

/* The same where the user chose the steps, so that nothing need be in the way. */
void warn_of_serial_schedule(const Program *onf, Target target, Diag *diag);

bool is_main_work_dealt(const Program *program);

#endif
