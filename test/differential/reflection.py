"""Generates what looks into values: type tests, `equal`, `compare`, `hash`, `fields`, `record_of`, interpolation."""
from gradual_types import BOOL, FLOAT, INT, STRING, UNIT, UNKNOWN, Head, Type, array_of, record
from intent import SPOILED, TOP
from literals import integer, random_literal
from patterns import Patterns
from predefined import HASHES_AGREE
from scope import Scope, Typed
from statements import StatementGenerator, Statements
from syntax import (WILDCARD, Kind, Term, apply, ascribe, block, call, clause, field, let, literal, name, node,
                    parameter, string, tupled)
from updates import is_record

TEXTS = ('a', ' ', ', ', 'x = ', '{{', '}}', '{{}}', r'\"', r'\t', 'é', '$', '// ')


def or_on_type_error(attempt: Term, fallback: Term) -> Term:
    return node(Kind.SELECT, attempt, clause([WILDCARD], fallback, None, 'catch type'))


class Reflection:
    def __init__(self, generator: StatementGenerator, patterns: Patterns) -> None:
        self.generator, self.patterns, self.pool = generator, patterns, generator.pool

    def near_types(self, first: Type) -> list[Type]:
        """Types that it takes a close look to tell apart."""
        pool = self.pool
        others = [pool.altered(first), pool.supertype(first), pool.narrowed(first), pool.pick(), pool.leaf()]
        return [first, *self.generator.random.sample(others, self.generator.choose((1, 2, 3)))]

    def disguised(self, intended: Type, scope: Scope) -> Term:
        """A value of this type, which may have been made at `?`, have hidden parts, or be spoiled by a cast."""
        generator, roll = self.generator, self.generator.random.random()
        if intended.head is Head.ARRAY and roll < 0.5:
            elements = [generator.below(TOP if generator.chance(0.15) else intended.parts[0], scope, 0)
                        for _ in range(generator.choose((2, 2, 3)))]
            return ascribe(node(Kind.ARRAY, *elements), array_of(TOP))
        value = generator.generate(intended, scope, generator.choose((0, 1)))
        if intended.head is Head.RECORD and roll < 0.4:
            return ascribe(value.term, record({}) if roll < 0.05 else self.pool.supertype(intended))
        if intended.head is Head.RECORD and roll > 0.75:
            # The fields are made at `?`, so only reading them tells whether they are as claimed.
            fields = [field(label, ascribe(generator.below(TOP if generator.chance(0.3) else part, scope, 0), TOP))
                      for label, part in intended.fields.items()]
            return ascribe(node(Kind.RECORD, *fields), generator.choose((intended, TOP)))
        return generator.detour(*value) if generator.chance(0.2) else value.term

    def assortment(self, first: Type, scope: Scope, count: int) -> tuple[list[Type], list[Term]]:
        types = self.near_types(first)
        return types, [self.disguised(self.generator.choose([first, *types]), scope) for _ in range(count)]

    def test_types(self, scope: Scope, depth: int) -> Statements:
        generator, pool = self.generator, self.pool
        first = generator.choose((pool.pick(), pool.compound(), pool.record(), array_of(pool.part())))
        types, values = self.assortment(first, scope, generator.choose((3, 4, 6)))
        return self.patterns.classifier(TOP, values, scope, types), scope

    def compared(self, function: Term, left: Term, right: Term) -> Term:
        fallback = integer(2) if function.text == 'compare' else literal('false', BOOL)
        return or_on_type_error(apply(function, left, right), fallback)

    def comparison(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        if goal not in (BOOL, INT):
            return None
        generator, intended = self.generator, self.pool.pick_plain()
        function = name('compare') if goal is INT else generator.choose((name('equal'), name('equal'), HASHES_AGREE))
        operands = [generator.below(intended, scope, depth - 1) for _ in range(2)]
        can_fail = not self.pool.is_flat(intended) or bool(intended.parts and (goal is INT or generator.chance(0.9)))
        return Typed(self.compared(function, *operands) if can_fail else apply(function, *operands), goal)

    def compare_all(self, scope: Scope, depth: int) -> Statements:
        """Each of some values with each. One is made twice, so that some are equal without being the same."""
        generator = self.generator
        _, values = self.assortment(self.pool.pick_plain(), Scope(), generator.choose((2, 3)))
        values.append(generator.choose(values))
        array, left, right = (name(generator.fresh_name(prefix)) for prefix in ('crowd', 'i', 'i'))
        operands = [node(Kind.INDEX, array, index) for index in (left, right)]
        functions = generator.random.sample([name('equal'), name('compare'), HASHES_AGREE], generator.choose((1, 2, 3)))
        loop = block(*(call('println', self.compared(function, *operands)) for function in functions))
        for index in (right, left):
            loop = Term(Kind.FOR, (parameter(index.text), integer(0), integer(len(values) - 1), loop), 'to')
        return [let(array.text, node(Kind.ARRAY, *values), array_of(TOP)), loop], scope

    def list_fields(self, scope: Scope, depth: int) -> Statements:
        generator, pool = self.generator, self.pool
        function, subject, label, value = (generator.fresh_name(prefix) for prefix in 'fpmm')
        listed = call('fields', name(subject))
        each = node(Kind.FOR_IN, tupled(Kind.FIELDS, parameter(label), parameter(value)), listed,
                    block(call('println', name(label)), call('println', name(value))))
        body = generator.choose((each, call('println', listed), call('println', call('record_of', listed))))
        types = [pool.tuple_type() if generator.chance(pool.tuple_share) else pool.record() for _ in range(3)]
        body = or_on_type_error(body, call('println', string('spoiled')))
        return [Term(Kind.LET, (parameter(subject, generator.choose((UNKNOWN, record({}, True)))), body), function),
                *(call(function, self.disguised(intended, scope)) for intended in types)], scope

    def rebuild_record(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        generator = self.generator
        if not is_record(goal) or SPOILED.name in goal.names:
            return None
        if generator.chance(0.4):
            found = generator.generate(goal, scope, depth - 1)
            subject = ascribe(found.term, goal) if SPOILED.name in found.type.names else found.term
            return Typed(call('record_of', call('fields', subject)), goal)
        # Of equal labels, the last counts.
        wanted = [(generator.choose(self.pool.labels), TOP)] * generator.chance(0.4) + list(goal.fields.items())
        pairs = [tupled(Kind.RECORD, string(label), generator.below(part, scope, depth - 1)) for label, part in wanted]
        return Typed(call('record_of', node(Kind.ARRAY, *pairs)), goal)

    def interpolation(self, holes: list[Term]) -> Term:
        def text() -> list[Term]:
            return [Term(Kind.TEXT, (), self.generator.choose(TEXTS))] * self.generator.chance(0.7)

        return node(Kind.INTERPOLATE, *text(), *(part for hole in holes for part in (hole, *text())))

    def interpolate(self, goal: Type, scope: Scope, depth: int) -> Typed | None:
        if goal is not STRING:
            return None
        generator = self.generator
        # With one long hole at most, a loop cannot double a string.
        types = generator.random.sample((STRING, INT, INT, FLOAT, BOOL, UNIT), generator.choose((0, 1, 2, 2, 3)))
        holes = [generator.below(each, scope, depth - 1) for each in types]
        holes += [random_literal(generator.random, STRING)] * generator.chance(0.2)
        return Typed(self.interpolation(holes), goal)

    def print_interpolation(self, scope: Scope, depth: int) -> Statements:
        holes = [self.generator.use_anything(scope, depth - 1).term for _ in range(self.generator.choose((1, 2, 3)))]
        return [call('println', self.interpolation(holes))], scope
