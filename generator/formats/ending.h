/* Text that was cut inside its last number still reads as a whole matrix. */
#ifndef FORMATS_ENDING_H
#define FORMATS_ENDING_H

#include "base/text.h"
#include "formats/stream.h"

/* Looks at a file that ends in a number, with no line end after it. It is refused if its writer
 * always `ends_lines`. Otherwise it gets a warning in `notes` if that number falls short of the
 * fixed format of those before it. */
bool ending_check(const TextFile *file, bool ends_lines, Text *notes, Error *error);

#endif
