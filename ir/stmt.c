#include "ir/stmt.h"

#include <string.h>

#include "ir/walk.h"

const Stmt *stmt_copy(Ir *ir, const Stmt *stmt)
{
    Stmt *copy = arena_copy(ir->arena, stmt, sizeof *stmt);
    copy->notes = (Notes){.owner = copy};
    return copy;
}

Notes *stmt_notes(const Stmt *stmt)
{
    return stmt->notes.owner == stmt ? (Notes *)&stmt->notes : NULL;
}

const Stmt *stmt_declare(Span span, const Array *array, const Expr *size)
{
    return stmt_copy(array->ir, &(Stmt){ST_DECLARE, span, .declare = {array, size}});
}

const Stmt *stmt_resize(Span span, const Array *array, const Expr *size)
{
    return stmt_copy(array->ir, &(Stmt){ST_RESIZE, span, .declare = {array, size}});
}

const Stmt *stmt_let(Span span, const Var *var, const Expr *value)
{
    return stmt_copy(var->ir, &(Stmt){ST_LET, span, .let = {var, value}});
}

const Stmt *stmt_store(Span span, const Ref *ref, const Expr *value)
{
    return stmt_copy(value->ir, &(Stmt){ST_STORE, span, .store = {ref, value}});
}

const Stmt *stmt_assign(Span span, const Tensor *target, const Tensor *value)
{
    return stmt_copy(value->ir, &(Stmt){ST_ASSIGN, span, .assign = {target, value}});
}

const Stmt *stmt_for(Span span, const Var *index, const Poly *count, Block body)
{
    Ir *ir = index->ir;
    const Poly *start = poly_int(ir, 0), *step = poly_int(ir, 1);
    return stmt_copy(ir, &(Stmt){ST_FOR, span, .loop = {index, start, step, count, .body = body}});
}

const Stmt *stmt_while(Span span, const Var *index, const Poly *count, const Expr *proviso,
                       Block body)
{
    Stmt loop = *stmt_for(span, index, count, body);
    loop.loop.kind = LOOP_WHILE;
    loop.loop.proviso = proviso;
    return stmt_copy(index->ir, &loop);
}

const Stmt *stmt_call(Ir *ir, Span span, const char *name, Arrays inputs, Arrays outputs)
{
    return stmt_copy(ir, &(Stmt){ST_CALL, span, .call = {name, inputs, outputs}});
}

const Stmt *stmt_if(Span span, const Expr *condition, Block then, Block otherwise)
{
    return stmt_copy(condition->ir, &(Stmt){ST_IF, span, .branch = {condition, then, otherwise}});
}

const Stmt *stmt_check(Span span, const Expr *condition, Failure failure, const char *message)
{
    return stmt_copy(condition->ir,
                     &(Stmt){ST_CHECK, span, .check = {condition, failure, message}});
}

const Stmt *stmt_move(Span span, Placement to, Placement from, const Poly *size, const Poly *pieces)
{
    return stmt_copy(size->ir, &(Stmt){ST_MOVE, span, .move = {to, from, size, pieces, false}});
}

bool is_exchange(const Stmt *move)
{
    const Array *to = move->move.to.array, *from = move->move.from.array;
    return to->per_rank || from->per_rank || to->spread || from->spread;
}

const Stmt *loan_in(Block block, const Array *array)
{
    for (int k = 0; array->per_rank && k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (stmt->kind == ST_MOVE && stmt->move.in_place &&
            (stmt->move.to.array == array || stmt->move.from.array == array))
            return stmt;
    }
    return NULL;
}

const Placement *lender_of(const Stmt *move)
{
    return move->move.to.array->per_rank ? &move->move.from : &move->move.to;
}

const Stmt *overlapped_move(const Stmt *loop)
{
    const Block body = loop->loop.body;
    const Stmt *last =
        loop->loop.kind == LOOP_RANKS && body.count > 0 ? body.items[body.count - 1] : NULL;
    return last && last->kind == ST_MOVE ? last : NULL;
}

