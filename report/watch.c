#include "report/watch.h"

#include "ir/walk.h"
#include "rewrite/access.h"
#include "verify/compare.h"

/* A run that takes longer is cut short, and pictured as far as it came. */
enum { MOST_WORK = 5000000 };

/* Who wrote an array in one run of a loop over threads: iterations, until the run ends. */
typedef LIST(Ownership) Writes;

typedef struct {
    Arena *arena;
    Watched watched;
    const Stmt *loop; /* the one under way, or null */
    int64_t iteration;
    Arrays private_arrays;
    Writes writes, previous;
} Watch;

static bool changes_hands(const Ownership *before, const Ownership *after)
{
    for (int k = 0; k < before->owners.count && k < after->owners.count; k++) {
        const int from = before->owners.items[k], to = after->owners.items[k];
        if (from != to && from != OWNER_NONE && to != OWNER_NONE)
            return true;
    }
    return false;
}

/* A move that leaves every element where it is needs no picture. */
static void note_move(void *context, const Stmt *move, int64_t size, const int *before,
                      const int *after)
{
    Watch *w = context;
    if (size < 1 || size > MAX_PICTURED_ELEMENTS)
        return;
    Redistribution r = {.before = {.stmt = move, .array = move->move.from.array},
                        .after = {.stmt = move, .array = move->move.to.array}};
    for (int64_t element = 0; element < size; element++) {
        PUSH(w->arena, r.before.owners, before[element]);
        PUSH(w->arena, r.after.owners, after[element]);
        const int last = before[element] > after[element] ? before[element] : after[element];
        r.processors = last < r.processors ? r.processors : last + 1;
    }
    if (r.processors > PICTURED_PROCESSORS)
        return;
    PUSH(w->arena, w->watched.reached, move);
    if (changes_hands(&r.before, &r.after))
        PUSH(w->arena, w->watched.changes, r);
}

/* As the generated C's schedule(static) deals them: in even runs, the longer ones first. */
static int thread_of(int iteration, int iterations)
{
    const int shorter = iterations / PICTURED_PROCESSORS, longer = iterations % PICTURED_PROCESSORS;
    const int in_longer = longer * (shorter + 1);
    return iteration < in_longer ? iteration / (shorter + 1)
                                 : longer + (iteration - in_longer) / shorter;
}

static Ownership *writes_to(Writes writes, const Array *array)
{
    for (int k = 0; k < writes.count; k++)
        if (writes.items[k].array == array)
            return &writes.items[k];
    return NULL;
}

/* The same array if the loop writes it again. Else what the loop makes from it is its successor. */
static const Ownership *successor(const Watch *w, const Ownership *before)
{
    const Ownership *again = writes_to(w->writes, before->array);
    if (again || !block_reads(w->loop->loop.body, before->array))
        return again;
    for (int k = 0; k < w->writes.count; k++)
        if (w->writes.items[k].owners.count == before->owners.count)
            return &w->writes.items[k];
    return NULL;
}

static void end_loop(Watch *w)
{
    const int iterations = (int)w->iteration + 1;
    for (int a = 0; a < w->writes.count; a++) {
        int *owners = w->writes.items[a].owners.items;
        for (int k = 0; k < w->writes.items[a].owners.count; k++)
            if (owners[k] != OWNER_NONE)
                owners[k] = thread_of(owners[k], iterations);
    }
    const int threads = iterations < PICTURED_PROCESSORS ? iterations : PICTURED_PROCESSORS;
    for (int a = 0; a < w->previous.count; a++) {
        const Ownership *before = &w->previous.items[a], *after = successor(w, before);
        if (after && changes_hands(before, after))
            PUSH(w->arena, w->watched.changes,
                 (Redistribution){*before, *after, .processors = threads});
    }
    w->previous = w->writes;
    w->writes = (Writes){0};
}

static void note_write(void *context, const Stmt *loop, int64_t iteration, const Array *array,
                       int64_t offset)
{
    Watch *w = context;
    if (loop != w->loop || iteration < w->iteration) {
        end_loop(w);
        PUSH(w->arena, w->watched.reached, loop);
    }
    if (loop != w->loop)
        w->private_arrays = arrays_declared(loop->loop.body);
    w->loop = loop;
    w->iteration = iteration;
    if (offset < 0 || offset >= MAX_PICTURED_ELEMENTS || arrays_contain(w->private_arrays, array))
        return;
    if (!writes_to(w->writes, array))
        PUSH(w->arena, w->writes, (Ownership){.stmt = loop, .array = array});
    Ownership *writes = writes_to(w->writes, array);
    while (writes->owners.count <= offset)
        PUSH(w->arena, writes->owners, OWNER_NONE);
    writes->owners.items[offset] = (int)iteration;
}

static bool are_small(const Datum *data, int count)
{
    for (int k = 0; k < count; k++)
        if (!data || data[k].count > MAX_PICTURED_ELEMENTS)
            return false;
    return true;
}

Watched watch_program(Arena *arena, const Program *program, Instance instance)
{
    const Outcome created = eval_create(arena, program, &instance);
    if (created.kind != OUTCOME_DONE || !are_small(created.results, program->results.count) ||
        !are_small(eval_blank_arguments(arena, program, &instance), program->arguments.count))
        return (Watched){0};
    Watch w = {.arena = arena};
    instance.most_work = MOST_WORK;
    instance.observer = &(Observer){.moved = note_move, .written = note_write, .context = &w};
    const Outcome outcome = eval_on_random(arena, program, &instance, 1);
    if (outcome.kind == OUTCOME_DONE) /* or else the last loop may be half done */
        end_loop(&w);
    return w.watched;
}
