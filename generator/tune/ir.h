/* Lowers the description of a micro-kernel to LLVM's IR. */
#ifndef TUNE_IR_H
#define TUNE_IR_H

#include "emit/micro.h"

#include <llvm-c/Core.h>

/* Adds a MicroKernel called `name` to the module. */
LLVMValueRef ir_add_kernel(LLVMModuleRef module, const char *name, const Micro *micro, bool fused);

#endif