static bool note_home(const Stmt *stmt, void *homes)
{
    if (stmt->kind == ST_DECLARE && stmt->declare.array->spread)
        *table_pointer_slot(homes, stmt->declare.array) = &stmt->declare.home;
    return false;
}

Table spread_homes(Arena *arena, const Program *program)
{
    Table homes = table_new(arena);
    for (int k = 0; k < program->arguments.count; k++)
        *table_pointer_slot(&homes, program->arguments.items[k].array) =
            &program->arguments.items[k].home;
    for (int k = 0; k < program->results.count; k++)
        *table_pointer_slot(&homes, program->results.items[k].array) =
            &program->results.items[k].home;
    stmt_any(program->body, note_home, &homes);
    return homes;
}

const Poly *port_extent(Ir *ir, const Port *port, int axis)
{
    return axis < port->shape.rank ? port->shape.at[port->shape.rank - 1 - axis] : poly_int(ir, 1);
}

int port_shared_axis(const Port *port)
{
    const bool is_column = port->shape.rank == 2 && poly_is(port->shape.at[0], 1);
    return is_column || port->shape.rank == 0 ? 0 : port->shape.rank - 1;
}

static int block_fields(Stmt *stmt, Block *fields[2])
{
    if (stmt->kind == ST_IF) {
        fields[0] = &stmt->branch.then;
        fields[1] = &stmt->branch.otherwise;
        return 2;
    }
    fields[0] = stmt->kind == ST_FOR ? &stmt->loop.body : &stmt->setup;
    return stmt->kind == ST_FOR || stmt->kind == ST_SETUP;
}

int stmt_blocks(const Stmt *stmt, Block inner[2])
{
    Block *fields[2];
    int count = block_fields((Stmt *)stmt, fields);
    for (int k = 0; k < count; k++)
        inner[k] = *fields[k];
    return count;
}

const Stmt *stmt_with_blocks(Ir *ir, const Stmt *stmt, const Block inner[2])
{
    Stmt changed = *stmt;
    Block *fields[2];
    bool differs = false;
    for (int k = 0, count = block_fields(&changed, fields); k < count; k++) {
        differs = differs || !are_same_block(*fields[k], inner[k]);
        *fields[k] = inner[k];
    }
    return differs ? stmt_copy(ir, &changed) : stmt;
}

const Var *stmt_bound_var(const Stmt *stmt)
{
    if (stmt->kind == ST_LET)
        return stmt->let.var;
    if (stmt->kind == ST_CHOOSE)
        return stmt->choose.var;
    return stmt->kind == ST_FOR ? stmt->loop.index : NULL;
}

bool stmt_is_hint(const Stmt *stmt)
{
    return stmt->kind == ST_PREFETCH || stmt->kind == ST_OVERLAY;
}

const Var *choice_origin(const Stmt *choice)
{
    return choice->choose.original ? choice->choose.original : choice->choose.var;
}

bool stmt_is_while(const Stmt *stmt)
{
    return stmt->kind == ST_FOR && stmt->loop.kind == LOOP_WHILE;
}

bool stmt_is_dealt(const Stmt *stmt)
{
    return stmt->kind == ST_FOR && stmt->loop.kind != LOOP_SERIAL && !stmt_is_while(stmt);
}

Time loop_time(const Stmt *loop)
{
    const bool late = stmt_is_while(loop) || poly_time(loop->loop.start) == TIME_RUN ||
                      poly_time(loop->loop.step) == TIME_RUN;
    return late ? TIME_RUN : poly_time(loop->loop.count);
}

Block block_of(Ir *ir, const Stmt *only)
{
    Block block = {0};
    PUSH(ir->arena, block, only);
    return block;
}

Block block_slice(Block block, int from, int to)
{
    return from < to ? (Block){block.items + from, to - from} : (Block){0};
}

