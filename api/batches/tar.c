#include "api/batches/tar.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

typedef struct Header {
    char name[100], mode[8], user[8], group[8], size[12], time[12], checksum[8];
    char type, link[100], magic[6], version[2], rest[247];
} Header;

static_assert(sizeof(Header) == TAR_BLOCK, "a header is one block");

/* Ends the digits with a zero byte, unless the number needs the whole field. */
static void write_octal(char *field, size_t width, uint64_t number)
{
    for (width -= number >> 3 * (width - 1) == 0; width--; number >>= 3)
        field[width] = (char)('0' + (number & 7));
}

static void write_block(char *block, char type, const char *name, uint64_t size)
{
    Header header = {.mode = "0000644",
                     .user = "0000000",
                     .group = "0000000",
                     .time = "00000000000",
                     .type = type,
                     .magic = "ustar",
                     .version = {'0', '0'}};
    uint64_t sum = ' ' * sizeof header.checksum; /* the checksum field itself counts as spaces */

    assert(strlen(name) < sizeof header.name);
    memcpy(header.name, name, strnlen(name, sizeof header.name - 1));
    write_octal(header.size, sizeof header.size, size);
    for (size_t i = 0; i < sizeof header; i++)
        sum += ((const unsigned char *)&header)[i];
    write_octal(header.checksum, sizeof header.checksum, sum);
    memcpy(block, &header, sizeof header);
}

void tar_write_header(char header[TAR_HEADER], const char *name, uint64_t size, uint32_t checksum)
{
    char *records = memset(header + TAR_BLOCK, 0, TAR_BLOCK);
    int length = snprintf(records, TAR_BLOCK, "26 comment=crc32 %08" PRIx32 "\n", checksum); /* 26 is its own size */

    write_block(header, 'x', "PaxHeader", (uint64_t)length);
    write_block(records + TAR_BLOCK, '0', name, size);
}
