/* Loops of stages: each iteration works in place on an array, and mixes only a few neighbouring
 * digits of the offset, in some prime base, which move up or down by a fixed number from one stage
 * to the next. All the other digits are local. This only guides the planner: every step proves its
 * own condition. */
#ifndef MOAC_PLANNER_STAGES_H
#define MOAC_PLANNER_STAGES_H

#include "planner/plan.h"

typedef struct {
    const Var *loop;
    const Poly *count;
    const Array *array;
    const Poly *size; /* of the part of the array that a stage covers */
    const Poly *base;
    const Poly *bits; /* base^bits divides the size */
    /* The digits that the stages mix lie in [lowest, highest). */
    const Poly *lowest, *highest;
    int64_t width, pitch; /* digits in one stage, and from one stage to the next */
    bool ascending;
    bool is_narrow;    /* the array has room only for narrow vectors, and has no others here */
    const Stmt *upper; /* the loop over the digits above a stage's own */
    const Poly *upper_stride;
} Stages;

bool find_stages(const Program *program, const Var *loop, Stages *stages);

/* The same for a part of a loop that was found before, with no new proof that it works in place. */
bool read_stages(const Program *program, const Var *loop, Stages *stages);

/* The first loop of stages in the block, or null. */
const Var *stages_in(const Plan *plan, Block block);

bool is_binary(const Stages *stages);

/* How many of the lowest digits count as lying within a vector. */
int64_t lane_digits(const Stages *stages);

/* The base of the reversal of the loop's whole index, if the offset has that as a term; or null. */
const Poly *reversed_base(const Stmt *loop, const Poly *offset);
Step reversal_of(const Var *loop, const Poly *base);

/* The plain loop just before another, or just after, with only declarations and names of sizes
 * between; or null. */
const Stmt *adjoining_loop(const Plan *plan, const Var *loop, bool before);

/* A sweep just before the stages, or just after, that runs through their array in order, if need be
 * once it is reversed; or null. It can join the pass or the piece that is next to it. */
const Var *adjoining_sweep(Plan *plan, const Stages *stages, bool before);

/* Splits that many iterations off one end of a loop, and leaves the others in `loop`. Either part
 * is null if it is plainly empty. Returns false if the split is refused. */
bool split_off(Plan *plan, const Var **loop, const Poly *amount, bool at_front, const Var **part);

#endif
