/* factor NEST
 *   before  sums of the same terms, each times a constant root of unity
 *   after   the same values in fewer operations, once cse has named what they share
 *   when    that saves operations. Only distributivity is used, but rounding may differ.
 *
 * Two terms that stand in the same ratio in several sums are added first. Two terms whose roots are
 * conjugate in every sum become their sum times a cosine and their difference times a sine. */
#include "ir/walk.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

enum { MIN_TERMS = 2, MAX_TERMS = 16, MAX_SUMS = 32, MAX_ORDER = 1 << 12 };

/* root(turns) * operand */
typedef struct {
    const Expr *operand;
    const Poly *turns;
} Addend;

/* root(turns) * (the addends), whose own turns are constant and in [0, 1). */
typedef struct {
    const Expr *original;
    const Poly *turns;
    LIST(Addend) addends;
} Sum;

typedef LIST(Sum) Sums;

static const Poly *plus_turn(const Poly *turns, int64_t parts)
{
    return poly_add(turns, poly_ratio(turns->ir, ratio_of(1, parts)));
}

static const Poly *constant_turn(const Poly *turns)
{
    const Ratio constant = poly_constant_term(turns);
    return poly_plus(poly_ratio(turns->ir, constant), -ratio_floor(constant));
}

static Addend without_roots(const Expr *e)
{
    if (e->kind == EX_ROOT && poly_constant_term(e->turns).den <= MAX_ORDER)
        return (Addend){expr_int(e->ir, 1), e->turns};
    if (expr_is_op(e, OP_NEG) || expr_is_op(e, OP_TIMES_I)) {
        const Addend inner = without_roots(e->op.args[0]);
        return (Addend){inner.operand, plus_turn(inner.turns, e->op.op == OP_NEG ? 2 : 4)};
    }
    if (!expr_is_op(e, OP_MUL))
        return (Addend){e, poly_int(e->ir, 0)};
    const Addend a = without_roots(e->op.args[0]), b = without_roots(e->op.args[1]);
    return (Addend){expr_binary(OP_MUL, a.operand, b.operand), poly_add(a.turns, b.turns)};
}

static bool is_sum(const Expr *e)
{
    return expr_is_op(e, OP_ADD) || expr_is_op(e, OP_SUB);
}

static void add_addends(Sum *sum, const Expr *e, bool negated)
{
    if (is_sum(e)) {
        add_addends(sum, e->op.args[0], negated);
        add_addends(sum, e->op.args[1], negated != (e->op.op == OP_SUB));
        return;
    }
    const Addend addend = without_roots(negated ? expr_unary(OP_NEG, e) : e);
    sum->turns = sum->turns ? sum->turns : addend.turns;
    const Poly *relative = poly_sub(addend.turns, sum->turns);
    const Poly *varying = poly_sub(relative, poly_ratio(e->ir, poly_constant_term(relative)));
    PUSH(e->ir->arena, sum->addends,
         (Addend){expr_turned(varying, addend.operand), constant_turn(relative)});
}

static Addend *addend_of(const Sum *sum, const Expr *operand)
{
    for (int k = 0; k < sum->addends.count; k++)
        if (sum->addends.items[k].operand == operand)
            return &sum->addends.items[k];
    return NULL;
}

static const Expr *gather_sum(const Expr *e, void *sums)
{
    if (!is_sum(e))
        return e->kind == EX_REDUCE || expr_is_op(e, OP_SELECT) ? e : NULL;
    Sum sum = {.original = e};
    add_addends(&sum, e, false);
    bool suits = e->time == TIME_RUN && sum.addends.count >= MIN_TERMS &&
                 sum.addends.count <= MAX_TERMS && ((Sums *)sums)->count < MAX_SUMS;
    for (int k = 0; suits && k < sum.addends.count; k++)
        suits = addend_of(&sum, sum.addends.items[k].operand) == &sum.addends.items[k];
    if (suits)
        PUSH(e->ir->arena, *(Sums *)sums, sum);
    return e;
}

/* The turns from a to b, or null unless the sum has both. */
static const Poly *ratio_in(const Sum *sum, const Expr *a, const Expr *b)
{
    const Addend *first = addend_of(sum, a), *second = addend_of(sum, b);
    return first && second ? constant_turn(poly_sub(second->turns, first->turns)) : NULL;
}

/* How many sums have the two in a ratio that an earlier sum has too. */
static int repetitions(Sums sums, const Expr *a, const Expr *b)
{
    const Poly *ratios[MAX_SUMS];
    int count = 0;
    for (int k = 0; k < sums.count; k++) {
        ratios[k] = ratio_in(&sums.items[k], a, b);
        bool repeated = false;
        for (int earlier = 0; ratios[k] && earlier < k; earlier++)
            repeated = repeated || ratios[earlier] == ratios[k];
        count += repeated;
    }
    return count;
}

static void join_pair(Sum *sum, const Expr *a, const Expr *b)
{
    const Poly *ratio = ratio_in(sum, a, b);
    if (!ratio)
        return;
    Addend *second = addend_of(sum, b);
    addend_of(sum, a)->operand = expr_binary(OP_ADD, a, expr_turned(ratio, b));
    for (sum->addends.count--; second < END_OF(sum->addends); second++)
        second[0] = second[1];
}

