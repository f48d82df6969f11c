/* world.bin holds all of a world except its geometry, which is the mesh's arrays or the heights. docs/files.md gives
 * the layout.
 *
 * The file is a sequence of tagged sections. Later releases must load stored worlds, so a section's layout never
 * changes. New data goes in a new section, and a file without that section must keep the meaning that it had before. */
#ifndef ENGINE_EXPORT_STORED_WORLD_BIN_H
#define ENGINE_EXPORT_STORED_WORLD_BIN_H

#include "engine/export/binary.h"
#include "engine/world/world.h"

#define WORLD_BIN_MAGIC "WWLD"
#define WORLD_BIN_VERSION 1U         /* the version of the container, not of its sections */
#define WORLD_BIN_NO_TEXT UINT32_MAX /* the length that is written for a NULL text */

/* Fills in all of `world` except its geometry, and gives the checksum that the geometry must have. The memory belongs
 * to the run. Fails with WW_DAMAGED if the file is malformed or is from a newer release. */
bool world_bin_read(Input file, Run *run, World *world, uint32_t *geometry_checksum);

/* Computes the CRC-32 of the geometry's arrays as they lie in memory. world.bin stores it in the BULK section, so that
 * loading can refuse the geometry of another world. False means that the run has failed. */
bool world_bin_geometry_checksum(const World *world, Run *run, uint32_t *checksum);

#endif
