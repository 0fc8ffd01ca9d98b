/* The first byte stands for what the user and the job say. */
#include "formats/names.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    Dialect dialect = {"\0\0,\t; \0\0"[*data & 7],
                       "\0.,\0"[*data >> 6],
                       *data / 8 % 3,
                       *data / 24 % 3,
                       .skip_lines = *data % 11 == 3,
                       .columns = *data % 7 == 1 ? "3-,x,1" : NULL,
                       .drop = *data % 13 < 2 ? (*data % 13 ? "y" : "2,y") : NULL};
    Expectation expectation = {*data % 5 == 1, *data % 5 == 2, .rows = 3};
    TextFile file = file_of(data + 1, size - 1);
    Error error;
    Table table = {0};
    CheckedSink tally;
    Text notes = {0};
    if (accepted(table_survey(&file, &dialect, expectation, &table, &notes, &error), &error) &&
        accepted(
            table_read(&table, tally_begin(&tally, table.rows * table.columns), &notes, &error),
            &error))
        require(tally.left == 0 &&
                names_compare((SideNames){.table = &table}, (SideNames){.table = &table}, &notes,
                              &error) &&
                names_compare((SideNames){.table = &table, true},
                              (SideNames){.table = &table, true}, &notes, &error));
    table_free(&table);
    text_free(&notes);
    return 0;
}
