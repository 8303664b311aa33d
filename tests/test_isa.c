/* Each instruction set and precision, on this CPU and on those that qemu emulates. */
#include "tests/support/command_case.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

#define ON_SSE2 "qemu-x86_64 -cpu qemu64"
#define ON_AVX2                                                                                    \
    "qemu-x86_64 -cpu qemu64,+ssse3,+sse4.1,+sse4.2,+popcnt,+xsave,+avx,+avx2,+fma,+bmi1,+bmi2"
#define FOR_ARM "aarch64-linux-gnu-gcc -O1 -static"
#define LACKING "this CPU lacks.*"
/* What the kernel says that this CPU has. */
#define WIDEST                                                                                     \
    "$(grep -qw avx512vl /proc/cpuinfo && echo avx512 || { grep -qw avx2 /proc/cpuinfo && echo "   \
    "avx2; } || echo plain)"

enum { MOST_RUNS = 4 };

static const struct {
    const char *options, *compiler;
    const char *runs[MOST_RUNS][2]; /* an emulator, and what the caller then prints */
} builds[] = {
    {"", "gcc -O2", {{"", WIDEST}, {ON_SSE2, "plain"}, {ON_AVX2, "avx2"}}},
    {"", "clang -O2", {{"", WIDEST}, {ON_SSE2, "plain"}, {ON_AVX2, "avx2"}}},
    {"-precision=single",
     "gcc -O1 -DSINGLE",
     {{"", WIDEST}, {ON_SSE2, "plain"}, {ON_AVX2, "avx2"}, {"", "plain if short"}}},
    {"-precision=single -o - >$source", "clang -DSINGLE", {{"", WIDEST}, {ON_SSE2, "plain"}}},
    {"-isa=sse2", "clang", {{"", "sse2"}, {ON_SSE2, "sse2"}}},
    {"-isa=avx2", "gcc", {{ON_AVX2, "avx2"}, {ON_SSE2, LACKING}}},
    {"-isa=avx512", "clang", {{ON_AVX2, LACKING}}},
    {"-isa=neon", FOR_ARM, {{"qemu-aarch64", "neon"}}},
    {"-precision=single", FOR_ARM " -DSINGLE", {{"qemu-aarch64", "plain"}}},
};

START_TEST(each_cpu_gets_its_version)
{
    Arena *arena = arena_create();
    const char *program = scratch_path(arena, "versions");
    must_succeed(
        arena,
        arena_printf(arena,
                     "source=%s.c; %s/bin/moac specs/fft_radix2.m -name=fft -o $source %s && "
                     "%s -std=c11 -D_POSIX_C_SOURCE=200809L -Wall -Wextra -Werror -I. "
                     "-Iruntime $source tests/callers/versions.c runtime/*.c -lm -o %s",
                     program, build_folder(), builds[_i].options, builds[_i].compiler, program));
    for (int k = 0; k < MOST_RUNS && builds[_i].runs[k][0]; k++)
        must_succeed(
            arena, arena_printf(
                       arena, "said=$(%s %s) && echo \"$said\" && echo \"$said\" | grep -qx \"%s\"",
                       builds[_i].runs[k][0], program, builds[_i].runs[k][1]));
    arena_destroy(arena);
}
END_TEST

static const Case cases[] = {
    {"moac twice.m -isa=neon && cc -c twice.c $(moac -cflags)", 1, "for another kind of CPU"},
    {"moac twice.m -precision=single && grep 'twice_run' twice.h", 0,
     "const moa_complexf *x, moa_complexf *y"},
    {"echo 0.1 >d; moac run twice.m d -precision=single", 0, "0.2000000029802"},
    /* Without AVX among its flags, the compiler builds every version. */
    {"seq 4096 >d; export ASAN_OPTIONS=detect_leaks=0; CFLAGS=\"$CFLAGS -O0 -march=x86-64\" moac "
     "run $specs/fft_radix2.m d -target=mpi+omp -np=2 "
     "-threads=2",
     0, "(8390656,0)"},
    /* No float holds this index. */
    {"printf 'function y = far(x)\\n%%#moa x: real(n)\\nk = 16777217 + find(x > 0);\\n"
     "y = x(k - 16777217);\\nend\\n' >far.m; printf '%s\\n' -1 7 -1 9 >d; moac run far.m d "
     "-precision=single | tr -d '\\n'",
     0, "7 9"},
    {"ASAN_OPTIONS=detect_leaks=0 moac $specs/fft_radix2.m -precision=single -target=mpi "
     "-layout=block -verify",
     0, "against the evaluator"},
    {"moac $specs/fft_dif.m -precision=single -target=omp -verify", 0, "against the evaluator"},
};

CASES(options_do_what_they_say, cases)

Suite *test_suite(void)
{
    TCase *versions = tcase_create("versions"), *tests = tcase_create("options");
    tcase_set_tags(versions, UNSANITIZED);
#ifdef __x86_64__
    tcase_add_loop_test(versions, each_cpu_gets_its_version, 0, COUNT_OF(builds));
#endif
    tcase_add_loop_test(tests, options_do_what_they_say, 0, COUNT_OF(cases));
    Suite *suite = suite_create("isa");
    suite_add_tcase(suite, versions);
    suite_add_tcase(suite, tests);
    return suite;
}
