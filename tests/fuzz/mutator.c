/* Changing bytes seldom gets past a parser, so most changes here are to whole tokens and lines. */
#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "support/arena.h"

typedef struct {
    const uint8_t *start;
    size_t length;
} Piece;

static size_t draw(unsigned *seed, size_t choices)
{
    return (size_t)rand_r(seed) % choices;
}

static bool stay_together(uint8_t a, uint8_t b, bool by_lines)
{
    return by_lines ? a != '\n' : (isalnum(a) || a == '_') && (isalnum(b) || b == '_');
}

static Piece random_piece(Piece text, bool by_lines, unsigned *seed)
{
    size_t first = draw(seed, text.length), end = first + 1;
    while (first > 0 && stay_together(text.start[first - 1], text.start[first], by_lines))
        first--;
    while (end < text.length && stay_together(text.start[end - 1], text.start[end], by_lines))
        end++;
    return (Piece){text.start + first, end - first};
}

static bool is_operand(Piece token)
{
    return isalnum(token.start[0]);
}

/* An operand for an operand, and a sign for a sign, if a few tries find one. */
static Piece similar_token(Piece text, Piece token, unsigned *seed)
{
    static const char *const awkward[] = {
        "0",     "1",   "2",    "3",  "64", "(-1)",   "0.5",        "(1/3)", "1i",
        "Inf",   "NaN", "true", "[]", "''", "(2^31)", "2147483647", "1e308", "4611686018427387904",
        "(2^62)"};
    if (is_operand(token) && draw(seed, 3) == 0) {
        const char *word = awkward[draw(seed, COUNT_OF(awkward))];
        return (Piece){(const uint8_t *)word, strlen(word)};
    }
    Piece other = random_piece(text, false, seed);
    for (int tries = 0; tries < 8 && is_operand(other) != is_operand(token); tries++)
        other = random_piece(text, false, seed);
    return other;
}

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t count, size_t room);

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t count, size_t room, unsigned seed)
// NOLINTEND(readability-identifier-naming)
{
    enum { SWAP_TOKEN, SWAP_LINE, ADD_LINE, DROP_LINE, CHANGE_BYTES };
    static const int odds[] = {SWAP_TOKEN, SWAP_TOKEN, SWAP_TOKEN,   SWAP_TOKEN,   SWAP_LINE,
                               ADD_LINE,   DROP_LINE,  CHANGE_BYTES, CHANGE_BYTES, CHANGE_BYTES};
    const int change = odds[draw(&seed, COUNT_OF(odds))];
    if (count == 0 || change == CHANGE_BYTES)
        return LLVMFuzzerMutate(bytes, count, room);
    uint8_t before[count];
    const Piece text = {memcpy(before, bytes, count), count};
    Piece out = random_piece(text, change != SWAP_TOKEN, &seed);
    Piece in =
        change == SWAP_TOKEN ? similar_token(text, out, &seed) : random_piece(text, true, &seed);
    out.length = change == ADD_LINE ? 0 : out.length;
    in.length = change == DROP_LINE ? 0 : in.length;
    const size_t at = (size_t)(out.start - before), after = count - at - out.length;
    if (at + in.length + after > room)
        return LLVMFuzzerMutate(bytes, count, room);
    memcpy(bytes + at, in.start, in.length);
    memcpy(bytes + at + in.length, out.start + out.length, after);
    return at + in.length + after;
}
