/* Reading and printing the data of `moac run`. */
#include <string.h>

#include "data/data.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

#define X(type) "# name: x\n# type: " type "\n"
#define MATRIX(type, rows, columns) X(type) "# rows: " #rows "\n# columns: " #columns "\n"
#define SEVEN X("scalar") "7\n\n\n"

typedef struct {
    const char *text;
    const char *expected;
} Case;

/* What x, or the table, holds: its type, its shape and its elements by columns. */
static const Case READINGS[] = {
    {"# Created by Octave\n" SEVEN, "real 1x1: 7"},
    {X("global complex scalar") "(1,-2.5)", "complex 1x1: 1-2.5i"},
    {X("bool") "1\n", "logical 1x1: 1"},
    {MATRIX("matrix", 2, 3) " 1 2 3\n 4 5 6\n", "real 2x3: 1 4 2 5 3 6"},
    {MATRIX("matrix", 1, 4) " Inf -Inf NA -0\n", "real 1x4: inf -inf nan -0"},
    {MATRIX("matrix", 0, 3), "real 0x3:"},
    {MATRIX("float complex matrix", 1, 2) " (1,2) 3\n", "complex 1x2: 1+2i 3"},
    {X("matrix") "# ndims: 3\n 1 2 2\n 1\n 2\n 3\n 4\n", "real 1x2x2: 1 2 3 4"},
    {X("uint8 matrix") "# ndims: 2\n 2 2\n 1\n 3\n 2\n 4\n", "int 2x2: 1 3 2 4"},
    {X("bool matrix") "# ndims: 2\n 1 2\n 1\n 0\n", "logical 1x2: 1 0"},
    {MATRIX("diagonal matrix", 2, 3) "5\n6\n", "real 2x3: 5 0 0 6 0 0"},
    {X("double_range") "# base, limit, increment\n5 0 -2\n", "real 1x3: 5 3 1"},
    {X("range") "# base, limit, increment\n0 0.3 0.1\n", "real 1x4: 0 0.1 0.2 0.3"},
    {X("range") "# base, length, increment\n4 2 0\n", "real 1x2: 4 4"},
    {X("range") "0.7 0.14 -0.14\n", "real 1x5: 0.7 0.56 0.42 0.28 0.14"},
    {X("range") "1 0 1\n", "real 1x0:"},
    {X("lazy_index") "# name: index_value\n# type: scalar\n3\n", "real 1x1: 3"},
    {X("scalar") "1\n" SEVEN, "real 1x1: 7"},
    {"\xEF\xBB\xBF# name: x\r\n# type: scalar\r\n7\r\n", "real 1x1: 7"},
    /* Whatever is called x inside another variable is not x. */
    {SEVEN "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n" X("scalar") "1\n",
     "real 1x1: 7"},
    {SEVEN
     "# name: f\n# type: function handle\n@<anonymous>\n@() x\n# length: 1\n" X("scalar") "1\n",
     "real 1x1: 7"},
    {"# name: s\n# type: string\n# elements: 1\n# length: 11\na\n# name: x\n\n" SEVEN,
     "real 1x1: 7"},
    {"# name: c\n# type: cell\n# rows: 1\n# columns: 1\n# name: <cell-element>\n# type: "
     "bool\n1\n" SEVEN,
     "real 1x1: 7"},
    {"# name: s\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n1 1 1\n" SEVEN,
     "real 1x1: 7"},
    {X("sparse complex matrix") "# nnz: 1\n# rows: 1\n# columns: 2\n1 2 (3,4)\n",
     "complex 1x2: 0 3+4i"},
    {X("sparse matrix") "# nnz: 0\n# rows: 99999\n# columns: 99999\n",
     "sparse matrix, too large to make full"},
    {X("permutation matrix") "# size: 3\n# orient: r\n2\n3\n1\n", "real 3x3: 0 0 1 1 0 0 0 1 0"},
    {"time,value\n1,2\n", "real 1x2: 1 2"},
    {"Report,,\n,,\n1,2,3\n", "real 1x3: 1 2 3"},
    {X("string") "# elements: 1 \n# length: 2 \na  \t\n", "int 1x2: 97 32"},
    {"Results\n\n\"Channel 1\";\"a;b\";\n;V\n\"1.5\";2;\n;;\n3;4;\n\"\";\"\"\n",
     "real 2x2: 1.5 3 2 4"},
    {"Gr\xf6\xdf"
     "e 1\t\xe9\x95\xbf\n1\t2\n",
     "real 1x2: 1 2"},
    {"x =\n\n   1 + 2i   3.5 -  4i\n", "complex 1x2: 1+2i 3.5-4i"},
    {" (1.0e+00+2.0e+00j)  (1+-2j) (-3j) (inf-infj)\n", "complex 1x4: 1+2i 1-2i 0-3i inf-infi"},
    {"1 -2 -3+4i\n", "complex 1x3: 1 -2 -3+4i"},
    {X("int64 scalar") "9007199254740993\n", "int64 scalar beyond 2^53"},
    {"% samples\n1\n\n2 # two\n+3e0", "real 3x1: 1 2 3"},
    {"1, 2\r\n3,4\r\n", "real 2x2: 1 3 2 4"},
    {"1\t2\r3\t4\r", "real 2x2: 1 3 2 4"},
    {"1;2\n", "real 1x2: 1 2"},
    {"1+2i (3, 4) -5j 6\n", "complex 1x4: 1+2i 3+4i 0-5i 6"},
};

