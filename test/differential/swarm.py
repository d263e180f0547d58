"""Chooses the features of one program, since a form that is everywhere can mask what another would reveal."""
from collections.abc import Callable, Iterable
from random import Random
from typing import TypeVar

Method = TypeVar('Method', bound=Callable[..., object])


class Swarm:
    """A feature is just a name. Its fate depends on the seed and that name alone, so features need no register."""

    def __init__(self, seed: int, left_out: Iterable[str] = ()) -> None:
        self.seed, self.left_out = seed, frozenset(left_out)
        self.share = Random(f'{seed} share').choice((0.25, 0.5, 0.5, 0.75, 1.0))
        self.emphases = dict.fromkeys(self.left_out, 0)

    def emphasis(self, feature: str) -> int:
        """What its weight is multiplied by, which is 0 if the program goes without it."""
        if feature not in self.emphases:
            random = Random(f'{self.seed} {feature}')
            self.emphases[feature] = random.choice((1, 1, 1, 1, 2, 5)) * (random.random() < self.share)
        return self.emphases[feature]

    def has(self, feature: str) -> bool:
        return self.emphasis(feature) > 0

    def weighted(self, *options: tuple[int, Method]) -> list[Method]:
        """Each method is a feature, and is repeated by its weight in this program."""
        return [method for weight, method in options for _ in range(weight * self.emphasis(method.__name__))]
