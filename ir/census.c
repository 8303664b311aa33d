#include "ir/census.h"

#include <string.h>

/* For each number, from 1, whether its name was found to be bound and has stayed so. */
typedef LIST(char) Numbers;

typedef struct {
    const char *name;
    int counts[USE_COUNT], declarations;
    bool is_suspect;
    Numbers *numbers; /* where it is marked as bound, or null */
    int number;
} Tally;

typedef struct Census {
    Ir *ir;
    Block body;
    Table tallies, stems;
    int kind_counts[64];
    uint64_t kinds;
    LIST(Tally *) suspects; /* all the arrays that go unread, and some that no longer do */
} Census;

static Tally *tally_of(Census *census, const char *name)
{
    const void **slot = table_pointer_slot(&census->tallies, name);
    if (!*slot)
        *slot = arena_copy(census->ir->arena, &(Tally){.name = name}, sizeof(Tally));
    return (Tally *)*slot;
}

static bool goes_unread(const Tally *tally)
{
    return tally->counts[USE_READ] == 0 && tally->counts[USE_WRITE] + tally->declarations > 0;
}

static void review(Census *census, Tally *tally)
{
    if (tally->numbers && tally->counts[USE_BINDING] == 0) {
        tally->numbers->items[tally->number - 1] = false;
        tally->numbers = NULL;
    }
    if (goes_unread(tally) && !tally->is_suspect) {
        tally->is_suspect = true;
        PUSH(census->ir->arena, census->suspects, tally);
    }
}

typedef struct {
    Census *census;
    Use use;
    int change;
} Counting;

static void count_name(const char *name, void *context)
{
    const Counting *counting = context;
    Tally *tally = tally_of(counting->census, name);
    tally->counts[counting->use] += counting->change;
    review(counting->census, tally);
}

static void count_kinds(Census *census, const Stmt *stmt, int change)
{
    for (uint64_t left = own_kinds(stmt); left; left &= left - 1) {
        const int bit = __builtin_ctzll(left);
        if ((census->kind_counts[bit] += change) == (change > 0))
            census->kinds ^= UINT64_C(1) << bit;
    }
}

/* A statement counts from its first holder's coming until its last holder's going. */
static void count_block(Census *census, Block block, int change)
{
    static const Use counted[] = {USE_READ, USE_WRITE, USE_BINDING};
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        Notes *notes = stmt_notes(stmt);
        if (notes && (notes->holders += change) != (change > 0))
            continue;
        count_kinds(census, stmt, change);
        if (stmt->kind == ST_DECLARE)
            tally_of(census, stmt->declare.array->name)->declarations += change;
        for (int u = 0; u < COUNT_OF(counted); u++)
            visit_own_names(stmt, counted[u], count_name, &(Counting){census, counted[u], change});
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            count_block(census, inner[b], change);
    }
}

static Census *census_of(Ir *ir, Block body)
{
    if (!ir->census) {
        ir->census = NEW(ir->arena, Census);
        *ir->census = (Census){ir, .tallies = table_new(ir->arena), .stems = table_new(ir->arena)};
    }
    Block old = ir->census->body;
    ir->census->body = body;
    const int start = common_start(old, body);
    old = block_slice(old, start, old.count);
    body = block_slice(body, start, body.count);
    const int end = common_end(old, body);
    count_block(ir->census, block_slice(body, 0, body.count - end), 1);
    count_block(ir->census, block_slice(old, 0, old.count - end), -1);
    return ir->census;
}

const char *numbered_name(Ir *ir, const char *stem, int number)
{
    return ir_intern_string(ir,
                            number == 1 ? stem : arena_printf(ir->arena, "%s.%d", stem, number));
}

static int first_unmarked(Arena *arena, Numbers *numbers, int least)
{
    while (numbers->count < least || numbers->items[numbers->count - 1])
        PUSH(arena, *numbers, false);
    const char *from = numbers->items + least - 1;
    return least + (int)strlen(from);
}

int census_free_number(Ir *ir, Block body, const char *stem, int least)
{
    Census *census = census_of(ir, body);
    const void **slot = table_string_slot(&census->stems, stem);
    if (!*slot)
        *slot = NEW(ir->arena, Numbers);
    Numbers *numbers = (Numbers *)*slot;
    for (int number = least;; number++) {
        number = first_unmarked(ir->arena, numbers, number);
        Tally *tally = tally_of(census, numbered_name(ir, stem, number));
        if (tally->counts[USE_BINDING] == 0)
            return number;
        if (!tally->numbers) { /* `a.2` is also the first name of the stem `a.2` */
            numbers->items[number - 1] = true;
            tally->numbers = numbers;
            tally->number = number;
        }
    }
}

void census_visit_unread(Ir *ir, Block body, NameVisitor *visit, void *context)
{
    Census *census = census_of(ir, body);
    int kept = 0;
    for (int k = 0; k < census->suspects.count; k++) {
        Tally *tally = census->suspects.items[k];
        tally->is_suspect = goes_unread(tally);
        if (tally->is_suspect) {
            visit(tally->name, context);
            census->suspects.items[kept++] = tally;
        }
    }
    census->suspects.count = kept;
}

uint64_t census_kinds(Ir *ir, Block body)
{
    return census_of(ir, body)->kinds;
}
