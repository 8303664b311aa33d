#include "lower/liveness.h"

#include <string.h>

#include "support/effort.h"

/* What first happens to a variable. What the lowering refuses counts as untouched. */
typedef enum { UNTOUCHED, READ, OVERWRITTEN } Fate;

typedef enum { ANY_READS, READS_OF_IMAGINARY_PART, SURE_READS } Reads;

typedef struct {
    Lowering *lw;
    const char *name;
    Reads counted;
} Watched;

static Fate block_fate(AstBlock block, Watched watched);

static bool has_read(const AstExpr *e, void *context)
{
    const Watched *watched = context;
    if (watched->counted == READS_OF_IMAGINARY_PART && real_part_operand(e) &&
        real_part_operand(e)->kind == AST_NAME)
        return false;
    if (watched->counted == SURE_READS && is_short_circuit(e))
        return has_read(e->binary.left, context);
    if (watched->counted == SURE_READS && (e->kind == AST_LAMBDA || e->kind == AST_STRING))
        return false;
    if (e->kind == AST_LAMBDA) /* in which a parameter may be called real */
        return reads(e->lambda.body, watched->name);
    return mentioned_name(e) ? strcmp(mentioned_name(e), watched->name) == 0
                             : any_operand(e, has_read, context);
}

static bool expr_uses(const AstExpr *e, Watched watched)
{
    return has_read(e, &watched);
}

static Fate assignment_fate(const AstStmt *stmt, Watched watched)
{
    if (expr_uses(stmt->assign.value, watched))
        return READ;
    Fate fate = UNTOUCHED;
    for (int k = 0; k < stmt->assign.targets.count; k++) {
        const AstExpr *target = stmt->assign.targets.items[k];
        if (is_name(target, watched.name))
            fate = OVERWRITTEN;
        else if (expr_uses(target, watched))
            return READ;
    }
    return fate;
}

static Fate choice_fate(const AstStmt *stmt, Watched watched)
{
    Fate all = block_fate(stmt->choice.otherwise, watched);
    for (int k = 0; all != READ && k < stmt->choice.clauses.count; k++) {
        const AstClause *clause = &stmt->choice.clauses.items[k];
        Fate fate = expr_uses(clause->test, watched) ? READ : block_fate(clause->body, watched);
        if (fate != OVERWRITTEN)
            all = fate;
    }
    return all;
}

static bool round_uses(const AstStmt *loop, Watched watched)
{
    if (loop->kind == AST_WHILE && expr_uses(loop->loop.condition, watched))
        return true;
    return (loop->stop && strcmp(loop->stop, watched.name) == 0) ||
           (!is_loop_variable(loop, watched.name) && block_fate(loop_body(loop), watched) == READ);
}

static Fate statement_fate(const AstStmt *stmt, Watched watched)
{
    effort_spend(2);
    if (stmt->kind == AST_EXPRESSION)
        return expr_uses(stmt->expression, watched) ? READ : UNTOUCHED;
    if (stmt->kind == AST_ASSIGN)
        return assignment_fate(stmt, watched);
    if (stmt->kind == AST_IF)
        return choice_fate(stmt, watched);
    if (!is_loop(stmt))
        return UNTOUCHED;
    if ((stmt->kind == AST_FOR && expr_uses(stmt->for_loop.values, watched)) ||
        round_uses(stmt, watched))
        return READ;
    return is_loop_variable(stmt, watched.name) ? OVERWRITTEN : UNTOUCHED;
}

/* Of a long block, so that no question goes through all of it. Statements are counted from its end,
 * which all its tails share. */
typedef struct {
    int covered;
    Table users; /* for each name, the statements that use it, and for "" those that hold others */
} Agenda;

typedef LIST(int) Distances;

enum { SHORT_BLOCK = 16 };

static bool holds_statements(const AstStmt *stmt)
{
    return is_loop(stmt) || is_choice(stmt);
}

