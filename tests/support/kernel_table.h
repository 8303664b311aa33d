/* Writes the table of tests/callers/job.h: kernels for MPI, each with its sequential output. */
#ifndef MOAC_TESTS_SUPPORT_KERNEL_TABLE_H
#define MOAC_TESTS_SUPPORT_KERNEL_TABLE_H

#include "planner/strategy.h"
#include "support/text.h"

typedef struct {
    Text sources, references, glue, rows;
    int count;
    const char *last_path; /* neighbouring rows for one spec share its sequential output */
    int last_reference;
} KernelTable;

KernelTable kernel_table_new(Arena *arena);
void kernel_table_add(KernelTable *table, const char *path, Strategy strategy);

/* Writes STEM_kernels.c, with the MPI output alone, and STEM_table.c, with all the rest. */
void kernel_table_write(const KernelTable *table, const char *stem);

#endif
