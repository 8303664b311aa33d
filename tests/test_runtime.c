/* The runtime. What needs other compiler flags or MPI is in the programs of tests/runtime. */
#include <float.h>
#include <string.h>

#include "ir/symbol.h"
#include "moa_plan.h"
#include "moa_scalars.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

static const int64_t denominators[] = {1, 2, 3, 8, 12, 1000, 4096, 99991, 1 << 24, INT64_MAX};

START_TEST(roots_are_nearly_correctly_rounded)
{
    const long double full_turn = 6.283185307179586476925286766559005768L;
    const int64_t whole = denominators[_i], step = whole / 5003 + 1;
    double worst = 0;
    for (int64_t k = 0; k <= (whole - 1) / step; k++) {
        const moa_complex root = moa_root(k * step, whole);
        const long double angle = full_turn * (long double)(k * step) / (long double)whole;
        worst = fmax(worst, (double)fabsl(moa_real(root) - cosl(angle)));
        worst = fmax(worst, (double)fabsl(moa_imag(root) - sinl(angle)));
        if (moa_root(-k * step, whole) != moa_conj(root) || moa_root(-k * step, -whole) != root)
            ck_abort_msg("the signs of root %lld are wrong", (long long)k);
    }
    ck_assert_double_le(worst, 0.51 * DBL_EPSILON / 2);
}
END_TEST

START_TEST(quarter_turns_are_exact)
{
    moa_complex wanted = 1;
    for (int64_t quarters = -8; quarters <= 8; quarters++, wanted = moa_times_i(wanted))
        ck_assert(moa_root(3 * quarters, 12) == wanted);
    ck_assert(moa_root(1, 8) == moa_make(MOA_SQRT_HALF, MOA_SQRT_HALF));
    ck_assert(isnan(moa_real(moa_root(1, 0))));
}
END_TEST

START_TEST(reversal_moves_each_digit)
{
    ck_assert_int_eq(moa_reverse(0, 0), 0);
    for (int digits = 1; digits < 63; digits++)
        for (int digit = 0; digit < digits; digit++)
            ck_assert_int_eq(moa_reverse(moa_pow2(digit) | 1, digits),
                             moa_pow2(digits - 1 - digit) | moa_pow2(digits - 1));
}
END_TEST

START_TEST(division_rounds_down)
{
    for (int a = -9; a <= 9; a++) {
        ck_assert_int_eq(moa_div_pow2(a, 2), (int)floor(a / 4.0));
        ck_assert_int_eq(moa_div_pow2(a, 100), -(a < 0));
        for (int b = -5; b <= 5; b += 2) {
            ck_assert_int_eq(moa_div(a, b), (int)floor((double)a / b));
            ck_assert_double_eq((double)moa_mod(a, b), moa_fmod(a, b));
        }
    }
}
END_TEST

START_TEST(powers_of_two_reach_both_ends)
{
    for (int exponent = -2200; exponent <= 2200; exponent++)
        ck_assert(moa_exp2(exponent) == ldexp(1, exponent));
}
END_TEST

START_TEST(index_test_is_two_comparisons)
{
    static const double numbers[] = {0, 0.5, 1, 3, 3.5, 4, 0x1p63, 0x1p64, 1e300, INFINITY, NAN};
    for (int k = 0; k < 2 * COUNT_OF(numbers); k++)
        for (int64_t extent = -1; extent <= 3; extent++) {
            const double a = k % 2 ? -numbers[k / 2] : numbers[k / 2];
            ck_assert(moa_is_index(a, extent) == (1 <= a && a < (double)(extent + 1)));
        }
}
END_TEST

static moa_status allocate_one(int64_t count, size_t element, int64_t copies)
{
    void *plan = NULL;
    moa_buffer buffer = {0};
    ck_assert_int_eq(moa_open(&plan, sizeof(moa_base), NULL, 1, 0), MOA_OK);
    moa_reserve(plan, &buffer, count, element, copies);
    moa_reserve(plan, &buffer, 1, element, 1);
    const moa_status status = moa_allocate(plan);
    if (status == MOA_OK) {
        ck_assert_uint_eq((uintptr_t)moa_instance(&buffer, copies - 1) % 64, 0);
        memset(moa_instance(&buffer, copies - 1), 0, (size_t)count * element);
    }
    moa_close(plan);
    return status;
}

START_TEST(buffers_are_aligned_or_refused)
{
    ck_assert_int_eq(MOA_MAX_SIZE, INT64_C(1) << MAX_SIZE_BITS);
    ck_assert_int_eq(allocate_one(0, 8, 1), MOA_OK);
    ck_assert_int_eq(allocate_one(3, 1, 5), MOA_OK);
    ck_assert_int_eq(allocate_one(1 << 18, 16, 2), MOA_OK);
    ck_assert_int_eq(allocate_one(MOA_MAX_SIZE, 16, 1), MOA_ERR_MEMORY);
    ck_assert_int_eq(allocate_one(MOA_MAX_SIZE, 16, 8), MOA_ERR_SIZE);
    ck_assert_int_eq(allocate_one(MOA_MAX_SIZE * 8, 16, 1), MOA_ERR_SIZE);
}
END_TEST

