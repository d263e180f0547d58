"""Intended types: what the generator knows about a value, which is more than any annotation says.

A program is first built well typed in a static system with subtyping, a top type, type variables and refinements.
Erasing these gives a gradual program, and by the gradual guarantee no loosening of it can fail a cast.
"""
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from gradual_types import CACHE_SIZE, FLOAT, INT, STRING, UNKNOWN, Head, Type, named, replace_names

TOP = named('Top')
SPOILED = named('Spoiled')      # of a field that was cast to a type that it may lack, and so is only ever shown

FUEL = named('Fuel')            # bounds a recursion
SMALL = named('Small')          # from 0 to 6
FINITE = named('Finite')        # fits an Int
LONG_TEXT = named('LongText')   # has 12 bytes or more
NUMERAL = named('Numeral')      # spells an Int
REFINEMENTS = {FUEL: INT, SMALL: INT, FINITE: FLOAT, LONG_TEXT: STRING, NUMERAL: STRING}

# Only the first kind may stand for a type with functions in it, and only the second may be written to a cell.
ANY_VARIABLES = tuple(map(named, ('Any1', 'Any2', 'Any3')))
PLAIN_VARIABLES = tuple(map(named, ('Plain1', 'Plain2', 'Plain3')))
TYPE_VARIABLES = ANY_VARIABLES + PLAIN_VARIABLES
VARIABLE_NAMES = frozenset(variable.name for variable in TYPE_VARIABLES)

# The standard library's collections, which hold values of any type and which only its functions take apart.
RELEASED = LIST, MAP, TABLE, VECTOR = tuple(map(named, ('List', 'Map', 'Table', 'Vector')))
GENERIC = STD_HEAP, STD_LIST, STD_MAP, STD_SET, STD_TABLE, STD_VECTOR = tuple(
    map(named, ('StdHeap', 'StdList', 'StdMap', 'StdSet', 'StdTable', 'StdVector')))
OPAQUE = RELEASED + GENERIC

ERASURES = {each.name: REFINEMENTS.get(each, UNKNOWN)
            for each in (TOP, SPOILED, *TYPE_VARIABLES, *REFINEMENTS, *OPAQUE)}


def erase(intended: Type) -> Type:
    return replace_names(intended, ERASURES)


def is_closed(intended: Type) -> bool:
    return intended.names.isdisjoint(VARIABLE_NAMES)


@lru_cache(CACHE_SIZE)
def is_subtype(a: Type, b: Type) -> bool:
    if a is b or (b is TOP and a is not SPOILED) or REFINEMENTS.get(a) is b:
        return True
    if a.head is b.head is Head.FUNCTION:
        return is_subtype(b.parts[0], a.parts[0]) and is_subtype(a.parts[1], b.parts[1])
    if a.head is b.head is Head.RECORD:
        return a.is_tuple == b.is_tuple and all(label in a.fields and is_subtype(a.fields[label], field)
                                                for label, field in b.fields.items())
    return False


class Use(Enum):
    APPLY = auto()
    PROJECT = auto()
    INDEX = auto()
    DEREF = auto()


class Step(NamedTuple):
    use: Use
    subject: Type
    label: str = ''


class Route(NamedTuple):
    """A way from a value to another by taking it apart."""
    steps: tuple[Step, ...]
    result: Type
    has_call: bool


@lru_cache(CACHE_SIZE)
def routes(start: Type) -> tuple[Route, ...]:
    if start.head is Head.RECORD:
        first_steps = [(Step(Use.PROJECT, start, label), field) for label, field in start.fields.items()]
    else:
        use = {Head.FUNCTION: Use.APPLY, Head.ARRAY: Use.INDEX, Head.REF: Use.DEREF}.get(start.head)
        first_steps = [(Step(use, start), start.parts[-1])] if use else []
    return (Route((), start, False), *(Route((step, *rest.steps), rest.result, rest.has_call or step.use is Use.APPLY)
                                       for step, part in first_steps if part is not SPOILED for rest in routes(part)))


@lru_cache(CACHE_SIZE)
def routes_to(start: Type, goal: Type, may_call: bool) -> tuple[Route, ...]:
    return tuple(route for route in routes(start)
                 if (may_call or not route.has_call) and is_subtype(route.result, goal))
