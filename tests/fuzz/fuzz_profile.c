#include "fuzz.h"
#include "problem/profile.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Profile profile;
    Error error;
    if (accepted(profile_read(file_of(data, size).path, &profile, &error), &error))
        require(profile.target && profile.tuning[TYPE_F32].outer_bytes > 0);
    return 0;
}
