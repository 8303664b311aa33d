#include "lower/control.h"

#include <ctype.h>
#include <string.h>

/* Every later pass recurs this deep, even where compile time decides the tests. */
enum { MAX_LEVELS = 512 };

/* Of the number in a new name. */
enum { MAX_DIGITS = 10 };

/* The function's body, or a loop in it. */
typedef struct Level {
    const char *skip;  /* true once the rest of this round, or of the function, is to be skipped */
    const char *stop;  /* of a loop: true once no more rounds are to run */
    bool skips, stops; /* some jump sets that flag */
    struct Level *outer;
} Level;

typedef struct {
    Lowering *lw;
    Arena *arena;
    const Source *source;
    Variables variables; /* of the function at hand */
    int names, depth;
    Table spelt; /* the stems in use, and each with the digits that follow it in the source */
    Level *level;
} Rewriter;

static AstBlock rewrite_block(Rewriter *r, AstBlock block);

static AstBlock rewrite_deeper(Rewriter *r, Span span, int levels, AstBlock block)
{
    r->depth += levels;
    if (r->depth > MAX_LEVELS) {
        r->lw->span = span;
        refuse_depth_of_branches(r->lw, MAX_LEVELS);
    }
    const AstBlock out = rewrite_block(r, block);
    r->depth -= levels;
    return out;
}

static void note_spellings(Rewriter *r, const char *stem)
{
    const size_t length = strlen(stem);
    for (const char *at = r->source->text; (at = strstr(at, stem)); at += length)
        for (size_t end = length; end < length + MAX_DIGITS && isdigit((unsigned char)at[end]);
             end++)
            *table_slot(&r->spelt, at, end + 1) = at;
}

static const char *fresh_name(Rewriter *r, const char *stem)
{
    const void **noted = table_string_slot(&r->spelt, stem);
    if (!*noted)
        note_spellings(r, stem);
    *noted = stem;
    const char *name = NULL;
    do
        name = arena_printf(r->arena, "%s%d", stem, ++r->names);
    while (*table_string_slot(&r->spelt, name));
    return name;
}

static const AstExpr *negated(const Rewriter *r, const AstExpr *e)
{
    return new_expression(r->arena,
                          (AstExpr){AST_UNARY, e->span, .unary = {AST_OP_NOT, e->span, e}});
}

/* `true` and `false` may be variables. */
static const AstExpr *truth(const Rewriter *r, Span span, bool value)
{
    return negated(r, new_number(r->arena, span, !value));
}

static void assign(const Rewriter *r, AstBlock *block, const char *name, const AstExpr *value)
{
    add_assignment(r->arena, block, (AstName){name, value->span}, value);
}

static AstBlock joined(const Rewriter *r, AstBlock first, AstBlock second)
{
    AstBlock both = {0};
    add_statements(r->arena, &both, first);
    add_statements(r->arena, &both, second);
    return both;
}

static bool is_jump(const AstStmt *stmt)
{
    return stmt->kind == AST_BREAK || stmt->kind == AST_CONTINUE || stmt->kind == AST_RETURN;
}

/* Whether some jump in the block leaves it. */
static bool may_jump(AstBlock block, bool in_own_loop)
{
    for (int k = 0; k < block.count; k++) {
        const AstStmt *stmt = block.items[k];
        if (is_jump(stmt) && (stmt->kind == AST_RETURN || !in_own_loop))
            return true;
        for (int arm = 0; is_choice(stmt) && arm <= stmt->choice.clauses.count; arm++)
            if (may_jump(arm_of(stmt, arm), in_own_loop))
                return true;
        if (is_loop(stmt) && may_jump(loop_body(stmt), true))
            return true;
    }
    return false;
}

static int arms_that_go_on(const AstStmt *choice);

static bool may_go_on(AstBlock block)
{
    for (int k = 0; k < block.count; k++)
        if (is_jump(block.items[k]) ||
            (is_choice(block.items[k]) && arms_that_go_on(block.items[k]) == 0))
            return false;
    return true;
}

