/* What `moac derive` tells of its commands and rules. */
#include <stdio.h>
#include <string.h>

#include "derive/session.h"

static const char *const PURPOSES[RULE_COUNT] = {
    [RULE_RAISE] = "see flat accesses through the shape that their loops imply",
    [RULE_FLATTEN] = "replace every index vector by its offset",
    [RULE_LIFT] = "cut an index into two digits, with a loop for each",
    [RULE_RETILE] = "lift, and put the upper digit innermost",
    [RULE_INTERCHANGE] = "swap a loop with the one that is its body",
    [RULE_UNROLL] = "write out a short loop",
    [RULE_SPLIT] = "make two loops, before a point and from it on",
    [RULE_REVERSE] = "run a loop in bit-reversed order",
    [RULE_STRIDE] = "let the index step through offsets",
    [RULE_SECTIONS] = "make a loop of each statement in a loop",
    [RULE_CSE] = "name common subexpressions",
    [RULE_RECIPROCAL] = "multiply by a reciprocal in place of dividing",
    [RULE_EXPAND] = "write out short sums",
    [RULE_FACTOR] = "share the work of sums with roots of unity",
    [RULE_ROOTS] = "read the roots of unity in a sum from one table",
    [RULE_PRECOMPUTE] = "have create fill an array that depends on sizes alone",
    [RULE_STRIP] = "run a loop of any count on lanes, with a remainder",
    [RULE_IN_PLACE] = "fuse nests, so that an array between them becomes scalars",
    [RULE_SHARE] = "keep a working array in the array that it ends up in",
    [RULE_INLINE] = "put the formula that a loop stores in place of later loads",
    [RULE_TABULATE] = "compute costly values before the nest that repeats them",
    [RULE_HOIST] = "compute costly values once, in create",
    [RULE_LET] = "name a whole number that create knows",
    [RULE_CHOOSE] = "name a wish, clamped to a range",
    [RULE_BREAKPOINT] = "choose a point to split at, which the caller may set",
    [RULE_SPECIALISE] = "make two versions, for a condition that create decides",
    [RULE_PARTITION] = "lift one digit of an array into a loop around the run",
    [RULE_SINK] = "fill a scratch array in each iteration of the loop that uses it",
    [RULE_NEEDED] = "fill only the entries that one piece reads",
    [RULE_PRIVATISE] = "give each iteration its own elements of an array, side by side",
    [RULE_BORROW] = "let each iteration work on a private full-length copy of an array",
    [RULE_PACK] = "let each iteration work on a private copy of its own elements",
    [RULE_EXCHANGE] = "turn a gather and the scatter after it into one redistribution",
    [RULE_FACTOR_ROOTS] = "make roots of unity into products, for two short tables",
    [RULE_GATHER_ROOTS] = "move roots of unity to the loads or the stores, to save products",
    [RULE_DISCARD] = "remove stores that nothing reads",
    [RULE_OVERWRITE] = "let the result take the argument's place, with no copy",
    [RULE_PREFETCH] = "ask for elements some way ahead of their use",
    [RULE_CELLS] = "keep a working array's real parts apart from its imaginary parts",
    [RULE_PLANAR] = "keep real parts apart from imaginary parts between two passes",
    [RULE_LANES] = "run a loop in lockstep, in vector registers",
    [RULE_THREADS] = "deal a loop to OpenMP threads",
    [RULE_RANKS] = "give each iteration to an MPI rank",
    [RULE_REPLICATE] = "give each piece room for the whole of an array",
    [RULE_MERGE] = "make one loop of two, undoing a lift",
    [RULE_ACCUMULATE] = "turn a reduction into a loop with an accumulator",
    [RULE_BLOCKS] = "cut a loop into blocks of nearly equal length",
    [RULE_INTERLEAVE] = "run an outer loop on lanes, and interleave its arrays",
    [RULE_DISTRIBUTE] = "let a few iterations finish one inner loop before the next",
    [RULE_JAM] = "write several iterations side by side in the innermost loop",
    [RULE_STRIPS] = "run a loop on lanes, several vectors at a time",
    [RULE_PARTIALS] = "give each lane a part of a loop's sums, products or extremes",
    [RULE_ALTERNATE] = "let time steps alternate between two arrays, with no copy back",
    [RULE_LAG] = "fuse two nests, with the second a few iterations behind",
    [RULE_PANELS] = "take a sweep's reduction one block of terms at a time",
    [RULE_SCATTER] = "give each rank a block of iterations, and the sections that they touch",
    [RULE_SCATTER_CYCLIC] = "deal iterations to the ranks in turn, with their sections",
    [RULE_FORWARD] = "send sections straight to the array that they are copied to",
    [RULE_OVERLAP] = "send each piece while the next is being made",
    [RULE_STAND_IN] = "work on a copy of an argument or a result",
    [RULE_SPREAD] = "take an array off rank 0",
    [RULE_LEND] = "let a piece lie within the array that it comes from or goes to",
    [RULE_TIDY] = "remove unused arrays, unused names and empty loops",
};

