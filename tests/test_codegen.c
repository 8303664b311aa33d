/* Lowered and hand-built programs, printed, built and run against the evaluator. */
#include <stdlib.h>
#include <string.h>

#include "codegen/codegen.h"
#include "codegen/reserved.h"
#include "driver/pipeline.h"
#include "ir/walk.h"
#include "lower/lower.h"
#include "parser/parse.h"
#include "psi/psi.h"
#include "support/effort.h"
#include "tests/support/compiled.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

#define SPECS "tests/cases/codegen_specs.txt"

static const Build scalar_builds[] = {
    {TARGET_SEQ, "gcc -O2 -std=gnu11", 1, 1},
    {TARGET_SEQ, "clang -O1 -std=c11", 1, 1},
};

static const Build lane_builds[] = {
    {TARGET_SEQ, "gcc -O2 -std=c11 -march=native", 3, 1},
    {TARGET_SEQ, "clang -O1 -march=native", 2, 1},
    {TARGET_SEQ, "gcc -O0", 1, 1},
};

static const Build parallel_builds[] = {
    {TARGET_OMP, "gcc -O2 -fopenmp", 1, 3},
    {TARGET_OMP, "clang -O1", 1, 4},
    {TARGET_MPI, "mpicc -O2", 1, 1},
    {TARGET_MPI, "OMPI_CC=clang mpicc -O1", 1, 5},
};

/* The k-th paragraph after the first, or null. */
static const char *nth_spec(Arena *arena, int k)
{
    const char *at = source_read(arena, SPECS)->text;
    for (; k >= 0 && at; k--)
        at = strstr(at + 1, "\n\n");
    const char *end = at ? strstr(at + 1, "\n\n") : NULL;
    return end ? arena_strndup(arena, at, (size_t)(end - at)) : at;
}

static const Program *dnf_of(Ir *ir, const char *spec)
{
    Diag diag = diag_new(ir->arena);
    const AstFile *file = parse_file(ir->arena, &diag, source_from_text(ir->arena, SPECS, spec));
    const Program *program = file ? lower_file(ir, &diag, file, &(LowerOptions){0}) : NULL;
    ck_assert_msg(program, "%s", diag.log.chars);
    return psi_reduce(program);
}

static Ir *fresh_ir(void)
{
    return ir_create(arena_create());
}

static void release(Ir *ir)
{
    Arena *arena = ir->arena;
    ir_destroy(ir);
    arena_destroy(arena);
}

START_TEST(specs_compile_to_what_they_mean)
{
    Ir *ir = fresh_ir();
    const char *spec = nth_spec(ir->arena, _i);
    const Program *program = dnf_of(ir, spec);
    LIST(int64_t) sizes = {0};
    for (char *at = strstr(spec, "% sizes"); at; at = strstr(at, "% sizes")) {
        at += strlen("% sizes");
        for (int k = 0; k < program->sizes.count; k++)
            PUSH(ir->arena, sizes, strtoll(at, &at, 10));
    }
    for (int k = 0; k < COUNT_OF(scalar_builds); k++)
        check_compiled(program, scalar_builds[k], sizes.items, sizes.count / program->sizes.count);
    must_succeed(ir->arena,
                 arena_printf(ir->arena, "clang -x c++ -Werror -Iruntime -fsyntax-only %s",
                              scratch_path(ir->arena, "kernel.h")));
    release(ir);
}
END_TEST

START_TEST(create_refuses_what_overflows)
{
    static const char caller[] =
        "int main(void) {\n"
        "    kernel_plan *plan; const int64_t most = INT64_C(1) << 56;\n"
        "    return kernel_create(&plan, -1, 1, 0) != MOA_ERR_SIZE\n"
        "        || kernel_create(&plan, 0, most + 1, 0) != MOA_ERR_SIZE\n"
        "        || kernel_create(&plan, 1, INT64_C(1) << 32, 0) != MOA_ERR_SIZE\n"
        "        || kernel_create(&plan, most, most, 0) != MOA_ERR_SIZE\n"
        "        || kernel_create(&plan, 1, 1 << 28, 0) != MOA_ERR_MEMORY || plan\n"
        "        || kernel_create(&plan, 1, 1, &(moa_options){.block = -1}) != MOA_ERR_OPTION\n"
        "        || kernel_create(0, 1, 1, 0) != MOA_ERR_NULL\n"
        "        || kernel_run(0, 0, 0) != MOA_ERR_NULL;\n"
        "}\n";
    Ir *ir = fresh_ir();
    Arena *arena = ir->arena;
    const Program *program = dnf_of(ir, "function y = f(x)\n%#moa x: real(m, n)\n"
                                        "y = x' * x; y(1:2:end) = 0; y = x * y;\nend\n");
    const char *source = generate_c(program, &(CodegenOptions){.name = "kernel"}).source;
    const char *path = scratch_path(arena, "refusals.c");
    write_text_file(path, arena_printf(arena, "%s%s", source, caller));
    must_succeed(arena,
                 arena_printf(arena, "cc -ftrapv -Iruntime %s runtime/p[lo]*.c -o %s.out && %s.out",
                              path, path, path));
    release(ir);
}
END_TEST

