"""The typing rules, by which the shrinker and the choice of false annotations stay within well-typed programs."""
from functools import reduce

from gradual_types import (BOOL, FLOAT, INT, STRING, UNIT, UNKNOWN, Type, array_of, arrow, ground,
                           is_consistent_subtype, may_have, named, precision_meet, record, ref_of, subtype_join)
from library import LIBRARY_TYPES
from predefined import DECLARED_TYPES
from syntax import Kind, Term, exported_values

ANY_FUNCTION, ANY_ARRAY, ANY_REF, ANY_RECORD = arrow(UNKNOWN, UNKNOWN), array_of(UNKNOWN), ref_of(UNKNOWN), record({})
ALLOCATIONS = {Kind.REF: ANY_REF, Kind.ARRAY: ANY_ARRAY, Kind.MAKE_ARRAY: ANY_ARRAY, Kind.TABULATE: ANY_ARRAY}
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


def join_all(types: list[Type]) -> Type:
    return reduce(lambda later, earlier: defined(subtype_join(earlier, later)), reversed(types))


class Checker:
    """Names are unique and never move out of their scope, so one table serves all scopes."""

    def __init__(self) -> None:
        self.values = DECLARED_TYPES | LIBRARY_TYPES
        self.type_names = {base.name for base in (INT, BOOL, FLOAT, STRING, UNIT)}
        self.constructors: dict[Type, dict[str, list[Type]]] = {}
        self.types_by_id: dict[int, Type] = {}

    def annotation(self, term: Term) -> Type:
        written = term.type or UNKNOWN
        require(written.names <= self.type_names)
        return written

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
        self.check(term.parts[1], INT)
        self.check(term.parts[2], INT)
        self.values[term.parts[0].text] = INT

    def allocation(self, term: Term, element: Type | None) -> Type:
        if term.kind is Kind.TABULATE:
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
        domains = [self.annotation(each) for each in parameters]
        self.values.update(zip((each.text for each in parameters), domains))
        return arrow(*domains, self.check(body, self.annotation(term)) if term.type else self.infer(body))

    def binary(self, term: Term) -> Type:
        left, right = map(self.infer, term.parts)
        operand = OPERAND_TYPES.get(term.text)
        if operand:
            require(left in (operand, UNKNOWN) and right in (operand, UNKNOWN))
            return operand
        unordered = (BOOL, UNIT) if term.text in ('=', '==', '!=') else ()
        require(precision_meet(left, right) in (INT, FLOAT, STRING, UNKNOWN, *unordered))
        return BOOL

    def match(self, term: Term) -> Type:
        subject, *arms = term.parts
        data = defined(next((data for data, cases in self.constructors.items() if arms[0].text in cases), None))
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
        return join_all(types)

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
                return record({field.text: self.infer(field.parts[0]) for field in parts})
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
            case Kind.FOR:
                self.range(term)
                self.infer(parts[3])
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
                    self.values[member.text] = arrow(*map(self.annotation, (*member.parts[:-1], member)))
                for member in term.parts:
                    self.function(member._replace(type=self.annotation(member)))
            case Kind.DATA_GROUP:
                self.type_names.update(data.text for data in term.parts)
                for data in term.parts:
                    cases = {case.text: list(map(self.annotation, case.parts)) for case in data.parts}
                    self.constructors[named(data.text)] = cases
                    self.values |= {tag: arrow(*fields, named(data.text)) for tag, fields in cases.items()}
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
