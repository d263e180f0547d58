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
    is_inferred: bool = False           # whether the compiler, too, chooses them, from the types of the arguments


class Handler(NamedTuple):
    """What an enclosing `catch` takes: values that carry its tag, and perhaps the language's own errors."""
    tag: int
    wrapping: str
    payload: Type
    takes_runtime_errors: bool


class Scope(NamedTuple):
    variables: tuple[Variable, ...] = ()
    generic_functions: tuple[Variable, ...] = ()
    type_variables: tuple[Type, ...] = ()
    repeats: int = 1                    # roughly how often this place runs
    handlers: tuple[Handler, ...] = ()

    def bind(self, *variables: Variable) -> 'Scope':
        if variables and variables[0].generics:
            return self._replace(generic_functions=self.generic_functions + variables)
        return self._replace(variables=self.variables + variables)

    def repeated(self, times: int) -> 'Scope':
        return self._replace(repeats=self.repeats * times)

    def under(self, handler: Handler) -> 'Scope':
        return self._replace(handlers=(*self.handlers, handler))

    def keeping(self, is_kept: Callable[[Type], bool]) -> 'Scope':
        return Scope(tuple(variable for variable in self.variables if is_kept(variable.type)), repeats=self.repeats)


class DeadEnd(Exception):
    """Nothing in scope leads to a value of a type variable."""
