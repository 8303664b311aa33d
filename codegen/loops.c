#include "codegen/loops.h"

#include "codegen/exprs.h"
#include "codegen/lanes.h"
#include "codegen/moves.h"
#include "codegen/polys.h"
#include "codegen/precision.h"
#include "codegen/ranges.h"
#include "codegen/ranks.h"
#include "codegen/stmts.h"
#include "codegen/storage.h"
#include "codegen/threads.h"
#include "ir/walk.h"
#include "support/fatal.h"

/* The index has a line of its own, which tells whether anything uses it. */
static Named start_loop(Printer *p, const char *stem)
{
    p->at.looped = true;
    return (Named){pick_name(&p->names, stem, p->at.scope),
                   line_new(p->arena, LINE_PLAIN, NULL, NULL)};
}

static void bind_index(Printer *p, const Var *index, Named c, const Poly *start, const Poly *step,
                       const Poly *count)
{
    const bool nonnegative = is_nonnegative(p, start) && is_nonnegative(p, step);
    const bool large = is_large(p, start) || is_large(p, step) || is_large(p, count);
    Binding *binding = bind_var(p, index, c);
    binding->nonnegative = nonnegative;
    binding->large = large;
    binding->is_index = true;
}

/* Leaves the counter in `counter`. */
static Place enter_counter(Printer *p, const char *stem, const Poly *count, Named *counter)
{
    const char *end = operand(p, saturated_code(p, count), PREC_SUM);
    const Place outside = enter_bare(p);
    Line *line = p->at.scope;
    *counter = start_loop(p, stem);
    const char *k = counter->name;
    line->text = format(p, "for (int64_t %s = 0; %s < %s; %s++)", k, k, end, k);
    line->fallback = format(p, "if (%s > 0)", end);
    return outside;
}

Place enter_counted_loop(Printer *p, const Var *index, const Poly *count)
{
    Named counter;
    const Place outside = enter_counter(p, index->stem, count, &counter);
    bind_index(p, index, counter, poly_int(p->ir, 0), poly_int(p->ir, 1), count);
    return outside;
}

static bool counts_from_zero(const Stmt *loop)
{
    return poly_is(loop->loop.start, 0) && poly_is(loop->loop.step, 1);
}

/* Binds the index, given the number of the iteration. */
static void derive_index(Printer *p, const Stmt *loop, Named iteration)
{
    const Var *index = loop->loop.index;
    Named c = iteration;
    if (!counts_from_zero(loop)) {
        const Var *k = var_named(p->ir, "k.iteration", TYPE_INT, index->time);
        bind_var(p, k, iteration);
        const Poly *value = poly_add(loop->loop.start, poly_mul(loop->loop.step, poly_var(k)));
        c = declare_constant(p, "int64_t", index->stem, int_code(p, value).text);
    }
    bind_index(p, index, c, loop->loop.start, loop->loop.step, loop->loop.count);
}

static Place enter_iterations(Printer *p, const Stmt *loop, Named *iteration)
{
    const char *stem = counts_from_zero(loop) ? loop->loop.index->stem : "k";
    const Place outside = enter_counter(p, stem, loop->loop.count, iteration);
    derive_index(p, loop, *iteration);
    return outside;
}

/* 1 or -1 if the form of the step shows its sign, or else 0. */
static int direction_of(const Poly *step)
{
    if (step->count != 1)
        return 0;
    for (int f = 0; f < step->terms[0].monomial->count; f++)
        if (step->terms[0].monomial->factors[f].atom->kind != ATOM_PRIME)
            return 0;
    return step->terms[0].coefficient.num > 0 ? 1 : -1;
}

static Place enter_strided(Printer *p, const Stmt *loop)
{
    const Poly *start = loop->loop.start, *step = loop->loop.step;
    const int direction = direction_of(step);
    const Poly *end = poly_add(start, poly_mul(step, loop->loop.count));
    const bool inclusive = poly_constant_term(end).num == direction && !poly_is_constant(end);
    const char *first = int_code(p, start).text;
    const char *limit =
        operand(p, int_code(p, inclusive ? poly_plus(end, -direction) : end), PREC_SUM);
    const char *advance = direction > 0 ? "++" : "--";
    if (!poly_is(step, direction))
        advance = format(p, " %c= %s", advance[0], int_code(p, poly_times(step, direction)).text);
    const Place outside = enter_bare(p);
    const Named c = start_loop(p, loop->loop.index->stem);
    p->at.scope->text =
        format(p, "for (int64_t %s = %s; %s %s%s %s; %s%s)", c.name, first, c.name,
               direction > 0 ? "<" : ">", inclusive ? "=" : "", limit, c.name, advance);
    bind_index(p, loop->loop.index, c, start, step, loop->loop.count);
    return outside;
}

