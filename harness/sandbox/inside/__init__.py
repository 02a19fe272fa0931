"""The code that runs in the child process. Nothing that it reports is trusted."""
