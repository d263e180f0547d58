"""Generates loops that index and do arithmetic near the bounds and near overflow, where a check must not be dropped."""
from collections.abc import Callable

from expressions import ONE
from gradual_types import INT, STRING, UNIT, array_of, ref_of
from literals import integer
from scope import Scope
from statements import StatementGenerator, Statements
from syntax import Kind, Term, binary, block, call, clause, field, let, name, node, parameter, string

LARGEST = 2 ** 63 - 1
EDGES = (LARGEST, LARGEST - 1, LARGEST - 4, -LARGEST - 1, -LARGEST, 3 - LARGEST, 2 ** 62, -2 ** 62, 2 ** 62 - 2,
         LARGEST // 3, 2 ** 32, 2 ** 31 - 1, 3037000499)
Body = Callable[[Term], Term]


class Kernel:
    """A function of two arrays, a string and some numbers. Each call is caught, and what it wrote is then printed."""

    def __init__(self, generator: StatementGenerator) -> None:
        self.generator, self.choose, self.chance = generator, generator.choose, generator.chance
        self.arrays = [self.fresh('p'), self.fresh('p')]
        # The callers keep `last` near `first`, so that a loop between them is short.
        self.text, self.first, self.last, self.offset = (self.fresh('p') for _ in range(4))
        self.total = self.fresh('total')

    def fresh(self, prefix: str) -> Term:
        return name(self.generator.fresh_name(prefix))

    def length(self) -> Term:
        return call('string_length', self.text) if self.chance(0.1) else call('length', self.some_array())

    def some_array(self) -> Term:
        return self.arrays[self.chance(0.25)]

    def nudged(self, term: Term, amounts: tuple[int, ...] = (0, 0, 0, 1, -1, 2)) -> Term:
        amount = self.choose(amounts)
        return binary(term, '+' if amount > 0 else '-', integer(abs(amount))) if amount else term

    def position(self, indices: list[Term]) -> Term:
        index, other, small = indices[-1], self.choose(indices), integer(self.choose((1, 2, 2, 3, -1)))
        if self.chance(0.15):
            # It is within the bounds in the first and the last turn, and perhaps not between them.
            to_go = binary(binary(self.length(), '-', integer(1)), '-', index)
            return binary(binary(index, '*', integer(self.choose((1, 3, 3, -1)))), '*', to_go)
        if self.chance(0.55):
            return self.nudged(self.choose((index, other)))
        return self.choose((
            binary(index, '+', self.offset), binary(index, '-', self.first), binary(index, self.choose('+-'), other),
            binary(binary(other, '*', small), '+', index), binary(self.nudged(self.length(), (-1, -1, 0)), '-', index),
            binary(index, '/', small), binary(index, '%', self.length()), call('bit_and', index, small),
            call('shift_right', index, integer(1)), call('min', index, self.nudged(self.length(), (-1, -1, 0))),
            call('max', self.nudged(index), integer(0)), binary(binary(index, '+', self.last), '/', integer(2))))

    def number(self, indices: list[Term], depth: int) -> Term:
        roll = self.generator.random.random()
        if roll < 0.35:
            at = self.position(indices)
            return call('byte_at', self.text, at) if roll < 0.05 else node(Kind.INDEX, self.some_array(), at)
        if not depth or roll < 0.5:
            edge = integer(self.choose(EDGES if self.chance(0.4) else (1, 2, -1, 7)))
            return self.choose((*indices, indices[-1], self.offset, edge))
        operand = self.number(indices, depth - 1)
        if roll < 0.58:
            return self.choose((call('abs', operand), Term(Kind.NEGATE, (operand,), '-')))
        return binary(self.choose((operand, indices[-1])), self.choose('+++--**/%'), self.number(indices, depth - 1))

    def guard(self, indices: list[Term]) -> Term:
        index = self.nudged(indices[-1])
        below = binary(index, self.choose(('<', '<', '<=', '!=')), self.choose((self.length(), self.last)))
        above = binary(index, self.choose(('>=', '>=', '>')), integer(self.choose((0, 0, -1, 1))))
        short_of_edge = binary(index, self.choose(('<', '<=', '>')), integer(self.choose(EDGES)))
        return self.choose((below, above, binary(above, '&&', below), binary(above, '||', below), short_of_edge))

    def step(self, indices: list[Term], depth: int) -> Term:
        roll = self.generator.random.random()
        if depth and roll < 0.35:
            return self.loop(indices, depth - 1)
        if roll < 0.55:
            branches = [self.step(indices, 0) for _ in range(self.choose((1, 1, 2)))]
            return node(Kind.IF, self.guard(indices), *branches)
        if roll < 0.75:
            place = node(Kind.INDEX, self.some_array(), self.position(indices))
            return node(Kind.ASSIGN, place, self.number(indices, 1))
        before, number = node(Kind.DEREF, self.total), self.number(indices, 2)
        after = binary(before, '+', number) if roll < 0.9 else call('bit_xor', before, number)
        return node(Kind.ASSIGN, self.total, after)

    def bounds(self, indices: list[Term]) -> tuple[Term, Term]:
        """The lower and the upper one, which are never far apart."""
        if indices and self.chance(0.4):
            return self.nudged(indices[-1], (0, 1, -2)), self.nudged(indices[-1], (0, 1, 3))
        # Only a loop that is right at both ends runs without its checks.
        if self.chance(0.35):
            return integer(0), binary(call('length', self.arrays[0]), '-', integer(1))
        if self.chance(0.3):
            return self.first, self.nudged(self.last)
        if self.chance(0.15):
            edge = self.choose(EDGES)
            return integer(max(edge - 3, -LARGEST - 1)), integer(edge)
        return integer(self.choose((0, 0, 0, 0, 1, -1))), self.nudged(self.length(), (-1, -1, -1, -2, 0))

    def for_loop(self, start: Term, end: Term, is_upward: bool, body: Body) -> Term:
        index = self.fresh('i')
        return Term(Kind.FOR, (parameter(index.text), start, end, body(index)), 'to' if is_upward else 'downto')

    def goes_on(self, index: Term, end: Term, is_upward: bool) -> Term:
        operator = self.choose(('<=', '<=', '<'))
        return binary(index, operator, end) if is_upward else binary(end, operator, index)

    def advanced(self, index: Term, is_upward: bool) -> Term:
        return binary(index, '+' if is_upward else '-', self.choose((integer(1), integer(1), integer(2), ONE)))

    def while_loop(self, start: Term, end: Term, is_upward: bool, body: Body) -> Term:
        counter = self.fresh('count')
        index = node(Kind.DEREF, counter)
        steps = [body(index), node(Kind.ASSIGN, counter, self.advanced(index, is_upward))]
        # A step after the advance sees an index that the test has not.
        steps += [self.step([index], 0)] if self.chance(0.25) else []
        return block(let(counter.text, node(Kind.REF, start), ref_of(INT)),
                     node(Kind.WHILE, self.goes_on(index, end, is_upward), block(*steps)))

    def recursion(self, start: Term, end: Term, is_upward: bool, body: Body) -> Term:
        function, index = self.generator.fresh_name('r'), self.fresh('i')
        steps = [body(index), call(function, self.advanced(index, is_upward))]
        turn = node(Kind.IF, self.goes_on(index, end, is_upward), block(*(steps[::-1] if self.chance(0.2) else steps)))
        return block(node(Kind.LET_REC, Term(Kind.LET, (parameter(index.text, INT), turn), function, UNIT)),
                     call(function, start))

    def loop(self, indices: list[Term], depth: int) -> Term:
        def body(index: Term) -> Term:
            return block(*(self.step([*indices, index], depth) for _ in range(self.choose((1, 1, 2)))))

        (low, high), is_upward = self.bounds(indices), self.chance(0.7)
        form = self.choose((self.for_loop, self.for_loop, self.while_loop, self.recursion))
        return form(low, high, True, body) if is_upward else form(high, low, False, body)

    def trial(self, function: str, arrays: list[Term]) -> list[Term]:
        first = self.choose(EDGES) if self.chance(0.3) else self.choose((0, 0, 0, 1, -1))
        last = max(min(first + self.choose((-1, 0, 2, 3, 4, 5)), LARGEST), -LARGEST - 1)
        offset = self.choose(EDGES) if self.chance(0.3) else self.choose((0, 0, 1, -1, 2))
        numbers = [self.generator.number(each) if each > -LARGEST else integer(each) for each in (first, last, offset)]
        text = string('abcdefg'[:self.choose((0, 4, 5, 7))])
        attempt = call(function, self.choose(arrays), self.choose(arrays), text, *numbers)
        kind = self.fresh('m')
        handler = clause([node(Kind.FIELDS, field('kind', parameter(kind.text)))], call('println', kind), None, 'catch')
        return [node(Kind.SELECT, attempt, handler), call('println', node(Kind.DEREF, self.total))]

    def statements(self, scope: Scope) -> Statements:
        function, arrays = self.generator.fresh_name('f'), [self.fresh('x') for _ in range(3)]
        parameters = [*(parameter(each.text, array_of(INT)) for each in self.arrays), parameter(self.text.text, STRING),
                      *(parameter(each.text, INT) for each in (self.first, self.last, self.offset))]
        steps = [let(self.total.text, node(Kind.REF, integer(0)), ref_of(INT)),
                 Term(Kind.LET, (*parameters, self.loop([], self.choose((0, 1, 2)))), function, UNIT)]
        for array, length in zip(arrays, (self.choose((0, 1, 4)), 5, self.choose((5, 6, 19)))):
            index = self.fresh('i')
            cells = Term(Kind.TABULATE, (parameter(index.text), integer(1), self.generator.number(length), index), 'to')
            steps.append(let(array.text, cells, array_of(INT)))
        steps += [step for _ in range(self.choose((1, 3, 5))) for step in self.trial(function, arrays)]
        return steps + [call('println', array) for array in arrays], scope
