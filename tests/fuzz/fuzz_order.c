#include "fuzz.h"
#include "kernels/operands.h"
#include "order/order.h"

/* isl's own reader leaks tokens after a syntax error. */
const char *__lsan_default_suppressions(void) /* NOLINT */
{
    return "leak:libisl";
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text text = {0};
    Error error;
    isl_ctx *ctx = quiet_context();
    if (accepted(typed_read(file_of(data, size).path, size, &text, &error), &error)) {
        Problem problem = problem_default(kernel_find(size % 2 ? "cholesky" : "syrk", NULL));
        isl_map_list *times = order_parse(ctx, text_string(&text), "order", &problem, &error);
        require(times || *error.message);
        isl_map_list_free(times);
    }
    isl_ctx_free(ctx);
    text_free(&text);
    return 0;
}
