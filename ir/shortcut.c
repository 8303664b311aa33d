/* Most linear questions are a short sum of facts, or fail at almost any point. Finding either is
 * far quicker than asking isl. */
#include <stdlib.h>

#include "ir/system.h"
#include "support/effort.h"

enum { MAX_CHAIN_TRIES = 400, MAX_SLOPE = 1 << 8, MAX_CONSTANT = 1 << 30 };
enum { ROUNDS = 12, UNBOUNDED = 1 << 10, SLOPES_PER_OPERATION = 4 };

typedef struct {
    int64_t constant, slopes[MAX_UNKNOWNS];
} Row;

typedef struct {
    int row_count, unknown_count, budget;
    Row rows[MAX_CONSTRAINTS];
    bool used[MAX_CONSTRAINTS];
} Chain;

/* False unless the coefficients are small integers, which no short chain can overflow. */
static bool as_row(const System *system, const Poly *p, Row *row)
{
    *row = (Row){0};
    for (const Term *term = p->terms; term < p->terms + p->count; term++) {
        const int position = system_position(system, term->monomial);
        if (term->coefficient.den != 1 ||
            llabs(term->coefficient.num) > (position < 0 ? MAX_CONSTANT : MAX_SLOPE))
            return false;
        *(position < 0 ? &row->constant : &row->slopes[position]) = term->coefficient.num;
    }
    return true;
}

static bool cancels(const Chain *chain, int row, const Row *goal, int unknown)
{
    const int64_t slope = chain->rows[row].slopes[unknown];
    return !chain->used[row] && slope * goal->slopes[unknown] > 0 &&
           goal->slopes[unknown] % slope == 0;
}

/* The goal's unknown that the fewest rows can cancel, or -1 if it has none. */
static int hardest_unknown(const Chain *chain, const Row *goal)
{
    int hardest = -1, fewest = MAX_CONSTRAINTS + 1;
    effort_spend((chain->unknown_count + chain->row_count) / SLOPES_PER_OPERATION);
    for (int unknown = 0; unknown < chain->unknown_count; unknown++) {
        int ways = 0;
        for (int row = 0; goal->slopes[unknown] != 0 && row < chain->row_count; row++)
            ways += cancels(chain, row, goal, unknown);
        if (goal->slopes[unknown] != 0 && ways < fewest) {
            hardest = unknown;
            fewest = ways;
        }
    }
    return hardest;
}

static bool is_sum_of_rows(Chain *chain, const Row *goal, int length)
{
    const int unknown = hardest_unknown(chain, goal);
    if (unknown < 0)
        return goal->constant >= 0;
    if (length == 0 || llabs(goal->slopes[unknown]) > MAX_SLOPE)
        return false;
    for (int row = 0; row < chain->row_count; row++) {
        if (!cancels(chain, row, goal, unknown) || chain->budget-- <= 0)
            continue;
        const int64_t times = goal->slopes[unknown] / chain->rows[row].slopes[unknown];
        Row rest = *goal;
        rest.constant -= times * chain->rows[row].constant;
        for (int k = 0; k < chain->unknown_count; k++)
            rest.slopes[k] -= times * chain->rows[row].slopes[k];
        chain->used[row] = true;
        const bool found = is_sum_of_rows(chain, &rest, length - 1);
        chain->used[row] = false;
        if (found)
            return true;
    }
    return false;
}

/* A row, while the unknowns get their values one by one. */
typedef struct {
    int64_t value;            /* without those that are still open */
    int open_count, open_sum; /* with one left, the sum of their numbers is its own */
} PartialRow;

typedef struct {
    int64_t values[MAX_UNKNOWNS];
    bool set[MAX_UNKNOWNS];
    PartialRow rows[MAX_CONSTRAINTS];
} Point;

typedef struct {
    int64_t low, high;
} Interval;

static void open_point(const Chain *chain, Point *point)
{
    for (int k = 0; k < chain->unknown_count; k++)
        point->set[k] = false;
    for (int r = 0; r < chain->row_count; r++) {
        PartialRow row = {.value = chain->rows[r].constant};
        for (int k = 0; k < chain->unknown_count; k++) {
            row.open_count += chain->rows[r].slopes[k] != 0;
            row.open_sum += chain->rows[r].slopes[k] != 0 ? k : 0;
        }
        point->rows[r] = row;
    }
}

