"""The typing rules, by which the shrinker and the choice of false annotations stay within well-typed programs.

It is lenient where a type depends on the expected type, or is generic or recursive: it takes `?` there, and does not
ask that patterns cover. `exactness.py` says which parts of a program that leaves in doubt.
"""
from functools import reduce

from gradual_types import (BASE_TYPES, BOOL, FLOAT, INT, STRING, TYPE_PARAMETERS, UNIT, UNKNOWN, Type, array_of, arrow,
                           ground, is_consistent_subtype, may_have, named, positions, precision_meet, record, ref_of,
                           subtype_join)
from generics import OPTION
from library import LIBRARY_TYPES
from predefined import DECLARED_TYPES
from syntax import Kind, Term, exported_values

ANY_FUNCTION, ANY_ARRAY, ANY_REF, ANY_RECORD = arrow(UNKNOWN, UNKNOWN), array_of(UNKNOWN), ref_of(UNKNOWN), record({})
ALLOCATIONS = {Kind.REF: ANY_REF, Kind.ARRAY: ANY_ARRAY, Kind.MAKE_ARRAY: ANY_ARRAY, Kind.TABULATE: ANY_ARRAY,
               Kind.TABULATE_IN: ANY_ARRAY}
OPERAND_TYPES = {operator: operand for operand, operators in (
    (INT, '+ - * / %'), (FLOAT, '+. -. *. /.'), (STRING, '++'), (BOOL, '&& ||')) for operator in operators.split()}


class IllTyped(Exception):
    pass


def require(holds: object) -> None:
    if not holds:
        raise IllTyped


def defined(result: Type | None) -> Type:
    if result is None:
        raise IllTyped
    return result


def writable(shape: Type) -> Type:
    require(not shape.is_tuple or (shape.labels == positions(len(shape.labels)) and not shape.is_row))
    return shape


def join_all(types: list[Type]) -> Type:
    return reduce(lambda later, earlier: defined(subtype_join(earlier, later)), reversed(types))


