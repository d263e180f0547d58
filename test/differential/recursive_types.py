"""Generates `type rec`: records that recur through a method, through an `Option`, or both."""
from generics import OPTION_CASES, A, header
from gradual_types import INT, UNIT, Type, arrow, named, record
from literals import integer
from scope import Scope, Variable
from statements import StatementGenerator, Statements
from syntax import Kind, Term, apply, ascribe, binary, block, call, field, let, name, node, parameter, project

VALUE, LINK, METHOD, EXTRA = 'a', 'b', 'c', 'd'


class RecursiveTypes:
    def __init__(self, generator: StatementGenerator) -> None:
        self.generator, self.pool = generator, generator.pool
        self.instances: list[Type] = []
        self.subtypes: dict[str, str] = {}

    def declaration(self, bodies: dict[Type, Type]) -> Term:
        for declared, body in bodies.items():
            self.pool.recursive_bodies[declared.name] = body
            self.instances += [declared.with_parts(self.pool.leaf() for _ in declared.parts) for _ in range(2)]
        if any(map(self.pool.holds_function, bodies.values())):
            self.pool.names_with_functions.update(declared.name for declared in bodies)
        return node(Kind.TYPE_GROUP, *(Term(Kind.RECURSIVE, (), header(each), body) for each, body in bodies.items()))

    def declarations(self) -> list[Term]:
        """A group, and perhaps a supertype of its first member."""
        generator, pool = self.generator, self.pool
        parameters = generator.choose(((), (A,)))
        group = [named(generator.fresh_name('R'), *parameters) for _ in range(generator.choose((1, 1, 2)))]
        pool.constructors['Option'] = OPTION_CASES
        bodies = {}
        for declared, other in zip(group, reversed(group)):
            fields = {VALUE: A if parameters else pool.part(), EXTRA: pool.leaf()}
            if generator.chance(0.7):
                fields[METHOD] = arrow(generator.choose((UNIT, INT)), declared)
            if METHOD not in fields or generator.chance(0.4):
                fields[LINK] = named('Option', other)
            bodies[declared] = record(fields)
        items, fields = [self.declaration(bodies)], bodies[group[0]].fields
        if METHOD in fields and generator.chance(0.6):
            wider = named(generator.fresh_name('R'), *parameters)
            self.subtypes[wider.name] = group[0].name
            method = arrow(fields[METHOD].parts[0], wider)
            items.append(self.declaration({wider: record({VALUE: fields[VALUE], METHOD: method})}))
        pool.members += generator.random.sample(self.instances, 2)
        return items

    def value(self, goal: Type, scope: Scope, depth: int) -> Term:
        generator, body = self.generator, self.pool.unfolded(goal)
        if goal.name in self.subtypes and generator.chance(0.5):
            return ascribe(generator.below(named(self.subtypes[goal.name], *goal.parts), scope, depth), goal)
        if METHOD not in body.fields:
            return ascribe(generator.below(body, scope, depth - 1), goal)
        maker, number = generator.fresh_name('make'), generator.fresh_variable('n', INT)
        inner = scope.bind(number).repeated(2)
        method = node(Kind.FUN, parameter('_', body.fields[METHOD].parts[0]),
                      call(maker, binary(number.term, '+', integer(1))))
        fields = [field(label, method if label == METHOD else generator.below(part, inner, min(depth - 1, 0)))
                  for label, part in body.fields.items()]
        binding = Term(Kind.LET, (parameter(number.term.text, INT), node(Kind.RECORD, *fields)), maker, goal)
        return block(node(Kind.LET_REC, binding), call(maker, integer(0)))

    def unfold(self, scope: Scope, depth: int) -> Statements:
        """Names a value both at its type and at the unfolding, some calls of its method on."""
        generator = self.generator
        folded = generator.choose(self.instances)
        body, term = self.pool.unfolded(folded), generator.below(folded, scope, depth)
        method = body.fields.get(METHOD)
        for _ in range(generator.choose((0, 1, 2, 3))):
            if method:
                term = apply(project(term, METHOD), generator.below(method.parts[0], scope, 0))
            term = generator.detour(term, generator.choose((folded, body))) if generator.chance(0.3) else term
        text = generator.fresh_name('x')
        declaration = let(text, term, generator.choose((None, folded, body)))
        return [declaration], scope.bind(Variable(name(text), folded, 20), Variable(name(text), body, 20))
