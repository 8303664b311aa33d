#include "codegen/moves.h"

#include <stdlib.h>

#include "codegen/exprs.h"
#include "codegen/polys.h"
#include "codegen/precision.h"
#include "codegen/ranges.h"
#include "codegen/storage.h"
#include "codegen/uses.h"
#include "ir/walk.h"
#include "support/fatal.h"

/* What is known of an array that is dealt out, in the function being printed. */
typedef struct {
    const Array *array;
    const Expr *size; /* of a piece; null for a spread array */
    Home home;
    bool is_port, is_lent;
    Named all;            /* this rank's pieces, end to end */
    const Poly *reserved; /* so many pieces */
    const Line *reserved_in;
    size_t order; /* grows from one declaration to the next */
} Dealt;

typedef LIST(Dealt *) DealtList;

static Dealt *dealt_of(Printer *p, const Array *array)
{
    return (Dealt *)*table_pointer_slot(&p->dealt, array);
}

static Dealt *add_dealt(Printer *p, Dealt dealt)
{
    const void **slot = table_pointer_slot(&p->dealt, dealt.array);
    dealt.order = p->dealt.count;
    Dealt *copy = arena_copy(p->arena, &dealt, sizeof dealt);
    *slot = copy;
    return copy;
}

typedef struct {
    Printer *printer;
    Table seen;
    DealtList found;
} PieceSearch;

static bool note_pieces(const Array *array, void *context)
{
    PieceSearch *search = context;
    Dealt *dealt = array->per_rank ? dealt_of(search->printer, array) : NULL;
    if (dealt && !*table_pointer_slot(&search->seen, dealt)) {
        *table_pointer_slot(&search->seen, dealt) = dealt;
        PUSH(search->printer->arena, search->found, dealt);
    }
    return false;
}

static int by_order(const void *first, const void *second)
{
    const Dealt *a = *(Dealt *const *)first, *b = *(Dealt *const *)second;
    return (a->order > b->order) - (a->order < b->order);
}

/* The arrays in pieces that the block uses, as they are declared. */
static DealtList pieces_used(Printer *p, Block block)
{
    PieceSearch search = {p, table_new(p->arena), {0}};
    block_any_used(block, note_pieces, &search);
    if (search.found.count > 0)
        qsort(search.found.items, (size_t)search.found.count, sizeof *search.found.items, by_order);
    return search.found;
}

void declare_spread_port(Printer *p, const Port *port)
{
    add_dealt(p, (Dealt){port->array, .home = port->home, .is_port = true});
}

static const char *guarded(Printer *p, const Poly *poly)
{
    guard_poly(p, poly);
    return int_code(p, poly).text;
}

/* Nothing for a field that is absent or 0. */
static void add_field(Printer *p, Text *text, const char *name, const Poly *value)
{
    if (value && !poly_is(value, 0))
        text_printf(text, ", .%s = %s", name, guarded(p, value));
}

const char *home_text(Printer *p, const Home *home)
{
    Text text = text_new(p->arena);
    add_field(p, &text, "unit", home->unit);
    add_field(p, &text, "total", home->blocks.total);
    add_field(p, &text, "shift", home->blocks.shift);
    add_field(p, &text, "cycle", home->cycle);
    return format(p, "{.spread = true%s}", text.length ? text.chars : "");
}

const char *own_pieces(Printer *p, const Poly *pieces)
{
    const char *count = int_code(p, pieces).text;
    return format(p, "moa_own_pieces(&%s->base, %s)", use_plan(p), count);
}

static void add_vector(Printer *p, Text *text, const char *name, const Vector *vector)
{
    for (int k = 0; k < vector->rank; k++)
        text_printf(text, "%s%s%s", k ? ", " : format(p, ", .%s = {", name),
                    guarded(p, vector->at[k]), k + 1 < vector->rank ? "" : "}");
}

/* Create cannot tell where such a section starts. */
static bool is_late(const Stmt *move)
{
    const Section *section =
        move->move.to.section ? move->move.to.section : move->move.from.section;
    return section && poly_time(section->first) == TIME_RUN;
}

static const char *section_text(Printer *p, const Section *s)
{
    Text text = text_new(p->arena);
    text_printf(&text, ".rank = %d", s->counts.rank);
    if (p->slice != SLICE_MEASURE || poly_time(s->first) == TIME_CREATE)
        add_field(p, &text, "first", s->first);
    add_vector(p, &text, "counts", &s->counts);
    add_vector(p, &text, "strides", &s->strides);
    text_append(&text, s->wrapped ? ", .wrapped = true" : "");
    if (s->dealt != NO_AXIS)
        text_printf(&text, ", .is_dealt = true, .axis = %d%s", s->dealt,
                    s->blocks.total ? "" : ", .cyclic = true");
    add_field(p, &text, "total", s->blocks.total);
    add_field(p, &text, "shift", s->blocks.shift);
    add_field(p, &text, "overlap", s->overlap);
    add_field(p, &text, "digits", s->digits);
    add_field(p, &text, "base", s->base);
    return text.chars;
}