class Checker:
    """Names are unique and never move out of their scope, so one table serves all scopes."""

    def __init__(self) -> None:
        self.values = DECLARED_TYPES | LIBRARY_TYPES
        self.type_names = {base.name for base in BASE_TYPES}
        self.names_taken_as_unknown = {variable.name for variable in TYPE_PARAMETERS}
        self.generic_data: set[Type] = set()
        self.constructors: dict[Type, dict[str, list[Type]]] = {}
        self.types_by_id: dict[int, Type] = {}
        self.declare(OPTION)

    def erased(self, written: Type) -> Type:
        if written.name in self.names_taken_as_unknown:
            return UNKNOWN
        parts = [self.erased(part) for part in written.parts]
        require(not written.name or written.name in self.type_names)
        return named(written.name) if written.name else writable(written.with_parts(parts))

    def annotation(self, term: Term) -> Type:
        return self.erased(term.type or UNKNOWN)

    def bind(self, pattern: Term, subject: Type) -> Type:
        """Returns the least type that the pattern asks for."""
        match pattern.kind:
            case Kind.PARAMETER | Kind.TEST | Kind.ANNOTATED:
                asked = self.annotation(pattern)
                seen = asked if pattern.type else subject
                if pattern.parts:
                    self.bind(pattern.parts[0], seen)
                else:
                    self.values[pattern.text] = seen
            case Kind.AS:
                require(pattern.parts[1].kind is Kind.PARAMETER)
                asked, _ = (self.bind(part, subject) for part in pattern.parts)
            case Kind.FIELDS:
                shape = writable(record({part.text: UNKNOWN for part in pattern.parts}))
                asked = record({part.text: self.bind(part.parts[0], subject.fields.get(part.text, UNKNOWN))
                                for part in pattern.parts}, not shape.is_tuple)
            case Kind.ELEMENTS:
                asked = ANY_ARRAY
                for part in pattern.parts:
                    self.bind(part, subject.parts[0] if subject.head is asked.head else UNKNOWN)
            case Kind.CASE:
                asked = self.owner(pattern.text)
                fields = self.constructors[asked][pattern.text]
                require(len(fields) == len(pattern.parts))
                for part, field in zip(pattern.parts, fields):
                    self.bind(part, field)
            case _:
                asked = UNKNOWN
        require(is_consistent_subtype(subject, asked))
        return asked

    def owner(self, constructor: str) -> Type:
        return defined(next((data for data, cases in self.constructors.items() if constructor in cases), None))

    def check(self, term: Term, target: Type) -> Type:
        cells = ALLOCATIONS.get(term.kind)
        if cells and (target is UNKNOWN or target.head is cells.head):
            self.types_by_id[id(term)] = self.allocation(term, target.parts[0] if target.parts else UNKNOWN)
        else:
            require(is_consistent_subtype(self.infer(term), target))
        return target

    def subject(self, term: Term, like: Type) -> Type:
        found = self.infer(term)
        require(found is UNKNOWN or found.head is like.head)
        return ground(like) if found is UNKNOWN else found

    def range(self, term: Term) -> None:
        if term.kind in (Kind.FOR_IN, Kind.TABULATE_IN):
            self.bind(term.parts[0], self.subject(term.parts[1], ANY_ARRAY).parts[0])
            return
        self.check(term.parts[1], INT)
        self.check(term.parts[2], INT)
        self.values[term.parts[0].text] = INT

    def allocation(self, term: Term, element: Type | None) -> Type:
        if term.kind in (Kind.TABULATE, Kind.TABULATE_IN):
            self.range(term)
        elif term.kind is Kind.MAKE_ARRAY:
            self.check(term.parts[0], INT)
        values = term.parts if term.kind is Kind.ARRAY else term.parts[-1:]
        types = [self.check(value, element) if element else self.infer(value) for value in values]
        element = element or join_all(types or [UNKNOWN])
        require(all(is_consistent_subtype(each, element) for each in types))
        return ALLOCATIONS[term.kind].with_parts([element])

    def function(self, term: Term) -> Type:
        *parameters, body = term.parts
        domains = [self.bind(each, UNKNOWN) for each in parameters]
        return arrow(*domains, self.check(body, self.annotation(term)) if term.type else self.infer(body))

    def binary(self, term: Term) -> Type:
        left, right = map(self.infer, term.parts)
        if term.text == '|>':
            require(is_consistent_subtype(right, arrow(left, UNKNOWN)))
            return right.parts[1] if right.parts else UNKNOWN
        operand = OPERAND_TYPES.get(term.text)
        if operand:
            require(left in (operand, UNKNOWN) and right in (operand, UNKNOWN))
            return operand
        unordered = (BOOL, UNIT) if term.text in ('=', '==', '!=') else ()
        require(precision_meet(left, right) in (INT, FLOAT, STRING, UNKNOWN, *unordered))
        return BOOL

    def match(self, term: Term) -> Type:
        subject, *arms = term.parts
        data = self.owner(arms[0].text)
        self.check(subject, data)
        missing, types = dict(self.constructors[data]), []
        for arm in arms:
            if arm.text == '_':
                require(missing)
                missing.clear()
            else:
                require(arm.text in missing and len(missing[arm.text]) == len(arm.parts) - 1)
                self.values.update(zip((each.text for each in arm.parts), missing.pop(arm.text)))
            types.append(self.infer(arm.parts[-1]))
        require(not missing)
        return UNKNOWN if data in self.generic_data else join_all(types)

    def select(self, term: Term) -> Type:
        subject = self.infer(term.parts[0])
        for clause in term.parts[1:]:
            require(clause.parts[0].is_pattern)
            for part in clause.parts[:-1]:
                if part.is_pattern:
                    self.bind(part, UNKNOWN if clause.text else subject)
                else:
                    self.check(part.parts[0], BOOL)
            self.infer(clause.parts[-1])
        return UNKNOWN

    def update(self, term: Term) -> Type:
        subject = self.subject(term.parts[0], ANY_RECORD)
        require(not subject.is_tuple and term.parts[1:])
        fields = dict(subject.fields)
        for field in term.parts[1:]:
            if term.text == 'and':
                fields[field.text] = self.infer(field.parts[0])
            else:
                require(may_have(field.text, subject))
                fields[field.text] = self.check(field.parts[0], fields.get(field.text, UNKNOWN))
        return record(fields, subject.is_row)

    def infer(self, term: Term) -> Type:
        found = self.types_by_id[id(term)] = self.rule(term)
        return found

    def rule(self, term: Term) -> Type:
        parts = term.parts
        match term.kind:
            case Kind.LITERAL:
                return defined(term.type)
            case Kind.NAME:
                return defined(self.values.get(term.text))
            case Kind.APPLY:
                domain, codomain = self.subject(parts[0], ANY_FUNCTION).parts
                self.check(parts[1], domain)
                return codomain
            case Kind.ASCRIBE:
                return self.check(parts[0], self.annotation(term))
            case Kind.FUN:
                return self.function(term)
            case Kind.RECORD:
                return writable(record({field.text: self.infer(field.parts[0]) for field in parts}))
            case Kind.UPDATE:
                return self.update(term)
            case Kind.INTERPOLATE:
                for hole in parts:
                    if hole.is_expression:
                        self.check(hole, UNKNOWN)
                return STRING
            case Kind.SELECT:
                return self.select(term)
            case Kind.PROJECT:
                subject = self.subject(parts[0], ANY_RECORD)
                require(may_have(term.text, subject))
                return subject.fields.get(term.text, UNKNOWN)
            case Kind.BINARY:
                return self.binary(term)
            case Kind.NEGATE:
                return self.check(parts[0], OPERAND_TYPES[term.text])
            case Kind.IF:
                self.check(parts[0], BOOL)
                return join_all([self.infer(parts[1]), self.infer(parts[2]) if parts[2:] else UNIT])
            case Kind.BLOCK:
                for part in parts[:-1]:
                    self.declare(part)
                return self.infer(parts[-1])
            case Kind.INDEX:
                self.check(parts[1], INT)
                return self.subject(parts[0], ANY_ARRAY).parts[0]
            case Kind.DEREF:
                return self.subject(parts[0], ANY_REF).parts[0]
            case Kind.MATCH:
                return self.match(term)
            case Kind.ASSIGN:
                is_array = parts[0].kind is Kind.INDEX
                self.check(parts[1], self.infer(parts[0]) if is_array else self.subject(parts[0], ANY_REF).parts[0])
            case Kind.WHILE:
                self.check(parts[0], BOOL)
                self.infer(parts[1])
            case Kind.FOR | Kind.FOR_IN:
                self.range(term)
                self.infer(parts[-1])
            case _:
                require(term.kind in ALLOCATIONS)
                return self.allocation(term, None)
        return UNIT

    def declare(self, term: Term) -> None:
        match term.kind:
            case Kind.LET:
                self.values[term.text] = self.function(term)
            case Kind.LET_REC:
                for member in term.parts:
                    require(member.kind is Kind.LET and len(member.parts) > 1)
                    domains = [self.bind(each, UNKNOWN) for each in member.parts[:-1]]
                    self.values[member.text] = arrow(*domains, self.annotation(member))
                for member in term.parts:
                    self.function(member._replace(type=self.annotation(member)))
            case Kind.UNPACK:
                self.bind(term.parts[0], self.infer(term.parts[1]))
            case Kind.TYPE_GROUP:
                self.names_taken_as_unknown.update(member.declared_name for member in term.parts)
                for member in term.parts:
                    self.annotation(member)
            case Kind.DATA_GROUP:
                self.type_names.update(data.declared_name for data in term.parts)
                for data in term.parts:
                    cases = {case.text: list(map(self.annotation, case.parts)) for case in data.parts}
                    owner = named(data.declared_name)
                    self.constructors[owner] = cases
                    self.values |= {tag: arrow(*fields, owner) for tag, fields in cases.items()}
                    if data.text != data.declared_name:
                        self.generic_data.add(owner)
            case Kind.ALIAS:
                self.annotation(term)
            case Kind.PROGRAM | Kind.MODULE:
                for part in term.parts:
                    self.declare(part)
                if term.kind is Kind.MODULE and term.text:
                    self.values[term.text] = record({name: self.values[name] for name in exported_values(term)})
            case _:
                self.infer(term)


def checked(program: Term) -> Checker | None:
    """What checking found out about a well-typed program."""
    checker = Checker()
    try:
        checker.declare(program)
    except IllTyped:
        return None
    return checker
