/* A hash table in an arena, from byte strings to pointers. It has no order to depend on. */
#ifndef MOAC_SUPPORT_TABLE_H
#define MOAC_SUPPORT_TABLE_H

#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"

typedef struct TableEntry TableEntry;

typedef struct {
    Arena *arena;
    TableEntry **buckets;
    size_t count, capacity;
} Table;

Table table_new(Arena *arena);

/* Where the key's value is kept: null at first. The key is copied, and the slot never moves. */
const void **table_slot(Table *table, const void *key, size_t bytes);

/* The table's own copy of the key that a slot belongs to, aligned for pointers and doubles. */
const void *table_key(const void **slot);

const void **table_pointer_slot(Table *table, const void *pointer);
const void **table_string_slot(Table *table, const char *string);

uint64_t hash_bytes(const void *start, size_t bytes);

#endif
