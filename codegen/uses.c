#include "codegen/uses.h"

#include "ir/walk.h"

static ArrayUse *use_of(Table *uses, const Array *array)
{
    const void **slot = table_pointer_slot(uses, array);
    if (!*slot)
        *slot = NEW(uses->arena, ArrayUse);
    return (ArrayUse *)*slot;
}

static bool note_memory(const Array *array, void *uses)
{
    use_of(uses, array)->needs_memory = true;
    return false;
}

static bool note_table(const Array *array, void *uses)
{
    use_of(uses, array)->is_table = true;
    return false;
}

static bool note_uses(const Stmt *stmt, void *uses)
{
    if (stmt->kind == ST_MOVE || stmt->kind == ST_SETUP)
        block_any_used((Block){&stmt, 1}, note_memory, uses);
    if (stmt->kind == ST_SETUP)
        block_any_written(stmt->setup, note_table, uses);
    return false;
}

ArrayUse use_in_block(Printer *p, const Array *array)
{
    Table *uses = p->at.uses;
    if (uses->count > 0)
        return *use_of(uses, array);
    stmt_any(p->at.block, note_uses, uses);
    for (int k = p->at.block.count - 1; k >= 0; k--) {
        const Stmt *stmt = p->at.block.items[k];
        if (stmt->kind == ST_MOVE && stmt->move.in_place)
            use_of(uses, stmt->move.to.array)->loan = use_of(uses, stmt->move.from.array)->loan =
                stmt;
    }
    return *use_of(uses, array);
}
