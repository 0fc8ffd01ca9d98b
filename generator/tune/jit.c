#include "tune/jit.h"

#include "base/memory.h"
#include "tune/ir.h"

#include <llvm-c/LLJIT.h>
#include <llvm-c/Target.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/Config/llvm-config.h>
#include <stdlib.h>

struct Jit {
    const Target *target;
    LLVMOrcLLJITRef engine;
    char *processor;
    int compiled;
};

/* Turns LLVM's error into ours, and frees it. */
static bool succeeded(LLVMErrorRef failure, Error *error)
{
    if (!failure)
        return true;
    char *message = LLVMGetErrorMessage(failure);
    error_set(error, STATUS_SYSTEM, "LLVM failed: %s", message);
    LLVMDisposeErrorMessage(message);
    return false;
}

Jit *jit_create(const Target *target, Error *error)
{
    LLVMOrcLLJITRef engine = NULL;
    LLVMInitializeNativeTarget();
    LLVMInitializeNativeAsmPrinter();
    if (!succeeded(LLVMOrcCreateLLJIT(&engine, NULL), error))
        return NULL;
    Jit *jit = allocate(1, sizeof *jit);
    *jit = (Jit){target, engine, LLVMGetHostCPUName(), 0};
    return jit;
}

void jit_free(Jit *jit)
{
    if (!jit)
        return;
    succeeded(LLVMOrcDisposeLLJIT(jit->engine), &(Error){0});
    LLVMDisposeMessage(jit->processor);
    free(jit);
}

const char *jit_processor(const Jit *jit)
{
    return jit->processor;
}

/* The C is compiled for the target's features alone, whatever else the host has. */
static void restrict_to_target(LLVMValueRef function, const Target *target)
{
    Text features = {0};
    for (size_t i = 0; i < COUNT_OF(target->features) && target->features[i]; i++)
        text_add(&features, "%s+%s", i ? "," : "", target->features[i]);
#if defined(__x86_64__)
    LLVMAddTargetDependentFunctionAttr(function, "target-cpu", "x86-64");
#endif
    LLVMAddTargetDependentFunctionAttr(function, "target-features", text_string(&features));
    text_free(&features);
}

/* LLJIT optimises nothing by itself. The description is unrolled already, so it needs only this. */
static bool optimise(LLVMModuleRef module, Error *error)
{
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    bool ok = succeeded(LLVMRunPasses(module, "verify,early-cse", NULL, options), error);
    LLVMDisposePassBuilderOptions(options);
    return ok;
}

/* Also gives the plain context, which the result owns. */
static LLVMOrcThreadSafeContextRef create_context(LLVMContextRef *plain)
{
#if LLVM_VERSION_MAJOR >= 21
    *plain = LLVMContextCreate();
    return LLVMOrcCreateNewThreadSafeContextFromLLVMContext(*plain);
#else
    LLVMOrcThreadSafeContextRef context = LLVMOrcCreateNewThreadSafeContext();
    *plain = LLVMOrcThreadSafeContextGetContext(context);
    return context;
#endif
}

static bool add_kernel(Jit *jit, const char *name, const Micro *micro, Error *error)
{
    LLVMContextRef plain = NULL;
    LLVMOrcThreadSafeContextRef context = create_context(&plain);
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext(name, plain);
    restrict_to_target(ir_add_kernel(module, name, micro, jit->target->fused_add[0] != NULL),
                       jit->target);
    bool ok = optimise(module, error);
    LLVMOrcThreadSafeModuleRef owned = LLVMOrcCreateNewThreadSafeModule(module, context);
    LLVMOrcDisposeThreadSafeContext(context);
    if (ok)
        return succeeded(LLVMOrcLLJITAddLLVMIRModule(
                             jit->engine, LLVMOrcLLJITGetMainJITDylib(jit->engine), owned),
                         error);
    LLVMOrcDisposeThreadSafeModule(owned);
    return false;
}

MicroKernel *jit_compile(Jit *jit, const Micro *micro, Error *error)
{
    char *name = string_format("kernel_%d", jit->compiled++);
    union {
        LLVMOrcExecutorAddress address;
        MicroKernel *function;
    } kernel = {0};
    bool ok = add_kernel(jit, name, micro, error) &&
              succeeded(LLVMOrcLLJITLookup(jit->engine, &kernel.address, name), error);
    free(name);
    return ok ? kernel.function : NULL;
}
