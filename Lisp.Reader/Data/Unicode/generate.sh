#!/usr/bin/env bash
# Makes the tables beside this file from the Unicode Character Database, as Debian's unicode-data installs it.
# The data is copyright Unicode, Inc., under the Unicode licence.
set -euo pipefail
cd "$(dirname "$0")"
data=${1:-/usr/share/unicode}

# A line has the names of one character, after its code unless that is the next one.
awk -F ';' '$2 !~ /^</ {
  code = 0
  for (i = 1; i <= length($1); i++) code = 16 * code + index("123456789ABCDEF", substr($1, i, 1))
  gsub(/ /, "_")
  print (code == last + 1 ? "" : $1) ";" $2 ($11 == "" ? "" : ";" $11)
  last = code
}' "$data/UnicodeData.txt" | gzip -9n > names.gz

# A line has a code and the codes that it folds to.
awk -F '; ' '$2 == "C" || $2 == "F" { print $1, $3 }' "$data/CaseFolding.txt" | gzip -9n > folding.gz
