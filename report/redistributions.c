#include "report/redistributions.h"

#include "report/watch.h"
#include "verify/sizes.h"

/* The sizes are tried in this order. Small ones come first, since one may be an exponent or one of
 * several extents. Larger ones reach the versions that are tuned for them. */
static const int64_t SIZES[] = {2, 3, 4, 5, 6, 8, 9, 12, 16, 27, 32, 64, 128, 256, 512, 1024};

/* A picture of fewer elements gives way to a larger one. */
enum { ENOUGH_ELEMENTS = 32 };

/* What was seen of a move or a loop over threads. */
typedef struct {
    bool is_reached;
    LIST(Redistribution) pictures; /* that end in it */
} Sighting;

typedef struct {
    Block wanted;
    Table sightings;
} Search;

static Sighting *sighting_of(Search *search, const Stmt *stmt)
{
    const void **slot = table_pointer_slot(&search->sightings, stmt);
    if (!*slot)
        *slot = NEW(search->sightings.arena, Sighting);
    return (Sighting *)*slot;
}

/* The moves and the outermost loops over threads, in the program's order. */
static void gather_distributed(Ir *ir, Block block, Block *found)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        Block inner[2];
        if (stmt->kind == ST_MOVE || (stmt->kind == ST_FOR && stmt->loop.kind == LOOP_THREADS))
            PUSH(ir->arena, *found, stmt);
        else
            for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
                gather_distributed(ir, inner[b], found);
    }
}

bool is_distributed(const Program *program)
{
    Block found = {0};
    gather_distributed(program->ir, program->body, &found);
    return found.count > 0;
}

static bool is_same_place(const Redistribution *a, const Redistribution *b)
{
    return a->before.stmt == b->before.stmt && a->before.array == b->before.array;
}

static bool is_better(const Redistribution *r, const Redistribution *old)
{
    if (r->processors != old->processors)
        return r->processors > old->processors;
    return old->before.owners.count < ENOUGH_ELEMENTS &&
           r->before.owners.count > old->before.owners.count;
}

/* A place in the program gets one picture. */
static void keep(Search *search, const Redistribution *r)
{
    Sighting *seen = sighting_of(search, r->after.stmt);
    for (int k = 0; k < seen->pictures.count; k++) {
        Redistribution *old = &seen->pictures.items[k];
        if (!is_same_place(r, old))
            continue;
        if (is_better(r, old))
            *old = *r;
        return;
    }
    PUSH(search->sightings.arena, seen->pictures, *r);
}

static void try_sizes(Search *search, const Program *program, const int64_t *sizes, int breakpoint)
{
    Arena *arena = program->ir->arena;
    const char *words = sizes_text(arena, program, sizes);
    const Instance instance = {
        .sizes = sizes,
        .settings = {
            [SETTING_PROCESSORS] = PICTURED_PROCESSORS, [SETTING_BREAKPOINT] = breakpoint}};
    const Watched watched = watch_program(arena, program, instance);
    for (int k = 0; k < watched.changes.count; k++) {
        watched.changes.items[k].sizes = words;
        keep(search, &watched.changes.items[k]);
    }
    for (int k = 0; k < watched.reached.count; k++)
        sighting_of(search, watched.reached.items[k])->is_reached = true;
}

static bool is_complete(Search *search, int64_t size)
{
    for (int k = 0; k < search->wanted.count; k++) {
        const Sighting *seen = sighting_of(search, search->wanted.items[k]);
        if (!seen->is_reached)
            return false;
        for (int r = 0; r < seen->pictures.count; r++)
            if (seen->pictures.items[r].processors < PICTURED_PROCESSORS &&
                size < 4 * ENOUGH_ELEMENTS)
                return false;
    }
    return size >= ENOUGH_ELEMENTS;
}

/* All the free sizes take the value; and if there are several, each alone while the rest are 2. */
static void try_value(Search *search, const Program *program, const Scale *scale, int64_t value)
{
    int64_t *sizes = NEW_ARRAY(program->ir->arena, int64_t, program->sizes.count);
    const int count = program->sizes.count;
    for (int alone = -1; alone < (count > 1 ? count : 0); alone++) {
        for (int k = 0; k < count; k++) {
            const int64_t free_size = alone < 0 || alone == k ? value : SIZES[0];
            sizes[k] = scale->fixed_sizes[k] >= 0 ? scale->fixed_sizes[k] : free_size;
        }
        try_sizes(search, program, sizes, scale->breakpoint);
    }
}

static bool has_free_size(const Program *program, const Scale *scale)
{
    for (int k = 0; k < program->sizes.count; k++)
        if (scale->fixed_sizes[k] < 0)
            return true;
    return false;
}

Redistributions find_redistributions(const Program *program, const Scale *scale)
{
    Ir *ir = program->ir;
    Search search = {.sightings = table_new(ir->arena)};
    gather_distributed(ir, program->body, &search.wanted);
    for (int k = 0; k < COUNT_OF(SIZES); k++) {
        try_value(&search, program, scale, SIZES[k]);
        if (is_complete(&search, SIZES[k]) || !has_free_size(program, scale))
            break;
    }
    Redistributions sorted = {.ir = ir};
    for (int k = 0; k < search.wanted.count; k++) {
        const Stmt *stmt = search.wanted.items[k];
        const Sighting *seen = sighting_of(&search, stmt);
        if (!seen->is_reached)
            PUSH(ir->arena, sorted.unreached, stmt);
        for (int r = 0; r < seen->pictures.count; r++)
            PUSH(ir->arena, sorted.found, seen->pictures.items[r]);
    }
    return sorted;
}
