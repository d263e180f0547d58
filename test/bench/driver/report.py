"""Writes results as Markdown."""
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import geometric_mean

Cell = str | float


@dataclass(frozen=True)
class Target:
    """Limits on a set of figures, each named for what it was measured on."""
    name: str
    figures: Mapping[str, float]
    mean_limit: float | None = None
    worst_limit: float | None = None

    def row(self) -> list[Cell]:
        mean = geometric_mean(self.figures.values())
        worst_name, worst = max(self.figures.items(), key=lambda figure: figure[1])
        holds = mean <= (self.mean_limit or mean) and worst <= (self.worst_limit or worst)
        return [self.name, mean, f'{self.mean_limit or ""}', worst, f'{self.worst_limit or ""}', worst_name,
                'yes' if holds else '**no**']


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[str]
    targets: list[Target] = field(default_factory=list)


def milliseconds(seconds: float) -> str:
    return f'{seconds * 1000:.{0 if seconds >= 0.01 else 2}f}'


def megabytes(size: float) -> str:
    return f'{size:.1f}'


def table(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> str:
    """Padded, so that it reads well in a terminal too. Floats are ratios."""
    lines = [header, *([cell if isinstance(cell, str) else f'{cell:.2f}' for cell in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines)]
    lines.insert(1, ['-' * widths[0], *('-' * (width - 1) + ':' for width in widths[1:])])
    return '\n'.join('| ' + ' | '.join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]) + ' |'
                     for line in lines)


def render(introduction: str, sections: Sequence[Section], failures: Sequence[str]) -> str:
    blocks = ['# Benchmarks', introduction]
    for section in sections:
        blocks += [f'## {section.title}', *section.blocks]
    if rows := [target.row() for section in sections for target in section.targets if target.figures]:
        blocks += ['## Targets', table(['', 'geometric mean', 'target', 'worst', 'target', 'worst at', 'met'], rows)]
    if failures:
        blocks.append(f'**Failed, and left out of every figure:** {", ".join(failures)}.')
    return '\n\n'.join(blocks) + '\n'
