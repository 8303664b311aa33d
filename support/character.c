#include "support/character.h"

char *put_character(char *out, uint32_t code)
{
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    const int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[following] | code >> (6 * following));
    for (int k = following - 1; k >= 0; k--)
        *out++ = (char)(0x80 | (code >> (6 * k) & 0x3F));
    return out;
}

int character_bytes(const char *text)
{
    unsigned char lead = (unsigned char)text[0];
    if (lead < 0xC2 || lead > 0xF4)
        return 1;
    int bytes = 2 + (lead >= 0xE0) + (lead >= 0xF0);
    for (int k = 1; k < bytes; k++)
        if (((unsigned char)text[k] & 0xC0) != 0x80)
            return 1;
    return bytes;
}

uint32_t character_code(const char *text)
{
    const int bytes = character_bytes(text);
    uint32_t code = (unsigned char)text[0] & (bytes == 1 ? 0xFFU : 0x7FU >> bytes);
    for (int k = 1; k < bytes; k++)
        code = code << 6 | ((unsigned char)text[k] & 0x3FU);
    return code;
}

/* The byte's character in Windows-1252, if it may be one that passes for ASCII. */
static uint32_t code_in_windows_1252(uint32_t byte)
{
    static const uint32_t from_0x91[] = {0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014};
    return byte >= 0x91 && byte <= 0x97 ? from_0x91[byte - 0x91] : byte;
}

const char *character_description(Arena *arena, const char *text)
{
    static const struct {
        uint32_t first, last;
        const char *name, *remedy;
    } lookalikes[] = {
        {0x00A0, 0x00A0, "non-breaking space", "type a plain space"},
        {0x202F, 0x202F, "non-breaking space", "type a plain space"},
        {0x2000, 0x200A, "typographic space", "type a plain space"},
        {0x3000, 0x3000, "ideographic space", "type a plain space"},
        {0x00AD, 0x00AD, "soft hyphen", "delete it"},
        {0x200B, 0x200F, "invisible character", "delete it"},
        {0xFEFF, 0xFEFF, "byte order mark", "delete it"},
        {0x2018, 0x2019, "curly quote", "type '"},
        {0x201C, 0x201D, "curly quote", "type \""},
        {0x2010, 0x2015, "dash", "type -"},
        {0x2212, 0x2212, "typographic minus", "type -"},
        {0x00D7, 0x00D7, "multiplication sign", "type *"},
    };
    const uint32_t code = character_code(text);
    const int bytes = character_bytes(text);
    const uint32_t meant = bytes > 1 ? code : code_in_windows_1252(code);
    for (int k = 0; k < COUNT_OF(lookalikes); k++)
        if (lookalikes[k].first <= meant && meant <= lookalikes[k].last)
            return arena_printf(arena,
                                bytes > 1 ? "%s (U+%04X): %s" : "%s (0x%02X in Windows-1252): %s",
                                lookalikes[k].name, (unsigned)code, lookalikes[k].remedy);
    if (bytes > 1 || (code > ' ' && code <= '~'))
        return arena_printf(arena, "character '%.*s'", bytes, text);
    return arena_printf(arena, "byte 0x%02X%s", (unsigned)code,
                        code == 0x1B  ? ": the text has a terminal's colour codes in it"
                        : code > 0x7F ? ": save the text as UTF-8"
                                      : "");
}

/* wcwidth would depend on the locale. */
int character_width(const char *text)
{
    static const struct {
        uint32_t first, last;
        int width;
    } ranges[] = {
        {0x0300, 0x036F, 0}, {0x1100, 0x115F, 2},   {0x200B, 0x200F, 0},   {0x2E80, 0xA4CF, 2},
        {0xAC00, 0xD7A3, 2}, {0xF900, 0xFAFF, 2},   {0xFE00, 0xFE0F, 0},   {0xFF00, 0xFF60, 2},
        {0xFEFF, 0xFEFF, 0}, {0x1F300, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2},
    };
    uint32_t code = character_code(text);
    for (int k = 0; k < COUNT_OF(ranges); k++)
        if (ranges[k].first <= code && code <= ranges[k].last)
            return ranges[k].width;
    return 1;
}
