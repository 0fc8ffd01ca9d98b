/* A quick sum of bytes, to tell that they have changed by accident. It is no defence against
 * intent. */
#ifndef BASE_CHECKSUM_H
#define BASE_CHECKSUM_H

#include <stdint.h>
#include <string.h>

/* Goes on from `sum`. Each step is one to one, so a change within one word always shows. */
static inline uint64_t checksum_add(uint64_t sum, const void *data, size_t bytes)
{
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    const unsigned char *at = data;
    for (sum += bytes; bytes > 0;) {
        uint64_t word = 0;
        const size_t size = bytes < sizeof word ? bytes : sizeof word;
        if (size == sizeof word)
            memcpy(&word, at, sizeof word);
        else
            memcpy(&word, at, size);
        sum = (sum ^ word) * odd;
        sum ^= sum >> 32;
        at += size;
        bytes -= size;
    }
    return sum;
}

#endif
