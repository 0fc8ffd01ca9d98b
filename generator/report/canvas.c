/* Tiles, colours and the legend of a plan's picture. */
#include "base/memory.h"
#include "report/picture.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The first few are chosen to be told apart. After them, hues step by the golden angle. */
Colour colour_of(int64_t index)
{
    static const Colour first[] = {{"#1f6fc4"}, {"#f08c00"}, {"#1a9850"}, {"#d7263d"},
                                   {"#8e4fc7"}, {"#3cc8e0"}, {"#f2d21b"}, {"#f78fc8"},
                                   {"#8a5a2b"}, {"#a3d65c"}, {"#1b2a6b"}, {"#b3127e"},
                                   {"#0b6b6b"}, {"#ffc49b"}, {"#b9b0f5"}, {"#7a8000"}};
    if (index < (int64_t)COUNT_OF(first))
        return first[index];
    const double lightness = 0.36 + 0.17 * (double)(index % 3), hue = 2.39996 * (double)index,
                 swing = 0.75 * fmin(lightness, 1 - lightness);
    unsigned channel[3];
    for (int i = 0; i < 3; i++)
        channel[i] = (unsigned)(255 * (lightness + swing * cos(hue - 2.0944 * i))) & 0xFF;
    Colour colour;
    snprintf(colour.text, sizeof colour.text, "#%02x%02x%02x", channel[0], channel[1], channel[2]);
    return colour;
}

bool colour_is_dark(const char *colour)
{
    const long rgb = strtol(colour + 1, NULL, 16);
    return 3 * (rgb >> 16) + 6 * (rgb >> 8 & 0xFF) + (rgb & 0xFF) < 1300;
}

static void trace_tile(Picture *picture, Span rows, Span columns)
{
    double scale = picture->scale, width = fmax((double)span_size(columns) * scale, picture->least);
    text_add(&picture->svg, "M%.1f %.1fh%.1fv%.1fh-%.1fz",
             PICTURE_LEFT + (double)columns.first * scale, PICTURE_TOP + (double)rows.first * scale,
             width, fmax((double)span_size(rows) * scale, picture->least), width);
}

/* In steps where single elements can be seen. */
static void trace_triangle(Picture *picture, Span rows)
{
    double scale = picture->scale, start = (double)rows.first * scale,
           side = (double)span_size(rows) * scale;
    text_add(&picture->svg, "M%.1f %.1f", PICTURE_LEFT + start, PICTURE_TOP + start);
    if (scale < 3)
        text_add(&picture->svg, "l%.1f %.1f", side, side);
    for (int64_t i = 0; scale >= 3 && i < span_size(rows); i++)
        text_add(&picture->svg, "h%.2fv%.2f", scale, scale);
    text_add(&picture->svg, "h-%.1fz", side);
}

void picture_trace(Picture *picture, Span rows, Span columns, bool diagonal)
{
    if (diagonal)
        trace_triangle(picture, rows);
    else
        trace_tile(picture, rows, columns);
}

static void trace_upright(void *picture, Span rows, Span columns, bool diagonal)
{
    picture_trace(picture, rows, columns, diagonal);
}

static void trace_turned(void *picture, Span across, Span down, bool diagonal)
{
    picture_trace(picture, down, across, diagonal);
}

void picture_fill(Picture *picture, const ResidentBlock *block, const char *colour)
{
    const bool turned = block->kind && block->kind->result_transposed;
    const bool outlined = (double)block->group->count * picture->scale >= 3;
    text_add(&picture->svg, "<path fill=\"%s\"%s d=\"", colour, outlined ? "" : " stroke=\"none\"");
    resident_list_tiles(block, turned ? trace_turned : trace_upright, picture);
    text_add(&picture->svg, "\"/>\n");
}

void picture_fill_triangle(Picture *picture, int64_t first, int64_t count, const char *colour)
{
    picture_fill(picture, &(ResidentBlock){.group = &(RowGroup){first, count, true}, .count = 1},
                 colour);
}

void picture_add_key(Picture *picture, const char *colour, Text *label)
{
    int y = picture->legend_top + KEY_HEIGHT * picture->keys++;
    if (colour)
        text_add(&picture->svg,
                 "<rect x=\"%d\" y=\"%d\" width=\"13\" height=\"13\" fill=\"%s\"/>\n",
                 picture->legend_left, y, colour);
    svg_label(&picture->svg, picture->legend_left + 20, y + 11, "stroke=\"none\"", "%s",
              text_string(label));
    text_free(label);
}