START_TEST(clashing_prefixes_are_unusable)
{
    static const char *const bad[] = {
        "y0",    "j1",    "gamma", "I",  "index", "linux", "int",       "class",  "cosf",  "main",
        "timer", "moa_x", "M_PI",  "2x", "a-b",   "",      "INT64_MAX", "FP_NAN", "ERANGE"};
    static const char *const good[] = {"plan",    "comm",     "f",         "LU",
                                       "filter2", "stages_2", "FFT_DIT_R2"};
    for (int k = 0; k < COUNT_OF(bad); k++)
        ck_assert_msg(!is_usable_c_name(bad[k]), "%s", bad[k]);
    for (int k = 0; k < COUNT_OF(good); k++)
        ck_assert_msg(is_usable_c_name(good[k]), "%s", good[k]);
}
END_TEST

/* For building programs from x and y, two columns of length n. */
typedef struct {
    Ir *ir;
    Program program;
    Names names;
    const Poly *n;
    const Array *x, *y;
} Builder;

static const Span nowhere;

static Port column(const Builder *b, const Array *array)
{
    return (Port){array->name, array->type, {2, {poly_int(b->ir, 1), b->n}}, .array = array};
}

static Builder start_program(Type type)
{
    Ir *ir = fresh_ir();
    Builder b = {.ir = ir, .program = {.ir = ir, .name = "kernel"}, .names = names_new(ir)};
    const Var *n = fresh_var(&b.names, "n", TYPE_INT, TIME_CREATE);
    b.n = poly_var(n);
    b.x = fresh_array(&b.names, "x", type);
    b.y = fresh_array(&b.names, "y", type);
    PUSH(ir->arena, b.program.sizes, n);
    PUSH(ir->arena, b.program.arguments, column(&b, b.x));
    PUSH(ir->arena, b.program.results, column(&b, b.y));
    return b;
}

static const Ref *at(const Builder *b, const Array *array, const Poly *offset, bool planar)
{
    const Vector shape = vector_of(b->n), index = vector_of(offset);
    return ref_new(array, &shape, &index, planar);
}

static const Expr *load(const Builder *b, const Array *array, const Poly *offset)
{
    return expr_load(at(b, array, offset, false));
}

static const Stmt *store(const Builder *b, const Array *array, const Poly *offset,
                         const Expr *value)
{
    return stmt_store(nowhere, at(b, array, offset, false), value);
}

static const Poly *new_index(Builder *b, const char *stem)
{
    return poly_var(fresh_var(&b->names, stem, TYPE_INT, TIME_CREATE));
}

static const Stmt *loop(const Builder *b, LoopKind kind, const Poly *index, const Poly *count,
                        Block body)
{
    Stmt copy = *stmt_for(nowhere, poly_as_var(index), count, body);
    copy.loop.kind = kind;
    return stmt_copy(b->ir, &copy);
}

static const Expr *let(Builder *b, Block *block, const Expr *value)
{
    const Var *var = fresh_var(&b->names, "v", value->type, value->time);
    PUSH(b->ir->arena, *block, stmt_let(nowhere, var, value));
    return expr_var(var);
}

static const Array *declare(Builder *b, Block *block, const char *name, bool per_rank)
{
    const Array *array = array_named(b->ir, name, b->x->type, per_rank);
    PUSH(b->ir->arena, *block, stmt_declare(nowhere, array, expr_whole(b->n)));
    return array;
}

static const Poly *lane_bits(const Builder *b)
{
    return poly_var(var_setting(b->ir, SETTING_LANE_BITS));
}

