"""What the generator may use at a place in a program."""
from collections.abc import Callable
from typing import NamedTuple

from gradual_types import Type
from syntax import Term


class Typed(NamedTuple):
    """A term and its intended type. Its static type is the erasure of that, or less precise."""
    term: Term
    type: Type


class Variable(NamedTuple):
    term: Term
    type: Type
    cost: int = 0                       # roughly the steps that calling what it holds takes
    generics: tuple[Type, ...] = ()     # the type variables that each use chooses anew


class Scope(NamedTuple):
    variables: tuple[Variable, ...] = ()
    generic_functions: tuple[Variable, ...] = ()
    type_variables: tuple[Type, ...] = ()
    repeats: int = 1                    # roughly how often this place runs

    def bind(self, *variables: Variable) -> 'Scope':
        if variables and variables[0].generics:
            return self._replace(generic_functions=self.generic_functions + variables)
        return Scope(self.variables + variables, self.generic_functions, self.type_variables, self.repeats)

    def repeated(self, times: int) -> 'Scope':
        return self._replace(repeats=self.repeats * times)

    def keeping(self, is_kept: Callable[[Type], bool]) -> 'Scope':
        return Scope(tuple(variable for variable in self.variables if is_kept(variable.type)), repeats=self.repeats)


class DeadEnd(Exception):
    """Nothing in scope leads to a value of a type variable."""
