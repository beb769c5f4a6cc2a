#!/usr/bin/env bash
# Usage: constants.sh WORK PUSCH_H_DIR BUNDLE_INCLUDE_DIR
#
# Every number that the released headers define has its value in today's headers, and in today's
# SystemVerilog package if the released package had it.
set -euo pipefail
work=$1 library=$2 bundle=$3 released=$(dirname "$0")

{
  echo '#include <stdio.h>'
  echo '#include "pusch.h"'
  echo '#include "pusch_core.h"'
  echo '#define SHOW(number) printf("%s %lld\n", #number, (long long)(number));'
  echo 'int main(void) {'
  # The minor version, in the lower half, may rise.
  sed -nE -e 's/^#define (PUSCH_CORE_VERSION) .*/SHOW(\1>>16)/p' \
    -e 's/^#define (PUSCH_\w+)\(index\) .*/SHOW(\1(0)) SHOW(\1(1))/p' \
    -e 's/^#define (PUSCH_\w+) .*/SHOW(\1)/p' "$released"/*.h
  echo '}'
} >"$work/constants.c"
"${CC:-cc}" -I"$released" "$work/constants.c" -o "$work/released"
"${CC:-cc}" -I"$library" -I"$bundle" "$work/constants.c" -o "$work/today"
"$work/released" >"$work/released.txt"
"$work/today" | diff "$work/released.txt" -

# The package has the core's constants without PUSCH_, and structs in place of the fields' numbers.
{
  echo 'module constants; import pusch_core_pkg::*;'
  sed -nE -e '/_(LSB|WIDTH|WORDS) |\(1\)/d' -e 's/\(0\)//' \
    -e '/^PUSCH_(OK|END|REFUSED|BAD_INPUT|BEYOND_CORE|INTERNAL_ERROR) /d' \
    -e "s/^PUSCH_(\S+) (.*)/if (32'(\1) != \2) \$error(\"\1 has changed\");/p" "$work/released.txt"
  echo 'endmodule'
} >"$work/constants.sv"
verilator --lint-only "$bundle/pusch_core_pkg.sv" "$work/constants.sv"

echo "PASS: $(wc -l <"$work/released.txt") numbers in C, $(grep -c error "$work/constants.sv") in SystemVerilog"
