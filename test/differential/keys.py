"""Generates values whose whole structure is known, and compares them, hashes them and keeps them in containers."""
from gradual_types import BOOL, FLOAT, INT, STRING, UNIT, Head, Type, array_of, named, record, tuple_of
from intent import TOP
from literals import EXTREME_INTEGERS, integer, random_literal
from predefined import HASHES_AGREE
from scope import Scope
from statements import StatementGenerator, Statements
from syntax import (UNIT_VALUE, Kind, Term, apply, ascribe, binary, block, call, field, let, literal, name, node,
                    parameter, string)

# Strings are compared by words, so these end just before, at and after the end of one.
PREFIX_LENGTHS = (0, 1, 3, 4, 6, 7, 8, 9, 15, 16, 17, 31, 32, 40)
PREFIX = 'the quick brown fox jumps over a lazy dog'
ENDINGS = ('', '', 'a', 'b', 'ab', 'ba', r'\0', r'\0\0', r'\x7f', r'\x80', r'\xff', r'a\xff', r'b\0', 'azzzzzzzz')
ODD_FLOATS = ('0.0', '-0.0', '(0.0 /. 0.0)', '(1.0 /. 0.0)', '-1.5', '5e-324')
CONTAINERS = ('std_vector', 'std_table', 'std_map', 'std_set', 'std_heap')


def over(index: Term, count: int, *steps: Term) -> Term:
    return Term(Kind.FOR, (parameter(index.text), integer(0), integer(count - 1), block(*steps)), 'to')


class Keys:
    def __init__(self, generator: StatementGenerator) -> None:
        self.generator, self.pool = generator, generator.pool
        self.enumeration = named(generator.fresh_name('D'))
        self.tags = [generator.fresh_name('K') for _ in range(generator.choose((1, 2, 3, 8, 9)))]
        self.prefix = PREFIX[:generator.choose(PREFIX_LENGTHS)]

    def declaration(self) -> Term:
        constructors = tuple(Term(Kind.CONSTRUCTOR, (), tag) for tag in self.tags)
        return node(Kind.DATA_GROUP, Term(Kind.DATA, constructors, self.enumeration.name))

    def key_type(self, depth: int = 2) -> Type:
        generator = self.generator
        if not depth or generator.chance(0.45):
            return generator.choose((INT, INT, STRING, STRING, STRING, FLOAT, BOOL, UNIT, self.enumeration))
        parts = [self.key_type(depth - 1) for _ in range(generator.choose((2, 2, 3, 5)))]
        if generator.chance(0.5):
            return tuple_of(*parts)
        return record(dict(zip(generator.random.sample(self.pool.labels, len(parts)), parts)))

    def value(self, goal: Type) -> Term:
        generator = self.generator
        if goal.head is Head.RECORD:
            return node(Kind.RECORD, *(field(label, self.value(part)) for label, part in goal.fields.items()))
        if goal is STRING:
            ending = generator.choose(ENDINGS)
            if generator.chance(0.3):
                return binary(string(self.prefix), '++', string(ending))
            return string(generator.choose(('', '', '', '', 'a', 'b')) + self.prefix + ending)
        if goal in (INT, FLOAT) and generator.chance(0.5):
            return literal(generator.choose(EXTREME_INTEGERS if goal is INT else ODD_FLOATS), goal)
        return name(generator.choose(self.tags)) if goal is self.enumeration else random_literal(generator.random, goal)

    def near(self, value: Term, goal: Type) -> Term:
        """With one leaf made anew, so that a comparison gets far."""
        if goal.head is not Head.RECORD:
            return self.value(goal)
        label = self.generator.choose(goal.labels)
        return value.with_parts(tuple(field(label, self.near(part.parts[0], goal.fields[label]))
                                      if part.text == label else part for part in value.parts))

    def array(self, goal: Type, count: int) -> Term:
        values = [self.value(goal)]
        while len(values) < count:
            values.append(self.near(self.generator.choose(values), goal))
        return let(self.generator.fresh_name('keys'), node(Kind.ARRAY, *values), array_of(goal))

    def compare_each(self, scope: Scope) -> Statements:
        generator, goal, count = self.generator, self.key_type(), self.generator.choose((3, 4, 6))
        keys, indices = self.array(goal, count), [name(generator.fresh_name('i')) for _ in range(2)]
        left, right = (node(Kind.INDEX, name(keys.text), index) for index in indices)
        # A value that has met others is left to the runtime, which must give the same hash.
        results = [call('equal', left, right), call('compare', left, right), apply(HASHES_AGREE, left, right)]
        results += [apply(HASHES_AGREE, left, generator.mixed(right, Scope()))] if generator.chance(0.5) else []
        if goal in (INT, FLOAT, STRING):
            results += [binary(left, operator, right)
                        for operator in generator.random.sample(('<', '<=', '>', '>=', '=', '!='), 3)]
        inner = over(indices[1], count, *(call('println', result) for result in results))
        return [self.declaration(), keys, over(indices[0], count, inner)], scope

    def operations(self, file: str, held: Term, key: Term, value: Term) -> tuple[Term, Term, Term]:
        """One that adds, one that looks and one that takes away."""
        def use(function: str, *arguments: Term) -> Term:
            return call(f'{file}.{function}', node(Kind.DEREF, held), *arguments)

        match file:
            case 'std_vector':
                return use('push', self.generator.choose((key, value))), use('last'), use('clear')
            case 'std_table':
                return use('set', key, value), use('find', key), use('remove', key)
            case 'std_set':
                return use('add_new', key), use('contains', key), use('remove', key)
            case 'std_heap':
                return use('push', key, value), use('peek'), call('println', use('pop'))
        return (node(Kind.ASSIGN, held, use('set', key, value)), use(self.generator.choose(('find', 'at_least')), key),
                node(Kind.ASSIGN, held, use('remove', key)))

    def use_container(self, file: str, scope: Scope) -> list[Term]:
        generator, count = self.generator, self.generator.choose((3, 5, 12))
        keys, held = self.array(self.key_type(1), count), name(generator.fresh_name('cell'))
        steps = [keys, let(held.text, node(Kind.REF, call(f'{file}.make', UNIT_VALUE)))]
        stored = self.pool.pick_plain()
        for phase, times in enumerate((count, count // 2, 2)):
            index = name(generator.fresh_name('i'))
            value = generator.below(stored, scope.repeated(count), 0) if generator.chance(0.7) else index
            add, look, remove = self.operations(file, held, node(Kind.INDEX, name(keys.text), index), value)
            steps.append(over(index, times, remove if phase == 1 else add, call('println', look)))
        whole = call('println', ascribe(node(Kind.DEREF, held), TOP))
        return steps + [whole] * generator.chance(0.5)

    def use_containers(self, scope: Scope, count: int) -> Statements:
        """Few kinds of container, each at several types."""
        files = self.generator.random.sample(CONTAINERS, 1 + count // 4)
        uses = [step for _ in range(count) for step in self.use_container(self.generator.choose(files), scope)]
        return [self.declaration(), *uses], scope
