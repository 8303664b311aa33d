#include "ir/setups.h"

#include "ir/walk.h"

typedef struct {
    Block body;
    LIST(const Var *) varying;
} Turn;

static bool varies(const Turn *turn, const Stmt *stmt)
{
    for (int k = 0; k < turn->varying.count; k++)
        if (block_mentions((Block){&stmt, 1}, turn->varying.items[k]))
            return true;
    return false;
}

static bool writes_outside(const Stmt *stmt, void *context)
{
    const Turn *turn = context;
    return stmt->kind == ST_STORE && !block_declares(turn->body, stmt->store.ref->array);
}

static bool is_alike(Ir *ir, Turn *turn, Block block)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        Block inner[2];
        const int count = stmt_blocks(stmt, inner);
        if (count == 0 && stmt_bound_var(stmt) && varies(turn, stmt))
            PUSH(ir->arena, turn->varying, stmt_bound_var(stmt));
        if (!block_has(block_slice(block, k, k + 1), ST_SETUP))
            continue;
        if (stmt->kind == ST_SETUP) {
            if (varies(turn, stmt) || stmt_any(stmt->setup, writes_outside, turn))
                return false;
            continue;
        }
        if (varies(turn, stmt_with_blocks(ir, stmt, (Block[2]){{0}})))
            return false;
        for (int b = 0; b < count; b++)
            if (!is_alike(ir, turn, inner[b]))
                return false;
    }
    return true;
}

bool setups_serve_every_turn(const Stmt *loop)
{
    Ir *ir = loop->loop.index->ir;
    Turn turn = {.body = loop->loop.body};
    PUSH(ir->arena, turn.varying, loop->loop.index);
    return loop->loop.kind == LOOP_SERIAL && is_alike(ir, &turn, loop->loop.body);
}
