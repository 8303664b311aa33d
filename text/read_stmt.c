/* Statements, other than moves and calls. */
#include <string.h>

#include "ir/print.h"
#include "support/fatal.h"
#include "text/reader.h"

static void read_declaration(Reader *r, const Syntax *s, Stmt *stmt)
{
    stmt->declare.size = read_typed(r, part(s, 2), TYPE_INT);
    const Array kind = {.type = read_type(r, part(s, 1)),
                        .per_rank = part(s, 3) != NULL,
                        .spread = part(s, 5) != NULL,
                        .dynamic = read_time(r, part(s, 4), TIME_CREATE) == TIME_RUN};
    if (kind.per_rank && kind.dynamic)
        reader_fail(r, s, "an array that is allocated in run cannot be per rank");
    if (kind.spread && (kind.per_rank || kind.dynamic))
        reader_fail(r, s, "an array that is per rank, or allocated in run, cannot be spread");
    stmt->declare.home = read_home(r, part(s, 5));
    stmt->declare.array = scope_bind_array(r, part(s, 0), kind);
}

static void read_resize(Reader *r, const Syntax *s, Stmt *stmt)
{
    stmt->declare.array = read_array(r, part(s, 0));
    stmt->declare.size = read_typed(r, part(s, 1), TYPE_INT);
    if (!stmt->declare.array->dynamic)
        reader_fail(r, part(s, 0), "'%s' is not allocated in run, so it cannot be resized",
                    part(s, 0)->text);
}

/* Their first words are no keywords, and so stay free as names. */
static void expect_word(Reader *r, const Syntax *s, const char *word)
{
    if (!spelt(s, word))
        reader_fail(r, s, "a statement of this form starts with '%s'", word);
}

static void read_prefetch(Reader *r, const Syntax *s, Stmt *stmt)
{
    expect_word(r, s, "prefetch");
    stmt->hint.array = read_array(r, part(s, 0));
    stmt->hint.offset = read_poly(r, part(s, 1));
}

static void read_overlay(Reader *r, const Syntax *s, Stmt *stmt)
{
    expect_word(r, s, "overlay");
    stmt->hint.array = read_array(r, part(s, 0));
    stmt->hint.under = read_array(r, part(s, 1));
}

static void read_let(Reader *r, const Syntax *s, Stmt *stmt)
{
    const Type type = read_type(r, part(s, 1));
    stmt->let.value = read_typed(r, part(s, 2), type);
    stmt->let.var =
        scope_bind_var(r, part(s, 0), type, read_time(r, part(s, 3), stmt->let.value->time));
}

static void read_choice(Reader *r, const Syntax *s, Stmt *stmt)
{
    stmt->choose.wish = read_typed(r, part(s, 1), TYPE_INT);
    stmt->choose.low = read_poly(r, part(s, 2));
    stmt->choose.high = read_poly(r, part(s, 3));
    stmt->choose.var = scope_bind_var(r, part(s, 0), TYPE_INT, TIME_CREATE);
}

static void read_store(Reader *r, const Syntax *s, Stmt *stmt)
{
    if (part(s, 0)->kind == SYN_ACCESS) {
        stmt->store.ref = read_ref(r, part(s, 0));
        stmt->store.value = read_typed(r, part(s, 1), stmt->store.ref->array->type);
        return;
    }
    const Tensor *target = read_tensor(r, part(s, 0)), *value = read_tensor(r, part(s, 1));
    if ((target->kind == TN_INDEX ? target->args[0] : target)->kind != TN_ARRAY)
        reader_fail(r, part(s, 0), "only a view, or an index of one, can be assigned to");
    if (target->shape.rank != value->shape.rank)
        reader_fail(r, s, "the two sides have %d and %d axes", target->shape.rank,
                    value->shape.rank);
    *stmt = (Stmt){ST_ASSIGN, s->span, .assign = {target, value}};
}

static void read_loop_head(Reader *r, const Syntax *s, void *out)
{
    static const char *const levels[] = {"lanes", "threads", "ranks"};
    Stmt *stmt = out;
    stmt->loop.count = read_poly(r, part(s, 1));
    stmt->loop.start = part(s, 2) ? read_poly(r, part(s, 2)) : poly_int(r->ir, 0);
    stmt->loop.step = part(s, 3) ? read_poly(r, part(s, 3)) : poly_int(r->ir, 1);
    if (part(s, 4))
        stmt->loop.kind =
            (LoopKind)(LOOP_LANES + read_word(r, part(s, 4), levels, COUNT_OF(levels)));
    if (part(s, 6)) {
        stmt->loop.kind = LOOP_WHILE;
        stmt->loop.proviso = read_typed(r, part(s, 6), TYPE_BOOL);
    }
    stmt->loop.index =
        scope_bind_var(r, part(s, 0), TYPE_INT, read_time(r, part(s, 5), loop_time(stmt)));
}

