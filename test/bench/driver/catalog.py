"""The benchmarks that cases.toml lists and the everyday ones, with their inputs and expected outputs."""
import tomllib
from dataclasses import dataclass
from pathlib import Path

from .loosening import Form, Loosener

SOURCES = Path(__file__).resolve().parent.parent
ROOT = SOURCES.parent.parent


@dataclass(frozen=True)
class Case:
    input: str
    output: str


@dataclass(frozen=True)
class Benchmark:
    group: str
    name: str
    case: Case

    def source(self, suffix: str) -> Path:
        return SOURCES / self.group / (self.name + suffix)

    def forms(self, sample_count: int, seed: str) -> list[Form]:
        """The typed form, the untyped one, then the samples."""
        loosener = Loosener(self.source('.gtfl').read_text(), aligned=True)
        return [loosener.typed(), loosener.untyped(), *loosener.samples(sample_count, f'{seed}/{self.name}')]


def read_case(sizes: dict[str, dict[str, str]], tiny: bool) -> Case:
    case = sizes['tiny' if tiny else 'full']
    return Case(case['input'] + '\n', case['output'] + '\n')


def load_benchmarks(tiny: bool) -> list[Benchmark]:
    groups = tomllib.loads((SOURCES / 'cases.toml').read_text())
    return [Benchmark(group, name, read_case(sizes, tiny))
            for group, members in groups.items() for name, sizes in members.items()]


def load_everyday(tiny: bool) -> list[Benchmark]:
    return [Benchmark('everyday', path.stem, read_case(tomllib.loads(path.read_text()), tiny))
            for path in sorted((SOURCES / 'everyday').glob('*.toml'))]
