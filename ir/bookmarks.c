#include "ir/bookmarks.h"

#include "ir/digest.h"
#include "ir/facts_node.h"
#include "support/effort.h"

enum { LONG_BLOCK = 32, DEPTHS = 8 };

/* The facts before each of a block's first statements. */
typedef struct {
    Block block;
    const Facts **facts;
    int known, room;
} Trail;

typedef struct Bookmarks {
    Trail trails[DEPTHS];
    int binder;
} Bookmarks;

static Bookmarks *bookmarks_of(Ir *ir)
{
    if (!ir->bookmarks)
        ir->bookmarks = NEW(ir->arena, Bookmarks);
    return ir->bookmarks;
}

static void follow(Trail *trail, const Facts *start, Block block)
{
    if (trail->room <= block.count) {
        const int room = 2 * block.count;
        *trail = (Trail){.facts = NEW_ARRAY(start->ir->arena, const Facts *, room), .room = room};
    }
    const int same = trail->facts[0] == start ? common_start(trail->block, block) : 0;
    trail->known = same < trail->known ? same : trail->known;
    trail->facts[0] = start;
    trail->block = block;
}

const Facts *facts_before(const Facts *start, Block block, int position, int depth)
{
    if (position < LONG_BLOCK) {
        for (int k = 0; k < position; k++)
            start = facts_after(start, block.items[k]);
        return start;
    }
    Trail *trail = &bookmarks_of(start->ir)->trails[depth % DEPTHS];
    follow(trail, start, block);
    for (; trail->known < position; trail->known++)
        trail->facts[trail->known + 1] =
            facts_after(trail->facts[trail->known], block.items[trail->known]);
    return trail->facts[position];
}

int binder_position(Ir *ir, Block block, uint64_t bits, StmtTest *test, void *context)
{
    int *last = block.count < LONG_BLOCK ? &(int){0} : &bookmarks_of(ir)->binder;
    const int start = *last < block.count ? *last : block.count;
    int below = start - 1, above = start, found = -1;
    while (found < 0 && (below >= 0 || above < block.count)) {
        const bool goes_up = above < block.count && (below < 0 || above - start < start - below);
        const int k = goes_up ? above++ : below--;
        if (may_use(block.items[k], USE_BINDING, bits) && test(block.items[k], context))
            found = *last = k;
    }
    effort_spend(1 + (above - below) / DIGESTS_PER_OPERATION);
    return found;
}
