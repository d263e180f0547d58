"""Random intended types. A program draws on a small pool of them, so that its values often fit each other's places."""
from collections.abc import Sequence
from random import Random

from gradual_types import (BASE_TYPES, BOOL, FLOAT, INT, STRING, TYPE_PARAMETERS, UNIT, Head, Type, array_of, arrow,
                           record, ref_of, replace_names, tuple_of)
from intent import ANY_VARIABLES, TOP, is_closed
from swarm import Swarm

LABELS = tuple('abcde')
RARE_LABELS = tuple('fghijklmnopq')
KEYWORD_LABELS = ('type', 'end', 'with', 'and', 'in', 'match', 'ref', 'done', 'true')
STRING_LABELS = ('a b', 'b-c', 'Z', '1', 'é', '')
LEAVES = (INT,) * 6 + (BOOL, FLOAT, STRING, TOP) * 2 + (UNIT,)

Cases = dict[str, tuple[Type, ...]]


def at_arguments(template: Type, instance: Type) -> Type:
    return replace_names(template, {variable.name: part for variable, part in zip(TYPE_PARAMETERS, instance.parts)})


class TypePool:
    def __init__(self, random: Random, swarm: Swarm) -> None:
        self.random = random
        odd_labels = KEYWORD_LABELS * swarm.has('keyword_labels') + STRING_LABELS * swarm.has('string_labels')
        self.labels = LABELS
        if odd_labels:
            first, second = random.sample(odd_labels, 2)
            self.labels = ('a', first, 'b', second, 'c')
        self.tuple_share = min(0.2 * swarm.emphasis('tuples'), 0.5)
        self.members: list[Type] = []
        self.data_types: list[Type] = []
        # Declarations by name, in terms of TYPE_PARAMETERS.
        self.constructors: dict[str, Cases] = {}
        self.recursive_bodies: dict[str, Type] = {}
        self.names_with_functions = {variable.name for variable in ANY_VARIABLES}

    def cases(self, intended: Type) -> Cases:
        """Empty unless it is a data type."""
        return {tag: tuple(at_arguments(field, intended) for field in fields)
                for tag, fields in self.constructors.get(intended.name, {}).items()}

    def unfolded(self, intended: Type) -> Type:
        body = self.recursive_bodies.get(intended.name)
        return at_arguments(body, intended) if body else intended

    def holds_function(self, intended: Type) -> bool:
        return intended.has_function or not intended.names.isdisjoint(self.names_with_functions)

    def is_flat(self, intended: Type) -> bool:
        """Whether values of this type have a bounded size and nothing to call."""
        return not intended.has_function and intended.names <= {base.name for base in BASE_TYPES}

    def leaf(self, variables: Sequence[Type] = ()) -> Type:
        return self.random.choice(variables if variables and self.random.random() < 0.5 else LEAVES)

    def pick(self, variables: Sequence[Type] = ()) -> Type:
        roll = self.random.random()
        if roll < 0.35 or not self.members:
            return self.leaf(variables)
        return self.random.choice(self.members) if roll < (0.6 if variables else 0.9) else self.compound(variables)

    def pick_plain(self) -> Type:
        picked = self.pick()
        return self.leaf() if self.holds_function(picked) else picked

    def part(self, variables: Sequence[Type] = ()) -> Type:
        if self.members and self.random.random() < 0.35:
            member = self.random.choice(self.members)
            if height(member) < 3:
                return member
        return self.leaf(variables)

    def record(self, variables: Sequence[Type] = ()) -> Type:
        if self.random.random() < 0.04:
            return record({label: self.leaf(variables) for label in self.random.sample(self.labels + RARE_LABELS, 9)})
        count = self.random.choice((0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4))
        return record({label: self.part(variables) for label in self.random.sample(self.labels[:count + 1], count)})

    def tuple_type(self, variables: Sequence[Type] = ()) -> Type:
        return tuple_of(*(self.part(variables) for _ in range(self.random.choice((2, 2, 2, 2, 3, 3, 5)))))

    def function(self, variables: Sequence[Type] = ()) -> Type:
        return arrow(*(self.part(variables) for _ in range(self.random.choice((2, 2, 2, 3, 3, 4)))))

    def compound(self, variables: Sequence[Type] = ()) -> Type:
        if self.random.random() < self.tuple_share:
            return self.tuple_type(variables)
        roll = self.random.random()
        if roll < 0.7:
            return self.record(variables) if roll < 0.4 else self.function(variables)
        return (array_of if roll < 0.85 else ref_of)(self.part(variables))

    def grow(self, count: int) -> None:
        for _ in range(count):
            # A near copy has the same labels or arity, and so may share a layout with the original.
            is_near_copy = self.members and self.random.random() < 0.25
            self.members.append(self.altered(self.random.choice(self.members)) if is_near_copy else self.compound())

    def supertype(self, intended: Type) -> Type:
        if intended.head is not Head.RECORD or not is_closed(intended):
            return intended
        kept = [label for label in intended.labels if intended.is_tuple or self.random.random() < 0.7]
        return record({label: self.supertype(intended.fields[label]) for label in kept})

    def ever_less(self, count: int) -> list[Type]:
        """A chain of subtypes, in which each hides more of a record than the one before."""
        labels = self.random.sample(self.labels, self.random.choice((2, 3, 4)))
        fields = [(label, self.part()) for label in labels]
        lengths = sorted((self.random.randrange(len(fields) + 1) for _ in range(count - 1)), reverse=True)
        records = [record(dict(fields[:length])) for length in (len(fields), *lengths)]
        roll, leaf = self.random.random(), self.leaf()
        return [each if roll < 0.6 else arrow(leaf, each) if roll < 0.8 else record({'a': each}) for each in records]

    def altered(self, original: Type) -> Type:
        """A type that most likely differs in one place."""
        roll = self.random.random()
        if original.head is Head.RECORD and not original.is_tuple and roll < 0.35:
            fields, label = dict(original.fields), self.random.choice(self.labels)
            if not fields.pop(label, None):
                fields[label] = self.leaf()
            return record(fields)
        if not original.parts or roll > 0.95:
            return self.leaf()
        parts = list(original.parts)
        i = self.random.randrange(len(parts))
        parts[i] = self.altered(parts[i])
        return original.with_parts(parts)

    def narrowed(self, intended: Type) -> Type:
        """Guesses what the mixed parts hold. A cast to this succeeds at first, and a wrong guess fails on use."""
        return intended.with_parts(self.leaf() if part is TOP else self.narrowed(part) for part in intended.parts)


def height(measured: Type) -> int:
    return 1 + max(map(height, measured.parts), default=0)
