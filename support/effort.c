#include "support/effort.h"

#include <inttypes.h>
#include <stdio.h>

#include "support/fatal.h"

enum { MEGABYTE = 1 << 20, BYTES_PER_OPERATION = 16 };

typedef struct {
    int64_t used, ceiling, allowance;
} Meter;

static Meter work = {.ceiling = INT64_MAX}, memory = {.ceiling = INT64_MAX};
static const char *current_phase;

static void allow(Meter *meter, int64_t allowance)
{
    *meter = (Meter){meter->used, meter->used + allowance, allowance};
}

void effort_begin(const char *phase, int64_t operations, int megabytes)
{
    current_phase = phase;
    allow(&work, operations);
    allow(&memory, (int64_t)megabytes * MEGABYTE);
}

void effort_end(void)
{
    work.ceiling = memory.ceiling = INT64_MAX;
}

void effort_renew(void)
{
    if (work.ceiling < INT64_MAX)
        allow(&work, work.allowance);
}

/* The message outlives this call, which a handler leaves by longjmp. */
static _Noreturn void give_up(int64_t amount, const char *unit)
{
    static char message[200];
    snprintf(message, sizeof message,
             "the spec is too large: %s takes more than %" PRId64 " %s; split it up, or use loops",
             current_phase, amount, unit);
    effort_end();
    fatal_limit(message);
}

void effort_spend(int64_t operations)
{
    work.used += operations;
    if (work.used > work.ceiling)
        give_up(work.allowance / 1000000, "million operations");
}

void effort_allocate(int64_t bytes)
{
    if (memory.used + bytes > memory.ceiling)
        give_up(memory.allowance / MEGABYTE, "MiB");
    effort_spend(bytes > 0 ? bytes / BYTES_PER_OPERATION : 0);
    memory.used += bytes;
}

int64_t effort_spent(void)
{
    return work.used;
}

int effort_megabytes(void)
{
    return (int)(memory.used / MEGABYTE);
}

int64_t effort_megabytes_left(void)
{
    return (memory.ceiling - memory.used) / MEGABYTE;
}
