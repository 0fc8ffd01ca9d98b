/* What the pictures of a plan share: a canvas on which rows and columns of the result are drawn. */
#ifndef REPORT_PICTURE_H
#define REPORT_PICTURE_H

#include "plan/resident.h"
#include "report/svg.h"

enum { PICTURE_LEFT = 20, PICTURE_TOP = 60, PICTURE_SIDE = 600, KEY_HEIGHT = 22 };

/* Past this, tiles are specks, and only some are drawn. */
enum { MOST_DRAWN_TILES = 20000 };

#define GREY "#d4d4d4"
#define PALE "#edf1f7"

typedef struct {
    Text svg;
    double scale, least; /* pixels to a row, and across the thinnest tile */
    int width, keys;
    int legend_left, legend_top;
} Picture;

typedef struct {
    char text[8];
} Colour;

/* Colours with near indices are far apart. */
Colour colour_of(int64_t index);

/* Whether white reads better on it than black. */
bool colour_is_dark(const char *colour);

/* Adds a tile's outline to the path that is open. One on the diagonal is a lower triangle. */
void picture_trace(Picture *picture, Span rows, Span columns, bool diagonal);

void picture_fill(Picture *picture, const ResidentBlock *block, const char *colour);
void picture_fill_triangle(Picture *picture, int64_t first, int64_t count, const char *colour);

/* Adds a line to the legend, after a patch of the colour unless that is null. Takes the label. */
void picture_add_key(Picture *picture, const char *colour, Text *label);

/* The pictures besides that of stages: which tiles are resident together, and who owns them. */
void draw_blocks(Picture *picture, const Plan *plan);
void draw_owners(Picture *picture, const Plan *plan);

#endif
