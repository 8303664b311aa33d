/* Names with values, in the order in which they were first set. A map starts as {0}, and a copy of
 * it is a snapshot. A look-up or a change takes logarithmic time. */
#ifndef MOAC_SUPPORT_NAME_MAP_H
#define MOAC_SUPPORT_NAME_MAP_H

#include "support/arena.h"

typedef struct {
    const void *by_position;
    const struct NameNode *by_name;
    int count;
} NameMap;

void map_set(Arena *arena, NameMap *map, const char *name, const void *value);

/* -1 and null if the map lacks the name. */
int map_position(NameMap map, const char *name);
const void *map_value(NameMap map, const char *name);

const char *map_name_at(NameMap map, int position);
const void *map_value_at(NameMap map, int position);

/* The first position from `from` on that `map` does not share with `other`, or else its count. Two
 * maps share what neither has set since one was copied from the other, or both from a third. */
int map_next_change(NameMap map, NameMap other, int from);

/* The part of the map whose names the other has too, in the order of the former. */
NameMap map_restricted(Arena *arena, NameMap map, NameMap names);

#endif
