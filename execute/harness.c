#include "execute/harness.h"

#include "codegen/elements.h"
#include "execute/harness_main.h"
#include "execute/main_ranks.h"

__asm__(".pushsection .rodata\n"
        ".globl main_ranks_text, harness_main_text\n"
        "main_ranks_text:\n"
        ".incbin \"execute/main_ranks.h\"\n"
        ".byte 0\n"
        "harness_main_text:\n"
        ".incbin \"execute/harness_main.h\"\n"
        ".byte 0\n"
        ".popsection\n");
extern const char main_ranks_text[], harness_main_text[];

static const ElementInfo *element_of(const Harness *h, const Port *port)
{
    return element_info(port_element(port, h->single));
}

/* An element as the kernel has it: the first bytes of this. */
typedef union {
    unsigned char byte; /* a bool or a char */
    int64_t whole;
    Element number;
    float singles[2];
} Stored;

bool goes_to_run(const Program *program, const Port *argument)
{
    return place_of_size(program, argument->var) == NO_SIZE;
}

static void define_ports(Text *out, const Harness *h)
{
    const Program *program = h->program;
    text_append(out, "#define HARNESS_PORTS");
    int inputs = 0;
    for (int k = 0; k < program->arguments.count; k++) {
        const Port *port = &program->arguments.items[k];
        if (goes_to_run(program, port))
            text_printf(out, " , %s(%s *)in[%d]", port->var ? "*" : "", element_of(h, port)->c_type,
                        inputs++);
    }
    for (int k = 0; k < program->results.count; k++)
        text_printf(
            out, program->results.items[k].extents ? " , &out[%d].array" : " , out[%d].array.data",
            k);
    text_printf(out, "\n#define HARNESS_INPUTS %d\n#define HARNESS_ITEM_BYTES", inputs);
    for (int k = 0; k < program->results.count; k++)
        text_printf(out, " %zu,", element_of(h, &program->results.items[k])->bytes);
    text_append(out, "\n#define HARNESS_ARRAYS");
    for (int k = 0; k < program->arguments.count; k++)
        if (goes_to_run(program, &program->arguments.items[k]))
            text_printf(out, " %d,", program->arguments.items[k].shape.rank > 0 ? k : -1);
    text_append(out, "\n");
}

Text harness_macros(const Harness *h, Target target)
{
    const Program *program = h->program;
    Text out = text_new(program->ir->arena);
    text_printf(&out, "#include \"%s.h\"\n#define HARNESS_SIZES", KERNEL_NAME);
    for (int k = 0; k < program->sizes.count; k++)
        text_printf(&out, " call->sizes[%d],", k);
    text_append(&out, has_ranks(target) ? " team,\n" : "\n");
    define_ports(&out, h);
    text_append(&out, main_ranks_text);
    return out;
}

const char *harness_source(const Harness *h, Target target)
{
    Text out = harness_macros(h, target);
    text_append(&out, harness_main_text);
    return out.chars;
}

static bool write_argument(FILE *file, const Harness *h, const Port *port, const Variable *variable)
{
    size_t item = element_of(h, port)->bytes, count = (size_t)variable->count;
    char *bytes = arena_alloc(h->program->ir->arena, item * count);
    for (size_t k = 0; k < count; k++) {
        Stored stored = {.number = variable->elements[k]};
        if (item == 1)
            stored.byte = (unsigned char)variable->elements[k].re;
        else if (port->type == TYPE_INT)
            stored.whole = (int64_t)variable->elements[k].re;
        else if (h->single)
            stored = (Stored){.singles = {(float)stored.number.re, (float)stored.number.im}};
        memcpy(bytes + k * item, &stored, item);
    }
    return write_block(file, bytes, item * count);
}

static bool write_call(FILE *file, const Harness *h, const Inputs *inputs)
{
    const Program *program = h->program;
    const size_t size_bytes = (size_t)program->sizes.count * sizeof *inputs->sizes;
    HarnessCall *call = arena_alloc(program->ir->arena, sizeof *call + size_bytes);
    call->processors = inputs->processors;
    call->threads = inputs->threads;
    call->block = inputs->block;
    for (int k = 0; k < program->sizes.count; k++)
        call->sizes[k] = inputs->sizes[k];
    bool ok = write_block(file, call, sizeof *call + size_bytes);
    for (int k = 0; ok && k < program->arguments.count; k++) {
        const Port *port = &program->arguments.items[k];
        if (goes_to_run(program, port))
            ok = write_argument(file, h, port, &inputs->arguments[k]);
    }
    return ok;
}

bool harness_write_input(const char *path, const Harness *h, const Inputs *calls, int count)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        return false;
    bool ok = true;
    for (int k = 0; ok && k < count; k++)
        ok = write_call(file, h, &calls[k]);
    return fclose(file) == 0 && ok;
}

/* Copies a block of at most `capacity` bytes, and returns its size, or -1. */
static int read_small_block(FILE *file, void *into, size_t capacity)
{
    size_t count = 0;
    void *bytes = read_block(file, &count);
    bool fits = bytes && count <= capacity;
    if (fits)
        memcpy(into, bytes, count);
    free(bytes);
    return fits ? (int)count : -1;
}

static Element element_from(const Harness *h, const Port *port, const char *bytes)
{
    Stored stored = {.number = {0, 0}};
    memcpy(&stored, bytes, element_of(h, port)->bytes);
    if (port->type >= TYPE_REAL)
        return h->single ? (Element){stored.singles[0], stored.singles[1]} : stored.number;
    return (Element){element_of(h, port)->bytes == 1 ? stored.byte : (double)stored.whole, 0};
}

static bool read_result(FILE *file, const Harness *h, const Port *port, Variable *result)
{
    *result = (Variable){
        .name = port->name, .is_text = port->is_text, .type = port->type, .extents = {1, 1}};
    int shape_bytes = read_small_block(file, result->extents, sizeof result->extents);
    size_t count = 0, item = element_of(h, port)->bytes;
    char *bytes = shape_bytes < 0 ? NULL : read_block(file, &count);
    if (!bytes)
        return false;
    int rank = shape_bytes / (int)sizeof *result->extents;
    result->rank = rank < 2 ? 2 : rank;
    result->count = (int64_t)(count / item);
    result->elements = NEW_ARRAY(h->program->ir->arena, Element, result->count);
    for (size_t k = 0; k < count / item; k++)
        result->elements[k] = element_from(h, port, bytes + k * item);
    free(bytes);
    return true;
}

static bool read_execution(FILE *file, const Harness *h, Execution *execution)
{
    const Program *program = h->program;
    Arena *arena = program->ir->arena;
    *execution = (Execution){0};
    bool ok = read_small_block(file, &execution->status, sizeof execution->status) > 0 &&
              read_small_block(file, execution->status_text, sizeof execution->status_text - 1) > 0;
    for (int k = 0; ok && execution->status == MOA_OK && k < program->results.count; k++) {
        Variable result;
        ok = read_result(file, h, &program->results.items[k], &result);
        PUSH(arena, execution->results, result);
    }
    return ok;
}

bool harness_read_output(const char *path, const Harness *h, Execution *executions, int count)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    bool ok = true;
    for (int k = 0; ok && k < count; k++)
        ok = read_execution(file, h, &executions[k]);
    fclose(file);
    return ok;
}
