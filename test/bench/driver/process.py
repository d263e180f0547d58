"""Runs other programs, never through a shell."""
import os
import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | Path]

CPU_SECONDS_LIMIT = 300


class Failure(Exception):
    """A build or a run went wrong, or printed the wrong output."""


def command_line(command: Command) -> str:
    return shlex.join(map(str, command))


def run(command: Command, folder: Path | None = None, input_file: Path | None = None) -> str:
    """Returns the standard output. The CPU limit ends a program that loops, and is inherited by its children."""
    with open(input_file or os.devnull, 'rb') as standard_input:
        result = subprocess.run(['prlimit', f'--cpu={CPU_SECONDS_LIMIT}', *command], cwd=folder, stdin=standard_input,
                                capture_output=True, text=True, errors='replace')
    if result.returncode != 0:
        redirection = f' < {input_file}' if input_file else ''
        place = f' in {folder}' if folder else ''
        raise Failure(f'`{command_line(command)}{redirection}`{place} ended with status {result.returncode}\n'
                      + result.stderr[-2000:].rstrip())
    return result.stdout
