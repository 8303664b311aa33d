#include "codegen/lives.h"

#include "ir/walk.h"

/* From the first statement that uses the array to the last, numbered as they are printed. */
typedef struct {
    const Array *array, *owner, *spare, *lender;
    const Home *home;
    int first, last;
    int depth;      /* of loops around its declaration */
    bool is_pooled; /* it is declared, outside the loops on ranks */
    bool in_setup, in_run;
    bool is_share;  /* a piece has a part of it, or of the array that it moves to or from */
    bool is_lodger; /* it should fit within a working array, and then needs no buffer */
} Life;

typedef LIST(Life *) LifeList;

/* The lives that share the buffer of the first. */
typedef struct {
    LifeList tenants;
    int last; /* of any of them */
} Pool;

struct Lives {
    const Program *program;
    Table *by_array;
    LifeList all;
    LIST(Pool) pools;
};

typedef struct {
    Lives *lives;
    int *clock;
    LifeList *uses; /* each so far, in order */
    int depth;
    bool in_setup, on_ranks;
} Walk;

static Life *life_of(const Lives *lives, const Array *array)
{
    return (Life *)*table_pointer_slot(lives->by_array, array);
}

static void add_life(Lives *lives, Life life)
{
    Arena *arena = lives->program->ir->arena;
    Life *kept = arena_copy(arena, &life, sizeof life);
    *table_pointer_slot(lives->by_array, life.array) = kept;
    PUSH(arena, lives->all, kept);
}

static void extend(Life *life, int first, int last)
{
    life->first = life->first == 0 || first < life->first ? first : life->first;
    life->last = last > life->last ? last : life->last;
}

static bool note_use(const Array *array, void *walk)
{
    const Walk *w = walk;
    Life *life = life_of(w->lives, array);
    if (life) {
        extend(life, *w->clock, *w->clock);
        *(w->in_setup ? &life->in_setup : &life->in_run) = true;
        PUSH(array->ir->arena, *w->uses, life);
    }
    return false;
}

static void walk_block(Walk w, Block block);

/* What one turn of a loop leaves, the next may need. */
static void walk_stmt(Walk w, const Stmt *stmt)
{
    const int start = ++*w.clock, uses_before = w.uses->count;
    if (stmt->kind == ST_DECLARE && !w.on_ranks &&
        (stmt->declare.array->per_rank || stmt->declare.array->spread))
        add_life(w.lives, (Life){stmt->declare.array, .home = &stmt->declare.home, .depth = w.depth,
                                 .is_pooled = true});
    Walk inside = w;
    inside.depth += stmt->kind == ST_FOR;
    inside.in_setup |= stmt->kind == ST_SETUP;
    inside.on_ranks |= stmt->kind == ST_FOR && stmt->loop.kind == LOOP_RANKS;
    Block inner[2];
    const int blocks = stmt_blocks(stmt, inner);
    if (blocks == 0)
        block_any_used((Block){&stmt, 1}, note_use, &w);
    for (int b = 0; b < blocks; b++)
        walk_block(inside, inner[b]);
    for (int k = uses_before; stmt->kind == ST_FOR && k < w.uses->count; k++)
        if (w.uses->items[k]->depth <= w.depth)
            extend(w.uses->items[k], start, *w.clock);
}

static void walk_block(Walk w, Block block)
{
    for (int k = 0; k < block.count; k++)
        walk_stmt(w, block.items[k]);
}

static bool lies_as_its_lender(const Stmt *move, const Life *lender)
{
    const Section *section =
        move->move.to.section ? move->move.to.section : move->move.from.section;
    return section && lender->array->spread && poly_is(section->first, 0) &&
           section->blocks.total == lender->home->blocks.total;
}

static bool extend_by_loan(const Stmt *stmt, void *lives)
{
    if (stmt->kind != ST_MOVE || !stmt->move.in_place)
        return false;
    const Array *whole = lender_of(stmt)->array;
    Life *piece =
        life_of(lives, whole == stmt->move.to.array ? stmt->move.from.array : stmt->move.to.array);
    Life *lender = life_of(lives, whole);
    if (lender && piece)
        extend(lender, piece->first, piece->last);
    if (piece)
        piece->lender = whole;
    if (piece && lender && lender->is_pooled)
        piece->is_lodger = lies_as_its_lender(stmt, lender);
    return false;
}

static bool note_shares(const Stmt *stmt, void *lives)
{
    for (int k = 0; stmt->kind == ST_MOVE && k < 2; k++) {
        const Placement *side = k ? &stmt->move.to : &stmt->move.from;
        Life *life = life_of(lives, side->array);
        if (life)
            life->is_share |=
                side->array->spread || !side->section || side->section->dealt != NO_AXIS;
    }
    return false;
}

/* A short array must not keep a long one out of a buffer. */
static bool are_alike(const Life *a, const Life *b)
{
    return a->is_share == b->is_share && a->is_lodger == b->is_lodger;
}

