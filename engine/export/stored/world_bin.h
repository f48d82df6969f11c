/* world.bin: all of a world but its bulk, the mesh's arrays or the heights. docs/files.md gives the layout.
 *
 * The file is a row of tagged sections. Stored worlds outlive releases, so a section's layout never changes: what is
 * new goes in a new section, whose absence must mean what the worlds before it meant. */
#ifndef ENGINE_EXPORT_STORED_WORLD_BIN_H
#define ENGINE_EXPORT_STORED_WORLD_BIN_H

#include "engine/export/binary.h"
#include "engine/world/world.h"

#define WORLD_BIN_MAGIC "WWLD"
#define WORLD_BIN_VERSION 1U         /* of the container, not of its sections */
#define WORLD_BIN_NO_TEXT UINT32_MAX /* in place of a text's length */

/* Fills in all but the bulk, and gives the checksum that the bulk must have. Fails with WW_DAMAGED. */
bool world_bin_read(Input file, Run *run, World *world, uint32_t *geometry_checksum);

/* What ties a world.bin to its bulk: the CRC-32 of those arrays as they lie in memory. */
bool world_bin_geometry_checksum(const World *world, Run *run, uint32_t *checksum);

#endif