void block_extend(Ir *ir, Block *block, Block more)
{
    for (int k = 0; k < more.count; k++)
        PUSH(ir->arena, *block, more.items[k]);
}

static const Stmt **put_items(const Stmt **to, Block block)
{
    if (block.count > 0)
        memcpy((void *)to, (const void *)block.items, (size_t)block.count * sizeof(Stmt *));
    return to + block.count;
}

Block block_spliced(Ir *ir, Block block, int from, int to, Block middle)
{
    if (from == 0 && to == block.count)
        return middle;
    const int count = block.count - (to - from) + middle.count;
    const Block result = {NEW_ARRAY(ir->arena, const Stmt *, count), count};
    put_items(put_items(put_items(result.items, block_slice(block, 0, from)), middle),
              block_slice(block, to, block.count));
    return result;
}

void edit_append(BlockEdit *edit, const Stmt *stmt)
{
    const Block so_far = edit->block;
    if (so_far.count == 0 || so_far.items == edit->old.items) {
        if (so_far.count < edit->old.count && edit->old.items[so_far.count] == stmt) {
            edit->block = block_slice(edit->old, 0, so_far.count + 1);
            return;
        }
        edit->block = (Block){0};
        block_extend(edit->ir, &edit->block, so_far);
    }
    PUSH(edit->ir->arena, edit->block, stmt);
}

static bool are_alike(const Stmt **a, const Stmt **b, int count)
{
    return memcmp((const void *)a, (const void *)b, (size_t)count * sizeof(Stmt *)) == 0;
}

enum { COMPARED_AT_ONCE = 64 };

int common_start(Block a, Block b)
{
    const int most = a.count < b.count ? a.count : b.count;
    int same = a.items == b.items ? most : 0;
    while (same + COMPARED_AT_ONCE <= most &&
           are_alike(a.items + same, b.items + same, COMPARED_AT_ONCE))
        same += COMPARED_AT_ONCE;
    while (same < most && a.items[same] == b.items[same])
        same++;
    return same;
}

int common_end(Block a, Block b)
{
    const int most = a.count < b.count ? a.count : b.count;
    int same = 0;
    for (int next = COMPARED_AT_ONCE;
         next <= most && are_alike(END_OF(a) - next, END_OF(b) - next, COMPARED_AT_ONCE);
         next += COMPARED_AT_ONCE)
        same = next;
    while (same < most && a.items[a.count - 1 - same] == b.items[b.count - 1 - same])
        same++;
    return same;
}

bool are_same_block(Block a, Block b)
{
    return a.count == b.count && common_start(a, b) == a.count;
}

const Function *program_function(const Program *program, const char *name)
{
    for (int k = 0; k < program->functions.count; k++)
        if (strcmp(program->functions.items[k].name, name) == 0)
            return &program->functions.items[k];
    return NULL;
}

int place_of_size(const Program *program, const Var *var)
{
    for (int k = 0; k < program->sizes.count; k++)
        if (program->sizes.items[k] == var)
            return k;
    return NO_SIZE;
}

bool is_in_an_argument_shape(const Program *program, const Var *var)
{
    for (int k = 0; k < program->arguments.count; k++)
        if (poly_mentions(vector_product(program->ir, &program->arguments.items[k].shape), var))
            return true;
    return false;
}

bool is_in_a_result_shape(const Program *program, const Var *var)
{
    for (const Port *r = program->results.items; r < END_OF(program->results); r++)
        for (int axis = 0; axis < r->shape.rank; axis++)
            if (poly_mentions(r->shape.at[axis], var))
                return true;
    return false;
}

bool is_decided_in_run(const Stmt *stmt)
{
    if (stmt->kind == ST_FOR)
        return loop_time(stmt) == TIME_RUN;
    return stmt_expr(stmt) && stmt_expr(stmt)->time == TIME_RUN;
}