static void add_lane_loop(Builder *b, const Poly *lane, Block body)
{
    PUSH(b->ir->arena, b->program.body, loop(b, LOOP_LANES, lane, poly_pow2(lane_bits(b)), body));
}

/* Each result is one operation, on values that vary by lane in each way that they can. */
static Block operations(Builder *b, const Poly *lane)
{
    static const Op ops[] = {OP_ADD,     OP_SUB,  OP_MUL,  OP_DIV,  OP_MIN, OP_MAX, OP_NEG,
                             OP_TIMES_I, OP_CONJ, OP_REAL, OP_IMAG, OP_ABS, OP_EXP, OP_EQ};
    Block body = {0};
    const Expr *z = let(b, &body, load(b, b->x, poly_plus(lane, 1)));
    const Expr *spaced = let(b, &body, expr_whole(poly_times(lane, 3)));
    const Expr *r = expr_unary(OP_IMAG, load(b, b->x, expr_as_whole(spaced)));
    const Expr *test = let(b, &body, expr_binary(OP_LT, r, expr_unary(OP_REAL, z)));
    const Expr *pick = let(b, &body, expr_unary(OP_TO_INT, expr_binary(OP_ADD, test, test)));
    const Poly *k = new_index(b, "k");
    const Expr *sum = expr_reduce(OP_ADD, poly_as_var(k), lane, load(b, b->x, k));
    LIST(const Expr *) values = {0};
    PUSH(b->ir->arena, values, expr_select(test, sum, load(b, b->x, expr_as_whole(pick))));
    PUSH(b->ir->arena, values, expr_root(poly_over(poly_plus(lane, 1), b->n)));
    PUSH(b->ir->arena, values,
         expr_binary(OP_MUL, z, expr_root(poly_ratio(b->ir, ratio_of(5, 8)))));
    PUSH(b->ir->arena, values, expr_binary(OP_COMPLEX, spaced, r));
    const Expr *const pairs[][2] = {
        {z, load(b, b->x, poly_int(b->ir, 0))}, {z, r}, {r, z}, {r, test}};
    for (int op = 0; op < COUNT_OF(ops); op++)
        for (int pair = 0; pair < COUNT_OF(pairs); pair++)
            PUSH(b->ir->arena, values, expr_op(ops[op], pairs[pair]));
    for (int v = 0; v < values.count; v++) {
        const Poly *offset = poly_add(lane, poly_times(poly_pow2(lane_bits(b)), v));
        PUSH(b->ir->arena, body, store(b, b->y, offset, values.items[v]));
    }
    return body;
}

START_TEST(lanes_do_every_operation)
{
    Builder b = start_program(TYPE_COMPLEX);
    const Poly *lane = new_index(&b, "lane");
    const Block body = operations(&b, lane);
    add_lane_loop(&b, lane, body);
    int64_t n = 0;
    for (int k = 0; k < body.count; k++)
        n += (int64_t)(body.items[k]->kind == ST_STORE) << lane_builds[_i].lane_bits;
    check_compiled(&b.program, lane_builds[_i], &n, 1);
    release(b.ir);
}
END_TEST

static int occurrences(const char *text, const char *part)
{
    const char *found = strstr(text, part);
    return found ? 1 + occurrences(found + 1, part) : 0;
}

/* Each half adds a rising arc of x to a falling one. Those of the first half wrap round. */
static const Array *sum_of_arcs(Builder *b)
{
    const Array *sum = declare(b, &b->program.body, "sum", false);
    const Poly *lane = new_index(b, "lane"), *lanes = poly_pow2(lane_bits(b));
    const Poly *const starts[][2] = {{poly_int(b->ir, -1), poly_int(b->ir, 0)},
                                     {b->n, poly_int(b->ir, -1)}};
    Block body = {0};
    for (int half = 0; half < 2; half++) {
        const Expr *rising = load(b, b->x, poly_mod(poly_add(starts[half][0], lane), b->n));
        const Expr *falling = load(b, b->x, poly_mod(poly_sub(starts[half][1], lane), b->n));
        PUSH(b->ir->arena, body,
             store(b, sum, poly_add(lane, poly_times(lanes, half)),
                   expr_binary(OP_ADD, rising, falling)));
    }
    add_lane_loop(b, lane, body);
    return sum;
}

