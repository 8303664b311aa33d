#include "verify/changes.h"

#include "ir/walk.h"

typedef struct {
    Arena *arena;
    Table others; /* the other program's statements, by their keys */
    Changes changes;
} Search;

static uint64_t mix_all(uint64_t key, const void *const *nodes, int count)
{
    for (int k = 0; k < count; k++)
        key = hash_mix(key, (uintptr_t)nodes[k]);
    return key;
}

#define MIX(key, ...)                                                                              \
    mix_all(key, (const void *[]){__VA_ARGS__}, COUNT_OF(((const void *[]){__VA_ARGS__})))

static uint64_t mix_placement(uint64_t key, const Placement *placement)
{
    const Poly *polys[PLACEMENT_POLYS];
    placement_polys(placement, polys);
    for (int k = 0; k < PLACEMENT_POLYS; k++)
        key = MIX(key, polys[k]);
    return MIX(hash_mix(key, 4 * placement->holding + 2 * placement->full + placement->reversed),
               placement->array);
}

static uint64_t mix_arrays(uint64_t key, Arrays arrays)
{
    for (int k = 0; k < arrays.count; k++)
        key = MIX(key, arrays.items[k]);
    return key;
}

/* Nodes are interned, so their addresses tell them apart. */
static uint64_t key_of(uint64_t around, const Stmt *stmt)
{
    const uint64_t key = MIX(hash_mix(around, stmt->kind), stmt_expr(stmt), stmt_bound_var(stmt));
    switch (stmt->kind) {
    case ST_DECLARE:
    case ST_RESIZE:
        return MIX(key, stmt->declare.array);
    case ST_CALL:
        return mix_arrays(mix_arrays(key, stmt->call.inputs), stmt->call.outputs);
    case ST_PREFETCH:
    case ST_OVERLAY:
        return MIX(key, stmt->hint.array, stmt->hint.under, stmt->hint.offset);
    case ST_CHOOSE:
        return MIX(key, stmt->choose.low, stmt->choose.high);
    case ST_STORE:
        return MIX(key, stmt->store.ref);
    case ST_FOR:
        return MIX(hash_mix(key, stmt->loop.kind), stmt->loop.start, stmt->loop.step,
                   stmt->loop.count);
    case ST_MOVE:
        return MIX(mix_placement(mix_placement(hash_mix(key, stmt->move.in_place), &stmt->move.to),
                                 &stmt->move.from),
                   stmt->move.size, stmt->move.pieces);
    default:
        return key;
    }
}

/* A statement counts as the same only after the same one, so that a new order shows too. */
static const void **slot_of(Search *search, uint64_t key, uint64_t earlier)
{
    return table_slot(&search->others, (const uint64_t[]){key, earlier}, 2 * sizeof key);
}

static void note_block(Search *search, uint64_t around, Block block)
{
    uint64_t earlier = 0;
    for (int k = 0; k < block.count; k++) {
        const uint64_t key = key_of(around, block.items[k]);
        *slot_of(search, key, earlier) = block.items[k];
        earlier = key;
        Block inner[2];
        for (int b = 0, count = stmt_blocks(block.items[k], inner); b < count; b++)
            note_block(search, hash_mix(key, (uint64_t)b), inner[b]);
    }
}

static bool steers(const Stmt *stmt)
{
    if (stmt->kind == ST_CHECK)
        return stmt->check.condition->time == TIME_CREATE;
    return stmt->kind != ST_FOR && stmt_bound_var(stmt) &&
           stmt_bound_var(stmt)->time == TIME_CREATE;
}

/* Empty if nothing in the block has changed. */
static Block outline_of(Search *search, Ir *ir, uint64_t around, int depth, Block block)
{
    const int marks_before = search->changes.marks.count;
    Block kept = {0};
    bool marked = false;
    uint64_t earlier = 0;
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        const uint64_t key = key_of(around, stmt);
        const bool is_new = !marked && !*slot_of(search, key, earlier);
        earlier = key;
        Block inner[2];
        const int blocks = stmt_blocks(stmt, inner), marks = search->changes.marks.count;
        for (int b = 0; b < blocks; b++)
            inner[b] = outline_of(search, ir, hash_mix(key, (uint64_t)b),
                                  depth + (stmt->kind == ST_FOR), inner[b]);
        if (!is_new && !steers(stmt) && search->changes.marks.count == marks)
            continue;
        stmt = stmt_with_blocks(ir, stmt, inner);
        PUSH(search->arena, kept, stmt);
        if (is_new) {
            PUSH(search->arena, search->changes.marks, stmt);
            PUSH(search->arena, search->changes.depths, depth);
        }
        marked = marked || is_new;
    }
    return search->changes.marks.count > marks_before ? kept : (Block){0};
}

Changes changes_in(Arena *arena, const Program *program, const Program *other)
{
    Search search = {arena, table_new(arena), {0}};
    note_block(&search, 0, other->body);
    Program *outline = arena_copy(arena, program, sizeof *program);
    outline->body = outline_of(&search, program->ir, 0, 0, program->body);
    search.changes.outline = outline;
    return search.changes;
}

static uint32_t *grade_of(Table *grades, const Stmt *stmt)
{
    const void **slot = table_pointer_slot(grades, stmt);
    if (!*slot)
        *slot = NEW(grades->arena, uint32_t);
    return (uint32_t *)*slot;
}

static void note_reached(void *grades, const Stmt *stmt, uint32_t repeated)
{
    *grade_of(grades, stmt) |= repeated | 1;
}

void grade_reach(const Changes *changes, const Instance *instance, uint32_t *grades)
{
    if (changes->marks.count == 0)
        return;
    Table reached = table_new(arena_create());
    eval_reach(reached.arena, changes->outline, instance, note_reached, &reached);
    for (int k = 0; k < changes->marks.count; k++)
        grades[k] = *grade_of(&reached, changes->marks.items[k]);
    arena_destroy(reached.arena);
}