static const char *placement_text(Printer *p, Placement side)
{
    static const char *const holdings[] = {"MOA_WHOLE", "MOA_COPIES", "MOA_SHARES", "MOA_SECTIONS"};
    const Dealt *dealt = dealt_of(p, side.array);
    if (!dealt && (side.array->per_rank || side.array->spread))
        fatal_bug("%s is not declared where a move needs it", side.array->name);
    Text text = text_new(p->arena);
    text_printf(&text, "{.holding = %s", holdings[side.holding]);
    add_field(p, &text, "stride", side.stride);
    text_printf(&text, "%s%s", side.reversed ? ", .reversed = true" : "",
                side.full ? ", .full = true" : "");
    if (dealt && dealt->size)
        text_printf(&text, ", .per_rank = true, .room = %s",
                    expr_code(p, dealt->size, TYPE_INT).text);
    else if (dealt)
        text_printf(&text, ", .home = %s", home_text(p, &dealt->home));
    if (side.section)
        text_printf(&text, ", .section = {%s}", section_text(p, side.section));
    return format(p, "%s}", text.chars);
}

/* Once in a function, as a loan or an overlap needs it before the move itself. */
static Named described(Printer *p, const Stmt *move)
{
    const Named *known = *table_pointer_slot(&p->bindings, move);
    if (known && !known->line->parent->closed)
        return *known;
    const Lines needs = suspend_line(p);
    const char *to = placement_text(p, move->move.to), *from = placement_text(p, move->move.from);
    const char *size = guarded(p, move->move.size), *pieces = int_code(p, move->move.pieces).text;
    const char *name = pick_name(&p->names, "move", p->at.scope);
    const Named named = {
        name, add_line(p,
                       "const moa_move %s = {\n    .to = %s,\n    .from = %s,\n"
                       "    .size = %s,\n    .pieces = %s,\n    .element = sizeof(%s),\n};",
                       name, to, from, size, pieces, element_type(p, move->move.to.array))};
    resume_line(p, needs);
    *table_pointer_slot(&p->bindings, move) = arena_copy(p->arena, &named, sizeof named);
    p->has_moves = true;
    return named;
}

/* `&plan->base, &move`, with which the runtime's calls start. */
static const char *operands_for(Printer *p, const Stmt *move)
{
    const char *name = use(p, described(p, move));
    return format(p, "&%s->base, &%s", use_plan(p), name);
}

static const char *part_of(Printer *p, const Array *array)
{
    const Dealt *dealt = dealt_of(p, array);
    if (!dealt || dealt->is_port)
        return "NULL";
    return format(
        p, "&%s",
        use_field(p, field_for(p, array->name, "moa_local", format(p, "%s_part", array->stem))));
}

static const char *data_of(Printer *p, const Array *array)
{
    return use(p, array->per_rank ? dealt_of(p, array)->all : storage_of(p, array)->c);
}

static void declare_spread(Printer *p, const Stmt *declaration)
{
    const Array *array = declaration->declare.array;
    const char *type = element_type(p, array);
    add_dealt(p, (Dealt){array, .home = declaration->declare.home});
    if (p->slice == SLICE_MEASURE) {
        guard_expr(p, declaration->declare.size);
        const char *size = expr_code(p, declaration->declare.size, TYPE_INT).text;
        const char *home = home_text(p, &declaration->declare.home), *part = part_of(p, array);
        line_keep(
            add_line(p, "moa_reserve_local(&plan->base, %s, &%s, &(moa_home)%s, %s, sizeof(%s));",
                     part, use_field(p, buffer_of(p, array)), home, size, type));
        return;
    }
    const char *name = pick_name(&p->names, array->stem, p->at.scope);
    set_storage(p, array,
                (Storage){.c = {name, add_line(p, "%s *%s = moa_local_data(%s, sizeof(%s));", type,
                                               name, part_of(p, array), type)}});
}

static const char *storage_for_pieces(Printer *p, const Array *array, const Stmt *loan)
{
    const char *buffer = use_field(p, buffer_of(p, array));
    if (!loan)
        return format(p, "%s.data", buffer);
    const Array *whole = lender_of(loan)->array;
    const char *operands = operands_for(p, loan), *part = part_of(p, whole);
    return format(p, "moa_loan(%s, %s, %s, &%s)", operands, part, data_of(p, whole), buffer);
}

void declare_dealt(Printer *p, const Stmt *declaration)
{
    const Array *array = declaration->declare.array;
    if (array->spread) {
        declare_spread(p, declaration);
        return;
    }
    const Stmt *loan = use_in_block(p, array).loan;
    Dealt *dealt =
        add_dealt(p, (Dealt){array, declaration->declare.size, .is_lent = loan && !is_late(loan)});
    if (p->slice != SLICE_MEASURE) {
        const char *data = storage_for_pieces(p, array, is_executing(p) ? loan : NULL);
        dealt->all.name = pick_name(&p->names, format(p, "%s_pieces", array->stem), p->at.scope);
        dealt->all.line =
            add_line(p, "%s *%s = %s;", element_type(p, array), dealt->all.name, data);
    } else if (loan && dealt->is_lent) {
        const char *operands = operands_for(p, loan), *part = part_of(p, lender_of(loan)->array);
        line_keep(add_line(p, "moa_reserve_loan(%s, %s, &%s);", operands, part,
                           use_field(p, buffer_of(p, array))));
    }
}

