"""Set up .venv with the development tools, and run the tests. Arguments go to pytest."""

import os
import subprocess
import sys
import venv
from pathlib import Path

root = Path(__file__).resolve().parent.parent
python = root / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
if not python.exists():
    venv.create(root / ".venv", with_pip=True, symlinks=os.name != "nt")
subprocess.run([python, "-m", "pip", "install", "-q", "-e", ".[dev]"], cwd=root, check=True)
sys.exit(subprocess.call([python, "-m", "pytest", "-q", "-n", "auto", *sys.argv[1:]], cwd=root))