/* An index is an int whatever is wrong with the head, so the body can still be checked. */
static void read_loop(Reader *r, const Syntax *s, Stmt *stmt)
{
    const Meaning *outer = r->scope;
    if (!reader_try(r, s, read_loop_head, stmt))
        scope_add_var(r, var_named(r->ir, read_name(r, part(s, 0)), TYPE_INT, TIME_RUN));
    stmt->loop.body = read_statements(r, part(s, 7));
    scope_return_to(r, outer);
}

/* Without the quotes; a backslash starts three octal digits. */
static const char *read_message(Reader *r, const Syntax *string)
{
    Text message = text_new(r->ir->arena);
    for (const char *c = string->text + 1; c[1]; c++) {
        const bool escaped = *c == '\\' && strspn(c + 1, "01234567") >= 3;
        text_printf(&message, "%c",
                    escaped ? (c[1] - '0') * 64 + (c[2] - '0') * 8 + c[3] - '0' : *c);
        c += escaped ? 3 : 0;
    }
    return message.chars;
}

static void read_check(Reader *r, const Syntax *s, Stmt *stmt)
{
    stmt->check.condition = read_typed(r, part(s, 0), TYPE_BOOL);
    stmt->check.failure = (Failure)read_word(r, part(s, 1), FAILURE_NAMES, COUNT_OF(FAILURE_NAMES));
    stmt->check.message = read_message(r, part(s, 2));
}

static Block read_block(Reader *r, const Syntax *list)
{
    const Meaning *outer = r->scope;
    const Block block = read_statements(r, list);
    scope_return_to(r, outer);
    return block;
}

static void read_condition(Reader *r, const Syntax *s, void *stmt)
{
    ((Stmt *)stmt)->branch.condition = read_typed(r, s, TYPE_BOOL);
}

static void read_branch(Reader *r, const Syntax *s, Stmt *stmt)
{
    reader_try(r, part(s, 0), read_condition, stmt);
    stmt->branch.then = read_block(r, part(s, 1));
    stmt->branch.otherwise = read_block(r, part(s, 2));
}

static void read_setup(Reader *r, const Syntax *s, Stmt *stmt)
{
    stmt->setup = read_block(r, part(s, 0));
}

static void read_statement(Reader *r, const Syntax *s, void *out)
{
    static const struct {
        StmtKind kind;
        void (*read)(Reader *r, const Syntax *s, Stmt *stmt);
    } statements[] = {
        [SYN_DECLARE] = {ST_DECLARE, read_declaration},
        [SYN_LET] = {ST_LET, read_let},
        [SYN_CHOOSE] = {ST_CHOOSE, read_choice},
        [SYN_STORE] = {ST_STORE, read_store},
        [SYN_FOR] = {ST_FOR, read_loop},
        [SYN_IF] = {ST_IF, read_branch},
        [SYN_CHECK] = {ST_CHECK, read_check},
        [SYN_SETUP] = {ST_SETUP, read_setup},
        [SYN_MOVE] = {ST_MOVE, read_move},
        [SYN_RESIZE] = {ST_RESIZE, read_resize},
        [SYN_PREFETCH] = {ST_PREFETCH, read_prefetch},
        [SYN_OVERLAY] = {ST_OVERLAY, read_overlay},
        [SYN_INVOKE] = {ST_CALL, read_invocation},
    };
    if ((int)s->kind >= COUNT_OF(statements) || !statements[s->kind].read)
        fatal_bug("the IR's grammar gave a statement of no known kind");
    Stmt *stmt = out;
    stmt->kind = statements[s->kind].kind;
    stmt->span = s->span;
    statements[s->kind].read(r, s, stmt);
}

Block read_statements(Reader *r, const Syntax *list)
{
    Block block = {0};
    for (int k = 0; k < list->parts.count; k++) {
        const Syntax *s = part(list, k);
        Stmt stmt = {0};
        if (reader_try(r, s, read_statement, &stmt))
            PUSH(r->ir->arena, block, stmt_copy(r->ir, &stmt));
        else if (s->kind == SYN_DECLARE || s->kind == SYN_LET || s->kind == SYN_CHOOSE)
            scope_add_spoilt(r, part(s, 0));
    }
    return block;
}
