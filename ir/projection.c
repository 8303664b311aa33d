#include "ir/projection.h"

#include <stdlib.h>
#include <string.h>

#include "support/effort.h"

static bool has_same_slopes(const Inequalities *set, const Inequality *a, const Inequality *b)
{
    const size_t bytes = (size_t)(set->columns - KEPT_COLUMN) * sizeof *a->at;
    return memcmp(a->at + KEPT_COLUMN, b->at + KEPT_COLUMN, bytes) == 0;
}

void add_inequality(Inequalities *set, Inequality row)
{
    int64_t divisor = 0, *constant = &row.at[CONSTANT_COLUMN];
    for (int k = KEPT_COLUMN; k < set->columns && divisor != 1; k++)
        divisor = gcd(divisor, row.at[k]);
    if (divisor == 0) {
        set->is_contradictory |= *constant < 0;
        return;
    }
    *constant = *constant / divisor - (*constant % divisor < 0);
    for (int k = KEPT_COLUMN; divisor > 1 && k < set->columns; k++)
        row.at[k] /= divisor;
    for (Inequality *old = set->rows; old < set->rows + set->count; old++)
        if (has_same_slopes(set, old, &row)) {
            if (*constant < old->at[CONSTANT_COLUMN])
                *old = row;
            return;
        }
    set->rows[set->count++] = row;
}

static bool are_opposite(const Inequalities *set, const Inequality *a, const Inequality *b)
{
    for (int k = 0; k < set->columns; k++)
        if (a->at[k] != -b->at[k])
            return false;
    return true;
}

/* How one unknown would go: each of its lower bounds meets each upper one. */
typedef struct {
    int column, growth; /* in rows */
    bool is_exact;
    const Inequality *equal[2]; /* a lower and an upper bound that fix it; all others meet these */
} Elimination;

static bool find_equality(const Inequalities *set, Elimination *e)
{
    const Inequality *end = set->rows + set->count;
    for (const Inequality *low = set->rows; low < end; low++)
        for (const Inequality *high = set->rows; low->at[e->column] == 1 && high < end; high++)
            if (high->at[e->column] == -1 && are_opposite(set, low, high)) {
                *e = (Elimination){e->column, -2, true, {low, high}};
                return true;
            }
    return false;
}

/* A whole number lies between two bounds in order if one of them is itself whole. */
static Elimination elimination_of(const Inequalities *set, int column)
{
    int bounds[2] = {0, 0};
    bool has_fraction[2] = {false, false};
    for (int k = 0; k < set->count; k++) {
        const int64_t slope = set->rows[k].at[column];
        bounds[slope < 0] += slope != 0;
        has_fraction[slope < 0] |= llabs(slope) > 1;
    }
    Elimination e = {.column = column, .growth = bounds[0] * bounds[1] - bounds[0] - bounds[1]};
    if (bounds[0] + bounds[1] > 0 && !find_equality(set, &e))
        e.is_exact = !has_fraction[0] || !has_fraction[1];
    return e;
}

/* False if a coefficient would be too large. */
static bool add_meeting(Inequalities *set, int column, const Inequality *low,
                        const Inequality *high)
{
    const double limit = 0x1p62;
    const int64_t up = low->at[column], down = -high->at[column];
    Inequality sum = {{0}};
    for (int k = 0; k < set->columns; k++) {
        if ((double)llabs(low->at[k]) * (double)down + (double)llabs(high->at[k]) * (double)up >
            limit)
            return false;
        sum.at[k] = low->at[k] * down + high->at[k] * up;
    }
    add_inequality(set, sum);
    return true;
}

static bool eliminate(Inequalities *set, Elimination e)
{
    Inequalities after;
    after.count = 0;
    after.columns = set->columns;
    after.is_contradictory = false;
    const Inequality *end = set->rows + set->count;
    for (const Inequality *row = set->rows; row < end; row++)
        if (row->at[e.column] == 0)
            after.rows[after.count++] = *row;
    for (const Inequality *low = set->rows; low < end; low++)
        for (const Inequality *high = set->rows; low->at[e.column] > 0 && high < end; high++)
            if (high->at[e.column] < 0 &&
                (!e.equal[0] || low == e.equal[0] || high == e.equal[1]) &&
                !add_meeting(&after, e.column, low, high))
                return false;
    set->count = after.count;
    set->is_contradictory = after.is_contradictory;
    memcpy(set->rows, after.rows, (size_t)after.count * sizeof *after.rows);
    return true;
}

static void drop_unused_columns(Inequalities *set)
{
    int kept = KEPT_COLUMN + 1;
    for (int column = kept; column < set->columns; column++) {
        bool is_used = false;
        for (int k = 0; k < set->count; k++) {
            is_used = is_used || set->rows[k].at[column] != 0;
            set->rows[k].at[kept] = set->rows[k].at[column];
        }
        kept += is_used;
    }
    set->columns = kept;
}

void project(Inequalities *set)
{
    enum { MAX_GROWTH = 16, CELLS_PER_OPERATION = 4 };
    for (bool goes_on = true; goes_on && !set->is_contradictory;) {
        effort_spend(set->count * set->columns / CELLS_PER_OPERATION);
        Elimination best = {.growth = MAX_GROWTH};
        for (int column = KEPT_COLUMN + 1; column < set->columns && best.growth >= 0; column++) {
            const Elimination e = elimination_of(set, column);
            best = e.is_exact && e.growth < best.growth ? e : best;
        }
        goes_on =
            best.is_exact && set->count + best.growth <= MAX_INEQUALITIES && eliminate(set, best);
        drop_unused_columns(set);
    }
}
