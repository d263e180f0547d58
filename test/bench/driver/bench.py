"""What a section of the report works with: the options, the tools, and ways to build and measure in bulk."""
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TypeVar

from .catalog import SOURCES, Benchmark, Case, load_benchmarks
from .loosening import Form
from .measurement import Job, Measurement, checked_peak_megabytes, time_round
from .process import Failure
from .progress import Progress
from .toolchain import Gtflc, build_c, write_file

Key = TypeVar('Key')
Value = TypeVar('Value')
Builds = dict[str, Callable[[], Path]]


@dataclass
class Bench:
    gtflc: Gtflc
    work: Path
    selected_programs: Sequence[str]
    samples: int
    seed: str
    runs: int
    workers: int
    tiny: bool
    progress: Progress = field(default_factory=Progress)
    failures: list[str] = field(default_factory=list)

    def benchmarks(self, group: str) -> list[Benchmark]:
        return [benchmark for benchmark in load_benchmarks(self.tiny)
                if benchmark.group == group and self.is_selected(benchmark.name)]

    def is_selected(self, name: str) -> bool:
        return not self.selected_programs or name in self.selected_programs

    @contextmanager
    def attempt(self, topic: str, position: str = '') -> Iterator[None]:
        """Records a failure and goes on, so that one broken program does not cost a whole run."""
        self.progress.begin(topic + position)
        try:
            yield
        except Failure as failure:
            self.failures.append(topic)
            self.progress.note(f'{topic} failed: {failure}')

    def in_parallel(self, activity: str, tasks: Mapping[Key, Callable[[], Value]]) -> dict[Key, Value]:
        pool = ThreadPoolExecutor(self.workers)
        try:
            futures = {key: pool.submit(task) for key, task in tasks.items()}
            results: dict[Key, Value] = {}
            for key, future in futures.items():
                self.progress.step(activity, len(results) + 1, len(futures))
                results[key] = future.result()
            return results
        finally:
            pool.shutdown(cancel_futures=True)

    def form_builds(self, name: str, forms: Sequence[Form], folder: Path) -> Builds:
        return {form.name: partial(self.gtflc.build, name, form.source, folder / form.name) for form in forms}

    def build_jobs(self, builds: Builds, case: Case, folder: Path) -> dict[str, Job]:
        input_file = write_file(folder / 'input', case.input)
        executables = self.in_parallel('building', builds)
        return {name: Job([executable], input_file, case.output) for name, executable in executables.items()}

    def measure_forms(self, builds: Builds, case: Case, folder: Path) -> dict[str, Measurement]:
        jobs = self.build_jobs(builds, case, folder)
        return self.measure({name: replace(job, is_form=True) for name, job in jobs.items()})

    def peak_megabytes(self, jobs: Mapping[Key, Job]) -> dict[Key, float]:
        return self.in_parallel('checking', {key: partial(checked_peak_megabytes, job) for key, job in jobs.items()})

    @cached_property
    def with_input(self) -> Path:
        return build_c(SOURCES / 'driver' / 'with_input.c', self.work)

    def measure(self, jobs: Mapping[Key, Job], repeats: int = 1, is_long: bool = False) -> dict[Key, Measurement]:
        """Checks the jobs, then times them in turns, so that a change in the machine's load falls on all of them.

        A job's time is its best, as other load only ever adds to it. Identical executables are measured once.
        Long jobs get one round.
        """
        fingerprints = {key: job.fingerprint() for key, job in jobs.items()}
        distinct = {fingerprints[key]: job for key, job in jobs.items()}
        megabytes = self.peak_megabytes(distinct)
        rounds = []
        runs = 1 if is_long else self.runs
        for number in range(1, runs + 1):
            self.progress.step(f'timing {len(distinct)} commands, round', number, runs)
            rounds.append(time_round(list(distinct.values()), self.with_input, repeats))
        seconds = {same: min(times[index] for times in rounds) for index, same in enumerate(distinct)}
        return {key: Measurement(seconds[same], megabytes[same]) for key, same in fingerprints.items()}
