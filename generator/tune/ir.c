#include "tune/ir.h"

#include <string.h>

enum { MOST_LINES = 16, MOST_VECTORS = 32 };

typedef struct {
    const Micro *micro;
    bool fused;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMTypeRef word, vector, index;
    LLVMValueRef a, b; /* in this turn of the loop */
    LLVMValueRef loaded[MOST_VECTORS], sum[MOST_LINES][MOST_VECTORS];
} Lowering;

static LLVMValueRef number(const Lowering *it, int64_t value)
{
    return LLVMConstInt(it->index, (unsigned long long)value, true);
}

static LLVMValueRef address(const Lowering *it, LLVMValueRef base, LLVMValueRef words)
{
    return LLVMBuildGEP2(it->builder, it->word, base, &words, 1, "");
}

static LLVMValueRef load(const Lowering *it, LLVMTypeRef type, LLVMValueRef base, int64_t words)
{
    LLVMValueRef value =
        LLVMBuildLoad2(it->builder, type, address(it, base, number(it, words)), "");
    LLVMSetAlignment(value, (unsigned)it->micro->word_bytes);
    return value;
}

static LLVMValueRef call_intrinsic(const Lowering *it, const char *name, LLVMTypeRef type,
                                   LLVMValueRef *arguments, unsigned count)
{
    LLVMValueRef callee = LLVMGetIntrinsicDeclaration(
        it->module, LLVMLookupIntrinsicID(name, strlen(name)), &type, 1);
    return LLVMBuildCall2(it->builder, LLVMGlobalGetValueType(callee), callee, arguments, count,
                          "");
}

static LLVMValueRef broadcast(const Lowering *it, LLVMValueRef word)
{
    if (it->vector == it->word)
        return word;
    LLVMTypeRef lane = LLVMInt32TypeInContext(LLVMGetModuleContext(it->module));
    LLVMValueRef first = LLVMBuildInsertElement(it->builder, LLVMGetPoison(it->vector), word,
                                                LLVMConstNull(lane), "");
    return LLVMBuildShuffleVector(it->builder, first, first,
                                  LLVMConstNull(LLVMVectorType(lane, (unsigned)it->micro->lanes)),
                                  "");
}

static void lower_prefetch(const Lowering *it, int offset)
{
    enum { READ = 0, NEAREST_CACHE = 3, DATA = 1 };
    LLVMTypeRef flag = LLVMInt32TypeInContext(LLVMGetModuleContext(it->module));
    LLVMValueRef arguments[] = {
        address(it, it->a, number(it, offset)), LLVMConstInt(flag, READ, false),
        LLVMConstInt(flag, NEAREST_CACHE, false), LLVMConstInt(flag, DATA, false)};
    call_intrinsic(it, "llvm.prefetch", LLVMTypeOf(it->a), arguments, 4);
}

static void lower_operation(void *context, MicroOperation operation)
{
    Lowering *it = context;
    LLVMValueRef *b = &it->loaded[operation.x], *sum = &it->sum[operation.y][operation.x];
    if (operation.kind == MICRO_PREFETCH) {
        lower_prefetch(it, operation.offset);
    } else if (operation.kind == MICRO_LOAD) {
        *b = load(it, it->vector, it->b,
                  operation.sliver * it->micro->sliver_words + operation.offset);
    } else {
        LLVMValueRef a = broadcast(it, load(it, it->word, it->a, operation.offset));
        *sum = it->fused
                   ? call_intrinsic(it, "llvm.fma", it->vector, (LLVMValueRef[]){a, *b, *sum}, 3)
                   : LLVMBuildFAdd(it->builder, *sum, LLVMBuildFMul(it->builder, a, *b, ""), "");
    }
}

/* A value that starts as zero, and is carried round the loop. */
static LLVMValueRef carried(const Lowering *it, LLVMTypeRef type, LLVMBasicBlockRef entry)
{
    LLVMValueRef phi = LLVMBuildPhi(it->builder, type, ""), zero = LLVMConstNull(type);
    LLVMAddIncoming(phi, &zero, &entry, 1);
    return phi;
}

