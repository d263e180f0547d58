"""Generates a cell that outlives many runs of the code that writes it, so that values from one place coexist."""
from gradual_types import INT, UNIT, Type, array_of, record, ref_of
from intent import TOP
from literals import integer
from scope import Scope, Variable
from statements import StatementGenerator, Statements
from syntax import UNIT_VALUE, Kind, Term, ascribe, binary, block, call, let, name, node, parameter, project


class History:
    """Each turn, counted from 1, keeps what the cell held, stores a new value, and looks at both."""

    def __init__(self, generator: StatementGenerator) -> None:
        self.generator, pool = generator, generator.pool
        self.held: Type = generator.choose((pool.pick_plain(), pool.pick_plain(), record({'a': INT, 'b': pool.leaf()}),
                                            record({'a': INT}), array_of(INT), ref_of(INT)))
        self.starts_empty = generator.chance(0.65)
        self.turns = generator.choose((2, 3, 3, 4, 7))
        self.cell = name(generator.fresh_name('cell'))
        self.is_array, self.is_field = generator.chance(0.2), generator.chance(0.15)

    def placeholder(self) -> Term:
        generator = self.generator
        return generator.choose((UNIT_VALUE, UNIT_VALUE, integer(0), generator.constant().term))

    def declaration(self, scope: Scope) -> Term:
        first = self.placeholder() if self.starts_empty else self.generator.below(self.held, scope, 0)
        cells = (array_of if self.is_array else ref_of)(TOP if self.starts_empty else self.held)
        value = ascribe(node(Kind.ARRAY if self.is_array else Kind.REF, first), cells)
        return let(self.cell.text, node(Kind.RECORD, Term(Kind.FIELD, (value,), 'a')) if self.is_field else value)

    def place(self) -> Term:
        cells = project(self.cell, 'a') if self.is_field else self.cell
        return node(Kind.INDEX, cells, integer(0)) if self.is_array else cells

    def read(self) -> Term:
        return self.place() if self.is_array else node(Kind.DEREF, self.place())

    def look_at(self, value: Term, scope: Scope) -> Term:
        seen = ascribe(value, self.held) if self.generator.chance(0.5) else ascribe(value, TOP, self.held)
        return self.generator.observe(Variable(seen, self.held), scope, 0)

    def turn(self, number: Variable, scope: Scope) -> Term:
        generator, scope = self.generator, scope.repeated(self.turns).bind(number)
        older = name(generator.fresh_name('old'))
        # With little else in scope, the new value tends to differ from turn to turn.
        sources = Scope((number,), repeats=scope.repeats) if generator.chance(0.6) else scope
        stored = generator.introduce(self.held, sources, generator.choose((0, 1, 1))).term
        look_back = self.look_at(older, scope)
        if self.starts_empty:
            look_back = node(Kind.IF, binary(number.term, '>', integer(1)), look_back)
        steps = [let(older.text, self.read()), node(Kind.ASSIGN, self.place(), stored)]
        if generator.chance(0.3):
            steps += generator.statement(scope, 1)[0]
        if generator.chance(0.25):
            steps.append(self.look_at(self.read(), scope))
        return block(*steps, look_back)

    def all_turns(self, function: str) -> list[Term]:
        generator, roll = self.generator, self.generator.random.random()
        index = name(generator.fresh_name('i'))
        if roll < 0.2:
            return [call(function, integer(number + 1)) for number in range(self.turns)]
        if roll < 0.7:
            bounds = integer(1), generator.number(self.turns)
            return [Term(Kind.FOR, (parameter(index.text), *bounds, call(function, index)), 'to')]
        driver = generator.fresh_name('r')
        onward = block(call(function, index), call(driver, binary(index, '+', integer(1))))
        body = node(Kind.IF, binary(index, '<=', integer(self.turns)), onward)
        return [node(Kind.LET_REC, Term(Kind.LET, (parameter(index.text, INT), body), driver, UNIT)),
                call(driver, integer(1))]

    def statements(self, scope: Scope) -> Statements:
        function, number = self.generator.fresh_name('f'), self.generator.fresh_variable('n', INT)
        steps = [self.declaration(scope),
                 Term(Kind.LET, (parameter(number.term.text, INT), self.turn(number, scope)), function),
                 *self.all_turns(function)]
        is_used_later = self.generator.chance(0.3)
        return steps, scope.bind(Variable(ascribe(self.read(), self.held), self.held)) if is_used_later else scope