/* From array to array, with a pattern of its own at each end. */
START_TEST(lanes_take_wrapped_falling_spaced_and_coupled_elements)
{
    const Build build = lane_builds[_i % COUNT_OF(lane_builds)];
    const bool is_complex = _i < COUNT_OF(lane_builds);
    Builder b = start_program(is_complex ? TYPE_COMPLEX : TYPE_REAL);
    const Array *first = declare(&b, &b.program.body, "first", false);
    const Array *second = declare(&b, &b.program.body, "second", false);
    const Array *const chain[] = {sum_of_arcs(&b), first, second, b.y};
    for (int step = 0; step < 3; step++) {
        const Poly *lane = new_index(&b, "lane"), *lanes = poly_pow2(lane_bits(&b));
        const Poly *rising[] = {lane, poly_add(lane, lanes)};
        const Poly *falling[] = {poly_plus(poly_sub(lanes, lane), -1),
                                 poly_plus(poly_sub(poly_times(lanes, 2), lane), -1)};
        const Poly *spaced[] = {poly_times(lane, 2), poly_plus(poly_times(lane, 2), 1)};
        const Poly **const ends[][2] = {{falling, spaced}, {rising, falling}, {spaced, rising}};
        const Expr *values[] = {load(&b, chain[step], ends[step][0][0]),
                                load(&b, chain[step], ends[step][0][1])};
        Block body = {0};
        if (!is_complex) {
            const Expr *z = let(&b, &body, expr_binary(OP_COMPLEX, values[0], values[1]));
            values[0] = expr_unary(OP_IMAG, z);
            values[1] = expr_unary(OP_REAL, z);
        }
        for (int k = 0; k < 2; k++)
            PUSH(b.ir->arena, body, store(&b, chain[step + 1], ends[step][1][k], values[k]));
        add_lane_loop(&b, lane, body);
    }
    const char *source = check_compiled(&b.program, build, &(int64_t){2 << build.lane_bits}, 1);
    ck_assert_int_eq(occurrences(source, "_arc_"), 4);
    ck_assert_int_eq(occurrences(source, "_falling_"), 4);
    ck_assert_int_eq(occurrences(source, is_complex ? "_spaced_pairs" : "_couples"), 2);
    release(b.ir);
}
END_TEST

/* Each lane copies that many of its 16 elements. If `chained`, each store feeds the next. */
static void copy_rows(Builder *b, const Array *to, const Array *from, int count, bool planar,
                      bool chained)
{
    const Poly *lane = new_index(b, "lane");
    const Poly *own = poly_times(lane, 16);
    const Poly *mirrored = poly_times(poly_reverse(lane, lane_bits(b)), 16);
    Block body = {0};
    const Ref *last = NULL;
    for (int k = 0; k < count; k++) {
        const Expr *value = expr_load(at(b, from, poly_plus(own, k), planar && from != b->x));
        if (chained && last)
            value = expr_binary(OP_ADD, value, expr_load(last));
        last = at(b, to, poly_plus(mirrored, k * 7 % count), planar && to != b->y);
        PUSH(b->ir->arena, body, stmt_store(nowhere, last, value));
    }
    add_lane_loop(b, lane, body);
}

/* The contiguous loads share the reduction's index, which the falling one must not count from. */
START_TEST(a_falling_load_may_come_before_a_reduction_of_its_array)
{
    Builder b = start_program(TYPE_REAL);
    const Poly *lane = new_index(&b, "lane"), *k = new_index(&b, "k");
    Block body = {0};
    const Expr *term = expr_int(b.ir, 1);
    for (int shift = 0; shift < 3; shift++)
        term = expr_binary(OP_MUL, term, load(&b, b.x, poly_plus(poly_add(lane, k), shift)));
    const Expr *falling = let(&b, &body, load(&b, b.x, poly_plus(poly_sub(b.n, lane), -1)));
    const Expr *sum = expr_reduce(OP_ADD, poly_as_var(k), poly_plus(b.n, -5), term);
    PUSH(b.ir->arena, body, store(&b, b.y, lane, expr_binary(OP_ADD, falling, sum)));
    const Poly *all = new_index(&b, "all");
    PUSH(b.ir->arena, b.program.body,
         loop(&b, LOOP_SERIAL, all, b.n, block_of(b.ir, store(&b, b.y, all, expr_int(b.ir, 0)))));
    add_lane_loop(&b, lane, body);
    check_compiled(&b.program, (Build){TARGET_SEQ, "gcc -O0", 1, 1}, &(int64_t){8}, 1);
    release(b.ir);
}
END_TEST