static int arms_that_go_on(const AstStmt *choice)
{
    int count = 0;
    for (int arm = 0; arm <= choice->choice.clauses.count; arm++)
        count += may_go_on(arm_of(choice, arm));
    return count;
}

static void add_jump(Rewriter *r, AstBlock *out, const AstStmt *jump)
{
    if (jump->kind != AST_RETURN && !r->level->outer) {
        r->lw->span = jump->span;
        refuse(r->lw, "'%s' must be inside a loop", jump->kind == AST_BREAK ? "break" : "continue");
    }
    for (Level *level = r->level; level; level = jump->kind == AST_RETURN ? level->outer : NULL) {
        assign(r, out, level->skip, truth(r, jump->span, true));
        level->skips = true;
        if (level->stop && jump->kind != AST_CONTINUE) {
            assign(r, out, level->stop, truth(r, jump->span, true));
            level->stops = true;
        }
    }
    AstStmt last = *out->items[--out->count];
    last.returns = jump->kind == AST_RETURN;
    add_statement(r->arena, out, last);
}

static const AstExpr *case_test(const Rewriter *r, const char *subject, const AstExpr *label)
{
    if (label->kind != AST_CELL)
        return new_call(r->arena, new_name(r->arena, label->span, CASE_BUILTIN),
                        new_name(r->arena, label->span, subject), (AstExprs){&label, 1});
    /* All the labels are evaluated, which a test with | at its top would not do. */
    const AstExpr *none = truth(r, label->span, true);
    r->lw->span = label->span;
    for (int row = 0, count = 0; row < label->rows.count; row++)
        for (int k = 0; k < label->rows.items[row].count; k++) {
            if (++count > MAX_LEVELS)
                refuse(r->lw, "a case may list at most %d values", MAX_LEVELS);
            none = new_binary(r->arena, AST_OP_AND, none,
                              negated(r, case_test(r, subject, label->rows.items[row].items[k])));
        }
    return negated(r, none);
}

/* Each arm that does not end in a jump goes on with `rest`. */
static void add_choice(Rewriter *r, AstBlock *out, const AstStmt *stmt, AstBlock rest)
{
    const char *subject = stmt->kind == AST_SWITCH ? fresh_name(r, "subject") : NULL;
    if (subject)
        assign(r, out, subject, stmt->choice.subject);
    AstStmt choice = {AST_IF, stmt->span, .choice = {0}};
    for (int arm = 0; arm <= stmt->choice.clauses.count; arm++) {
        const AstBlock own = arm_of(stmt, arm);
        const AstBlock body =
            rewrite_deeper(r, stmt->span, arm + 1, may_go_on(own) ? joined(r, own, rest) : own);
        if (arm == stmt->choice.clauses.count) {
            choice.choice.otherwise = body;
            break;
        }
        const AstExpr *test = stmt->choice.clauses.items[arm].test;
        PUSH(r->arena, choice.choice.clauses,
             (AstClause){subject ? case_test(r, subject, test) : test, body});
    }
    add_statement(r->arena, out, choice);
}

static AstBlock with_flag_cleared(const Rewriter *r, const Level *level, Span span, AstBlock body)
{
    AstBlock start = {0};
    if (level->skips)
        assign(r, &start, level->skip, truth(r, span, false));
    return joined(r, start, body);
}

