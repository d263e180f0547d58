"""Generates records and constructors whose fields are refs made on the spot, which a compiler may keep inside them."""
from gradual_types import INT, Head, named, record, ref_of
from intent import TOP
from reflection import Reflection
from scope import Scope, Typed, Variable
from statements import StatementGenerator, Statements
from syntax import Kind, Term, ascribe, block, call, field, let, name, node, parameter, project


class Holders:
    """Holders from one function are aliased, copied, taken apart and written, and then all their refs are read."""

    def __init__(self, generator: StatementGenerator, reflection: Reflection) -> None:
        self.generator, self.reflection, pool = generator, reflection, generator.pool
        labels = pool.labels[:generator.choose((1, 2, 3, 5))]
        self.ref_labels = generator.random.sample(labels, generator.random.randint(1, len(labels)))
        self.fields = {label: ref_of(generator.choose((INT, pool.pick_plain()))) if label in self.ref_labels
                       else pool.leaf() for label in labels}
        self.tag = generator.fresh_name('K') if generator.chance(0.35) else ''
        self.type = named(generator.fresh_name('D')) if self.tag else record(self.fields)
        self.maker = generator.fresh_name('f')
        self.holders: list[Term] = []
        self.refs: list[Typed] = []

    def declarations(self, scope: Scope) -> list[Term]:
        number = self.generator.fresh_variable('n', INT)
        maker = Term(Kind.LET, (parameter(number.term.text, INT), self.made(scope.repeated(8).bind(number))),
                     self.maker, self.type)
        if not self.tag:
            return [maker]
        constructor = Term(Kind.CONSTRUCTOR, tuple(parameter('', each) for each in self.fields.values()), self.tag)
        return [node(Kind.DATA_GROUP, Term(Kind.DATA, (constructor,), self.type.name)), maker]

    def made(self, scope: Scope) -> Term:
        generator = self.generator
        return self.assembled([node(Kind.REF, generator.exactly(each.parts[0], scope, 0)) if each.head is Head.REF
                               else generator.below(each, scope, 0) for each in self.fields.values()])

    def assembled(self, parts: list[Term]) -> Term:
        return call(self.tag, *parts) if self.tag else node(Kind.RECORD, *map(field, self.fields, parts))

    def part(self, holder: Term, label: str) -> Term:
        if not self.tag:
            return project(holder, label)
        names = {each: self.generator.fresh_name('m') for each in self.fields}
        return node(Kind.MATCH, holder, Term(Kind.ARM, (*map(parameter, names.values()), name(names[label])), self.tag))

    def some_holder(self) -> Term:
        return self.generator.choose(self.holders)

    def ref_in(self, holder: Term, label: str) -> Typed:
        return Typed(self.part(holder, label), self.fields[label])

    def keep(self, steps: list[Term], value: Term) -> None:
        holder = name(self.generator.fresh_name('x'))
        self.holders.append(holder)
        self.refs += [self.ref_in(holder, label) for label in self.ref_labels]
        steps.append(let(holder.text, value, self.type))

    def fresh(self, scope: Scope) -> Term:
        return call(self.maker, self.generator.below(INT, scope, 0))

    def from_array(self, scope: Scope) -> Term:
        return node(Kind.INDEX, node(Kind.ARRAY, self.some_holder(), self.fresh(scope)), self.generator.index(scope, 0))

    def either(self, scope: Scope) -> Term:
        return node(Kind.IF, self.generator.comparison(scope, 0), self.some_holder(), self.made(scope))

    def through_cell(self, scope: Scope) -> Term:
        cell = name(self.generator.fresh_name('cell'))
        return block(let(cell.text, node(Kind.REF, self.fresh(scope))), node(Kind.ASSIGN, cell, self.some_holder()),
                     node(Kind.DEREF, cell))

    def reassembled(self, scope: Scope) -> Term:
        return self.assembled([self.part(self.some_holder(), label) for label in self.fields])

    def updated(self, scope: Scope) -> Term:
        if self.tag:
            return self.reassembled(scope)
        label = self.generator.choose(list(self.fields))
        change = field(label, self.generator.below(self.fields[label], scope, 0))
        return Term(Kind.UPDATE, (self.some_holder(), change), self.generator.choose(('with', 'and')))

    def mixed(self, scope: Scope) -> Term:
        return self.generator.mixed(self.some_holder(), scope)

    def reflected(self, scope: Scope) -> Term:
        return self.mixed(scope) if self.tag else call('record_of', call('fields', self.some_holder()))

    def lone_ref(self, scope: Scope) -> Term:
        """It may be all that keeps its holder alive, or meet a ref that is in no holder."""
        generator = self.generator
        value, intended = self.ref_in(generator.choose((self.some_holder(), self.fresh(scope))),
                                      generator.choose(self.ref_labels))
        if generator.chance(0.3):
            value = node(Kind.IF, generator.comparison(scope, 0), value, generator.exactly(intended, scope, 0))
        self.refs.append(Typed(name(generator.fresh_name('x')), intended))
        return let(self.refs[-1].term.text, value)

    def write(self, scope: Scope) -> Term:
        target, intended = self.generator.choose(self.refs)
        return node(Kind.ASSIGN, target, self.generator.below(intended.parts[0], scope, 1))

    def look_at_whole(self) -> Term:
        generator = self.generator
        if generator.chance(0.5):
            return call('println', generator.choose((self.some_holder(), ascribe(self.some_holder(), TOP))))
        function = name(generator.choose(('equal', 'compare')))
        return call('println', self.reflection.compared(function, self.some_holder(), self.some_holder()))

    def statements(self, scope: Scope) -> Statements:
        generator, steps = self.generator, self.declarations(scope)
        # Each of the later ones can keep the refs out of their holder, so most programs go without.
        sources = [self.fresh, self.from_array, self.either, self.through_cell]
        sources += [each for each in (self.reassembled, self.updated, self.mixed, self.reflected)
                    if generator.chance(0.2)] * 2
        self.keep(steps, self.fresh(scope))
        for _ in range(generator.choose((1, 2, 3))):
            self.keep(steps, generator.choose(sources)(scope))
            steps += [self.lone_ref(scope)] if generator.chance(0.5) else []
            steps.append(self.write(scope))
        steps += [self.look_at_whole() for _ in range(generator.choose((0, 0, 1, 2)))]
        steps += [call('println', node(Kind.DEREF, each.term)) for each in self.refs]
        is_used_later = not self.tag and generator.chance(0.3)
        return steps, scope.bind(Variable(self.holders[-1], self.type)) if is_used_later else scope
