/* Steps that apply to a program, for a person to choose from. */
#ifndef MOAC_PLANNER_CANDIDATES_H
#define MOAC_PLANNER_CANDIDATES_H

#include "rewrite/derivation.h"

typedef LIST(Step) Steps;

/* Likely steps, with operands taken from the program; most are refused. A null `loop` means all. */
Steps candidate_steps(const Program *program, const Var *loop);

/* Those of them that are not refused, and that change the program. */
Steps applicable_steps(const Program *program, Target target, const Var *loop);

#endif
