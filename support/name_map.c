#include "support/name_map.h"

#include <stdlib.h>
#include <string.h>

#include "support/effort.h"
#include "support/table.h"

enum { DIGIT_BITS = 2, RADIX = 1 << DIGIT_BITS };

/* One tree goes by the digits of a position, from the highest. Its leaves, at level 0, are these.
 */
typedef struct {
    const char *name;
    const void *value;
} Entry;

/* The other goes by the digits of a hash, and has a name in each node. */
typedef struct NameNode {
    const char *name;
    uint64_t hash;
    int position;
    const struct NameNode *children[RADIX];
} NameNode;

static int height_for(int count)
{
    int height = 0;
    while (count > 1 << height * DIGIT_BITS)
        height++;
    return height;
}

static int digit_at(int position, int level)
{
    return (position >> (level - 1) * DIGIT_BITS) % RADIX;
}

/* The position must be below the count, and the level at most the height. */
static const void *subtree(NameMap map, int position, int level)
{
    const void *node = map.by_position;
    for (int at = height_for(map.count); at > level; at--)
        node = ((const void *const *)node)[digit_at(position, at)];
    return node;
}

static const void *with_entry(Arena *arena, const void *node, int level, int position, Entry entry)
{
    if (level == 0)
        return arena_copy(arena, &entry, sizeof entry);
    const void **children = NEW_ARRAY(arena, const void *, RADIX);
    if (node)
        memcpy(children, node, RADIX * sizeof *children);
    const int digit = digit_at(position, level);
    children[digit] = with_entry(arena, children[digit], level - 1, position, entry);
    return children;
}

static const NameNode *with_name(Arena *arena, const NameNode *node, uint64_t path,
                                 const NameNode *leaf)
{
    NameNode *copy = arena_copy(arena, node ? node : leaf, sizeof *leaf);
    if (node)
        copy->children[path % RADIX] =
            with_name(arena, node->children[path % RADIX], path / RADIX, leaf);
    return copy;
}

void map_set(Arena *arena, NameMap *map, const char *name, const void *value)
{
    int position = map_position(*map, name);
    if (position < 0) {
        const NameNode leaf = {name, hash_bytes(name, strlen(name)), .position = map->count};
        map->by_name = with_name(arena, map->by_name, leaf.hash, &leaf);
        position = map->count++;
        if (height_for(map->count) > height_for(position)) {
            const void *top[RADIX] = {map->by_position};
            map->by_position = arena_copy(arena, top, sizeof top);
        }
    }
    map->by_position =
        with_entry(arena, map->by_position, height_for(map->count), position, (Entry){name, value});
}

int map_position(NameMap map, const char *name)
{
    effort_spend(1);
    const uint64_t hash = hash_bytes(name, strlen(name));
    const NameNode *node = map.by_name;
    for (uint64_t path = hash; node; node = node->children[path % RADIX], path /= RADIX)
        if (node->hash == hash && strcmp(node->name, name) == 0)
            return node->position;
    return -1;
}

const void *map_value(NameMap map, const char *name)
{
    const int position = map_position(map, name);
    return position < 0 ? NULL : map_value_at(map, position);
}

const char *map_name_at(NameMap map, int position)
{
    return ((const Entry *)subtree(map, position, 0))->name;
}

const void *map_value_at(NameMap map, int position)
{
    return ((const Entry *)subtree(map, position, 0))->value;
}

int map_next_change(NameMap map, NameMap other, int from)
{
    effort_spend(2);
    const int common = map.count < other.count ? map.count : other.count;
    while (from < common) {
        int level = height_for(common);
        while (level >= 0 && subtree(map, from, level) != subtree(other, from, level))
            level--;
        if (level < 0)
            break;
        from = (from | ((1 << level * DIGIT_BITS) - 1)) + 1;
        from = from < common ? from : common;
    }
    return from < map.count ? from : map.count;
}

static int by_number(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

NameMap map_restricted(Arena *arena, NameMap map, NameMap names)
{
    int *positions = NEW_ARRAY(arena, int, names.count);
    for (int k = 0; k < names.count; k++)
        positions[k] = map_position(map, map_name_at(names, k));
    qsort(positions, (size_t)names.count, sizeof *positions, by_number);
    NameMap part = {0};
    for (int k = 0; k < names.count; k++)
        if (positions[k] >= 0)
            map_set(arena, &part, map_name_at(map, positions[k]), map_value_at(map, positions[k]));
    return part;
}
