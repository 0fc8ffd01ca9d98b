#include "emit/task.h"

#include "base/integer.h"

/* A task that is swept downwards keeps all of its lines on the stack. */
enum { MOST_ROWS = 384, MOST_FREESTANDING_ROWS = 16, MOST_ROWS_ALONG_LINES = 768 };

/* A part of a panel then gives each thread several tasks. */
enum { TASKS_IN_A_TILE = 16 };

/* Threads meet after each part of a panel, and wait there for about half a task. So a task then has
 * the lines of only so many register tiles' widths. Shorter lines would slow it. */
enum { WIDTHS_IN_A_SHARED_TASK = 8 };

static bool has_narrow_panel(const Problem *problem, const Blocking *blocking)
{
    return !problem->exact_order && !problem->ranks &&
           2 * blocking->panel < blocking_widest_panel(problem);
}

TaskShape task_shape(const Problem *problem, const Blocking *blocking)
{
    const bool along_lines = has_narrow_panel(problem, blocking);
    const int64_t unit = blocking->across * blocking->sliver;
    const int64_t cached = problem_tuning(problem)->inner_bytes / type_bytes(problem->type) /
                           blocking_streamed(blocking, blocking->panel, 0);
    const int64_t most = along_lines             ? MOST_ROWS_ALONG_LINES
                         : problem->freestanding ? MOST_FREESTANDING_ROWS
                                                 : MOST_ROWS;
    const int64_t longest = problem->kernel->result == STRUCTURE_GENERAL
                                ? max(problem->n, problem->m)
                                : min(problem->n, 2 * max(blocking->tile, blocking->whole));
    const int64_t rows = round_up(max(min(min(cached, most), longest), 1), unit);
    const int64_t lines = round_up(max(blocking->tile / TASKS_IN_A_TILE, 2 * unit), unit);
    if (along_lines)
        return (TaskShape){min(lines, rows), rows, true};
    const bool meets_often = problem->threads > 1 && blocking->buffered;
    return (TaskShape){meets_often ? min(rows, WIDTHS_IN_A_SHARED_TASK * unit) : rows, rows, false};
}
