/* The finite field F(p^2) = F(p)[i], for a random prime p that is -1 modulo 4 and modulo the order
 * of the roots of unity. The roots then have norm 1, so conjugation is exact too. */
#ifndef MOAC_VERIFY_FIELD_H
#define MOAC_VERIFY_FIELD_H

#include <stdbool.h>
#include <stdint.h>

#include "ir/ratio.h"
#include "verify/random.h"

/* In Montgomery's form. Zero is 0. */
typedef uint64_t Residue;

typedef struct {
    Residue re, im;
} Exact;

/* Beyond this, too few primes would be left to draw from. */
#define MAX_ROOT_ORDER (INT64_C(1) << 44)
#define USUAL_ROOT_ORDER ((INT64_C(1) << 22) * 9 * 5 * 7)

enum { ORDER_BITS = 45 };

typedef struct {
    uint64_t prime, minus_inverse; /* the second is -1/p modulo 2^64 */
    Residue one, half, r_squared;
    Residue pi, inverse_pi; /* pi is transcendental, so any residue can stand for it */
    int64_t order;
    Exact root_powers[ORDER_BITS]; /* exp(2 pi i 2^k / order) */
} Field;

/* The order is a multiple of 4, up to MAX_ROOT_ORDER. */
Field field_new(int64_t order, uint64_t seed);

/* The least common multiple, or MAX_ROOT_ORDER + 1 if that is less. */
int64_t common_order(int64_t a, int64_t b);

Residue residue_add(const Field *f, Residue a, Residue b);
Residue residue_sub(const Field *f, Residue a, Residue b);
Residue residue_mul(const Field *f, Residue a, Residue b);
Residue residue_of_whole(const Field *f, int64_t value);

/* A finite double is a binary fraction, and maps exactly. Each other one has an arbitrary image. */
Residue residue_of_double(const Field *f, double value);

/* The fraction with both parts below 2^30 that has this image, if there is one. */
bool residue_as_fraction(const Field *f, Residue a, Ratio *fraction);

/* An arbitrary function of its operands. */
Residue residue_scrambled(const Field *f, uint64_t a, uint64_t b);

Exact exact_mul(const Field *f, Exact a, Exact b);
Exact exact_inverse(const Field *f, Exact a);
Exact exact_power(const Field *f, Exact a, int64_t exponent);

/* exp(2 pi i num / den), where den is positive and divides the order. */
Exact exact_root(const Field *f, int64_t num, int64_t den);

#endif
