#!/bin/sh
# Prints the C source of `embedded_files` (api/embedded.h) for the files given.
set -eu

echo '#include "api/embedded.h"'
echo 'const EmbeddedFile embedded_files[] = {'
for path in "$@"; do
    size=$(wc -c <"$path")
    echo "{\"$path\", (const unsigned char[]){"
    od -A n -v -t u1 "$path" | sed 's/[0-9][0-9]*/&,/g'
    echo "0}, $size},"
done
echo '{0}};'
