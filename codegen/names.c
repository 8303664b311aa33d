#include "codegen/names.h"

#include <string.h>

#include "codegen/reserved.h"

Namer namer_new(Arena *arena)
{
    return (Namer){arena, table_new(arena), table_new(arena)};
}

/* Null if the name is free. */
static const Line *owner_of(Namer *namer, const char *name)
{
    const Line *owner = *table_string_slot(&namer->owners, name);
    return owner && !owner->closed ? owner : NULL;
}

bool is_name_taken(Namer *namer, const char *name)
{
    return owner_of(namer, name) != NULL;
}

/* Numbers up to `last` that one scope was seen to have. */
typedef struct {
    const Line *scope;
    int last;
} Run;

/* The names of one stem: the base, and then base_2, base_3 and so on. */
typedef struct {
    const char *base;
    int latest;
    LIST(Run) taken; /* from the base on, so that a search need not try each again */
} Family;

static const char *member(Namer *namer, const Family *family, int number)
{
    const char *base = family->base, *separator = base[strlen(base) - 1] == '_' ? "" : "_";
    return number == 1 ? base : arena_printf(namer->arena, "%s%s%d", base, separator, number);
}

static int first_free(Namer *namer, Family *family)
{
    int open = 0;
    while (open < family->taken.count && !family->taken.items[open].scope->closed)
        open++;
    family->taken.count = open;
    for (int number = open > 0 ? family->taken.items[open - 1].last + 1 : 1;; number++) {
        const Line *owner = owner_of(namer, member(namer, family, number));
        if (!owner)
            return number;
        if (family->taken.count == 0 || END_OF(family->taken)[-1].scope != owner)
            PUSH(namer->arena, family->taken, (Run){owner, number});
        END_OF(family->taken)[-1].last = number;
    }
}

const char *pick_name(Namer *namer, const char *stem, const Line *scope)
{
    const void **slot = table_string_slot(&namer->families, stem);
    if (!*slot) {
        const Family fresh = {harmless_name(namer->arena, stem), .latest = 1};
        *slot = arena_copy(namer->arena, &fresh, sizeof fresh);
    }
    Family *family = (Family *)*slot;
    if (!is_name_taken(namer, member(namer, family, family->latest)))
        family->latest = first_free(namer, family);
    const char *name = member(namer, family, family->latest);
    while (is_name_taken(namer, name))
        name = member(namer, family, ++family->latest);
    *table_string_slot(&namer->owners, name) = scope;
    return name;
}
