"""The script that a fresh interpreter runs to become the fork server or a portable worker.

Usage: python -S start.py (fork SOCKET | portable -) CSP_FILE IMPORT_FOLDER...
"""

import importlib.util
import sys


def main() -> None:
    mode, socket_number, csp_file, *import_folders = sys.argv[1:]
    del sys.path[0]
    standard_library = list(sys.path)
    sys.path += import_folders

    spec = importlib.util.spec_from_file_location("csp", csp_file)
    assert spec is not None and spec.loader is not None
    sys.modules["csp"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["csp"])

    if mode == "fork":
        from harness.sandbox.inside.fork_server import run
    else:
        from harness.sandbox.inside.portable_main import run

    # From here on, only the standard library and csp can be imported.
    sys.path[:] = standard_library
    for name in list(sys.modules):
        if name.partition(".")[0] not in (*sys.stdlib_module_names, "csp", "__main__"):
            del sys.modules[name]
    sys.argv = ["solver.py"]
    sys.dont_write_bytecode = True
    run(socket_number)


if __name__ == "__main__":
    main()
