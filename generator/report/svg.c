#include "report/svg.h"

#include "base/files.h"

#include <string.h>

void svg_begin(Text *svg, int width, int height)
{
    text_add(svg,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
             "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"13\" fill=\"" SVG_INK
             "\">\n"
             "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
             width, height, width, height);
}

bool svg_save(Text *svg, const char *path, Error *error)
{
    text_add(svg, "</svg>\n");
    bool ok = file_write(path, text_string(svg), error);
    text_free(svg);
    return ok;
}

void svg_label(Text *svg, double x, double y, const char *attributes, const char *format, ...)
{
    Text label = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&label, format, arguments);
    va_end(arguments);
    text_add(svg, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    for (const char *c = text_string(&label); *c; c++) {
        if (strchr("<>&", *c))
            text_add(svg, "&#%d;", *c);
        else
            text_add_bytes(svg, c, 1);
    }
    text_add(svg, "</text>\n");
    text_free(&label);
}

void svg_line(Text *svg, double x1, double y1, double x2, double y2, const char *attributes)
{
    text_add(svg, "<path d=\"M%.1f %.1fL%.1f %.1f\" %s/>\n", x1, y1, x2, y2, attributes);
}
