"""Never searches."""

import sys

from coloring_files import write_answer

MISTAKES = ["program.false-no-answer"]

write_answer(sys.argv[2], None)
