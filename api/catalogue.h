/* Questions about the engine's files that the routes, the workers and the command line all ask. */
#ifndef API_CATALOGUE_H
#define API_CATALOGUE_H

#include "engine/worldwell.h"

/* Any file by name, the internal ones too, or NULL. */
const WwFile *catalogue_find(const char *name);

/* Whether a world with these traits has the file for download. */
bool catalogue_offers(const WwFile *file, uint32_t traits);

/* Whether the world is rebuilt from this file. */
bool catalogue_is_part(const WwFile *file, const WwWorld *world);

/* Whether the file is written as soon as the world is generated, unasked. */
bool catalogue_is_standard(const WwFile *file, const WwWorld *world);

#endif
