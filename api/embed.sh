#!/bin/sh
# embed.sh BUILT FILE...
# Prints the C source of `embedded_files` (api/embedded.h). A file under the folder BUILT is named from there.
set -eu

built=$1
shift
echo '#include "api/embedded.h"'
echo 'const EmbeddedFile embedded_files[] = {'
for path in "$@"; do
    echo "{\"${path#"$built"/}\", (const unsigned char[]){"
    od -A n -v -t u1 "$path" | sed 's/ *\([0-9][0-9]*\)/\1,/g'
    cksum <"$path" | awk '{ print "0}, " $2 ", " $1 "u}," }'
done
echo '{0}};'
