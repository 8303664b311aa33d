#include "verify/field.h"

#include <math.h>
#include <stdlib.h>

#include "support/arena.h"

typedef unsigned __int128 Wide;

enum { PRIME_BITS = 62, FRACTION_BITS = 30, MANTISSA_BITS = 53 };

int64_t common_order(int64_t a, int64_t b)
{
    if (a > MAX_ROOT_ORDER || a % b == 0)
        return a;
    const int64_t more = ratio_of(a, b).den;
    return more > MAX_ROOT_ORDER / a ? MAX_ROOT_ORDER + 1 : a * more;
}

Residue residue_add(const Field *f, Residue a, Residue b)
{
    return a + b >= f->prime ? a + b - f->prime : a + b;
}

Residue residue_sub(const Field *f, Residue a, Residue b)
{
    return a >= b ? a - b : a + f->prime - b;
}

Residue residue_mul(const Field *f, Residue a, Residue b)
{
    const Wide product = (Wide)a * b;
    const uint64_t multiple = (uint64_t)product * f->minus_inverse;
    const uint64_t reduced = (uint64_t)((product + (Wide)multiple * f->prime) >> 64);
    return reduced >= f->prime ? reduced - f->prime : reduced;
}

static Residue residue_power(const Field *f, Residue base, uint64_t exponent)
{
    Residue power = f->one;
    for (; exponent > 0; exponent /= 2, base = residue_mul(f, base, base))
        if (exponent % 2)
            power = residue_mul(f, power, base);
    return power;
}

/* 0 for 0 */
static Residue residue_inverse(const Field *f, Residue a)
{
    return residue_power(f, a, f->prime - 2);
}

Residue residue_of_whole(const Field *f, int64_t value)
{
    const uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
    const Residue image = residue_mul(f, size, f->r_squared);
    return value < 0 ? residue_sub(f, 0, image) : image;
}

Residue residue_of_double(const Field *f, double value)
{
    if (!isfinite(value))
        return residue_scrambled(f, (bool)isnan(value), value > 0);
    if (fabs(value) < 0x1p62 && value == (double)(int64_t)value)
        return residue_of_whole(f, (int64_t)value);
    int exponent = 0;
    const int64_t mantissa = (int64_t)ldexp(frexp(value, &exponent), MANTISSA_BITS);
    exponent -= MANTISSA_BITS;
    const Residue base = exponent < 0 ? f->half : residue_of_whole(f, 2);
    return residue_mul(f, residue_of_whole(f, mantissa),
                       residue_power(f, base, (uint64_t)abs(exponent)));
}

/* Euclid's algorithm, stopped half way. */
bool residue_as_fraction(const Field *f, Residue a, Ratio *fraction)
{
    const int64_t limit = INT64_C(1) << FRACTION_BITS;
    Ratio earlier = {(int64_t)f->prime, 0}, later = {(int64_t)residue_mul(f, a, 1), 1};
    while (later.num >= limit) {
        const int64_t quotient = earlier.num / later.num;
        const Ratio next = {earlier.num % later.num, earlier.den - quotient * later.den};
        earlier = later;
        later = next;
    }
    *fraction = later.den < 0 ? (Ratio){-later.num, -later.den} : later;
    return fraction->den < limit;
}

Residue residue_scrambled(const Field *f, uint64_t a, uint64_t b)
{
    return 1 + hash_mix(a ^ f->prime, b) % (f->prime - 1);
}

Exact exact_mul(const Field *f, Exact a, Exact b)
{
    return (Exact){residue_sub(f, residue_mul(f, a.re, b.re), residue_mul(f, a.im, b.im)),
                   residue_add(f, residue_mul(f, a.re, b.im), residue_mul(f, a.im, b.re))};
}

static Exact conjugate(const Field *f, Exact a)
{
    return (Exact){a.re, residue_sub(f, 0, a.im)};
}

Exact exact_inverse(const Field *f, Exact a)
{
    const Residue norm = exact_mul(f, a, conjugate(f, a)).re;
    return exact_mul(f, conjugate(f, a), (Exact){residue_inverse(f, norm), 0});
}

Exact exact_power(const Field *f, Exact a, int64_t exponent)
{
    Exact power = {f->one, 0};
    for (int64_t left = exponent; left != 0; left /= 2, a = exact_mul(f, a, a))
        if (left % 2 != 0)
            power = exact_mul(f, power, a);
    return exponent < 0 ? exact_inverse(f, power) : power;
}

Exact exact_root(const Field *f, int64_t num, int64_t den)
{
    Exact root = {f->one, 0};
    uint64_t steps = (uint64_t)((num % den + den) % den * (f->order / den));
    for (; steps != 0; steps &= steps - 1)
        root = exact_mul(f, root, f->root_powers[__builtin_ctzll(steps)]);
    return root;
}

static void set_modulus(Field *f, uint64_t odd)
{
    uint64_t inverse = odd;
    while (odd * inverse != 1)
        inverse *= 2 - odd * inverse;
    f->prime = odd;
    f->minus_inverse = -inverse;
    f->one = (uint64_t)(((Wide)1 << 64) % odd);
    f->r_squared = (uint64_t)((Wide)f->one * f->one % odd);
}

/* Miller and Rabin's test, for a modulus of 3 modulo 4. These bases settle all 64-bit numbers. */
static bool has_prime_modulus(const Field *f)
{
    static const int bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    for (int k = 0; k < COUNT_OF(bases); k++) {
        const Residue power = residue_power(f, residue_of_whole(f, bases[k]), f->prime / 2);
        if (power != f->one && power != f->prime - f->one)
            return false;
    }
    return true;
}

static bool is_primitive(const Field *f, Exact root)
{
    int64_t left = f->order;
    for (int64_t prime = 2; left > 1; prime++) {
        prime = prime * prime > left ? left : prime;
        if (left % prime == 0 && exact_power(f, root, f->order / prime).re == f->one)
            return false;
        while (left % prime == 0)
            left /= prime;
    }
    return true;
}

/* z / conj(z) has norm 1, and those elements form a cyclic group of order p + 1. */
static Exact primitive_root(const Field *f, uint64_t *state)
{
    Exact root;
    do {
        const Exact z = {next_random(state) % f->prime, f->one};
        const Exact unit = exact_mul(f, z, exact_inverse(f, conjugate(f, z)));
        root = exact_power(f, unit, (int64_t)(f->prime + 1) / f->order);
    } while (!is_primitive(f, root));
    return exact_power(f, root, f->order / 4).im == f->one ? root : conjugate(f, root);
}

Field field_new(int64_t order, uint64_t seed)
{
    Field f = {.order = order};
    const uint64_t least = (UINT64_C(1) << (PRIME_BITS - 1)) / (uint64_t)order;
    do
        set_modulus(&f, (least + 1 + next_random(&seed) % (least - 1)) * (uint64_t)order - 1);
    while (!has_prime_modulus(&f));
    f.half = residue_inverse(&f, residue_of_whole(&f, 2));
    f.pi = residue_scrambled(&f, next_random(&seed), 0);
    f.inverse_pi = residue_inverse(&f, f.pi);
    f.root_powers[0] = primitive_root(&f, &seed);
    for (int k = 1; k < ORDER_BITS; k++)
        f.root_powers[k] = exact_mul(&f, f.root_powers[k - 1], f.root_powers[k - 1]);
    return f;
}
