#include "verify/random.h"

uint64_t next_random(uint64_t *state)
{
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

uint64_t hash_mix(uint64_t hash, uint64_t more)
{
    uint64_t state = next_random(&hash) ^ more;
    return next_random(&state);
}