/* Only a use tells how many pieces an array has. */
static void reserve_pieces(Printer *p, const Stmt *user, const Poly *pieces)
{
    const DealtList used = pieces_used(p, (Block){&user, 1});
    for (int k = 0; k < used.count; k++) {
        Dealt *dealt = used.items[k];
        if (dealt->is_lent || (dealt->reserved == pieces && !dealt->reserved_in->closed))
            continue;
        dealt->reserved = pieces;
        dealt->reserved_in = p->at.scope;
        guard_expr(p, dealt->size);
        const char *size = expr_code(p, dealt->size, TYPE_INT).text,
                   *count = int_code(p, pieces).text;
        line_keep(add_line(p, "moa_reserve_pieces(&plan->base, &%s, %s, sizeof(%s), %s);",
                           use_field(p, buffer_of(p, dealt->array)), size,
                           element_type(p, dealt->array), count));
    }
}

static void add_exchange(Printer *p, const char *function, const Stmt *move)
{
    const char *operands = operands_for(p, move), *to = data_of(p, move->move.to.array);
    line_keep(add_return_if(p,
                            format(p, "%s(%s, %s, %s) != MOA_OK", function, operands, to,
                                   data_of(p, move->move.from.array)),
                            "MOA_ERR_MPI"));
}

void before_pieces(Printer *p, const Stmt *loop)
{
    const Stmt *move = overlapped_move(loop);
    if (p->slice == SLICE_MEASURE)
        reserve_pieces(p, loop, loop->loop.count);
    if (move && p->slice == SLICE_MEASURE)
        line_keep(add_line(p, "moa_reserve_overlap(%s);", operands_for(p, move)));
    else if (move && is_executing(p))
        described(p, move); /* once, for the loop and for what follows it */
}

/* No pointer is `restrict` if the runtime reaches its elements while it is in scope. */
void point_at_piece(Printer *p, const Stmt *loop)
{
    const DealtList used = pieces_used(p, loop->loop.body);
    for (int k = 0; p->slice != SLICE_MEASURE && k < used.count; k++) {
        const Dealt *dealt = used.items[k];
        const char *size = operand(p, expr_code(p, dealt->size, TYPE_INT), PREC_UNARY);
        const char *all = use(p, dealt->all), *turn = use(p, p->at.turn);
        const char *name = pick_name(&p->names, dealt->array->stem, p->at.scope);
        set_storage(p, dealt->array,
                    (Storage){.c = {name, add_line(p, "%s *%s%s = %s + %s * %s;",
                                                   element_type(p, dealt->array),
                                                   overlapped_move(loop) ? "" : "restrict ", name,
                                                   all, turn, size)}});
    }
}

void after_pieces(Printer *p, const Stmt *loop)
{
    if (overlapped_move(loop) && is_executing(p))
        add_exchange(p, "moa_end_overlap", overlapped_move(loop));
}

static void print_overlapped(Printer *p, const Stmt *move)
{
    if (move != overlapped_move(p->at.rank_loop))
        fatal_bug("the move to %s cannot be made where it stands", move->move.to.array->name);
    if (p->slice == SLICE_MEASURE)
        return;
    const char *operands = operands_for(p, move), *to = data_of(p, move->move.to.array);
    const char *from = data_of(p, move->move.from.array);
    line_keep(
        add_line(p, "moa_send_piece(%s, %s, %s, %s);", operands, to, from, use(p, p->at.turn)));
}

void print_move(Printer *p, const Stmt *move)
{
    const Array *to = move->move.to.array, *from = move->move.from.array;
    if (to->type != from->type || to->is_text || from->is_text ||
        (is_exchange(move) && !has_ranks(p->options->target)))
        fatal_bug("the move to %s cannot be made where it stands", to->name);
    if (p->at.rank_loop) {
        print_overlapped(p, move);
    } else if (p->slice == SLICE_MEASURE && is_exchange(move)) {
        reserve_pieces(p, move, move->move.pieces);
        line_keep(add_line(p, "moa_reserve_exchange(%s, %s);", operands_for(p, move),
                           is_late(move) ? "true" : "false"));
    } else if (is_exchange(move)) {
        add_exchange(p, "moa_exchange", move);
    } else if (p->slice != SLICE_MEASURE) {
        const char *name = use(p, described(p, move)), *target = data_of(p, to);
        line_keep(add_line(p, "moa_move_here(&%s, %s, %s);", name, target, data_of(p, from)));
    }
}
