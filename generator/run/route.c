#include "run/route.h"

#include "base/integer.h"

static bool needs(const Matrix *user, const Matrix *matrix)
{
    return user && (user == matrix || user->source == matrix || user->statistics == matrix);
}

static bool uses(const RouteStep *step, const Matrix *matrix)
{
    bool used = needs(step->from, matrix) || step->to == matrix || step->diagonal == matrix;
    for (int i = 0; i < MOST_OPERANDS; i++)
        used = used || needs(step->operand[i], matrix);
    return used;
}

bool route_uses_after(const Route *route, const RouteStep *step, const Matrix *matrix)
{
    while (++step < route->step + route->steps)
        if (uses(step, matrix))
            return true;
    return false;
}

DiskSpace route_space(const Route *route)
{
    DiskSpace space = {0};
    bool made[MOST_ROUTE_STEPS] = {false};
    for (const RouteStep *step = route->step; step < route->step + route->steps; step++) {
        int64_t scratch = 0;
        for (size_t i = 0; i < route->files; i++) {
            const Matrix *matrix = &route->file[i].matrix;
            made[i] = made[i] || step->to == matrix;
            if (made[i] && !matrix->scratch)
                space.output = route->file[i].bytes;
            else if (made[i] && (uses(step, matrix) || route_uses_after(route, step, matrix)))
                scratch += route->file[i].bytes;
        }
        space.scratch = max(space.scratch, scratch);
        space.both = max(space.both, scratch + space.output);
    }
    return space;
}

char *route_describe(const Route *route)
{
    Text text = {0};
    for (size_t i = 0; i < route->steps; i++)
        text_add(&text, "%s%s", i ? ", " : "", route->step[i].name);
    return text_take(&text);
}