/* An argument of 2 by 2 reals at place 4 of an array, and a result somewhere; -1 is null. */
static const struct {
    int64_t extents[2];
    moa_type type;
    int place;
    moa_status status;
} admissions[] = {
    {{2, 2}, MOA_REAL, 0, MOA_OK},          {{2, 2}, MOA_REAL, 8, MOA_OK},
    {{2, 2}, MOA_REAL, 4, MOA_OK},          {{2, 2}, MOA_REAL, 1, MOA_ERR_OVERLAP},
    {{2, 2}, MOA_REAL, 7, MOA_ERR_OVERLAP}, {{4, 1}, MOA_REAL, 4, MOA_ERR_OVERLAP},
    {{2, 2}, MOA_INT, 4, MOA_ERR_OVERLAP},  {{2, 2}, MOA_REAL, -1, MOA_ERR_NULL},
    {{0, 2}, MOA_REAL, -1, MOA_OK},         {{0, 2}, MOA_REAL, 5, MOA_OK},
};

START_TEST(overlap_is_refused_or_set_aside)
{
    const double array[12] = {[4] = 1, 2, 3, 4};
    moa_port ports[2] = {0};
    void *plan = NULL;
    ck_assert_int_eq(moa_open(&plan, sizeof(moa_base), NULL, 1, 0), MOA_OK);
    ck_assert(moa_describe(&ports[0], MOA_REAL, 2, (int64_t[]){2, 2}));
    ck_assert(moa_describe(&ports[1], admissions[_i].type, 2, admissions[_i].extents));
    moa_reserve_copies(plan, ports, 1, 2);
    ck_assert_int_eq(moa_allocate(plan), MOA_OK);
    const void *data[] = {array + 4,
                          admissions[_i].place < 0 ? NULL : array + admissions[_i].place};
    ck_assert_int_eq(moa_admit(ports, 1, 2, data), admissions[_i].status);
    ck_assert(admissions[_i].status != MOA_OK || data[0] != data[1]);
    for (int k = 0; k < 4; k++)
        ck_assert_double_eq(((const double *)data[0])[k], k + 1);
    moa_close(plan);
}
END_TEST

START_TEST(rows_transpose_for_each_lane_count)
{
    static const char *const machines[] = {"", "-march=native"};
    Arena *arena = arena_create();
    const char *program = scratch_path(arena, "runtime_lanes");
    must_succeed(arena,
                 arena_printf(arena,
                              "cc -std=c11 -O2 %s -DMOA_LANE_BITS=%d -Wno-psabi -I. -Iruntime "
                              "tests/runtime/lanes.c -lm -o %s && %s",
                              machines[_i % 2], _i / 2 + 1, program, program));
    arena_destroy(arena);
}
END_TEST

/* With limits so low that small moves are split, go in batches, and overlap. */
START_TEST(ranks_move_and_agree)
{
    static const char *const callers[] = {"team", "moves"};
    static const int counts[] = {1, 2, 3, 4, 7, 8};
    Arena *arena = arena_create();
    const char *program = scratch_path(arena, arena_printf(arena, "runtime_%s", callers[_i]));
    must_succeed(arena,
                 arena_printf(arena,
                              "mpicc -O1 %s -DMOA_MESSAGE_BYTES=1000 -DMOA_BUFFER_BYTES=1000 "
                              "-DMOA_WINDOW_PEERS=3 -DMOA_OVERLAP_BYTES=16 -I. -Iruntime "
                              "-Iruntime/mpi "
                              "tests/runtime/%s.c runtime/mpi/*.c %s/lib/libmoa.a -o %s",
                              runtime_flags(), callers[_i], build_folder(), program));
    for (int k = 0; k < COUNT_OF(counts); k++)
        must_succeed(arena, arena_printf(arena, "%s %s", on_ranks(arena, counts[k]), program));
    arena_destroy(arena);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("runtime");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, roots_are_nearly_correctly_rounded, 0, COUNT_OF(denominators));
    tcase_add_test(all, quarter_turns_are_exact);
    tcase_add_test(all, reversal_moves_each_digit);
    tcase_add_test(all, division_rounds_down);
    tcase_add_test(all, powers_of_two_reach_both_ends);
    tcase_add_test(all, index_test_is_two_comparisons);
    tcase_add_test(all, buffers_are_aligned_or_refused);
    tcase_add_loop_test(all, overlap_is_refused_or_set_aside, 0, COUNT_OF(admissions));
    tcase_add_loop_test(all, ranks_move_and_agree, 0, 2);
    suite_add_tcase(suite, all);
    TCase *lanes = tcase_create("lanes");
    tcase_set_tags(lanes, UNSANITIZED);
    tcase_add_loop_test(lanes, rows_transpose_for_each_lane_count, 0, 2 * MAX_LANE_BITS);
    suite_add_tcase(suite, lanes);
    return suite;
}