static bool join_commonest_pair(Sums sums)
{
    const Expr *best[2] = {NULL, NULL};
    int most = 0;
    for (const Sum *sum = sums.items; sum < END_OF(sums); sum++)
        for (int i = 0; i < sum->addends.count; i++)
            for (int j = i + 1; j < sum->addends.count; j++) {
                const Expr *a = sum->addends.items[i].operand, *b = sum->addends.items[j].operand;
                const int count = repetitions(sums, a, b);
                if (count > most) {
                    most = count;
                    best[0] = a;
                    best[1] = b;
                }
            }
    for (int k = 0; most > 0 && k < sums.count; k++)
        join_pair(&sums.items[k], best[0], best[1]);
    return most > 0;
}

static bool are_conjugate(Sums sums, const Expr *a, const Expr *b)
{
    bool costly = false;
    for (const Sum *sum = sums.items; sum < END_OF(sums); sum++) {
        const Addend *first = addend_of(sum, a), *second = addend_of(sum, b);
        if (!first || !second)
            continue;
        if (!poly_is(constant_turn(poly_add(first->turns, second->turns)), 0))
            return false;
        costly = costly || 4 % poly_constant_term(first->turns).den != 0;
    }
    return costly;
}

/* A sum as cosines + i sines. The sines start with a plus, so that a conjugate sum shares them. */
typedef struct {
    const Expr *cosines, *sines;
    bool sines_negated;
} Parts;

static void add_scaled(const Expr **total, const Expr *scale, const Expr *e)
{
    if (scale != expr_int(e->ir, 0))
        *total = expr_binary(OP_ADD, *total, expr_binary(OP_MUL, scale, e));
}

static void add_conjugates(Parts *parts, Addend first, const Expr *second)
{
    const Ratio turn = poly_constant_term(first.turns);
    const bool below_axis = 2 * turn.num > turn.den;
    const Expr *root = expr_root(below_axis ? poly_neg(first.turns) : first.turns);
    if (parts->sines == expr_int(root->ir, 0))
        parts->sines_negated = below_axis;
    const Expr *sine = expr_unary(OP_IMAG, root);
    add_scaled(&parts->cosines, expr_unary(OP_REAL, root),
               expr_binary(OP_ADD, first.operand, second));
    add_scaled(&parts->sines, below_axis == parts->sines_negated ? sine : expr_unary(OP_NEG, sine),
               expr_binary(OP_SUB, first.operand, second));
}

static const Expr *value_of(Sums sums, const Sum *sum)
{
    const Expr *zero = expr_int(sum->turns->ir, 0);
    const Addend *addends = sum->addends.items;
    Parts parts = {zero, zero, false};
    bool paired[MAX_TERMS] = {0};
    for (int i = 0; i < sum->addends.count; i++) {
        int j = i + 1;
        while (j < sum->addends.count &&
               (paired[j] || !are_conjugate(sums, addends[i].operand, addends[j].operand)))
            j++;
        if (paired[i])
            continue;
        if (j < sum->addends.count) {
            paired[j] = true;
            add_conjugates(&parts, addends[i], addends[j].operand);
        } else {
            add_scaled(&parts.cosines, expr_root(addends[i].turns), addends[i].operand);
        }
    }
    return expr_turned(sum->turns, expr_binary(parts.sines_negated ? OP_SUB : OP_ADD, parts.cosines,
                                               expr_unary(OP_TIMES_I, parts.sines)));
}

static const Expr *factored(const Expr *e, void *context)
{
    const Sums *sums = context;
    for (int k = 0; k < sums->count; k++)
        if (sums->items[k].original == e)
            return value_of(*sums, &sums->items[k]);
    return NULL;
}

typedef struct {
    Table seen;
    int operations;
    bool turns; /* there is a root that is not real */
} Tally;

static bool count_operations(const Expr *e, void *context)
{
    Tally *tally = context;
    const void **seen = table_pointer_slot(&tally->seen, e);
    tally->turns = tally->turns || e->kind == EX_ROOT || expr_is_op(e, OP_TIMES_I);
    if (!*seen && (is_sum(e) || expr_is_op(e, OP_MUL))) {
        const bool both_complex =
            e->op.args[0]->type == TYPE_COMPLEX && e->op.args[1]->type == TYPE_COMPLEX;
        tally->operations += !is_sum(e) && both_complex ? 3 : 1;
    }
    *seen = e;
    return false;
}

static Tally tally_of(Ir *ir, Block block)
{
    Tally tally = {.seen = table_new(ir->arena)};
    block_any_expr(block, count_operations, &tally);
    return tally;
}

bool rule_factor(Site *site, const Step *step)
{
    const Stmt *loop = site_first(site);
    const Block body = loop->loop.body;
    if (!is_straight(body))
        return site_refuse(site, "the body of %s is not straight code", step->loop->name);
    const Tally before = tally_of(site->ir, body);
    Sums sums = {0};
    if (before.turns)
        map_block(site->ir, &(Mapper){.before = gather_sum, .context = &sums}, body);
    if (sums.count == 0)
        return site_refuse(site, "%s has no sum of terms with roots of unity", step->loop->name);
    while (join_commonest_pair(sums))
        ;
    const Block after = map_block(site->ir, &(Mapper){.before = factored, .context = &sums}, body);
    if (tally_of(site->ir, after).operations >= before.operations)
        return site_refuse(site, "the sums in %s have nothing in common", step->loop->name);
    site_emit(site, loop_with_body(loop, after));
    return true;
}
