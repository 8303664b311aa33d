#include "tests/support/shell.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *variable_or(const char *name, const char *otherwise)
{
    const char *value = getenv(name);
    return value ? value : otherwise;
}

const char *build_folder(void)
{
    return variable_or("MOAC_BUILD", "build");
}

const char *built_moac(Arena *arena)
{
    return arena_printf(arena, "%s/bin/moac", build_folder());
}

bool is_sanitized(void)
{
    return strstr(variable_or("MOAC_TEST_CFLAGS", ""), "-fsanitize") != NULL;
}

const char *runtime_flags(void)
{
    static char flags[1024];
    snprintf(flags, sizeof flags, "%s -DMOA_THREAD_GRAIN=0 -DMOA_ISA=MOA_ISA_PLAIN",
             variable_or("MOAC_TEST_CFLAGS", ""));
    return flags;
}

const char *scratch_path(Arena *arena, const char *name)
{
    const char *folder =
        arena_printf(arena, "%s.scratch", variable_or("MOAC_TEST_PROGRAM", "build/test"));
    (void)mkdir(folder, 0777); /* it may be there already */
    return arena_printf(arena, "%s/%s", folder, name);
}

void write_text_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    ck_assert_msg(file && fputs(text, file) >= 0 && fclose(file) == 0, "cannot write %s", path);
}

void must_succeed(Arena *arena, const char *command)
{
    char output[1500] = "";
    FILE *pipe = popen(arena_printf(arena, "(%s) 2>&1", command), "r");
    ck_assert_ptr_nonnull(pipe);
    output[fread(output, 1, sizeof output - 1, pipe)] = '\0';
    while (fgetc(pipe) != EOF)
        continue;
    ck_assert_msg(pclose(pipe) == 0, "%s\n%s", command, output);
}

const char *on_ranks(Arena *arena, int ranks)
{
    /* Open MPI's own leaks are not ours to report. */
    return arena_printf(arena,
                        "ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 "
                        "mpirun --oversubscribe -np %d",
                        ranks);
}

/* Under AddressSanitizer too, a request that is too large fails and does not end the test. */
const char *__asan_default_options(void)
{
    return "allocator_may_return_null=1";
}