#define RULE_CONDITION(enumerator, function, name, operands, condition) condition,
static const char *const CONDITIONS[] = {FOR_EACH_RULE(RULE_CONDITION)};

/* What a mark in a rule's condition stands for, in the words of its operands. */
static const char *mark_meaning(Arena *arena, const char *operands, char mark)
{
    if (mark == '1' || mark == '2') {
        const char *size = mark == '1' ? strstr(operands, "at ") + 3 : strstr(operands, ", ") + 2;
        return arena_strndup(arena, size, strcspn(size, " ,[]"));
    }
    if (mark == 'L' || mark == 'M')
        return mark == 'L' ? "the loop" : "the new loop";
    return mark == 'A' ? "ARRAY" : "the loop's count";
}

static void explain_rule(Arena *arena, Rule rule)
{
    const char *operands = rule_operands(rule), *condition = CONDITIONS[rule];
    printf("%s\n  Use it to %s.\n", rule_usage(arena, rule), PURPOSES[rule]);
    if (condition) {
        fputs("  It proves that ", stdout);
        for (const char *c = condition; *c; c++)
            if (*c == '$')
                fputs(mark_meaning(arena, operands, *++c), stdout);
            else
                putchar(*c);
        puts(".");
    }
    if (condition && strstr(condition, "local"))
        puts("  A loop is local if its index is the same digit of every access to what it writes.");
    if (strstr(operands, "LOOP"))
        puts("  LOOP is the index of a serial loop from 0 by 1.");
    if (strstr(operands, "NEST"))
        puts("  NEST is the index of any loop.");
    if (strstr(operands, "RUN"))
        puts("  RUN is one loop, or the statements between two: FIRST to LAST.");
}

static void print_usage(Arena *arena, const char *name, const char *operands, const char *help)
{
    printf("  %-26s %s\n", arena_printf(arena, "%s %s", name, operands), help);
}

void print_session_help(Session *session, Span operands)
{
    Arena *arena = session->ir->arena;
    if (span_spells(operands, "rules")) {
        for (Rule rule = 0; rule < RULE_COUNT; rule++)
            printf("  %-12s %s\n", rule_name(rule), PURPOSES[rule]);
        return;
    }
    if (rule_spelt(operands) != RULE_COUNT) {
        explain_rule(arena, rule_spelt(operands));
        return;
    }
    const bool all = operands.start == operands.end;
    bool found = all;
    if (all) {
        print_usage(arena, "RULE", "OPERANDS", "take a step, written as in a schedule");
        print_usage(arena, "NUMBER", "", "take that step of the last list");
    }
    for (const SessionCommand *command = SESSION_COMMANDS; command->name; command++)
        if (all || span_spells(operands, command->name)) {
            print_usage(arena, command->name, command->operands, command->help);
            found = true;
        }
    if (!found)
        diag_error(session->diag, operands, "there is no command or rule '%s'",
                   span_text(arena, operands));
}