static Distances *users_of(Agenda *agenda, const char *name)
{
    const void **slot = table_string_slot(&agenda->users, name);
    if (!*slot)
        *slot = NEW(agenda->users.arena, Distances);
    return (Distances *)*slot;
}

static void enter_statement(Agenda *agenda, const AstStmt *stmt, Watched watched)
{
    Arena *arena = watched.lw->arena;
    Variables names = mentioned_by(arena, stmt);
    add_variable(arena, &names, "");
    agenda->covered++;
    for (int k = 0; k < names.count; k++) {
        watched.name = map_name_at(names, k);
        Distances *users = users_of(agenda, watched.name);
        if (watched.name[0] ? statement_fate(stmt, watched) != UNTOUCHED : holds_statements(stmt))
            PUSH(arena, *users, agenda->covered);
    }
}

/* How many statements at the start of the block are known not to use the variable. */
static int idle_statements(AstBlock block, Watched watched)
{
    if (block.count <= SHORT_BLOCK)
        return 0;
    const uintptr_t key[] = {(uintptr_t)(block.items + block.count), watched.counted};
    const void **slot = table_slot(&watched.lw->agendas, key, sizeof key);
    if (!*slot)
        *slot = arena_copy(watched.lw->arena, &(Agenda){0, table_new(watched.lw->arena)},
                           sizeof(Agenda));
    Agenda *agenda = (Agenda *)*slot;
    while (agenda->covered < block.count)
        enter_statement(agenda, block.items[block.count - 1 - agenda->covered], watched);
    const Distances *users = users_of(agenda, watched.name);
    int low = 0;
    for (int high = users->count; low < high;) {
        const int middle = (low + high) / 2;
        if (users->items[middle] <= block.count)
            low = middle + 1;
        else
            high = middle;
    }
    return block.count - (low > 0 ? users->items[low - 1] : 0);
}

static Fate block_fate(AstBlock block, Watched watched)
{
    Fate fate = UNTOUCHED;
    for (int k = idle_statements(block, watched); fate == UNTOUCHED && k < block.count; k++)
        fate = statement_fate(block.items[k], watched);
    return fate;
}

static bool future_uses(const Future *future, Watched watched)
{
    for (; future; future = future->then) {
        Fate fate = block_fate(future->rest, watched);
        if (fate != UNTOUCHED)
            return fate == READ;
        if (future->loop && round_uses(future->loop, watched))
            return true;
        if (count_named(future->results, watched.name) > 0)
            return true;
    }
    return false;
}

bool reads(const AstExpr *e, const char *name)
{
    return expr_uses(e, (Watched){.name = name});
}

bool round_reads(Lowering *lw, const AstStmt *loop, const char *name)
{
    return round_uses(loop, (Watched){lw, name, ANY_READS});
}

bool is_live(Lowering *lw, const Future *future, const char *name)
{
    return future_uses(future, (Watched){lw, name, ANY_READS});
}

bool is_imaginary_part_live(Lowering *lw, const Future *future, const char *name)
{
    return future_uses(future, (Watched){lw, name, READS_OF_IMAGINARY_PART});
}

bool is_surely_read(Lowering *lw, const Future *future, const char *name)
{
    const Watched any = {lw, name, ANY_READS};
    for (; future && !future->loop; future = future->then) {
        const int idle = idle_statements(future->rest, any);
        const int plain = idle_statements(future->rest, (Watched){lw, "", ANY_READS});
        for (int k = idle < plain ? idle : plain; k < future->rest.count; k++) {
            const AstStmt *stmt = future->rest.items[k];
            if (holds_statements(stmt) || statement_fate(stmt, any) != UNTOUCHED)
                return stmt->kind == AST_ASSIGN && !reads(stmt->assign.targets.items[0], name) &&
                       statement_fate(stmt, (Watched){lw, name, SURE_READS}) == READ;
        }
        if (future->results.count > 0)
            return count_named(future->results, name) > 0;
    }
    return false;
}
