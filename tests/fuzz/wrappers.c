/* What works otherwise in the fuzzed build. The linker's --wrap sends the calls here. */
#include <sanitizer/asan_interface.h>
#include <stdint.h>

#include "support/arena.h"

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
void *__real_arena_alloc(Arena *arena, size_t bytes);
void __real_effort_begin(const char *phase, int64_t operations, int megabytes);

/* To AddressSanitizer a chunk is one object. A fence shows it an access past an allocation. */
void *__wrap_arena_alloc(Arena *arena, size_t bytes)
{
    enum { FENCE_BYTES = 16 };
    char *start = __real_arena_alloc(arena, bytes + FENCE_BYTES);
    __asan_poison_memory_region(start + bytes, FENCE_BYTES);
    return start;
}

/* With the full allowance, one input in a hundred would take most of the time. */
void __wrap_effort_begin(const char *phase, int64_t operations, int megabytes)
{
    enum { MOST_OPERATIONS = 400000 };
    __real_effort_begin(phase, operations < MOST_OPERATIONS ? operations : MOST_OPERATIONS,
                        megabytes);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