START_TEST(rows_are_transposed_unless_something_intervenes)
{
    const bool planar = _i < COUNT_OF(lane_builds);
    const Build build = lane_builds[_i % COUNT_OF(lane_builds)];
    Builder b = start_program(planar ? TYPE_COMPLEX : TYPE_REAL);
    const Array *first = declare(&b, &b.program.body, "first", false);
    const Array *second = declare(&b, &b.program.body, "second", false);
    copy_rows(&b, first, b.x, 16, planar, false);
    copy_rows(&b, second, first, 16, planar, true);
    copy_rows(&b, b.y, second, 16, planar, false);
    const char *source = check_compiled(&b.program, build, &(int64_t){16 << build.lane_bits}, 1);
    ck_assert_int_eq(occurrences(source, "moa_load_rows_"), 6);
    ck_assert_int_eq(occurrences(source, "moa_store_rows_"), 4);
    release(b.ir);
}
END_TEST

START_TEST(half_a_row_of_pairs_is_transposed_too)
{
    Builder b = start_program(TYPE_COMPLEX);
    copy_rows(&b, b.y, b.x, 16, false, true);
    copy_rows(&b, b.y, b.x, 12, false, false);
    const Build build = lane_builds[_i];
    const char *source = check_compiled(&b.program, build, &(int64_t){16 << build.lane_bits}, 1);
    ck_assert_int_eq(occurrences(source, "moa_load_half_rows_"), 1);
    ck_assert_int_eq(occurrences(source, "moa_store_half_rows_"), 1);
    release(b.ir);
}
END_TEST

static const Stmt *move(const Builder *b, Placement to, Placement from, const Poly *pieces)
{
    return stmt_copy(b->ir, &(Stmt){.kind = ST_MOVE, .move = {to, from, b->n, pieces}});
}

static const Stmt *each_element(Builder *b, const Poly *count, const Array *to, const Array *from,
                                const Poly *start, const Expr *factor)
{
    const Poly *i = new_index(b, "i"), *offset = poly_add(start, i);
    const Expr *value = from ? load(b, from, offset) : expr_whole(i);
    const Stmt *body = store(b, to, offset, expr_binary(OP_MUL, value, factor));
    return loop(b, LOOP_SERIAL, i, count, block_of(b->ir, body));
}

/* Deals x out, scales each piece by way of scratch of its own, and collects y in another order. */
static Block scaled_pieces(Builder *b, bool ranks, const Expr *factor)
{
    Ir *ir = b->ir;
    const Poly *pieces = poly_pow2(poly_log2(poly_var(var_setting(ir, SETTING_PROCESSORS))));
    const Poly *length = poly_div(b->n, pieces), *p = new_index(b, "p");
    const Poly *start = ranks ? poly_int(ir, 0) : poly_mul(p, length);
    Block block = {0}, body = {0};
    const Array *part = declare(b, &block, "part", ranks);
    const Array *scratch = declare(b, &body, "scratch", ranks);
    PUSH(ir->arena, body, each_element(b, length, scratch, part, start, factor));
    PUSH(ir->arena, body,
         each_element(b, length, part, scratch, start, expr_whole(poly_plus(p, 1))));
    PUSH(ir->arena, block,
         move(b, (Placement){part, HELD_SHARES, poly_int(ir, 1), .reversed = true},
              (Placement){.array = b->x}, pieces));
    PUSH(ir->arena, block, loop(b, ranks ? LOOP_RANKS : LOOP_THREADS, p, pieces, body));
    PUSH(ir->arena, block,
         move(b, (Placement){.array = b->y}, (Placement){part, HELD_SHARES, .stride = length},
              pieces));
    return block;
}

