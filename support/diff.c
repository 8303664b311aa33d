#include "support/diff.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "support/character.h"
#include "support/fatal.h"

/* A changed part whose table would be larger than this is shown as replaced whole. */
enum { MAX_TABLE_CELLS = 1 << 24 };

typedef struct {
    const char *text, *key; /* items with equal keys match */
} Item;

typedef LIST(Item) Items;

static bool match(const Item *a, const Item *b)
{
    return strcmp(a->key, b->key) == 0;
}

static void add_all(Arena *arena, Edits *edits, EditKind kind, Items items, int from, int to)
{
    for (int k = from; k < to; k++)
        PUSH(arena, *edits, (Edit){kind, items.items[k].text});
}

/* Cell (i, j) is the length of the longest common subsequence of a from i and b from j. */
static uint16_t *common_lengths(Items a, Items b)
{
    const size_t width = (size_t)b.count + 1;
    uint16_t *table = must_allocate(calloc((size_t)a.count + 1, width * sizeof *table));
    for (int i = a.count - 1; i >= 0; i--) {
        uint16_t *row = table + (size_t)i * width, *below = row + width;
        for (int j = b.count - 1; j >= 0; j--) {
            row[j] = below[j] > row[j + 1] ? below[j] : row[j + 1];
            if (match(&a.items[i], &b.items[j]))
                row[j] = (uint16_t)(below[j + 1] + 1);
        }
    }
    return table;
}

static void add_changed_part(Arena *arena, Edits *edits, Items a, Items b)
{
    int next_a = 0, next_b = 0;
    if ((int64_t)a.count * b.count <= MAX_TABLE_CELLS) {
        uint16_t *table = common_lengths(a, b);
        const int width = b.count + 1;
        for (int i = 0, j = 0; i < a.count && j < b.count;) {
            if (match(&a.items[i], &b.items[j])) {
                add_all(arena, edits, EDIT_REMOVED, a, next_a, i);
                add_all(arena, edits, EDIT_ADDED, b, next_b, j);
                add_all(arena, edits, EDIT_KEPT, b, j, j + 1);
                next_a = ++i;
                next_b = ++j;
            } else if (table[(i + 1) * width + j] > table[i * width + j + 1]) {
                i++;
            } else {
                j++;
            }
        }
        free(table);
    }
    add_all(arena, edits, EDIT_REMOVED, a, next_a, a.count);
    add_all(arena, edits, EDIT_ADDED, b, next_b, b.count);
}

static Items middle(Items items, int head, int tail)
{
    const int count = items.count - head - tail;
    return count > 0 ? (Items){items.items + head, count} : (Items){0};
}

static Edits diff_items(Arena *arena, Items a, Items b)
{
    const int shorter = a.count < b.count ? a.count : b.count;
    int head = 0, tail = 0;
    while (head < shorter && match(&a.items[head], &b.items[head]))
        head++;
    while (head + tail < shorter &&
           match(&a.items[a.count - 1 - tail], &b.items[b.count - 1 - tail]))
        tail++;
    Edits edits = {0};
    add_all(arena, &edits, EDIT_KEPT, b, 0, head);
    add_changed_part(arena, &edits, middle(a, head, tail), middle(b, head, tail));
    add_all(arena, &edits, EDIT_KEPT, b, b.count - tail, b.count);
    return edits;
}

static Items split_lines(Arena *arena, const char *text)
{
    Items lines = {0};
    while (*text) {
        const size_t length = strcspn(text, "\n");
        const char *line = arena_strndup(arena, text, length);
        PUSH(arena, lines, (Item){line, line + strspn(line, " ")});
        text += length + (text[length] == '\n');
    }
    return lines;
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '.')
        length++;
    if (length > 0)
        return length;
    return *text == ' ' ? strspn(text, " ") : (size_t)character_bytes(text);
}

static Items split_words(Arena *arena, const char *text)
{
    Items words = {0};
    while (*text) {
        const char *word = arena_strndup(arena, text, word_length(text));
        PUSH(arena, words, (Item){word, word});
        text += strlen(word);
    }
    return words;
}

Edits diff_lines(Arena *arena, const char *before, const char *after)
{
    return diff_items(arena, split_lines(arena, before), split_lines(arena, after));
}

Edits diff_words(Arena *arena, const char *before, const char *after)
{
    return diff_items(arena, split_words(arena, before), split_words(arena, after));
}

static bool is_near_a_change(Edits edits, int at, int context)
{
    for (int k = at > context ? at - context : 0; k <= at + context && k < edits.count; k++)
        if (edits.items[k].kind != EDIT_KEPT)
            return true;
    return false;
}

Edits edits_in_context(Arena *arena, Edits edits, int context)
{
    Edits shown = {0};
    bool skipped = false;
    for (int k = 0; k < edits.count; k++) {
        const bool near = is_near_a_change(edits, k, context);
        if (near && skipped && shown.count > 0)
            PUSH(arena, shown, (Edit){EDIT_GAP, NULL});
        if (near)
            PUSH(arena, shown, edits.items[k]);
        skipped = !near;
    }
    return shown;
}

int count_edits(Edits edits, EditKind kind)
{
    int count = 0;
    for (int k = 0; k < edits.count; k++)
        count += edits.items[k].kind == kind;
    return count;
}
