#include "subject.h"

#include "call.h"

SubjectFacts subject_facts(size_t m)
{
    (void)m;
    return (SubjectFacts){.operands = OPERANDS,
                          .has_result_store = HAS_RESULT_STORE,
#ifdef KERNEL_STACK_BYTES
                          .is_freestanding = true,
#endif
                          .word_bytes = sizeof(REAL),
                          .workspace_bytes = KERNEL_WORKSPACE_BYTES,
                          .loads = PLANNED_LOADS(m),
                          .stores = KERNEL_STORES};
}

static KernelArguments scalars_of(const SubjectInput *input)
{
    return (KernelArguments){.m = input->m, .alpha = (REAL)input->alpha, .beta = (REAL)input->beta};
}

int subject_on_arrays(const SubjectInput *input, void *workspace)
{
    KernelArguments it = scalars_of(input);
    for (int i = 0; i < OPERANDS; i++) {
        it.array[i] = (REAL *)input->operand[i].words;
        it.ld[i] = input->operand[i].ld;
    }
    return call_on_arrays(&it, workspace);
}

int subject_on_stores(const SubjectInput *input, const tg_store store[], const tg_store *result,
                      tg_call *call)
{
    KernelArguments it = scalars_of(input);
    for (int i = 0; i < OPERANDS; i++)
        it.store[i] = &store[i];
    it.result = result;
    return call_on_stores(&it, call);
}
