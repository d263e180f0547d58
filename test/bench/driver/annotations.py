"""Finds the type annotations in a GTFL source text and parses them, with aliases expanded."""
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto


class Kind(Enum):
    UNKNOWN = auto()
    NAMED = auto()
    CELLS = auto()
    FUNCTION = auto()
    RECORD = auto()
    ROW = auto()


@dataclass(frozen=True, eq=False)
class Type:
    """One node of an annotation. Nodes compare by identity, so that equal types can be loosened separately."""
    kind: Kind
    name: str = ''
    parts: tuple['Type', ...] = ()
    labels: tuple[str, ...] = ()

    def nodes(self) -> Iterator['Type']:
        yield self
        for part in self.parts:
            yield from part.nodes()

    def copy(self) -> 'Type':
        return replace(self, parts=tuple(part.copy() for part in self.parts))

    def text(self, as_atom: bool = False) -> str:
        if self.kind is Kind.CELLS:
            text = f'{self.name} {self.parts[0].text(as_atom=True)}'
        elif self.kind is Kind.FUNCTION:
            domain, codomain = self.parts
            text = f'{domain.text(as_atom=domain.kind is Kind.FUNCTION)} -> {codomain.text()}'
        elif self.kind in (Kind.RECORD, Kind.ROW):
            fields = [f'{label}: {part.text()}' for label, part in zip(self.labels, self.parts)]
            return '[' + ', '.join(fields + ['?'] * (self.kind is Kind.ROW)) + ']'
        else:
            return self.name
        return f'({text})' if as_atom else text


UNKNOWN = Type(Kind.UNKNOWN, '?')


class Role(Enum):
    ANNOTATION = auto()
    CONSTRUCTOR_FIELD = auto()
    EXTERN = auto()
    ALIAS_DECLARATION = auto()


@dataclass(frozen=True)
class Site:
    """A range of the source that holds a type."""
    role: Role
    start: int
    end: int
    type: Type


class SourceError(Exception):
    def __init__(self, source: str, offset: int, message: str):
        line = source.count('\n', 0, offset) + 1
        super().__init__(f'line {line}: {message}')


@dataclass(frozen=True)
class Token:
    text: str
    start: int
    end: int
    is_in_column_one: bool


TOKEN = re.compile(r'''//[^\n]* | \A\#![^\n]* | /\* | "(?:[^"\\\n]|\\.)*" | '(?:[^'\\]|\\x..|\\.)'
                       | (?:[a-z_][\w']*\.)?[A-Z][\w']* | \w[\w']* | -> | :: | := | \S''', re.VERBOSE | re.ASCII)
COMMENT_MARK = re.compile(r'/\*|\*/')
TYPE_NAME = re.compile(r"(?:[a-z_][\w']*\.)?[A-Z][\w']*")


def end_of_comment(source: str, start: int) -> int:
    depth = 0
    for mark in COMMENT_MARK.finditer(source, start):
        depth += 1 if mark[0] == '/*' else -1
        if depth == 0:
            return mark.end()
    raise SourceError(source, start, 'this comment is never closed')


def tokenize(source: str) -> Iterator[Token]:
    """Tells apart only what types need. The last token is empty."""
    offset = 0
    while found := TOKEN.search(source, offset):
        start, offset = found.span()
        if found[0] == '/*':
            offset = end_of_comment(source, start)
        elif not found[0].startswith(('//', '#!')):
            yield Token(found[0], start, offset, start == 0 or source[start - 1] == '\n')
    yield Token('', len(source), len(source), True)


class Scanner:
    """Skips over terms: outside a type, a colon always starts one, since the fields of a record term use `=`."""

    def __init__(self, source: str):
        self.source = source
        self.tokens = list(tokenize(source))
        self.position = 0
        self.aliases: dict[str, Type] = {}

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def previous(self) -> Token:
        return self.tokens[self.position - 1]

    def error(self, expected: str) -> SourceError:
        return SourceError(self.source, self.next.start, f'expected {expected}')

    def advance(self) -> Token:
        if not self.next.text:
            raise self.error('more before the end of the file')
        self.position += 1
        return self.previous

    def accept(self, *texts: str) -> bool:
        return self.next.text in texts and bool(self.advance())

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.error(f"'{text}'")

    def type(self) -> Type:
        """type = (tatom | "Array" tatom | "Ref" tatom) ["->" type]"""
        left = Type(Kind.CELLS, self.previous.text, (self.atom(),)) if self.accept('Array', 'Ref') else self.atom()
        return Type(Kind.FUNCTION, parts=(left, self.type())) if self.accept('->', '→') else left

    def atom(self) -> Type:
        """tatom = "?" | QName | "(" type ")" | "[" fields "]" """
        if self.accept('?'):
            return UNKNOWN
        if self.accept('('):
            inner = self.type()
            self.expect(')')
            return inner
        if self.accept('['):
            return self.fields()
        if not TYPE_NAME.fullmatch(self.next.text):
            raise self.error('a type')
        name = self.advance().text
        return self.aliases[name].copy() if name in self.aliases else Type(Kind.NAMED, name)

    def fields(self) -> Type:
        kind, fields = Kind.RECORD, {}
        while not self.accept(']'):
            if self.accept('?'):
                kind = Kind.ROW
            else:
                label = self.advance().text
                self.expect(':')
                fields[label] = self.type()
            if self.next.text != ']':
                self.expect(',')
        return Type(kind, parts=tuple(fields.values()), labels=tuple(fields))

    def site(self, role: Role) -> Site:
        start = self.next.start
        found = self.atom() if role is Role.CONSTRUCTOR_FIELD else self.type()
        return Site(role, start, self.previous.end, found)

    def alias(self) -> Iterator[Site]:
        """Name "=" type. A declaration that shares its line with `export` or an `in` cannot be cut out."""
        keyword, name = self.previous, self.advance().text
        self.expect('=')
        self.aliases[name] = self.type()
        if keyword.is_in_column_one and self.next.text != 'in':
            yield Site(Role.ALIAS_DECLARATION, keyword.start, self.previous.end, self.aliases[name])

    def at_constructor_field(self) -> bool:
        starts_atom = self.next.text in ('?', '(', '[') or bool(TYPE_NAME.fullmatch(self.next.text))
        return starts_atom and not self.next.is_in_column_one

    def data(self) -> Iterator[Site]:
        """Name "=" ["|"] Name {tatom} {"|" Name {tatom}} {"and" ...}"""
        self.aliases.pop(self.advance().text, None)
        self.expect('=')
        self.accept('|')
        while True:
            self.advance()
            while self.at_constructor_field():
                yield self.site(Role.CONSTRUCTOR_FIELD)
            if not self.accept('|'):
                break
        if self.accept('and'):
            yield from self.data()

    def sites(self) -> Iterator[Site]:
        while self.next.text:
            word = self.advance().text
            if word in (':', '::'):
                yield self.site(Role.ANNOTATION)
            elif word == 'type':
                yield from self.alias()
            elif word == 'data':
                yield from self.data()
            elif word == 'extern':
                self.advance()
                self.expect(':')
                yield self.site(Role.EXTERN)


def find_sites(source: str) -> list[Site]:
    return list(Scanner(source).sites())
