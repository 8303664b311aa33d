/* Loops of stages on threads. */
#ifndef MOAC_PLANNER_THREADS_H
#define MOAC_PLANNER_THREADS_H

#include "planner/pieces.h"

/* With this many iterations for each thread, one more or less does not matter. */
enum { AMPLE_TURNS = 8 };

const Poly *thread_count(const Plan *plan);

/* How many of the top digits the stages before the breakpoint had best leave alone. */
const Poly *digits_for_threads(const Dealer *d);

/* Deals out the phases of a loop of stages. On failure, steps may have been taken. */
bool run_on_threads(Dealer *d);

/* If the stages act on many parts of an array, gives each thread whole parts, in a version for when
 * there are enough of them. Returns the loop of stages that is left to deal out. */
const Var *plan_batch_on_threads(Plan *plan, const Var *loop, Dealing dealing);

/* Nests threads in a phase that each rank runs on its share. Takes no step if it fails. */
bool plan_phase_of_rank(Plan *plan, const Phase *phase, bool tuned);

#endif
