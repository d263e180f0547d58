"""Shrinks a program while it stays well typed and keeps some property."""
import time
from collections.abc import Callable, Iterator
from math import inf

from checker import Checker, checked
from gradual_types import BOOL, FLOAT, INT, STRING, UNIT, UNKNOWN, Head, Type, record
from printer import listing
from syntax import (UNIT_VALUE, WILDCARD, Kind, Position, Term, ascribe, call, field, inlined, literal, node,
                    parameter, replace_at, rewrite, string, walk)

SIMPLEST = {INT: literal(0, INT), BOOL: literal('false', BOOL), FLOAT: literal('0.0', FLOAT), STRING: string(''),
            UNIT: UNIT_VALUE, UNKNOWN: literal(0, INT)}

# For the nodes whose parts form a list: how many parts must stay at its start, at its end and in all.
LISTS = {Kind.MODULE: (0, 0, 0), Kind.RECORD: (0, 0, 0), Kind.ARRAY: (0, 0, 0), Kind.BLOCK: (0, 1, 1),
         Kind.FUN: (0, 1, 2), Kind.LET: (0, 1, 1), Kind.MATCH: (1, 0, 2), Kind.IF: (2, 0, 2), Kind.LET_REC: (0, 0, 1),
         Kind.DATA_GROUP: (0, 0, 1), Kind.DATA: (0, 0, 1), Kind.CONSTRUCTOR: (0, 0, 0), Kind.TYPE_GROUP: (0, 0, 1),
         Kind.SELECT: (1, 0, 2), Kind.CLAUSE: (0, 1, 2), Kind.FIELDS: (0, 0, 0), Kind.ELEMENTS: (0, 0, 0),
         Kind.UPDATE: (1, 0, 2), Kind.INTERPOLATE: (0, 0, 0)}


def without(parts: tuple[Term, ...], start: int, count: int = 1) -> tuple[Term, ...]:
    return parts[:start] + parts[start + count:]


def simplest_value(of: Type, checker: Checker, depth: int = 0) -> Term:
    if of in SIMPLEST or depth > 6:
        return SIMPLEST.get(of, UNIT_VALUE)
    parts = [simplest_value(part, checker, depth + 1) for part in of.parts]
    match of.head:
        case Head.FUNCTION:
            return node(Kind.FUN, parameter('_'), parts[1])
        case Head.RECORD:
            return node(Kind.RECORD, *map(field, of.labels, parts))
        case Head.ARRAY:
            return node(Kind.ARRAY, *parts, *parts)
        case Head.REF:
            return node(Kind.REF, *parts)
    tag, fields = min(checker.constructors[of].items(), key=lambda case: len(case[1]))
    return call(tag, *(simplest_value(each, checker, depth + 1) for each in fields))


def simpler_types(annotation: Type) -> Iterator[Type]:
    if annotation is not UNKNOWN:
        yield UNKNOWN
    for label in annotation.labels:
        yield record({other: part for other, part in annotation.fields.items() if other != label}, annotation.is_row)
    if annotation.is_row:
        yield record(annotation.fields)
    for i, part in enumerate(annotation.parts):
        for simpler in simpler_types(part):
            yield annotation.with_parts((*annotation.parts[:i], simpler, *annotation.parts[i + 1:]))


def shorter_lists(term: Term) -> Iterator[Term]:
    """Without runs of parts, long runs first, and late ones before the early ones that they may depend on."""
    if term.kind not in LISTS:
        return
    first, last, least = LISTS[term.kind]
    count = min(len(term.parts) - least, len(term.parts) - first - last)
    while count > 0:
        for start in range(len(term.parts) - last - count, first - 1, -count):
            yield term.with_parts(without(term.parts, start, count))
        count //= 2


def subexpressions(term: Term, depth: int) -> Iterator[Term]:
    for part in term.parts:
        if part.is_expression:
            yield part
        if depth > 1 or not part.is_expression:
            yield from subexpressions(part, depth - part.is_expression)


def replacements(term: Term, checker: Checker) -> Iterator[Term]:
    if term.is_expression:
        static_type = checker.types_by_id[id(term)]
        yield simplest_value(static_type, checker)
        yield from subexpressions(term, 2)
        yield ascribe(simplest_value(static_type, checker), static_type)
        yield from (literal(0, INT), literal(1, INT))
        if static_type in (UNKNOWN, BOOL):
            yield literal('true', BOOL)
    if term.is_pattern and term.kind is not Kind.PARAMETER:
        yield WILDCARD
        yield from (part for part in term.parts if part.is_pattern)
    if term.kind is Kind.UNPACK:
        yield term.parts[1]
    yield from shorter_lists(term)
    if term.kind in (Kind.LET, Kind.LET_REC) and len(term.parts) == 1:
        yield term.parts[0]
    if term.annotation:
        if term.kind is Kind.LET:
            yield term._replace(type=None)
        yield from (term._replace(type=simpler) for simpler in simpler_types(term.annotation))


