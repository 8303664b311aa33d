/* What the user asks of the planner. */
#ifndef MOAC_PLANNER_STRATEGY_H
#define MOAC_PLANNER_STRATEGY_H

#include <stdint.h>

typedef enum { LAYOUT_ROOT, LAYOUT_BLOCK, LAYOUT_CYCLIC } Layout;
typedef enum { EXCHANGE_DIRECT, EXCHANGE_ROOT } Exchange;
typedef enum { STORAGE_FASTEST, STORAGE_SHARED, STORAGE_FULL, STORAGE_PARTITIONED } StorageChoice;

/* All zero is the default. */
typedef struct {
    Layout layout;
    Exchange exchange;
    StorageChoice storage;
    int64_t operations; /* that the planner may spend, if not the usual */
} Strategy;

#endif
