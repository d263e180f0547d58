"""Makes annotations less precise, which by the gradual guarantee changes neither typing nor a successful run."""
from random import Random

from gradual_types import UNKNOWN, Head, Type, record
from syntax import Term, map_annotations


def loosen_type(precise: Type, random: Random, rate: float) -> Type:
    """Turns about this share of a type's nodes into `?`, and of its records into rows."""
    if random.random() < (rate * rate if precise.parts else rate):
        return UNKNOWN
    if precise.head is Head.RECORD and not precise.is_tuple and random.random() < rate:
        kept = [label for label in precise.labels if random.random() < 0.6]
        return record({label: loosen_type(precise.fields[label], random, rate) for label in kept}, True)
    if not precise.parts:
        return precise
    return precise.with_parts([loosen_type(part, random, rate) for part in precise.parts])


def loosen(program: Term, seed: int) -> Term:
    """An annotation's fate depends on the seed and its type alone, so it stays the same while the program shrinks."""
    rate = Random(seed).choice((0.15, 0.3, 0.5, 0.7, 1.0))
    loosened: dict[Type, Type] = {}

    def change(precise: Type) -> Type:
        if precise not in loosened:
            loosened[precise] = loosen_type(precise, Random(f'{seed} {fingerprint(precise)}'), rate)
        return loosened[precise]

    return map_annotations(program, change)


def fingerprint(of: Type) -> str:
    return f'{of.head.value}{of.name}{of.labels}({"".join(map(fingerprint, of.parts))})'