Place enter_part_of_loop(Printer *p, const Stmt *loop, Named part, Named parts)
{
    const char *count = saturated_code(p, loop->loop.count).text;
    const char *end = pick_name(&p->names, "end", p->at.scope);
    need(p, add_line(p, "const int64_t %s = moa_part_start(%s, %s + 1, %s);", end, count,
                     use(p, part), use(p, parts)));
    const Place outside = enter_bare(p);
    const Named k = start_loop(p, counts_from_zero(loop) ? loop->loop.index->stem : "k");
    p->at.scope->text = format(p, "for (int64_t %s = moa_part_start(%s, %s, %s); %s < %s; %s++)",
                               k.name, count, part.name, parts.name, k.name, end, k.name);
    derive_index(p, loop, k);
    return outside;
}

static Place enter_loop(Printer *p, const Stmt *loop)
{
    const bool measuring = p->slice == SLICE_MEASURE;
    Named iteration = {0};
    Place outside;
    if (measuring && stmt_time(loop) == TIME_RUN) {
        outside = enter_bare(p);
        p->at.looped = true;
    } else if (measuring || !direction_of(loop->loop.step) || may_overflow(loop->loop.count)) {
        outside = enter_iterations(p, loop, &iteration);
    } else {
        outside = enter_strided(p, loop);
    }
    if (measuring)
        p->at.scope->chooser = iteration.line; /* iterations that are all alike are made once */
    return outside;
}

static Place enter_rank_loop(Printer *p, const Stmt *loop)
{
    if (!has_ranks(p->options->target) || p->at.rank_loop || stmt_time(loop) == TIME_RUN)
        fatal_bug("the rank loop over %s has no ranks to run on", loop->loop.index->name);
    before_pieces(p, loop);
    const char *own = own_pieces(p, loop->loop.count);
    const Place outside = enter_bare(p);
    const Named turn = start_loop(p, "turn");
    p->at.scope->text =
        format(p, "for (int64_t %s = 0; %s < %s; %s++)", turn.name, turn.name, own, turn.name);
    p->at.rank_loop = loop;
    p->at.turn = turn;
    p->at.collective = false;
    const char *pieces = int_code(p, loop->loop.count).text;
    const char *piece =
        format(p, "moa_first_piece(&%s->base, %s) + %s", use_plan(p), pieces, turn.name);
    const char *stem = counts_from_zero(loop) ? loop->loop.index->stem : "piece";
    derive_index(p, loop, declare_constant(p, "int64_t", stem, piece));
    point_at_piece(p, loop);
    return outside;
}

static void print_while(Printer *p, const Stmt *loop)
{
    Named turn;
    const Place outside = enter_iterations(p, loop, &turn);
    Line *line = p->at.scope;
    if (poly_is(loop->loop.count, INT64_C(1) << MAX_SIZE_BITS)) { /* no run lasts that long */
        line->chooser = turn.line;
        line->fallback = "for (;;)";
    }
    p->at.data_dependent = true;
    const Expr *proviso = loop->loop.proviso;
    if (p->at.collective)
        proviso = shared_condition(p, loop->span, proviso);
    const Place before = enter(p, "if (%s)", negated_code(p, proviso).text);
    line_needs(p->arena, line, add_line(p, "break;"));
    leave(p, before);
    print_statements(p, loop->loop.body);
    leave(p, outside);
}

void print_loop(Printer *p, const Stmt *loop)
{
    if (stmt_is_while(loop) && p->slice != SLICE_MEASURE) {
        print_while(p, loop);
        return;
    }
    if (loop->loop.kind == LOOP_LANES && !needs_doubles(p, loop->loop.body)) {
        print_lane_loop(p, loop);
        return;
    }
    const bool parallel = runs_in_parallel(p, loop);
    if (parallel && p->slice != SLICE_MEASURE) {
        print_thread_loop(p, loop);
        return;
    }
    if (parallel)
        measure_team(p, loop);
    const Place outside = (loop->loop.kind == LOOP_RANKS ? enter_rank_loop : enter_loop)(p, loop);
    if (parallel)
        p->at.threads = loop;
    p->at.data_dependent |= stmt_time(loop) == TIME_RUN;
    print_statements(p, loop->loop.body);
    /* The first turn fills the tables for all. */
    if (p->slice == SLICE_TABULATE && !p->at.in_setup &&
        (loop->loop.kind == LOOP_SERIAL ||
         (loop->loop.kind == LOOP_RANKS && pieces_share_tables(loop))))
        line_needs(p->arena, p->at.scope, add_line(p, "break;"));
    leave(p, outside);
    if (loop->loop.kind == LOOP_RANKS)
        after_pieces(p, loop);
}
