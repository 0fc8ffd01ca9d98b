#include "run/job_names.h"

#include "run/sides.h"

/* Sides 2i and 2i + 1 are the rows and the columns of operand i, if that is read. */
static int count_sides(const Job *job)
{
    int inputs = 0;
    while (inputs < MOST_OPERANDS && job_reads(job, inputs))
        inputs++;
    return 2 * inputs;
}

static Size side_size(const Problem *problem, int side)
{
    return (side % 2 ? file_columns : file_rows)(problem, side / 2);
}

/* Weights may lie in a row, though they are read as a column. */
static SideNames side_names(const Job *job, const Problem *problem, int side)
{
    const Input *input = &job->input[side / 2];
    const bool turned = file_columns(problem, side / 2) == SIZE_ONE && input->matrix.rows == 1;
    SideNames names = input_names(input, (side % 2 == 1) != turned);
    names.is_firm = names.is_firm && job->request.names != ANSWER_NO;
    return names;
}

/* Text may hold names where none were found, or in a column that was left out. */
static void doubt_order(SideNames one, SideNames other, Text *notes)
{
    if (one.is_firm && names_count(one) > 0 && !one.of_columns && !other.of_columns &&
        names_count(other) == 0 && other.table->selection.is_given)
        text_add(notes,
                 "warning: no row names are found in %s, so its rows are matched by position\n"
                 "to have them checked, put the names in its first column\n",
                 other.table->file.path);
}

static bool compare_sides(Job *job, const Problem *problem, Error *error)
{
    Text notes = {0};
    bool ok = true;
    for (int side = 1; side < count_sides(job); side++) {
        for (int earlier = 0; earlier < side && ok; earlier++) {
            const SideNames one = side_names(job, problem, earlier),
                            other = side_names(job, problem, side);
            if (side_size(problem, earlier) != side_size(problem, side) ||
                (one.list && one.list == other.list))
                continue;
            doubt_order(one, other, &notes);
            ok = names_compare(one, other, &notes, error);
        }
    }
    access_warn(&job->access, "%s", text_string(&notes));
    text_free(&notes);
    return ok;
}

/* The first side of that size that has names. Those of rows are taken before a header. */
static SideNames names_of_size(const Job *job, const Problem *problem, Size size)
{
    SideNames found = {0};
    for (int side = count_sides(job); side-- > 0;) {
        const SideNames names = side_names(job, problem, side);
        if (side_size(problem, side) == size && names_count(names) > 0 &&
            (!names.of_columns || names_count(found) == 0 || found.of_columns))
            found = names;
    }
    return found;
}

/* Programs read the result of plain tables as numbers alone, so that has names only if they ask. */
static bool writes_names(const Job *job, const Problem *problem)
{
    bool is_firm = job->request.relationships;
    for (int side = 0; side < count_sides(job); side++)
        is_firm = is_firm || side_names(job, problem, side).is_firm;
    return job->request.names ? job->request.names == ANSWER_YES
                              : is_firm && names_count(job->row_names) > 0;
}

bool job_match_names(Job *job, const Problem *problem, Error *error)
{
    const int last = kernel_result(problem->kernel);
    job->row_names = names_of_size(job, problem, file_rows(problem, last));
    if (!job->request.only_diagonal)
        job->column_names = names_of_size(job, problem, file_columns(problem, last));
    job->writes_names = writes_names(job, problem);
    if (job->request.names == ANSWER_NO)
        job->row_names = job->column_names = (SideNames){0};
    return compare_sides(job, problem, error);
}
