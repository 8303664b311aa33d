#include "tune/trials.h"

#include <inttypes.h>
#include <math.h>

#include "support/fatal.h"
#include "text/schedule.h"
#include "tune/clock.h"

/* The part of the budget that the last races get, and what verifying costs, in builds. */
static const double FOR_LAST_RACES = 0.1, BUILDS_TO_VERIFY = 3;

static Arena *arena_of(const Tuning *t)
{
    return t->diag->log.arena;
}

const char *best_schedule(const Tuning *t, const char *comment)
{
    const int64_t **wishes = NEW_ARRAY(arena_of(t), const int64_t *, t->workload.points.count);
    for (int p = 0; p < t->workload.points.count; p++)
        wishes[p] = t->scores[p].finding.wishes;
    const Target target = t->pipeline.target;
    const int processors = target == TARGET_SEQ ? 0 : processor_count(t->options);
    const Tuned tuned = {&t->untuned.derivation,
                         t->knobs,
                         &t->workload,
                         wishes,
                         processors,
                         target == TARGET_MPI_OMP ? threads_of_each(t->options) : 0};
    return tuned_schedule(&tuned, comment);
}

bool replay_schedule(const Tuning *t, const char *schedule, Compilation *compilation)
{
    Diag said = diag_new(arena_of(t));
    *compilation = t->untuned;
    compilation->derivation = derivation_from(compilation->dnf);
    if (schedule_replay(&said, &compilation->derivation, t->pipeline.target,
                        source_from_text(arena_of(t), "the tuned schedule", schedule)) &&
        finish_schedule(&compilation->derivation, t->pipeline.target, t->pipeline.strategy.layout,
                        &said))
        return true;
    text_append(&t->diag->log, said.log.chars);
    diag_hint(t->diag, "this is a bug in moac; please report it with the spec");
    return false;
}

static const char *duration_text(Arena *arena, double seconds)
{
    static const char *const units[] = {"s", "ms", "us", "ns"};
    int unit = 0;
    for (; seconds < 0.9995 && unit + 1 < COUNT_OF(units); unit++)
        seconds *= 1000;
    return arena_printf(arena, "%.3g %s", seconds, units[unit]);
}

/* Empty if there are none. */
static const char *changes_text(const Tuning *t, const Finding *finding)
{
    Text text = text_new(arena_of(t));
    for (int k = 0; finding->wishes && k < t->knobs.count; k++) {
        if (finding->wishes[k] == NO_WISH)
            continue;
        text_printf(&text, "%s%s = %" PRId64, text.length ? ", " : "", t->knobs.items[k].var->name,
                    finding->wishes[k]);
        if (finding->usual[k].is_reached && finding->usual[k].value != finding->wishes[k])
            text_printf(&text, " (was %" PRId64 ")", finding->usual[k].value);
    }
    return text.chars;
}

const char *score_text(const Tuning *t, int point)
{
    Arena *arena = arena_of(t);
    const Score *score = &t->scores[point];
    const char *sizes = point_text(t->untuned.dnf, t->workload.points.items[point]);
    const char *changes = changes_text(t, &score->finding);
    if (score->seconds == 0)
        return arena_printf(arena, "%s: not timed", sizes);
    const char *usual = duration_text(arena, score->seconds);
    if (!*changes)
        return arena_printf(arena, "%s: %s untuned, and nothing faster found", sizes, usual);
    return arena_printf(arena, "%s: %s untuned, %.2f times as fast with %s", sizes, usual,
                        1 / score->finding.ratio, changes);
}

static Contender unwished(int kernel)
{
    return (Contender){kernel, 0, NULL};
}

/* Each size has an even share of what is left, so the larger get what the smaller do not need. */
static void search_each_size(Tuning *t, Timer *timer, double ends)
{
    const Track track = timer_track(timer);
    for (int p = 0, points = t->workload.points.count; p < points; p++) {
        timer->search_ends = clock_seconds() + (ends - clock_seconds()) / (points - p);
        if (!timer_pose(timer, t->workload.points.items[p]))
            return;
        Score *score = &t->scores[p];
        score->seconds = timer->usual_seconds;
        score->finding = search_wishes(arena_of(t), &track, t->knobs.count);
        progress("%s (%d trial%s%s)", score_text(t, p), score->finding.trials,
                 score->finding.trials == 1 ? "" : "s",
                 score->finding.is_complete ? "" : ", cut short");
    }
}

static bool has_wishes(const Tuning *t, int point)
{
    const Finding *finding = &t->scores[point].finding;
    return finding->wishes && finding->ratio < 1;
}

/* The C compiler can do more with a choice that is not open, and the best of many trials flatters
 * itself. So wishes stay only if they win once more, in the code that users will build. */
static int confirm_wishes(Tuning *t, Timer *timer)
{
    bool any = false;
    for (int p = 0; p < t->workload.points.count; p++)
        any = any || has_wishes(t, p);
    if (!any || timer_is_stopped(timer) ||
        clock_seconds() + 2 * timer->build_seconds > timer->deadline)
        return EXIT_DONE;
    progress("timing the tuned code against the untuned");
    Compilation tuned;
    if (!replay_schedule(t, best_schedule(t, ""), &tuned))
        return EXIT_BUG;
    const int without = timer_add_kernel(timer, t->untuned.derivation.onf, (Knobs){0});
    const int with = timer_add_kernel(timer, tuned.derivation.onf, (Knobs){0});
    const Track track = timer_track(timer);
    for (int p = t->workload.points.count - 1; p >= 0 && with >= 0; p--) {
        Score *score = &t->scores[p];
        Race race;
        if (!has_wishes(t, p) || !timer_pose(timer, t->workload.points.items[p]))
            continue;
        const bool raced = race_both_ways(&track, unwished(without), unwished(with), &race);
        if (!raced && timer_is_stopped(timer))
            break;
        if (raced) {
            score->seconds = race.seconds[0];
            score->finding.ratio = race.ratio;
        }
        if (!raced || race.ratio > WORTHWHILE_RATIO)
            score->finding.wishes = NULL;
        progress("%s", score_text(t, p));
    }
    return EXIT_DONE;
}

/* Time is set aside to verify and to confirm, unless that would leave little for the search. */
static int search(Tuning *t, Timer *timer)
{
    timer->deadline = fmax(t->budget - BUILDS_TO_VERIFY * timer->build_seconds,
                           (t->budget + clock_seconds()) / 2);
    const double confirming = 2 * timer->build_seconds + FOR_LAST_RACES * t->budget;
    const bool confirms = timer->deadline - clock_seconds() > 2 * confirming;
    search_each_size(t, timer, timer->deadline - (confirms ? confirming : 0));
    return confirm_wishes(t, timer);
}

int run_trials(Tuning *t)
{
    Timer timer = {.options = t->options,
                   .dnf = t->untuned.dnf,
                   .workload = &t->workload,
                   .deadline = t->budget};
    if (!timer_open(&timer, t->diag))
        return EXIT_USAGE;
    const int knobs = t->knobs.count, points = t->workload.points.count;
    progress("building %s, with %d choice%s to tune at %d size%s", t->untuned.dnf->name, knobs,
             knobs == 1 ? "" : "s", points, points == 1 ? "" : "s");
    const bool is_built = timer_add_kernel(&timer, t->untuned.derivation.onf, t->knobs) >= 0;
    const int status = is_built ? search(t, &timer) : EXIT_DONE;
    if (is_interrupted())
        progress("interrupted: keeping the best so far; interrupt again to write nothing");
    timer_close(&timer);
    return status != EXIT_DONE ? status : timer.status;
}
