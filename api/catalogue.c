#include "api/catalogue.h"

#include <string.h>

const WwFile *catalogue_find(const char *name)
{
    const WwFile *file;

    for (size_t i = 0; (file = ww_file(i)); i++)
        if (strcmp(file->name, name) == 0)
            return file;
    return NULL;
}

bool catalogue_offers(const WwFile *file, uint32_t traits)
{
    return !file->internal && ww_file_available(file->name, traits, NULL);
}

bool catalogue_is_part(const WwFile *file, const WwWorld *world)
{
    const char *part;

    for (size_t i = 0; (part = ww_world_part(world, i)); i++)
        if (strcmp(file->name, part) == 0)
            return true;
    return false;
}

bool catalogue_is_standard(const WwFile *file, const WwWorld *world)
{
    return strcmp(file->name, "world.json") == 0 || strcmp(file->name, "preview.png") == 0
        || catalogue_is_part(file, world);
}
