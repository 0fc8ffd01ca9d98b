/* Runs one generated kernel on the file `cases`, which support/cases.py writes and describes. It
 * prints the loads, stores and peak of the first case, as its own stores saw them. */
#include "subject.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    SubjectFacts facts;
    SubjectInput input;
    TestMatrix expected;
    int status;
    double tolerance; /* negative if the result is unspecified */
} TestCase;

typedef enum { STORES_PROMPT, STORES_LAGGING, STORES_IN_MEMORY } StoreKind;

static double read_number(FILE *file)
{
    double number = 0;
    REQUIRE(fread(&number, sizeof number, 1, file) == 1);
    return number;
}

static TestCase read_shapes(FILE *file)
{
    TestCase it = {.input.m = (size_t)read_number(file)};
    it.facts = subject_facts(it.input.m);
    for (int i = 0; i < it.facts.operands; i++) {
        TestMatrix shape = {.word_bytes = it.facts.word_bytes};
        shape.lines = (size_t)read_number(file);
        shape.length = (size_t)read_number(file);
        shape.part = (LinePart)read_number(file);
        shape.ld = shape.length + 3 + (size_t)i;
        shape.writable = i == it.facts.operands - 1;
        it.input.operand[i] = matrix_create(shape);
    }
    it.expected = matrix_create(it.input.operand[it.facts.operands - 1]);
    return it;
}

/* False at the end of the file. */
static bool read_case(FILE *file, TestCase *it)
{
    if (fread(&it->input.alpha, sizeof(double), 1, file) != 1)
        return false;
    it->input.beta = read_number(file);
    it->status = (int)read_number(file);
    it->tolerance = read_number(file);
    for (int i = 0; i < it->facts.operands; i++)
        matrix_read(&it->input.operand[i], file);
    matrix_read(&it->expected, file);
    return true;
}

static SubjectInput input_copy(const TestCase *it)
{
    SubjectInput copy = it->input;
    for (int i = 0; i < it->facts.operands; i++)
        copy.operand[i] = matrix_copy(&it->input.operand[i]);
    return copy;
}

/* Frees the copy, whose first `unchanged` operands must be as they were. */
static void input_return(const TestCase *it, SubjectInput *copy, int unchanged)
{
    for (int i = 0; i < it->facts.operands; i++) {
        REQUIRE(i >= unchanged || matrix_is_identical(&copy->operand[i], &it->input.operand[i]));
        matrix_free(&copy->operand[i]);
    }
}

/* Exactly as large as declared, so that AddressSanitizer sees any word beyond it. */
static char *workspace_create(const TestCase *it)
{
    size_t bytes = it->facts.workspace_bytes;
    char *workspace = malloc(bytes ? bytes : 1);
    REQUIRE(workspace);
    return memset(workspace, NAN_BYTE, bytes);
}

static void check_on_arrays(const TestCase *it, void *workspace)
{
    const int last = it->facts.operands - 1;
    SubjectInput input = input_copy(it);
    REQUIRE(subject_on_arrays(&input, workspace) == it->status);
    REQUIRE(matrix_is_near(&input.operand[last], &it->expected, it->tolerance));
    input_return(it, &input, last);
    free(workspace);
}

static tg_store store_of(TestMatrix *matrix, StoreKind kind, StoreAudit *audit)
{
    return kind == STORES_IN_MEMORY ? tg_memory_store(matrix->words, matrix->ld)
                                    : matrix_store(matrix, audit, kind == STORES_LAGGING);
}

/* A kernel that can write its result to another store is given one, unless they are in memory. */
static StoreAudit check_on_stores(const TestCase *it, StoreKind kind, uint64_t failing_transfer)
{
    StoreAudit audit = {.workspace = workspace_create(it),
                        .workspace_bytes = it->facts.workspace_bytes,
                        .failing_transfer = failing_transfer};
    const bool is_apart = it->facts.has_result_store && kind != STORES_IN_MEMORY;
    const int last = it->facts.operands - 1, written = last + is_apart;
    SubjectInput input = input_copy(it);
    TestMatrix apart = matrix_create(it->expected);
    TestMatrix *result = is_apart ? &apart : &input.operand[last];
    tg_store store[MOST_MATRICES + 1];
    for (int i = 0; i <= written; i++)
        store[i] = store_of(i == written ? result : &input.operand[i], kind, &audit);
    tg_call call = {.workspace = audit.workspace};
    const int status = subject_on_stores(&input, store, &store[written], &call);
    REQUIRE(status == (failing_transfer ? TG_ERROR_IO : it->status));
    REQUIRE(failing_transfer || matrix_is_near(result, &it->expected, it->tolerance));
    audit.counted = call.counted;
    input_return(it, &input, written);
    matrix_free(&apart);
    free(audit.workspace);
    return audit;
}

static void check_counters(const TestCase *it, tg_counters counted)
{
    REQUIRE(counted.loads == it->facts.loads && counted.stores == it->facts.stores);
    REQUIRE(counted.peak_words * it->facts.word_bytes == it->facts.workspace_bytes);
}

/* An operand with no words may be null, and the weights have no leading dimension. */
static void check_refusals(const TestCase *it)
{
    for (int i = 0; i < it->facts.operands; i++) {
        const TestMatrix *operand = &it->input.operand[i];
        if (operand->lines == 0 || operand->length == 0 || it->expected.lines == 0 ||
            it->expected.length == 0)
            continue;
        SubjectInput input = it->input;
        input.alpha = input.beta = 1;
        input.operand[i].ld = operand->length - 1;
        REQUIRE(operand->lines == 1 || subject_on_arrays(&input, NULL) == TG_ERROR_ARGUMENT);
        input.operand[i] = (TestMatrix){.ld = operand->ld};
        REQUIRE(subject_on_arrays(&input, NULL) == TG_ERROR_ARGUMENT);
    }
}

static void check_as_planned(const TestCase *it)
{
    if (!it->facts.is_freestanding)
        check_on_arrays(it, NULL);
    check_counters(it, check_on_stores(it, STORES_IN_MEMORY, 0).counted);
    const StoreAudit audit = check_on_stores(it, STORES_PROMPT, 0);
    check_counters(it, audit.counted);
    for (uint64_t third = 0; third <= 3 && audit.transfers > 0; third++)
        check_on_stores(it, STORES_LAGGING, 1 + (audit.transfers - 1) * third / 3);
    check_refusals(it);
    printf("%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", audit.loads, audit.stores,
           audit.counted.peak_words);
}

int main(void)
{
    FILE *file = fopen("cases", "rb");
    REQUIRE(file);
    TestCase it = read_shapes(file);
    for (int index = 0; read_case(file, &it); index++) {
        fprintf(stderr, "case %d\n", index);
        check_on_arrays(&it, workspace_create(&it));
        check_on_stores(&it, STORES_LAGGING, 0);
        if (index == 0)
            check_as_planned(&it);
    }
    input_return(&it, &it.input, 0);
    matrix_free(&it.expected);
    return fclose(file);
}
