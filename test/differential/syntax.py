"""The syntax tree. All nodes have one shape, so that loosening and shrinking need no case for each.

Every name is bound once in a program. Terms can therefore move without capture, and a name says which file it is from.
Shadowing comes in only when a program is printed.
"""
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum, auto
from typing import NamedTuple

from gradual_types import STRING, TYPE_PARAMETERS, UNIT, UNKNOWN, Type, positions, replace_names

# Only a function whose name starts with this has type parameters.
GENERIC_PREFIX = 'generic'


class Kind(IntEnum):
    # Expressions, with what their `text` and `parts` hold.
    LITERAL = auto()      # its spelling
    NAME = auto()         # a variable, constructor, or predefined or library name
    FUN = auto()          # parameters, body
    APPLY = auto()        # function, argument
    ASCRIBE = auto()      # subject
    IF = auto()           # test, one or two branches
    RECORD = auto()       # fields
    PROJECT = auto()      # the label; subject
    BINARY = auto()       # the operator; operands
    NEGATE = auto()       # the operator; operand
    BLOCK = auto()        # one or more declarations and statements, result
    WHILE = auto()        # test, body
    FOR = auto()          # "to" or "downto"; parameter, first, last, body
    TABULATE = auto()     # as FOR
    ARRAY = auto()        # elements
    MAKE_ARRAY = auto()   # length, element
    REF = auto()          # element
    INDEX = auto()        # array, index
    DEREF = auto()        # ref
    ASSIGN = auto()       # an INDEX or a ref, value
    FOR_IN = auto()       # pattern, array, body
    TABULATE_IN = auto()  # as FOR_IN
    UPDATE = auto()       # "with" or "and"; subject, fields
    INTERPOLATE = auto()  # TEXTs and holes
    SELECT = auto()       # a match with any patterns; subject, clauses
    MATCH = auto()        # a match on constructors alone; subject, arms
    # Patterns, which may also stand for the parameters of a function.
    PARAMETER = auto()    # its name, which is empty for a constructor's field
    CONSTANT = auto()     # its spelling
    CASE = auto()         # the constructor; patterns
    FIELDS = auto()       # fields, of a record or a tuple
    ELEMENTS = auto()     # patterns
    TEST = auto()         # pattern
    ANNOTATED = auto()    # pattern
    AS = auto()           # pattern, parameter
    # Everything else.
    FIELD = auto()        # the label; value or pattern
    TEXT = auto()         # its spelling
    CLAUSE = auto()       # "", "catch" or "catch type"; alternatives, perhaps a guard, body
    GUARD = auto()        # test
    UNPACK = auto()       # a let; pattern, value
    ARM = auto()          # the constructor or "_"; parameters, body
    LET = auto()          # the name; parameters, body
    LET_REC = auto()      # LETs
    ALIAS = auto()        # the name that the printer gives its type from here on
    TYPE_GROUP = auto()   # RECURSIVEs
    RECURSIVE = auto()    # the name and its parameters
    DATA_GROUP = auto()   # DATAs
    DATA = auto()         # the name and its parameters; constructors
    CONSTRUCTOR = auto()  # the name; parameters
    MODULE = auto()       # the name under which later modules import it, if any; items, all exported
    PROGRAM = auto()      # the standard input; modules, the root last


class Term(NamedTuple):
    kind: Kind
    parts: tuple['Term', ...] = ()
    text: str = ''
    type: Type | None = None  # the type of a literal or a TEST, or else an annotation

    @property
    def is_expression(self) -> bool:
        return self.kind <= Kind.MATCH

    @property
    def is_pattern(self) -> bool:
        return Kind.PARAMETER <= self.kind <= Kind.AS

    @property
    def annotation(self) -> Type | None:
        return None if self.kind in (Kind.LITERAL, Kind.TEST) else self.type

    @property
    def declared_name(self) -> str:
        return self.text.partition(' ')[0]

    def with_parts(self, parts: tuple['Term', ...]) -> 'Term':
        return block(*parts) if self.kind is Kind.BLOCK else Term(self.kind, parts, self.text, self.type)


Position = tuple[int, ...]


def literal(spelling: object, base: Type) -> Term:
    return Term(Kind.LITERAL, (), str(spelling), base)


def string(contents: str) -> Term:
    return literal(f'"{contents}"', STRING)


def name(text: str) -> Term:
    return Term(Kind.NAME, (), text)


def parameter(text: str, annotation: Type | None = None) -> Term:
    return Term(Kind.PARAMETER, (), text, annotation)