/* Returns whether to go round again. */
static LLVMValueRef lower_turn(Lowering *it, LLVMValueRef function, LLVMBasicBlockRef entry,
                               LLVMBasicBlockRef loop)
{
    const Micro *micro = it->micro;
    LLVMValueRef done = carried(it, it->index, entry), phi[MOST_LINES][MOST_VECTORS] = {{0}};
    for (int y = 0; y < micro->lines; y++)
        for (int x = 0; x < micro->vectors; x++)
            it->sum[y][x] = phi[y][x] = carried(it, it->vector, entry);
    LLVMValueRef words = LLVMBuildMul(it->builder, done, number(it, micro->sliver), "");
    it->a = address(it, LLVMGetParam(function, 1), words);
    it->b = address(it, LLVMGetParam(function, 2), words);
    for (int term = 0; term < micro->unroll; term++)
        micro_write_term(micro, term, lower_operation, it);
    for (int y = 0; y < micro->lines; y++)
        for (int x = 0; x < micro->vectors; x++)
            LLVMAddIncoming(phi[y][x], &it->sum[y][x], &loop, 1);
    LLVMValueRef next = LLVMBuildAdd(it->builder, done, number(it, micro->unroll), "");
    LLVMAddIncoming(done, &next, &loop, 1);
    return LLVMBuildICmp(it->builder, LLVMIntSLT, next, LLVMGetParam(function, 0), "");
}

static void lower_stores(const Lowering *it, LLVMValueRef c)
{
    for (int y = 0, at = 0; y < it->micro->lines; y++) {
        for (int x = 0; x < it->micro->vectors; x++, at += it->micro->lanes) {
            LLVMValueRef total =
                LLVMBuildFAdd(it->builder, load(it, it->vector, c, at), it->sum[y][x], "");
            LLVMSetAlignment(LLVMBuildStore(it->builder, total, address(it, c, number(it, at))),
                             (unsigned)it->micro->word_bytes);
        }
    }
}

LLVMValueRef ir_add_kernel(LLVMModuleRef module, const char *name, const Micro *micro, bool fused)
{
    LLVMContextRef context = LLVMGetModuleContext(module);
    Lowering it = {.micro = micro,
                   .fused = fused,
                   .module = module,
                   .builder = LLVMCreateBuilderInContext(context),
                   .index = LLVMInt64TypeInContext(context)};
    it.word = micro->word_bytes == sizeof(double) ? LLVMDoubleTypeInContext(context)
                                                  : LLVMFloatTypeInContext(context);
    it.vector = micro->lanes > 1 ? LLVMVectorType(it.word, (unsigned)micro->lanes) : it.word;
    LLVMTypeRef pointer = LLVMPointerTypeInContext(context, 0),
                parameters[] = {it.index, pointer, pointer, pointer};
    LLVMValueRef function = LLVMAddFunction(
        module, name, LLVMFunctionType(LLVMVoidTypeInContext(context), parameters, 4, false));
    LLVMBasicBlockRef entry = LLVMAppendBasicBlockInContext(context, function, "entry");
    LLVMBasicBlockRef loop = LLVMAppendBasicBlockInContext(context, function, "loop");
    LLVMBasicBlockRef end = LLVMAppendBasicBlockInContext(context, function, "end");
    LLVMPositionBuilderAtEnd(it.builder, entry);
    LLVMBuildBr(it.builder, loop);
    LLVMPositionBuilderAtEnd(it.builder, loop);
    LLVMBuildCondBr(it.builder, lower_turn(&it, function, entry, loop), loop, end);
    LLVMPositionBuilderAtEnd(it.builder, end);
    lower_stores(&it, LLVMGetParam(function, 3));
    LLVMBuildRetVoid(it.builder);
    LLVMDisposeBuilder(it.builder);
    return function;
}
