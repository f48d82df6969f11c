/* The code that the simulators' packages share. A package is a ZIP archive. Text that a user wrote goes only into its
 * world.json, never into its other files.
 *
 * Once the run has failed, these functions write nothing, so an exporter needs to check only the result of package_end.
 * Each `end` parameter is the progress, from 0 to 1, that the whole archive will have reached when the step is done. */
#ifndef ENGINE_EXPORT_PACKAGES_PACKAGE_H
#define ENGINE_EXPORT_PACKAGES_PACKAGE_H

#include "engine/export/formats.h"
#include "engine/export/zip.h"

typedef struct Package {
    const World *world;
    const Mission *mission; /* the first mission, which gives the start pose */
    Run *run;
    Scope scope;
    Zip *zip;
    Mesh visual_mesh; /* set by package_add_textures */
} Package;

/* Starts the archive with world.json. False means that the run has failed, and the package must not be used. */
bool package_begin(const World *world, Output *output, Package *package);

/* Starts a file in the archive, and returns the output for its contents. */
Output *package_open(Package *package, const char *name, double end);

/* Adds the file that an exporter writes. */
void package_add(Package *package, const char *name, Exporter *write, double end);

/* Makes the visual mesh, and adds its textures to a folder, which is "" or ends with a slash. */
void package_add_textures(Package *package, const char *folder, double end);

/* Calls package_add_textures, then adds materials.mtl. */
void package_add_materials(Package *package, const char *folder, double end);

/* Calls package_add_materials, then adds an OBJ file for each part of the visual mesh, named after its material. The
 * parts are separate files because some simulators allow only one colour in a file. */
void package_add_visuals(Package *package, const char *folder, double end);

/* Starts README.md with the text that all packages share. The caller adds how to load the package. */
Output *package_open_readme(Package *package, const char *simulator);

/* Finishes the archive. False means that the run has failed. */
bool package_end(Package *package);

/* ---- Lights ---- */

#define LAMP_RANGE 25.0 /* m */

/* The direction in which sunlight travels. It comes from the north-west, as in preview.png. */
#define SUNLIGHT ((Vec3){0.45, -0.45, -0.77})

/* Places up to `max_lamps` lights along the first mission's route, beginning at its start. They hang under the world's
 * own lamps, if it has any. A world without a roof gets none. The points belong to the run. False means that the run
 * has failed. */
bool lamps_place(const World *world, size_t max_lamps, Run *run, Points *lamps);

#endif