/* The work depends on a table, a value, a condition and checks that are all rank 0's. */
START_TEST(pieces_follow_what_the_root_decides)
{
    static const int64_t sizes[] = {4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48};
    Builder b = start_program(TYPE_REAL);
    Ir *ir = b.ir;
    Block *body = &b.program.body;
    const Poly *zero = poly_int(ir, 0), *one = poly_int(ir, 1), *last = poly_plus(b.n, -1);
    const Array *table = declare(&b, body, "table", false),
                *s = array_named(ir, "s", TYPE_REAL, false);
    const Block fill = block_of(ir, each_element(&b, b.n, table, NULL, zero, expr_int(ir, 3)));
    PUSH(ir->arena, b.program.results, (Port){.name = "s", .type = TYPE_REAL, .array = s});
    PUSH(ir->arena, *body, stmt_copy(ir, &(Stmt){.kind = ST_SETUP, .setup = fill}));
    const Expr *first = let(&b, body, load(&b, b.x, zero));
    PUSH(
        ir->arena, *body,
        stmt_check(nowhere, expr_binary(OP_LT, first, expr_number(ir, 0.5)), FAIL_ASSERT, "early"));
    const Expr *factor = let(&b, body, expr_binary(OP_ADD, first, load(&b, table, last)));
    PUSH(ir->arena, *body,
         stmt_if(nowhere, expr_binary(OP_LT, load(&b, b.x, one), load(&b, b.x, last)),
                 scaled_pieces(&b, parallel_builds[_i].target == TARGET_MPI, factor),
                 block_of(ir, each_element(&b, b.n, b.y, b.x, zero, factor))));
    PUSH(ir->arena, *body,
         stmt_check(nowhere, expr_binary(OP_LT, load(&b, b.y, one), factor), FAIL_INDEX, "late"));
    PUSH(ir->arena, *body, stmt_store(nowhere, ref_scalar(s), load(&b, b.y, last)));
    check_compiled(&b.program, parallel_builds[_i], sizes, COUNT_OF(sizes));
    release(ir);
}
END_TEST

/* Of printing so many copies of a program's body, one after another. */
static int64_t effort_for_copies(const Program *program, Target target, int copies)
{
    Program longer = *program;
    Names names = program_names(program);
    longer.body = (Block){0};
    for (int k = 1; k < copies; k++)
        block_extend(program->ir, &longer.body, block_clone(&names, program->body));
    block_extend(program->ir, &longer.body, program->body);
    const int64_t before = effort_spent();
    generate_c(&longer, &(CodegenOptions){target, "kernel", .single = true});
    return effort_spent() - before;
}

START_TEST(ten_times_the_program_is_about_ten_times_the_work)
{
    static const char spec[] = "function y = f(x)\n%#moa x: real(n)\nt = floor(abs(x)) + 1;\n"
                               "y = x(t) + flipud(t) / sum(t);\n";
    const PipelineOptions options = {
        .target = (Target)_i, .strategy.layout = LAYOUT_BLOCK, .level = 2};
    Ir *ir = fresh_ir();
    Diag diag = diag_new(ir->arena);
    Compilation c;
    ck_assert(compile_source(ir, &diag, source_from_text(ir->arena, "f.m", spec), &options, &c));
    /* Memory is counted by the chunk, which would blur fewer copies. */
    const int64_t once = effort_for_copies(c.derivation.onf, options.target, 80);
    ck_assert_int_lt(effort_for_copies(c.derivation.onf, options.target, 800), 12 * once);
    release(ir);
}
END_TEST

static int count_specs(void)
{
    Arena *arena = arena_create();
    int count = 0;
    while (nth_spec(arena, count))
        count++;
    arena_destroy(arena);
    return count;
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("codegen");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, specs_compile_to_what_they_mean, 0, count_specs());
    tcase_add_test(all, create_refuses_what_overflows);
    tcase_add_test(all, clashing_prefixes_are_unusable);
    tcase_add_loop_test(all, lanes_do_every_operation, 0, COUNT_OF(lane_builds));
    tcase_add_loop_test(all, lanes_take_wrapped_falling_spaced_and_coupled_elements, 0,
                        2 * COUNT_OF(lane_builds));
    tcase_add_test(all, a_falling_load_may_come_before_a_reduction_of_its_array);
    tcase_add_loop_test(all, half_a_row_of_pairs_is_transposed_too, 0, COUNT_OF(lane_builds));
    tcase_add_loop_test(all, rows_are_transposed_unless_something_intervenes, 0,
                        COUNT_OF(lane_builds) + 1);
    tcase_add_loop_test(all, pieces_follow_what_the_root_decides, 0, COUNT_OF(parallel_builds));
    tcase_add_loop_test(all, ten_times_the_program_is_about_ten_times_the_work, TARGET_SEQ,
                        TARGET_MPI_OMP + 1);
    suite_add_tcase(suite, all);
    return suite;
}
