#include "plan/strategies/strategies.h"

const Strategy *const update_strategies[] = {
    &square_update, &tbs, &tiled, &plane, &heavy_line, &from_catalogue, &own_blocks, NULL};
