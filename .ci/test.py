"""Set up .venv with the development tools, and run the tests. Arguments go to pytest.

With --setup-only, no test is run.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process compiles every library anew
root = Path(__file__).resolve().parent.parent
python = root / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
if not python.exists():
    venv.create(root / ".venv", with_pip=True, symlinks=os.name != "nt")
pip, wanted = [python, "-m", "pip", "install", "-q", "--no-compile"], ["-e", ".[dev]"]
subprocess.run([*pip, "uv==0.13.15"], check=True)
# uv is many times quicker, but does not read pip's settings, such as a mirror.
if subprocess.call([python, "-m", "uv", "pip", "install", "-q", *wanted], cwd=root):
    subprocess.run([*pip, *wanted], cwd=root, check=True)
if sys.argv[1:] == ["--setup-only"]:
    sys.exit()
sys.exit(subprocess.call([python, "-m", "pytest", "-q", "-n", "auto", *sys.argv[1:]], cwd=root))
