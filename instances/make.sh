#!/bin/sh
# The command that made each instance. Their budgets come from: cspgrade audit --calibrate
set -e
cd "$(dirname "$0")"
make() { name=$1; shift; cspgrade generate "$@" --out "$name.txt"; }

make queens-6             queens 6 --seed 1
make queens-6-unsolvable  queens 6 0.75 --seed 2
make queens-8             queens 8 --seed 1
make queens-12            queens 12 --seed 1
make coloring-12             coloring 12 40 4 --seed 1
make coloring-12-unsolvable  coloring 12 52 4 --no-planted --seed 1
make coloring-30             coloring 30 200 4 --seed 1
make coloring-30-unsolvable  coloring 30 200 4 --no-planted --seed 1
make coloring-30-sparse      coloring 30 50 4 --seed 1
make coloring-100            coloring 100 800 4 --seed 1
make coloring-100-sparse     coloring 100 150 4 --seed 1
make futoshiki-3             futoshiki 3 1 --seed 1
make futoshiki-4             futoshiki 4 2 --seed 1
make futoshiki-5             futoshiki 5 4 --seed 1
make futoshiki-5-unsolvable  futoshiki 5 4 --unsolvable --seed 1
make futoshiki-6             futoshiki 6 3 --seed 1
make futoshiki-7             futoshiki 7 3 --seed 1
make coloring-20             coloring 20 100 4 --seed 1
make coloring-50             coloring 50 625 4 --seed 1
make coloring-70             coloring 70 700 4 --seed 1
make coloring-80-rigid       rigid 80 4 --seed 1
make coloring-90-rigid       rigid 90 3 --seed 1