def node(kind: Kind, *parts: Term) -> Term:
    return Term(kind, parts)


def apply(function: Term, *arguments: Term) -> Term:
    for argument in arguments:
        function = Term(Kind.APPLY, (function, argument))
    return function


def call(function: str, *arguments: Term) -> Term:
    return apply(name(function), *arguments)


def ascribe(subject: Term, *annotations: Type) -> Term:
    for annotation in annotations:
        subject = Term(Kind.ASCRIBE, (subject,), '', annotation)
    return subject


def binary(left: Term, operator: str, right: Term) -> Term:
    return Term(Kind.BINARY, (left, right), operator)


def project(subject: Term, label: str) -> Term:
    return Term(Kind.PROJECT, (subject,), label)


def field(label: str, value: Term) -> Term:
    return Term(Kind.FIELD, (value,), label)


def let(bound: str, value: Term, annotation: Type | None = None) -> Term:
    return Term(Kind.LET, (value,), bound, annotation)


def block(*parts: Term) -> Term:
    return parts[0] if len(parts) == 1 else Term(Kind.BLOCK, parts)


def tupled(kind: Kind, *parts: Term) -> Term:
    return node(kind, *map(field, positions(len(parts)), parts))


def clause(patterns: Sequence[Term], body: Term, guard: Term | None = None, takes: str = '') -> Term:
    return Term(Kind.CLAUSE, (*patterns, *([node(Kind.GUARD, guard)] if guard else []), body), takes)


UNIT_VALUE = literal('()', UNIT)
WILDCARD = parameter('_')
TYPE_DECLARATIONS = (Kind.ALIAS, Kind.TYPE_GROUP, Kind.DATA_GROUP)


def binders(pattern: Term) -> list[Term]:
    return [term for _, term in walk(pattern) if term.kind is Kind.PARAMETER and term.text != '_']


def exported_names(module: Term) -> list[str]:
    if module.kind is Kind.UNPACK:
        return [binder.text for binder in binders(module.parts[0])]
    if module.kind in (Kind.MODULE, Kind.LET_REC, Kind.TYPE_GROUP, Kind.DATA_GROUP, Kind.DATA):
        own = [module.declared_name] if module.kind is Kind.DATA else []
        return own + [name for part in module.parts for name in exported_names(part)]
    return [module.declared_name] if module.kind in (Kind.LET, Kind.ALIAS, Kind.RECURSIVE, Kind.CONSTRUCTOR) else []


def exported_values(module: Term) -> list[str]:
    return [text for text in exported_names(module) if text[0].islower()]


def inlined(module: Term) -> tuple[Term, ...]:
    fields = [field(text, name(text)) for text in exported_values(module)]
    return (*module.parts, let(module.text, node(Kind.RECORD, *fields))) if module.text else module.parts


def size(term: Term) -> int:
    return 1 + sum(map(size, term.parts))


def walk(term: Term, position: Position = ()) -> Iterator[tuple[Position, Term]]:
    """Every node, parents first."""
    pending = [(position, term)]
    while pending:
        position, term = found = pending.pop()
        yield found
        pending += [((*position, i), term.parts[i]) for i in reversed(range(len(term.parts)))]


def replace_at(term: Term, position: Position, replacement: Term) -> Term:
    if not position:
        return replacement
    i = position[0]
    return term.with_parts((*term.parts[:i], replace_at(term.parts[i], position[1:], replacement), *term.parts[i + 1:]))


def rewrite(term: Term, change: Callable[[Term], Term]) -> Term:
    """Changes every node, parts first."""
    return change(term.with_parts(tuple(rewrite(part, change) for part in term.parts)))


def map_annotations(term: Term, change: Callable[[Type], Type]) -> Term:
    kind, parts, text, annotation = term
    if kind <= Kind.NAME:
        return term
    if annotation and kind is not Kind.TEST:
        annotation = change(annotation)
    changed = Term(kind, tuple([map_annotations(part, change) for part in parts]), text, annotation)
    return without_unbound_variables(changed) if kind is Kind.LET and text.startswith(GENERIC_PREFIX) else changed


def without_unbound_variables(function: Term) -> Term:
    """A type variable that has left a function's header must leave its body too."""
    header = [function, *(term for each in function.parts[:-1] for _, term in walk(each))]
    bound = {text for term in header if term.type for text in term.type.names}
    unbound = {variable.name: UNKNOWN for variable in TYPE_PARAMETERS if variable.name not in bound}
    body = map_annotations(function.parts[-1], lambda annotation: replace_names(annotation, unbound))
    return function.with_parts((*function.parts[:-1], body))
