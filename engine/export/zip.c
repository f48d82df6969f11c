/* We write the ZIP headers ourselves, around zlib's stream. Debian's ZIP libraries either seek in their output or
 * depend on a dozen other libraries, and all of them record the current time. To avoid seeking, each entry's sizes come
 * after its data, and the directory comes last. */
#include "engine/export/zip.h"

#include <assert.h>
#include <libdeflate.h>
#include <stdio.h>
#define ZLIB_CONST
#include <zlib.h>

#include "engine/export/binary.h"

enum {
    VERSION = 20, /* ZIP 2.0, the first version with deflate */
    MADE_ON_UNIX = 3 << 8,
    SIZES_FOLLOW = 1 << 3,
    FIRST_OF_JANUARY_1980 = 1 << 5 | 1,
    PLAIN_FILE_MODE = 0100644,
    COMPRESSION_LEVEL = 1,
    MEMORY_LEVEL = 8,
    LOCAL_HEADER_SIZE = 30,
    DESCRIPTOR_SIZE = 16,
    BLOCK = 1 << 16,
};

typedef struct Entry {
    char name[64];
    uint32_t checksum;
    uint64_t offset, packed_size, size;
} Entry;

struct Zip {
    Output *output;
    Output contents; /* takes the current entry's uncompressed bytes */
    Output directory;
    z_stream stream;
    Entry entry;
    unsigned count;
    uint8_t packed[BLOCK];
};

static void *allocate(void *run, unsigned count, unsigned size)
{
    return run_alloc(run, count, size);
}

static void release(void *run, void *memory)
{
    run_free(run, memory);
}

static void deflate_input(Zip *zip, int flush)
{
    do {
        zip->stream.next_out = zip->packed;
        zip->stream.avail_out = BLOCK;
        deflate(&zip->stream, flush);
        output_bytes(zip->output, zip->packed, BLOCK - zip->stream.avail_out);
        zip->entry.packed_size += BLOCK - zip->stream.avail_out;
    } while (!zip->stream.avail_out);
}

static bool compress_contents(void *user, const void *bytes, size_t size)
{
    Zip *zip = user;

    zip->entry.size += size;
    for (size_t done = 0; done < size; done += BLOCK) {
        zip->stream.next_in = (const uint8_t *)bytes + done;
        zip->stream.avail_in = (unsigned)(size - done < BLOCK ? size - done : BLOCK);
        zip->entry.checksum = libdeflate_crc32(zip->entry.checksum, zip->stream.next_in, zip->stream.avail_in);
        deflate_input(zip, Z_NO_FLUSH);
    }
    if (zip->entry.size >= UINT32_MAX || zip->entry.offset + zip->entry.packed_size >= UINT32_MAX - 2 * BLOCK)
        run_fail(zip->output->run, WW_INFEASIBLE, "",
                 "%s would pass the 4 GB that an archive holds; ask for a smaller "
                 "or coarser world",
                 zip->entry.name);
    return true; /* any failure is already recorded in the run */
}

Zip *zip_begin(Output *output, bool compressed)
{
    Run *run = output->run;
    Zip *zip = run_alloc(run, 1, sizeof *zip);

    if (!zip)
        return NULL;
    zip->output = output;
    zip->contents = output_to_callback(run, compress_contents, zip);
    zip->directory = output_to_memory(run);
    zip->stream = (z_stream){.zalloc = allocate, .zfree = release, .opaque = run};
    if (deflateInit2(&zip->stream, compressed ? COMPRESSION_LEVEL : Z_NO_COMPRESSION, Z_DEFLATED, -MAX_WBITS,
                     MEMORY_LEVEL, Z_DEFAULT_STRATEGY)
        == Z_OK)
        return zip;
    run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
    return NULL;
}

static void write_sizes(Output *output, const Entry *entry)
{
    output_u32(output, entry->checksum);
    output_u32(output, (uint32_t)entry->packed_size);
    output_u32(output, (uint32_t)entry->size);
}

/* Writes the fields that an entry's local header and its record in the directory share. */
static void write_fields(Output *output, const Entry *entry)
{
    const uint16_t fields[] = {VERSION, SIZES_FOLLOW, Z_DEFLATED, 0, FIRST_OF_JANUARY_1980};

    output_bytes(output, fields, sizeof fields);
    write_sizes(output, entry);
    output_u32(output, (uint32_t)strlen(entry->name)); /* the high 16 bits are the extra field's length, 0 */
}

/* Finishes the current entry, if there is one, and resets `zip->entry` to start at the next offset. */
static void end_entry(Zip *zip)
{
    const Entry *entry = &zip->entry;

    if (!zip->count || zip->output->unpacked || !output_finish(&zip->contents))
        return;
    deflate_input(zip, Z_FINISH);
    deflateReset(&zip->stream);
    output_u32(zip->output, tag_of("PK\7\10"));
    write_sizes(zip->output, entry);

    output_u32(&zip->directory, tag_of("PK\1\2"));
    output_bytes(&zip->directory, &(uint16_t){MADE_ON_UNIX | VERSION}, sizeof(uint16_t));
    write_fields(&zip->directory, entry);
    output_bytes(&zip->directory, (uint16_t[3]){0}, 3 * sizeof(uint16_t)); /* no comment, first disk, binary */
    output_u32(&zip->directory, (uint32_t)PLAIN_FILE_MODE << 16);
    output_u32(&zip->directory, (uint32_t)entry->offset);
    output_text(&zip->directory, entry->name);
    zip->entry = (Entry){.offset = entry->offset + LOCAL_HEADER_SIZE + strlen(entry->name) + entry->packed_size
                                 + DESCRIPTOR_SIZE};
}

Output *zip_entry(Zip *zip, const char *folder, const char *stem, const char *extension)
{
    assert(strlen(folder) + strlen(stem) + strlen(extension) < sizeof zip->entry.name);
    end_entry(zip);
    zip->count++;
    snprintf(zip->entry.name, sizeof zip->entry.name, "%s%s%s", folder, stem, extension);
    if (zip->output->unpacked) {
        Run *run = zip->output->run;

        array_push(run, &zip->output->unpacked->entries,
                   (UnpackedEntry){run_copy(run, zip->entry.name, sizeof zip->entry.name, 1), zip->output->size});
        return zip->output;
    }
    output_u32(zip->output, tag_of("PK\3\4"));
    write_fields(zip->output, &zip->entry);
    output_text(zip->output, zip->entry.name);
    return &zip->contents;
}

bool zip_end(Zip *zip)
{
    const uint16_t counts[] = {0, 0, (uint16_t)zip->count, (uint16_t)zip->count}; /* one disk holds all entries */

    if (zip->output->unpacked)
        return !zip->output->run->failed;
    end_entry(zip);
    output_bytes(zip->output, zip->directory.bytes, zip->directory.size);
    output_u32(zip->output, tag_of("PK\5\6"));
    output_bytes(zip->output, counts, sizeof counts);
    output_u32(zip->output, (uint32_t)zip->directory.size);
    output_u32(zip->output, (uint32_t)zip->entry.offset);
    output_bytes(zip->output, &(uint16_t){0}, sizeof(uint16_t)); /* no comment */
    return !zip->output->run->failed;
}
