#include "engine/world/world.h"

bool world_warn(World *world, Run *run, const char *format, ...)
{
    Output text = output_to_memory(run);
    Emitter warnings = {.output = &text};
    va_list arguments;

    emit_members(&warnings, world->warnings);
    va_start(arguments, format);
    emit_format_list(&warnings, NULL, format, arguments);
    va_end(arguments);
    return output_keep(&text, &world->warnings);
}
