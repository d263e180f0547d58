"""Checks what a command prints, and measures its peak memory with GNU time and its time with hyperfine."""
import hashlib
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .process import Command, Failure, command_line, run


def machine_code(executable: Path) -> bytes:
    with tempfile.NamedTemporaryFile() as code:
        run(['objcopy', '--output-target=binary', '--only-section=.text', executable, code.name])
        return Path(code.name).read_bytes()


@dataclass(frozen=True)
class Job:
    command: Command
    input_file: Path | None = None
    expected_output: str | None = None
    is_form: bool = False  # one of several annotations of a program, whose data always differ in the places they name

    def fingerprint(self) -> str:
        """Equal for jobs that run the same bytes, or for forms the same code, on the same arguments and input."""
        executable = Path(self.command[0])
        digest = hashlib.sha256(machine_code(executable) if self.is_form else executable.read_bytes()).hexdigest()
        return f'{digest} {command_line(self.command[1:])} < {self.input_file}'


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float


def check(job: Job, prefix: Command = ()) -> None:
    output = run([*prefix, *job.command], input_file=job.input_file)
    if job.expected_output is not None and output != job.expected_output:
        raise Failure(f'`{command_line(job.command)} < {job.input_file}` printed {output[:200]!r}, '
                      f'not {job.expected_output[:200]!r}')


def checked_peak_megabytes(job: Job) -> float:
    with tempfile.NamedTemporaryFile('r') as report:
        check(job, ['time', '--format=%M', '--output', report.name])
        return int(report.read()) * 1024 / 1e6


def time_round(jobs: list[Job], with_input: Path, repeats: int) -> list[float]:
    """Runs each job `repeats` times, one job after another, and returns the least wall-clock time of each."""
    commands = [command_line([with_input, job.input_file, *job.command] if job.input_file else job.command)
                for job in jobs]
    with tempfile.NamedTemporaryFile('r') as report:
        run(['hyperfine', '-N', '--style=none', f'--runs={repeats}', '--export-json', report.name, *commands])
        return [result['min'] for result in json.loads(Path(report.name).read_text())['results']]
