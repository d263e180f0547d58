"""Source types and the static relations between them. Partial operations return None where they are undefined."""
from collections.abc import Callable, Iterable, Mapping
from enum import Enum, auto
from functools import lru_cache
from weakref import WeakValueDictionary

CACHE_SIZE = 1 << 16
# A tuple is a record whose labels start with this.
POSITION = '#'


class Head(Enum):
    UNKNOWN = auto()
    NAMED = auto()
    FUNCTION = auto()
    RECORD = auto()
    ARRAY = auto()
    REF = auto()


class Type:
    """Interned, so that equality and hashing are by identity. A record's parts are in the order of its labels."""

    def __init__(self, head: Head, name: str, parts: tuple['Type', ...], labels: tuple[str, ...], is_row: bool) -> None:
        self.head, self.name, self.parts, self.labels, self.is_row = head, name, parts, labels, is_row
        self.fields = dict(zip(labels, parts))
        self.is_tuple = any(label.startswith(POSITION) for label in labels)
        self.names: frozenset[str] = frozenset([name] if name else []).union(*(part.names for part in parts))
        self.has_function: bool = head is Head.FUNCTION or any(part.has_function for part in parts)

    def with_parts(self, parts: Iterable['Type']) -> 'Type':
        return intern(self.head, self.name, tuple(parts), self.labels, self.is_row)


INTERNED: WeakValueDictionary[tuple[object, ...], Type] = WeakValueDictionary()


def intern(head: Head, name: str = '', parts: tuple[Type, ...] = (), labels: tuple[str, ...] = (),
           is_row: bool = False) -> Type:
    key = (head, name, parts, labels, is_row)
    found = INTERNED.get(key)
    if found is None:
        found = INTERNED[key] = Type(*key)
    return found


def named(name: str, *arguments: Type) -> Type:
    return intern(Head.NAMED, name, arguments)


def arrow(*types: Type) -> Type:
    """The curried function from all but the last type to the last."""
    return types[0] if len(types) == 1 else intern(Head.FUNCTION, parts=(types[0], arrow(*types[1:])))


def record(fields: Mapping[str, Type], is_row: bool = False) -> Type:
    labels = tuple(sorted(fields))
    return intern(Head.RECORD, '', tuple(fields[label] for label in labels), labels, is_row)


def positions(count: int) -> tuple[str, ...]:
    return tuple(f'{POSITION}{number}/{count}' for number in range(count))


def tuple_of(*parts: Type) -> Type:
    return record(dict(zip(positions(len(parts)), parts)))


def array_of(element: Type) -> Type:
    return intern(Head.ARRAY, parts=(element,))


def ref_of(element: Type) -> Type:
    return intern(Head.REF, parts=(element,))


UNKNOWN = intern(Head.UNKNOWN)
BASE_TYPES = INT, BOOL, FLOAT, STRING, UNIT = tuple(map(named, ('Int', 'Bool', 'Float', 'String', 'Unit')))
CELLS = (Head.ARRAY, Head.REF)
TYPE_PARAMETERS = tuple(map(named, 'abc'))


def ground(like: Type) -> Type:
    """The least precise type with the same head."""
    return record({}, True) if like.head is Head.RECORD else like.with_parts(UNKNOWN for _ in like.parts)


def replace_names(within: Type, replacements: Mapping[str, Type]) -> Type:
    if within.names.isdisjoint(replacements):
        return within
    return replacements.get(within.name) or within.with_parts(replace_names(p, replacements) for p in within.parts)


def with_defined_parts(like: Type, parts: Iterable[Type | None]) -> Type | None:
    defined = [part for part in parts if part]
    return like.with_parts(defined) if len(defined) == len(like.parts) else None


def defined_record(labels: Iterable[str], field: Callable[[str], Type | None], is_row: bool) -> Type | None:
    shape = record(dict.fromkeys(labels, UNKNOWN), is_row)
    return with_defined_parts(shape, map(field, shape.labels))


def may_have(label: str, within: Type) -> bool:
    return within.is_row or label in within.fields


@lru_cache(CACHE_SIZE)
def precision_meet(a: Type, b: Type) -> Type | None:
    if a is b or b is UNKNOWN:
        return a
    if a is UNKNOWN:
        return b
    if a.head is not b.head or a.name != b.name:
        return None
    if a.head is not Head.RECORD:
        return with_defined_parts(a, map(precision_meet, a.parts, b.parts))
    labels = a.labels + b.labels
    if not all(may_have(label, a) and may_have(label, b) for label in labels):
        return None
    return defined_record(labels, lambda at: precision_meet(a.fields.get(at, UNKNOWN), b.fields.get(at, UNKNOWN)),
                          a.is_row and b.is_row)


@lru_cache(CACHE_SIZE)
def is_consistent_subtype(a: Type, b: Type) -> bool:
    if a is b or UNKNOWN in (a, b):
        return True
    if a.head is not b.head:
        return False
    if a.head is Head.FUNCTION:
        return is_consistent_subtype(b.parts[0], a.parts[0]) and is_consistent_subtype(a.parts[1], b.parts[1])
    if a.head is Head.RECORD:
        return all(may_have(label, a) and is_consistent_subtype(a.fields.get(label, UNKNOWN), field)
                   for label, field in b.fields.items())
    return precision_meet(a, b) is not None


def subtype_join(a: Type, b: Type) -> Type | None:
    return subtype_bound(a, b, True)


@lru_cache(CACHE_SIZE)
def subtype_bound(a: Type, b: Type, is_upper: bool) -> Type | None:
    a, b = ground(b) if a is UNKNOWN else a, ground(a) if b is UNKNOWN else b
    if a.head is b.head is Head.FUNCTION:
        return with_defined_parts(a, map(subtype_bound, a.parts, b.parts, (not is_upper, is_upper)))
    if a.head is not Head.RECORD or b.head is not Head.RECORD:
        return precision_meet(a, b)

    def field(label: str) -> Type | None:
        if may_have(label, a) and may_have(label, b):
            return subtype_bound(a.fields.get(label, UNKNOWN), b.fields.get(label, UNKNOWN), is_upper)
        return a.fields.get(label) or b.fields[label]

    if not is_upper:
        return defined_record(a.labels + b.labels, field, a.is_row or b.is_row)
    shared = [label for label in a.labels if label in b.fields]
    may_share_more = any(x.is_row and (y.is_row or len(y.labels) > len(shared)) for x, y in ((a, b), (b, a)))
    return defined_record(shared, field, may_share_more)