static void add_loop(Rewriter *r, AstBlock *out, const AstStmt *stmt)
{
    Level level = {fresh_name(r, "skip"), fresh_name(r, "stop"), .outer = r->level};
    r->level = &level;
    AstBlock body = rewrite_block(r, loop_body(stmt));
    r->level = level.outer;
    body = with_flag_cleared(r, &level, stmt->span, body);
    AstStmt loop = *stmt;
    if (stmt->kind == AST_DO_UNTIL) {
        const AstExpr *stopped = new_name(r->arena, stmt->span, level.stop);
        assign(r, &body, level.stop,
               new_binary(r->arena, AST_OP_SHORT_OR, stopped, stmt->loop.condition));
        level.stops = true;
        loop.kind = AST_WHILE;
        loop.loop.condition = truth(r, stmt->span, true);
    }
    *(stmt->kind == AST_FOR ? &loop.for_loop.body : &loop.loop.body) = body;
    loop.stop = level.stops ? level.stop : NULL;
    if (level.stops)
        assign(r, out, level.stop, truth(r, stmt->span, false));
    add_statement(r->arena, out, loop);
}

static bool is_clear(const Rewriter *r, const AstStmt *stmt)
{
    const char *name = stmt->kind == AST_EXPRESSION ? target_name(stmt->expression) : NULL;
    return name && (strcmp(name, "clear") == 0 || strcmp(name, "clearvars") == 0) &&
           !has_variable(r->variables, name);
}

static void add_clear(Rewriter *r, AstBlock *out, const AstExpr *call)
{
    const AstExprs args = call_arguments(call);
    Variables named_ones = {0};
    bool everything = args.count == 0;
    for (int k = 0; k < args.count; k++) {
        r->lw->span = args.items[k]->span;
        const char *text = args.items[k]->kind == AST_STRING ? args.items[k]->string.chars : "-";
        if (strcmp(text, "all") == 0 || strcmp(text, "-all") == 0 || strcmp(text, "variables") == 0)
            everything = true;
        else if (strpbrk(text, "-*?["))
            unsupported(r->lw, "a clear with a pattern, an option or a computed name");
        add_variable(r->arena, &named_ones, text);
    }
    const Variables cleared =
        everything ? r->variables : map_restricted(r->arena, r->variables, named_ones);
    for (int k = 0; k < cleared.count; k++)
        assign(r, out, map_name_at(cleared, k), new_name(r->arena, call->span, CLEAR_BUILTIN));
}

static AstBlock rewrite_block(Rewriter *r, AstBlock block)
{
    AstBlock out = {0};
    for (int k = 0; k < block.count; k++) {
        const AstStmt *stmt = block.items[k];
        const AstBlock rest = {block.items + k + 1, block.count - k - 1};
        const bool jumps = may_jump((AstBlock){block.items + k, 1}, false);
        if (is_jump(stmt)) {
            add_jump(r, &out, stmt);
            break;
        }
        if (jumps && is_choice(stmt) && arms_that_go_on(stmt) <= 1) {
            add_choice(r, &out, stmt, rest);
            break;
        }
        if (is_choice(stmt))
            add_choice(r, &out, stmt, (AstBlock){0});
        else if (is_loop(stmt))
            add_loop(r, &out, stmt);
        else if (is_clear(r, stmt))
            add_clear(r, &out, stmt->expression);
        else
            PUSH(r->arena, out, stmt);
        if (jumps && rest.count > 0) {
            add_if(r->arena, &out, negated(r, new_name(r->arena, stmt->span, r->level->skip)),
                   rewrite_deeper(r, stmt->span, 1, rest), (AstBlock){0});
            break;
        }
    }
    return out;
}

const AstFile *with_plain_control(Lowering *lw, const AstFile *file)
{
    AstFile plain = {.source = file->source};
    Rewriter r = {lw, lw->arena, .source = file->source, .spelt = table_new(lw->arena)};
    for (int k = 0; k < file->functions.count; k++) {
        AstFunction function = file->functions.items[k];
        Level whole = {.skip = fresh_name(&r, "returned")};
        r.variables = variables_of(lw->arena, &function);
        r.level = &whole;
        const AstBlock body = rewrite_block(&r, function.body);
        function.body = with_flag_cleared(&r, &whole, function.name.span, body);
        PUSH(lw->arena, plain.functions, function);
    }
    return arena_copy(lw->arena, &plain, sizeof plain);
}
