/* The little of SVG that our pictures need. */
#ifndef REPORT_SVG_H
#define REPORT_SVG_H

#include "base/text.h"

#define SVG_INK "#222"
#define SVG_FAINT "#666"

void svg_begin(Text *svg, int width, int height);

/* Ends the picture, writes it to `path`, and frees it. */
bool svg_save(Text *svg, const char *path, Error *error);

/* Text, with markup escaped. `attributes` are ours, and are not. */
PRINTF_LIKE(5)
void svg_label(Text *svg, double x, double y, const char *attributes, const char *format, ...);

void svg_line(Text *svg, double x1, double y1, double x2, double y2, const char *attributes);

#endif
