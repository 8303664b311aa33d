#include "execute/install.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

/* Adds the flag with the path of an installed folder, if that holds the file. */
static bool add_folder(Diag *diag, Words *words, const char *flag, const char *folder,
                       const char *file)
{
    Arena *arena = diag->log.arena;
    char prefix[PATH_MAX] = "";
    if (readlink("/proc/self/exe", prefix, sizeof prefix - 1) < 0) {
        diag_error(diag, NOWHERE, "cannot find where moac is: %s", strerror(errno));
        return false;
    }
    for (int level = 0; level < 2; level++) {
        char *slash = strrchr(prefix, '/');
        if (slash)
            *slash = '\0';
    }
    const char *path = arena_printf(arena, "%s/%s/%s", prefix, folder, file);
    if (access(path, R_OK) != 0) {
        diag_error(diag, NOWHERE, "cannot read the runtime's '%s': %s", path, strerror(errno));
        diag_hint(diag, "run 'make' again; it builds the MPI runtime only if it finds mpicc");
        return false;
    }
    PUSH(arena, *words, arena_printf(arena, "%s%s/%s", flag, prefix, folder));
    return true;
}

void add_system_flags(Arena *arena, Target target, bool links, Words *words)
{
    if (links)
        PUSH(arena, *words, "-lm");
    if (has_threads(target))
        PUSH(arena, *words, "-fopenmp");
}

bool add_compile_flags(Diag *diag, Target target, Words *words)
{
    if (!add_folder(diag, words, "-I", "include", "moa.h"))
        return false;
    add_system_flags(diag->log.arena, target, false, words);
    return true;
}

bool add_link_flags(Diag *diag, Target target, Words *words)
{
    Arena *arena = diag->log.arena;
    if (!add_folder(diag, words, "-L", "lib", has_ranks(target) ? "libmoa_mpi.a" : "libmoa.a"))
        return false;
    if (has_ranks(target))
        PUSH(arena, *words, "-lmoa_mpi");
    PUSH(arena, *words, "-lmoa");
    add_system_flags(arena, target, true, words);
    return true;
}