def substituted(program: Term, binding: Term) -> Term:
    """With a binding's value in place of its name."""
    *parameters, body = binding.parts
    body = ascribe(body, binding.type) if binding.type else body
    value = node(Kind.FUN, *parameters, body) if parameters else body

    def change(term: Term) -> Term:
        if term.kind in (Kind.BLOCK, Kind.MODULE):
            return term.with_parts(tuple(part for part in term.parts if part != binding))
        return value if term.kind is Kind.NAME and term.text == binding.text else term

    return rewrite(program, change)


def without_parameter(program: Term, function: str, number: int) -> Term:
    """Also without the matching argument of each call, or field of each pattern."""
    def change(term: Term) -> Term:
        if term.kind in (Kind.LET, Kind.CONSTRUCTOR, Kind.ARM, Kind.CASE) and term.text == function:
            return term.with_parts(without(term.parts, number))
        callee, count = term, 0
        while callee.kind is Kind.APPLY:
            callee, count = callee.parts[0], count + 1
        if count == number + 1 and callee.kind is Kind.NAME and callee.text == function:
            # The wrapper keeps the next argument from being counted as this one.
            return ascribe(term.parts[0], UNKNOWN)._replace(text=function)
        return term

    return rewrite(rewrite(program, change),
                   lambda term: term.parts[0] if (term.kind, term.text) == (Kind.ASCRIBE, function) else term)


def without_member(program: Term, text: str) -> Term:
    """Without a label or a constructor, wherever it is declared, filled in or matched."""
    def change_type(annotation: Type) -> Type:
        if annotation.head is Head.RECORD:
            kept = {label: change_type(part) for label, part in annotation.fields.items() if label != text}
            return record(kept, annotation.is_row)
        return annotation.with_parts(map(change_type, annotation.parts))

    def change(term: Term) -> Term:
        kept = tuple(part for part in term.parts
                     if part.text != text or part.kind not in (Kind.FIELD, Kind.CONSTRUCTOR, Kind.ARM))
        parts = kept if len(kept) >= LISTS.get(term.kind, (0, 0, 0))[2] else term.parts
        return Term(term.kind, parts, term.text, term.type and change_type(term.type))

    return rewrite(program, change)


def sweeping_changes(program: Term) -> Iterator[Term]:
    """Changes that must be made in several places at once."""
    terms = [term for _, term in walk(program)]
    for text in dict.fromkeys(term.text for term in terms if term.kind in (Kind.FIELD, Kind.CONSTRUCTOR)):
        yield without_member(program, text)
    for term in terms:
        if term.kind is Kind.LET:
            yield substituted(program, term)
        if term.kind in (Kind.LET, Kind.CONSTRUCTOR):
            count = sum(part.kind is Kind.PARAMETER for part in term.parts)
            yield from (without_parameter(program, term.text, number) for number in range(count))


def structural_changes(program: Term) -> Iterator[Term]:
    if program.text:
        yield program._replace(text='')
    if len(program.parts) > 1:
        yield program.with_parts((node(Kind.MODULE, *(item for module in program.parts for item in inlined(module))),))
        yield from (program.with_parts(without(program.parts, number)) for number in range(len(program.parts) - 1))
    for number, module in enumerate(program.parts):
        for shorter in shorter_lists(module):
            yield replace_at(program, (number,), shorter)


class Shrinker:
    def __init__(self, program: Term, has_property: Callable[[Term], bool], seconds: float) -> None:
        checker = checked(program)
        if not checker:
            raise ValueError('only a well-typed program can be shrunk')
        self.program, self.checker, self.text = program, checker, listing(program)
        self.has_property, self.deadline = has_property, time.monotonic() + seconds
        self.tried: set[str] = set()

    def adopt_first(self, candidates: Iterator[Term]) -> bool:
        for candidate in candidates:
            if time.monotonic() > self.deadline:
                break
            checker = checked(candidate)
            if not checker:
                continue
            text = listing(candidate)
            if (len(text), text) < (len(self.text), self.text) and text not in self.tried:
                self.tried.add(text)
                if self.has_property(candidate):
                    self.program, self.checker, self.text = candidate, checker, text
                    return True
        return False

    def replace_one(self, position: Position, term: Term) -> bool:
        return self.adopt_first(replace_at(self.program, position, each) for each in replacements(term, self.checker))

    def replace_each(self, depth_limit: float) -> None:
        """Goes backward through the items, since a definition can only go after its uses have."""
        done = 0
        while True:
            nodes = sorted(walk(self.program), key=lambda found: [-i for i in found[0]])
            nodes = [(position, term) for position, term in nodes if len(position) <= depth_limit]
            while done < len(nodes) and not self.replace_one(*nodes[done]):
                done += 1
            if done >= len(nodes):
                return

    def run(self) -> Term:
        before = ''
        while before != self.text:
            before = self.text
            for depth_limit in (3, 5, inf):
                while self.adopt_first(structural_changes(self.program)):
                    pass
                self.replace_each(depth_limit)
            while self.adopt_first(sweeping_changes(self.program)):
                pass
        return self.program


def shrink(program: Term, has_property: Callable[[Term], bool], seconds: float = inf) -> Term:
    return Shrinker(program, has_property, seconds).run()