static void set_unknown(const Chain *chain, Point *point, int unknown, int64_t value)
{
    point->values[unknown] = value;
    point->set[unknown] = true;
    for (int r = 0; r < chain->row_count; r++)
        if (chain->rows[r].slopes[unknown] != 0) {
            point->rows[r].value += chain->rows[r].slopes[unknown] * value;
            point->rows[r].open_count--;
            point->rows[r].open_sum -= unknown;
        }
}

static int64_t value_at(const Chain *chain, const Row *row, const Point *point)
{
    int64_t value = row->constant;
    for (int k = 0; k < chain->unknown_count; k++)
        value += row->slopes[k] * point->values[k];
    return value;
}

static void narrow_ranges(const Chain *chain, const Point *point, Interval *ranges)
{
    for (int k = 0; k < chain->unknown_count; k++)
        ranges[k] = (Interval){-UNBOUNDED, UNBOUNDED};
    for (int r = 0; r < chain->row_count; r++) {
        if (point->rows[r].open_count != 1)
            continue;
        const Row *row = &chain->rows[r];
        const int open = point->rows[r].open_sum;
        const int64_t value = point->rows[r].value;
        const int64_t bound = ratio_floor(ratio_of(value, llabs(row->slopes[open])));
        if (row->slopes[open] > 0 && -bound > ranges[open].low)
            ranges[open].low = -bound;
        if (row->slopes[open] < 0 && bound < ranges[open].high)
            ranges[open].high = bound;
    }
}

/* First what is determined, then the widest range: sizes come before what is derived from them. */
static int64_t urgency(Interval range)
{
    if (range.low == -UNBOUNDED || range.high == UNBOUNDED)
        return range.low != -UNBOUNDED || range.high != UNBOUNDED;
    return range.high <= range.low ? INT64_MAX : range.high - range.low + 1;
}

static bool guess_point(const Chain *chain, Point *point, uint64_t *random)
{
    open_point(chain, point);
    effort_spend(chain->unknown_count * chain->row_count / SLOPES_PER_OPERATION);
    for (int round = 0; round < chain->unknown_count; round++) {
        Interval ranges[MAX_UNKNOWNS];
        narrow_ranges(chain, point, ranges);
        int next = -1;
        for (int k = 0; k < chain->unknown_count; k++)
            if (!point->set[k] && (next < 0 || urgency(ranges[k]) > urgency(ranges[next])))
                next = k;
        if (next < 0 || ranges[next].low > ranges[next].high)
            return false;
        *random = *random * UINT64_C(6364136223846793005) + 1;
        const uint64_t choices = (uint64_t)(ranges[next].high - ranges[next].low + 1);
        const bool at_low_end = round > 2 && *random >> 63;
        const int64_t above_low = at_low_end ? 0 : (int64_t)((*random >> 32) % choices);
        set_unknown(chain, point, next, ranges[next].low + above_low);
    }
    return true;
}

static bool is_size_limit(const Poly *p)
{
    return p->count == 2 && p->terms[0].coefficient.num == -1 &&
           poly_constant_term(p).num > MAX_CONSTANT;
}

static Shortcut search(const System *system, const Row *goal)
{
    Chain chain;
    chain.row_count = 0;
    chain.unknown_count = system->unknown_count;
    chain.budget = MAX_CHAIN_TRIES;
    bool complete = true;
    for (int k = 0; k < system->constraint_count; k++) {
        chain.used[chain.row_count] = false;
        if (as_row(system, system->constraints[k], &chain.rows[chain.row_count]))
            chain.row_count++;
        else
            complete = complete && is_size_limit(system->constraints[k]);
    }
    uint64_t random = 1;
    for (int k = 0; k < ROUNDS; k++) {
        if (is_sum_of_rows(&chain, goal, k + 1))
            return SHORTCUT_HOLDS;
        Point point;
        if (complete && guess_point(&chain, &point, &random) && value_at(&chain, goal, &point) < 0)
            return SHORTCUT_FAILS;
    }
    return SHORTCUT_NONE;
}

Shortcut try_shortcut(const Facts *facts, const Poly *p)
{
    static const Shortcut answers[] = {SHORTCUT_NONE, SHORTCUT_HOLDS, SHORTCUT_FAILS};
    System system = {0};
    system_add_unknowns(&system, p);
    Row goal;
    if (system.overflowed || !as_row(&system, p, &goal))
        return SHORTCUT_NONE;
    system_add_relevant(&system, facts);
    const void **answer = ir_answer(p->ir, ASK_SHORTCUT, p, system_key(p->ir, &system));
    if (!*answer)
        *answer = &answers[search(&system, &goal)];
    return *(const Shortcut *)*answer;
}
