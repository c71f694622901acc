"""The command line, one module a command. Each loads what it needs only when it runs, so --help is quick."""

from stepcheck.cli.program import main

__all__ = ["main"]
