#include "support/table.h"

#include <string.h>

#include "support/effort.h"

struct TableEntry {
    TableEntry *next;
    const void *value;
    uint64_t hash;
    size_t bytes;
    unsigned char key[];
};

Table table_new(Arena *arena)
{
    return (Table){.arena = arena};
}

uint64_t hash_bytes(const void *start, size_t bytes)
{
    const unsigned char *key = start;
    uint64_t hash = bytes;
    for (size_t at = 0; at < bytes; at += sizeof hash) {
        uint64_t word = 0;
        if (bytes - at >= sizeof word)
            memcpy(&word, key + at, sizeof word);
        else
            memcpy(&word, key + at, bytes - at);
        hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 29;
    }
    return hash;
}

static void link_entry(Table *table, TableEntry *entry)
{
    TableEntry **bucket = &table->buckets[entry->hash & (table->capacity - 1)];
    entry->next = *bucket;
    *bucket = entry;
}

static void grow(Table *table)
{
    Table old = *table;
    table->capacity = old.capacity ? 4 * old.capacity : 16;
    table->buckets = NEW_ARRAY(table->arena, TableEntry *, table->capacity);
    for (size_t b = 0; b < old.capacity; b++)
        for (TableEntry *entry = old.buckets[b], *next = NULL; entry; entry = next) {
            next = entry->next;
            link_entry(table, entry);
        }
}

const void **table_slot(Table *table, const void *key, size_t bytes)
{
    effort_spend(2 + (int64_t)(bytes / 32));
    if (table->count >= table->capacity)
        grow(table);
    uint64_t hash = hash_bytes(key, bytes);
    for (TableEntry *e = table->buckets[hash & (table->capacity - 1)]; e; e = e->next)
        if (e->hash == hash && e->bytes == bytes && memcmp(e->key, key, bytes) == 0)
            return &e->value;
    TableEntry *entry = arena_alloc(table->arena, sizeof *entry + bytes);
    entry->hash = hash;
    entry->bytes = bytes;
    memcpy(entry->key, key, bytes);
    link_entry(table, entry);
    table->count++;
    return &entry->value;
}

const void *table_key(const void **slot)
{
    return ((const TableEntry *)((const char *)slot - offsetof(TableEntry, value)))->key;
}

const void **table_pointer_slot(Table *table, const void *pointer)
{
    return table_slot(table, &pointer, sizeof pointer);
}

const void **table_string_slot(Table *table, const char *string)
{
    return table_slot(table, string, strlen(string));
}