/* A table lives from create to the last run. */
static bool may_share(const Life *life)
{
    return life->is_pooled && !(life->in_setup && life->in_run);
}

/* The latest tenants are the likeliest to be in the way. */
static bool is_free_for(const Pool *pool, const Life *life)
{
    for (int k = pool->tenants.count - 1; k >= 0 && life->first <= pool->last; k--) {
        const Life *tenant = pool->tenants.items[k];
        if (tenant->first <= life->last && life->first <= tenant->last)
            return false;
    }
    return true;
}

static Pool *find_pool(const Lives *lives, const Life *life)
{
    for (int k = 0; k < lives->pools.count; k++) {
        Pool *pool = &lives->pools.items[k];
        if (are_alike(pool->tenants.items[0], life) && is_free_for(pool, life))
            return pool;
    }
    return NULL;
}

/* Returns the owner of its buffer: its own array, unless a pool has room. */
static const Array *settle(Lives *lives, Life *life)
{
    Arena *arena = lives->program->ir->arena;
    if (!may_share(life))
        return life->array;
    Pool *pool = find_pool(lives, life);
    if (!pool && !life->array)
        return NULL;
    if (!pool) {
        PUSH(arena, lives->pools, (Pool){0});
        pool = END_OF(lives->pools) - 1;
    }
    PUSH(arena, pool->tenants, life);
    pool->last = life->last > pool->last ? life->last : pool->last;
    return pool->tenants.items[0]->array;
}

/* The copy for a call in place lives from the start, and has no array. */
static void add_copy(Lives *lives, Life *argument)
{
    if (!argument || is_read_first(lives, argument->array))
        return;
    Life *copy = NEW(lives->program->ir->arena, Life);
    *copy = (Life){.last = argument->last, .is_pooled = true, .is_share = true};
    argument->spare = settle(lives, copy);
}

static void add_ports(Lives *lives, const Port *ports, int count)
{
    for (int k = 0; k < count; k++)
        if (ports[k].array && ports[k].array->spread)
            add_life(lives, (Life){.array = ports[k].array});
}

const Lives *find_lives(const Program *program)
{
    Arena *arena = program->ir->arena;
    Lives *lives = NEW(arena, Lives);
    *lives = (Lives){program, .by_array = NEW(arena, Table)};
    *lives->by_array = table_new(arena);
    add_ports(lives, program->arguments.items, program->arguments.count);
    add_ports(lives, program->results.items, program->results.count);
    walk_block((Walk){lives, &(int){0}, .uses = &(LifeList){0}}, program->body);
    stmt_any(program->body, extend_by_loan, lives);
    stmt_any(program->body, note_shares, lives);
    for (int k = 0; k < lives->all.count; k++)
        lives->all.items[k]->owner = settle(lives, lives->all.items[k]);
    for (int k = 0; k < program->arguments.count; k++)
        add_copy(lives, life_of(lives, program->arguments.items[k].array));
    return lives;
}

const Array *buffer_owner(const Lives *lives, const Array *array)
{
    const Life *life = life_of(lives, array);
    return life ? life->owner : array;
}

typedef struct {
    const Lives *lives;
    const Array *whole;
} Touch;

static bool may_lie_within(const Array *array, void *context)
{
    const Touch *touch = context;
    const Life *life = life_of(touch->lives, array);
    return array == touch->whole || (life && life->lender == touch->whole);
}

/* It uses the array, or a piece that may lie within it. */
static bool touches(const Lives *lives, const Stmt *stmt, const Array *array)
{
    return block_any_used((Block){&stmt, 1}, may_lie_within, &(Touch){lives, array});
}

/* Whether some path through the block touches the argument once it has come to the result. */
static bool is_read_late(const Lives *lives, Block block, const Array *argument,
                         const Array *result)
{
    bool is_started = false;
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        const bool reads = touches(lives, stmt, argument), writes = touches(lives, stmt, result);
        if (reads && (is_started || (writes && stmt->kind != ST_IF)))
            return true;
        if (reads && writes &&
            (is_read_late(lives, stmt->branch.then, argument, result) ||
             is_read_late(lives, stmt->branch.otherwise, argument, result)))
            return true;
        is_started |= writes;
    }
    return false;
}

bool is_read_first(const Lives *lives, const Array *argument)
{
    const Program *program = lives->program;
    for (int k = 0; life_of(lives, argument) && k < program->results.count; k++) {
        const Port *result = &program->results.items[k];
        if (result->shape.rank > 0 && (!life_of(lives, result->array) ||
                                       is_read_late(lives, program->body, argument, result->array)))
            return false;
    }
    return life_of(lives, argument) != NULL;
}

const Array *spare_for(const Lives *lives, const Array *argument)
{
    const Life *life = life_of(lives, argument);
    return life ? life->spare : NULL;
}
