#include "tune/search.h"

#include <math.h>

#include "support/table.h"

enum { FINAL_TURNS = 5 };

/* Most candidates lose, so the first heats are short, and drop only those that lose clearly. */
static const struct {
    int turns;
    double most_ratio;
} HEATS[] = {{1, 1.15}, {2, 1.02}, {3, 0.99}};

typedef struct {
    Arena *arena;
    const Track *track;
    int count;
    Finding best;
    const Choice *made; /* by the best */
    bool best_is_entered;
    Table tried;
} Search;

bool race_both_ways(const Track *track, Contender holder, Contender challenger, Race *race)
{
    for (int slot = 1; slot >= 0; slot--) {
        Race heat;
        if (!track->enter(track->context, slot, challenger, NULL) ||
            !track->enter(track->context, !slot, holder, NULL) ||
            !track->race(track->context, FINAL_TURNS, &heat))
            return false;
        const double ratio = slot ? heat.ratio : 1 / heat.ratio;
        if (slot || ratio > race->ratio)
            *race = (Race){ratio, {heat.seconds[!slot], heat.seconds[slot]}};
        if (ratio > WORTHWHILE_RATIO)
            break;
    }
    return true;
}

static Contender contender_with(const Search *s, const int64_t *wishes)
{
    return (Contender){0, s->count, wishes};
}

/* Different wishes may be clamped to the same choices. */
static bool is_new(Search *s, const Choice *made)
{
    int64_t *values = NEW_ARRAY(s->arena, int64_t, s->count + 1);
    for (int k = 0; k < s->count; k++)
        values[k] = made[k].is_reached ? made[k].value : NO_WISH;
    const void **seen = table_slot(&s->tried, values, (size_t)(s->count + 1) * sizeof *values);
    const bool was_seen = *seen != NULL;
    *seen = values;
    return !was_seen;
}

static bool survives_heats(Search *s)
{
    const Track *track = s->track;
    if (!s->best_is_entered &&
        !track->enter(track->context, 0, contender_with(s, s->best.wishes), NULL))
        return false;
    s->best_is_entered = true;
    s->best.trials++;
    for (int k = 0; k < COUNT_OF(HEATS); k++) {
        Race race;
        if (!track->race(track->context, HEATS[k].turns, &race) || race.ratio > HEATS[k].most_ratio)
            return false;
    }
    return true;
}

static bool try_wishes(Search *s, int64_t *wishes)
{
    const Track *track = s->track;
    const void **asked = table_slot(&s->tried, wishes, (size_t)s->count * sizeof *wishes);
    if (*asked || !track->has_time(track->context))
        return false;
    *asked = wishes;
    Choice *made = NEW_ARRAY(s->arena, Choice, s->count);
    if (!track->enter(track->context, 1, contender_with(s, wishes), made) || !is_new(s, made) ||
        !survives_heats(s))
        return false;
    Race race = {0};
    s->best_is_entered = race_both_ways(track, contender_with(s, s->best.wishes),
                                        contender_with(s, wishes), &race) &&
                         race.ratio <= WORTHWHILE_RATIO;
    if (!s->best_is_entered)
        return false;
    for (int k = 0; k < s->count; k++)
        if (!made[k].is_reached || made[k].low == made[k].high)
            wishes[k] = NO_WISH;
        else if (wishes[k] != NO_WISH)
            wishes[k] = made[k].value;
    s->best.wishes = wishes;
    s->best.ratio *= race.ratio;
    s->made = made;
    return true;
}

static int64_t *copy_of_best(const Search *s)
{
    return arena_copy(s->arena, s->best.wishes, (size_t)s->count * sizeof *s->best.wishes);
}

/* Most choices are logarithms. One that is large is a count, and goes by quarters. False if the
 * choice stays as it is. */
static bool move(const Search *s, int64_t *wishes, int k, int64_t steps)
{
    const Choice *choice = &s->made[k];
    const double unit = choice->value >= 32 ? floor((double)choice->value / 4) : 1;
    const double wish = (double)choice->value + unit * (double)steps;
    wishes[k] = (int64_t)fmin(fmax(wish, (double)choice->low), (double)choice->high);
    return choice->is_reached && wishes[k] != choice->value;
}

/* Each choice in turn, and onward for as long as that gains. */
static bool improve_singly(Search *s, int64_t steps)
{
    bool improved = false;
    for (int k = 0; k < s->count; k++)
        for (int sign = -1; sign <= 1; sign += 2)
            for (int64_t *wishes = copy_of_best(s);
                 move(s, wishes, k, sign * steps) && try_wishes(s, wishes);
                 wishes = copy_of_best(s))
                improved = true;
    return improved;
}

/* One choice often bounds another, so that neither gains alone. */
static bool improve_in_pairs(Search *s)
{
    for (int a = 0; a < s->count; a++)
        for (int b = a + 1; b < s->count; b++)
            for (int signs = 0; signs < 4; signs++) {
                int64_t *wishes = copy_of_best(s);
                if (move(s, wishes, a, signs / 2 ? 1 : -1) &&
                    move(s, wishes, b, signs % 2 ? 1 : -1) && try_wishes(s, wishes))
                    return true;
            }
    return false;
}

/* Near candidates come first, and again after any gain. */
static bool improve(Search *s)
{
    static const int64_t distances[] = {1, 2, 3, 4, 6, 8, 12, 16, 64};
    for (int k = 0; k < COUNT_OF(distances); k++)
        if (improve_singly(s, distances[k]))
            return true;
    return improve_in_pairs(s);
}

Finding search_wishes(Arena *arena, const Track *track, int count)
{
    Choice *usual = NEW_ARRAY(arena, Choice, count);
    Search s = {arena, track, count, .best.ratio = 1, .made = usual, .tried = table_new(arena)};
    s.best.wishes = NEW_ARRAY(arena, int64_t, count);
    for (int k = 0; k < count; k++)
        s.best.wishes[k] = NO_WISH;
    s.best_is_entered = track->enter(track->context, 0, contender_with(&s, s.best.wishes), usual);
    if (!s.best_is_entered)
        return s.best;
    s.best.usual = usual;
    is_new(&s, usual);
    while (improve(&s))
        continue;
    s.best.is_complete = track->has_time(track->context);
    return s.best;
}
