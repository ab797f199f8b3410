"""`python -m whorl` is the command `whorl`."""

from ._commands import run_whorl

if __name__ == "__main__":
    run_whorl()
