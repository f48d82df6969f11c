/* What the simulators' archives have in common. No text of the user's goes into any file of theirs but world.json.
 *
 * Once the run has failed, every call here does nothing, so an exporter checks once, with package_end. Each `end` is
 * the fraction of the archive that will be done after the call. */
#ifndef ENGINE_EXPORT_PACKAGES_PACKAGE_H
#define ENGINE_EXPORT_PACKAGES_PACKAGE_H

#include "engine/export/formats.h"
#include "engine/export/zip.h"

typedef struct Package {
    const World *world;
    const Mission *mission; /* the first, whose start is the package's */
    Run *run;
    Scope scope;
    Zip *zip;
    Mesh visual_mesh; /* once package_add_visuals has run */
} Package;

/* Starts the archive with world.json. False means that the run has failed, and the package must not be used. */
bool package_begin(const World *world, Output *output, Package *package);

/* Begins a file, and returns where its bytes go. */
Output *package_open(Package *package, const char *name, double end);

void package_add(Package *package, const char *name, Exporter *write, double end);

/* Makes the skin, and adds its textures and materials.mtl to a folder ("" or "name/"). */
void package_add_materials(Package *package, const char *folder, double end);

/* The same, and an OBJ for each part of the skin, named after its material: some simulators take one colour a file. */
void package_add_visuals(Package *package, const char *folder, double end);

/* Begins README.md with what every package says. The caller adds how to load it. */
Output *package_open_readme(Package *package, const char *simulator);

bool package_end(Package *package);

/* ---- Lights ---- */

#define LAMP_RANGE 25.0 /* m */

/* The way that sunlight travels: from the north-west, as in preview.png. */
#define SUNLIGHT ((Vec3){0.45, -0.45, -0.77})

/* Up to `most` lamps along the first mission's route, from its start on; none under an open sky. */
bool lamps_place(const World *world, size_t max_lamps, Run *run, Points *lamps);

#endif
