/* Writing pictures as PNG. */
#ifndef ENGINE_EXPORT_PICTURES_PNG_H
#define ENGINE_EXPORT_PICTURES_PNG_H

#include "engine/core/output.h"
#include "engine/export/pictures/canvas.h"

/* As 8-bit RGB. It holds two more copies of the pixels meanwhile. */
bool canvas_write_png(const Canvas *canvas, Run *run, Output *output);

#endif