static const Case ERRORS[] = {
    {"", "d:1:1: error: the file holds no data"},
    {"time,value\n", "d:1:1: error: the file holds no data"},
    {"about 1,2\n3,4\n", "d:1:1: error: expected a number, not 'about'"},
    {"x\nn/a\n1\n", "d:2:1: error: expected a number, not 'n/a'"},
    {"#N/A\n1\n", "d:1:1: error: expected a number, not '#N/A'"},
    {"\xE2\x88\x92"
     "1\n2\n",
     "d:1:1: error: expected a number; unexpected typographic minus"},
    {"1\ntotal\n", "d:2:1: error: expected a number, not 'total'"},
    {",1\n2,3\n", "d:1:1: error: expected a number, but this cell is empty"},
    {"value\n1,5\n", "d:2:1: error: this row has 2 numbers under 1 title"},
    {",a\n0,7\n", "d:1:1: error: the first column has no title"},
    {"\"1,234\"\n", "hint: a comma may mark decimals or thousands"},
    {"(3)\n", "d:1:1: error: expected a number, not '(3)'"},
    {"1. +2.j\n", "d:1:4: error: this may be a number, or the imaginary part"},
    {"1\t\t3\n\t5\t6\n", "d:2:2: error: the tabs before this number differ"},
    {X("sparse matrix") "# nnz: 1\n# rows: 1\n# columns: 2\n1 3 1\n",
     "d:6:3: error: expected an index from 1 to 2"},
    {"1 2\n3\n", "d:2:1: error: this row has 1 number, but line 1 has 2"},
    {"1,5;2,5\n", "d:1:4: error: numbers are separated here by ';', but earlier by ','"},
    {"1,5 2,5\n", "d:1:5: error: numbers are separated here by ' '"},
    {"1,,2\n", "d:1:3: error: expected a number"},
    {"1.2.3\n", "d:1:1: error: expected a number"},
    {"2026-01-02\n", "d:1:1: error: expected a number"},
    {"0x10\n", "d:1:1: error: expected a number"},
    {"50%\n", "d:1:1: error: expected a number, not '50%'"},
    {"# name: x\n1\n", "d:2:1: error: expected the line '# type: ...'"},
    {X("matrix") "# rows: 1\n 1\n", "d:4:2: error: expected the line '# columns: ...'"},
    {MATRIX("matrix", -1, 1), "d:3:9: error: expected a whole number"},
    {MATRIX("matrix", 99999999999999999999, 1), "d:3:9: error: expected a whole number"},
    {MATRIX("diagonal matrix", 999999, 999999), "d:1:9: error: 'x' has more than"},
    {X("diagonal matrix") "# ndims: 3\n 2 2 0\n1\n2\n", "d:3:1: error: expected the line '# rows"},
    {X("range") "1 Inf 1\n", "d:1:9: error: 'x' has more than"},
    {X("matrix") "# ndims: 99\n", "d:3:10: error: an array has from 2 to 16 dimensions"},
    {MATRIX("matrix", 2, 1) " 1\n" SEVEN, "d:1:9: error: 'x' has only 1 of its 2 numbers"},
    {MATRIX("matrix", 1, 1) " 1\n 2\n", "d:6:2: error: 'x' should end after 1 number"},
    {X("scalar") "1,5\n", "d:3:2: error: 'x' should end after 1 number"},
    {X("scalar") "(1,2)\n", "d:3:1: error: this element of the scalar 'x' is complex"},
    {X("complex scalar") "(1,2\n", "d:3:1: error: expected a number"},
    {X("bool") "2\n", "d:3:1: error: this element of the bool 'x' is neither 0 nor 1"},
    {X("int64 scalar") "1.5\n", "d:3:1: error: this element of the int64 scalar 'x' is not whole"},
    {"1\n#N/A\n3\n", "d:2:1: error: expected a number"},
    {X("string") "# elements: 1\n# length: 9\nab\n", "d:1:9: error: the file ends inside 'x'"},
    {X("string") "# elements: 1\n# length: 1\nab\n",
     "d:5:2: error: 'x' should end after 1 character"},
    {X("sq_string") "# elements: 2\n# length: 1\na\n# length: 2\nbc\n",
     "d:6:11: error: the rows of 'x' differ in length"},
};

