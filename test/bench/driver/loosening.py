"""Derives less precise forms of a program, by turning nodes of its annotations into ? and records into rows."""
import random
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from .annotations import UNKNOWN, Kind, Role, Site, Type, find_sites

# A node and the kind that it becomes: UNKNOWN or ROW.
Step = tuple[Type, Kind]


@dataclass(frozen=True)
class Form:
    name: str
    source: str
    share_kept: float


def loosen(node: Type, steps: Collection[Step]) -> Type:
    if (node, Kind.UNKNOWN) in steps:
        return UNKNOWN
    parts = tuple(loosen(part, steps) for part in node.parts)
    if (node, Kind.ROW) not in steps:
        return replace(node, parts=parts)
    known = {label: part for label, part in zip(node.labels, parts) if part.kind is not Kind.UNKNOWN}
    return Type(Kind.ROW, parts=tuple(known.values()), labels=tuple(known))


def count_nodes(types: Iterable[Type]) -> int:
    """A record counts twice: once for being a record, as a row is, and once for having no other fields."""
    weights = {Kind.UNKNOWN: 0, Kind.RECORD: 2}
    return sum(weights.get(node.kind, 1) for root in types for node in root.nodes())


class Loosener:
    """Makes the forms of one program. Aliases are expanded in all of them, and C declarations keep their types.

    With `aligned`, annotations are padded so that the code around them has the same line and column in every form.
    Executables hold those places for their error messages, so only then can two forms compile to the same bytes.
    """

    def __init__(self, source: str, aligned: bool = False):
        self.source = source
        self.aligned = aligned
        self.sites = find_sites(source)
        self.types = [site.type for site in self.sites if site.role in (Role.ANNOTATION, Role.CONSTRUCTOR_FIELD)]
        nodes = [node for root in self.types for node in root.nodes() if node.kind is not Kind.UNKNOWN]
        self.erasures = [(node, Kind.UNKNOWN) for node in nodes]
        self.openings = [(node, Kind.ROW) for node in nodes if node.kind is Kind.RECORD]
        self.node_count = count_nodes(self.types)

    def typed(self) -> Form:
        return self.form('typed', set())

    def untyped(self) -> Form:
        return self.form('untyped', set(self.erasures))

    def sample(self, share: float, seed: str, name: str = 'sample') -> Form:
        """Takes steps in random order until at most `share` of the nodes are left, but never erases the last one."""
        candidates = self.erasures + self.openings
        random.Random(seed).shuffle(candidates)
        steps: set[Step] = set()
        kept = self.share_kept(steps)
        for step in candidates:
            if kept <= share:
                break
            if remaining := self.share_kept(steps | {step}):
                steps.add(step)
                kept = remaining
        return self.form(name, steps)

    def samples(self, count: int, seed: str) -> list[Form]:
        """Their shares are spread evenly between none and all."""
        return [self.sample((i + 0.5) / count, f'{seed}/{i}', f'sample{i + 1:02}') for i in range(count)]

    def share_kept(self, steps: Collection[Step]) -> float:
        return count_nodes(loosen(root, steps) for root in self.types) / max(self.node_count, 1)

    def replacement(self, site: Site, steps: Collection[Step]) -> str:
        if site.role is Role.ALIAS_DECLARATION:
            return '\n' * self.source.count('\n', site.start, site.end)
        as_atom = site.role is Role.CONSTRUCTOR_FIELD
        text = loosen(site.type, steps).text(as_atom)
        if not self.aligned:
            return text
        room_for_rows = len(', ?') * sum(node.kind is Kind.RECORD for node in site.type.nodes())
        return text.ljust(len(site.type.text(as_atom)) + room_for_rows)

    def form(self, name: str, steps: Collection[Step]) -> Form:
        pieces, copied = [], 0
        for site in self.sites:
            pieces += [self.source[copied:site.start], self.replacement(site, steps)]
            copied = site.end
        return Form(name, ''.join(pieces) + self.source[copied:], self.share_kept(steps))
