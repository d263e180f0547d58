"""The ways to run a program, each giving its standard output and exit status."""
import os
import select
import shutil
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from predefined import EXIT_ARGUMENTS
from printer import ROOT_FILE, source_files
from syntax import Term

INPUT_FILE = 'input.txt'
OUTPUT_LIMIT = 1 << 20
STEP_LIMIT = 20_000_000
STEP_LIMIT_STATUS = 5

# Any other ending is an engine's own failure.
PROGRAM_ENDINGS = frozenset(f'exit status {status % 256}' for status in (3, 4, *EXIT_ARGUMENTS))
TYPE_ERROR, REJECTED, TOO_LONG = 'exit status 3', 'rejected', 'too long'

NATIVE_ENGINES = ('O0', 'O1', 'O2', 'O3', 'fblame=exact')
# Gold starts soonest, and linking is much of the time that a small program takes.
LINKER_FLAGS = ['-fuse-ld=gold'] * bool(shutil.which('ld.gold'))
TRACE_FLAGS = {'rl': '--semantics=rl', 'rl+': '--semantics=rl+', 'check': '--check'}
ANNOTATED = 'annotated'
# Appended to a native engine's name with a number N, it forces a collection at about every Nth allocation.
COLLECTING = '+gc'


class Outcome(NamedTuple):
    ending: str
    output: bytes
    message: str


def level_of(engine: str) -> str:
    return engine.partition(COLLECTING)[0]


def write_program(program: Term, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for stale in folder.glob('*.gtfl'):
        stale.unlink()
    for path, text in source_files(program).items():
        (folder / path).write_text(text, encoding='utf-8')
    (folder / INPUT_FILE).write_bytes(program.text.encode())


def read_until_end(pipe: int, deadline: float) -> tuple[bytes, bool]:
    """What came, and whether the end came within the limits."""
    output = b''
    while len(output) <= OUTPUT_LIMIT and select.select([pipe], [], [], max(0, deadline - time.monotonic()))[0]:
        chunk = os.read(pipe, OUTPUT_LIMIT)
        if not chunk:
            return output, True
        output += chunk
    return output, False


def run_command(command: Sequence[str], folder: Path, timeout: float,
                environment: Mapping[str, str] | None = None) -> Outcome:
    # In a process group of its own, a compiler that hangs can be stopped together with its linker.
    with open(folder / INPUT_FILE, 'rb') as source, open(folder / 'stderr.txt', 'w+b') as errors, subprocess.Popen(
            command, stdin=source, stdout=subprocess.PIPE, stderr=errors, env=environment, process_group=0) as process:
        assert process.stdout
        has_ended = False
        try:
            output, has_ended = read_until_end(process.stdout.fileno(), time.monotonic() + timeout)
        finally:
            if not has_ended:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
        status = process.wait()
        errors.seek(0)
        message = errors.read(2000).decode(errors='replace').replace(f'{folder}{os.sep}', '')
    if not has_ended or status == STEP_LIMIT_STATUS:
        return Outcome(TOO_LONG, b'', message)
    ending = REJECTED if status == 1 else f'signal {-status}' if status < 0 else f'exit status {status}'
    return Outcome(ending, output, message)


class Toolchain(NamedTuple):
    bin: Path
    reference: tuple[str, ...]
    timeout: float


class Workbench:
    """Runs one program, which is in a folder, and keeps there what was built from it."""

    def __init__(self, toolchain: Toolchain, folder: Path) -> None:
        self.toolchain, self.folder = toolchain, folder
        self.builds: dict[str, Outcome] = {}

    def run(self, engine: str, arguments: Sequence[str] = ()) -> Outcome:
        """Only native code gets the arguments."""
        tools, reference, timeout = self.toolchain
        source = str(self.folder / ROOT_FILE)
        if engine == 'reference':
            return run_command([*reference, source], self.folder, timeout)
        if engine in TRACE_FLAGS:
            command = [str(tools / 'gtfl'), 'trace', '--quiet', f'--max-steps={STEP_LIMIT}', TRACE_FLAGS[engine]]
            return run_command([*command, source], self.folder, timeout)
        if engine == ANNOTATED:
            return self.run_annotated()
        level, _, interval = engine.partition(COLLECTING)
        executable = str(self.folder / level)
        if level not in self.builds:
            command = [str(tools / 'gtflc'), '-w', '-verify-rl', f'-{level}', *LINKER_FLAGS, source, '-o', executable]
            self.builds[level] = run_command(command, self.folder, timeout)
        build = self.builds[level]
        if build.ending != 'exit status 0':
            return build if build.ending == REJECTED else build._replace(ending=f'compiler: {build.ending}')
        environment = os.environ | {'GTFL_COLLECT_EVERY': interval} if interval else None
        return run_command([executable, *arguments], self.folder, timeout, environment)

    def run_annotated(self) -> Outcome:
        """Has every file annotated, in a copy, and runs that in the stepper."""
        copy = self.folder.with_name(f'{self.folder.name}-{ANNOTATED}')
        shutil.rmtree(copy, ignore_errors=True)
        shutil.copytree(self.folder, copy)
        for source in sorted(copy.glob('*.gtfl')):
            command = [str(self.toolchain.bin / 'gtfl'), 'annotate', '-i', '--main', str(copy / ROOT_FILE), str(source)]
            outcome = run_command(command, copy, self.toolchain.timeout)
            if outcome.ending != 'exit status 0':
                return outcome if outcome.ending == REJECTED else outcome._replace(ending=f'annotate: {outcome.ending}')
        return Workbench(self.toolchain, copy).run('rl+')
