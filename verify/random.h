/* Random bits and hashes, by SplitMix64. */
#ifndef MOAC_VERIFY_RANDOM_H
#define MOAC_VERIFY_RANDOM_H

#include <stdint.h>

uint64_t next_random(uint64_t *state);
uint64_t hash_mix(uint64_t hash, uint64_t more);

#endif