/* Each is printed just as it is written here. */
static const char *const PRINTINGS[] = {
    X("string") "# elements: 2\n# length: 3\n #\xe9\n# length: 3\na\nb\n\n\n",
    X("string") "# elements: 2\n# length: 0\n\n# length: 0\n\n\n\n",
    X("string") "# elements: 0\n\n\n",
    X("string") "# ndims: 3\n 1 2 2\nabcd\n\n\n",
    X("string") "# ndims: 2\n 0 3\n\n\n\n",
    X("scalar") "0.10000000000000001\n\n\n",
    X("complex scalar") "(NaN,-Inf)\n\n\n",
    X("bool") "0\n\n\n",
    MATRIX("matrix", 2, 2) " 1 4.9406564584124654e-324\n -0 1.7976931348623157e+308\n\n\n",
    MATRIX("matrix", 3, 0) "\n\n",
    X("bool matrix") "# ndims: 2\n 1 2\n 1\n 0\n\n\n",
    X("complex matrix") "# ndims: 3\n 1 1 2\n (1,2)\n (3,4)\n\n\n",
};

/* Null after an error. */
static const Variable *read_x(Diag *diag, const char *text)
{
    Variables variables = {0};
    if (!read_data(diag, source_from_text(diag->log.arena, "d", text), &variables))
        return NULL;
    return variables.items[0].name ? find_variable(&variables, "x") : &variables.items[0];
}

static const char *summary(Arena *arena, const Variable *x)
{
    if (!x->elements)
        return x->stored_as;
    Text text = text_new(arena);
    text_printf(&text, "%s %s:", type_name(x->type), variable_shape_text(arena, x));
    for (const Element *e = x->elements; e < x->elements + x->count; e++) {
        text_printf(&text, " %g", e->re);
        if (e->im != 0)
            text_printf(&text, "%+gi", e->im);
    }
    return text.chars;
}

START_TEST(reads)
{
    Diag diag = diag_new(arena_create());
    const Variable *x = read_x(&diag, READINGS[_i].text);
    ck_assert_str_eq(x ? summary(diag.log.arena, x) : diag.log.chars, READINGS[_i].expected);
    arena_destroy(diag.log.arena);
}
END_TEST

START_TEST(refuses)
{
    Diag diag = diag_new(arena_create());
    ck_assert_ptr_null(read_x(&diag, ERRORS[_i].text));
    ck_assert_msg(strstr(diag.log.chars, ERRORS[_i].expected), "%s", diag.log.chars);
    arena_destroy(diag.log.arena);
}
END_TEST

START_TEST(prints)
{
    Diag diag = diag_new(arena_create());
    Text out = text_new(diag.log.arena);
    print_variable(&out, read_x(&diag, PRINTINGS[_i]));
    ck_assert_str_eq(out.chars, PRINTINGS[_i]);
    arena_destroy(diag.log.arena);
}
END_TEST

START_TEST(a_doubtful_table_gets_a_warning)
{
    Diag diag = diag_new(arena_create());
    ck_assert_ptr_nonnull(read_x(&diag, "1, 5\n2,25\n"));
    ck_assert_str_eq(diag.log.chars, "");
    ck_assert_str_eq(summary(diag.log.arena, read_x(&diag, "1,5\n-2,25\n")), "real 2x2: 1 -2 5 25");
    ck_assert_ptr_nonnull(strstr(diag.log.chars, "d:1:1: warning: this is read as two numbers"));
    ck_assert_ptr_nonnull(read_x(&diag, "a,b,c\n1,2,\n"));
    ck_assert_ptr_nonnull(strstr(diag.log.chars, "warning: the rows fill only 2 of the 3 columns"));
    ck_assert_ptr_nonnull(read_x(&diag, "a\n\"\"\n1\n"));
    ck_assert_ptr_nonnull(
        strstr(diag.log.chars, "d:2:1: warning: this is skipped as an empty row"));
    arena_destroy(diag.log.arena);
}
END_TEST

/* Octave saves each form, and after it the same values as a plain array of doubles. */
START_TEST(every_form_that_octave_saves_is_read)
{
    Diag diag = diag_new(arena_create());
    Arena *arena = diag.log.arena;
    const char *path = scratch_path(arena, "forms.txt");
    must_succeed(arena, arena_printf(arena, "octave-cli -qf tests/cases/saved_forms.m '%s'", path));
    Variables all = {0};
    ck_assert_msg(read_data(&diag, source_read(arena, path), &all), "%s", diag.log.chars);
    ck_assert_int_gt(all.count, 100);
    for (const Variable *form = all.items; form < END_OF(all); form += 2) {
        Variable plain = form[1];
        plain.type = form->type;
        ck_assert_str_eq(summary(arena, form), summary(arena, &plain));
    }
    arena_destroy(arena);
}
END_TEST

Suite *test_suite(void)
{
    TCase *cases = tcase_create("data");
    tcase_add_loop_test(cases, reads, 0, COUNT_OF(READINGS));
    tcase_add_loop_test(cases, refuses, 0, COUNT_OF(ERRORS));
    tcase_add_loop_test(cases, prints, 0, COUNT_OF(PRINTINGS));
    tcase_add_test(cases, a_doubtful_table_gets_a_warning);
    tcase_add_test(cases, every_form_that_octave_saves_is_read);
    tcase_set_timeout(cases, 60);
    Suite *suite = suite_create("data");
    suite_add_tcase(suite, cases);
    return suite;
}
