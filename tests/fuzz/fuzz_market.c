#include "formats/format.h"
#include "formats/market.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    TextFile file = file_of(data, size);
    Error error;
    Market market;
    CheckedSink tally;
    Text notes = {0};
    if (accepted(format_detect(&file, false, &(Format){0}, &error), &error) &&
        accepted(market_survey(&file, &market, &error), &error) &&
        accepted(market_read(&file, &market, tally_begin(&tally, market.rows * market.columns),
                             &notes, &error),
                 &error))
        require(market.coordinate || tally.left == 0);
    text_free(&notes);
    return 0;
}
