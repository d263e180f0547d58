"""Random literals and standard input."""
from random import Random

from gradual_types import BOOL, FLOAT, INT, STRING, Type
from intent import FINITE, FUEL, LONG_TEXT, NUMERAL, REFINEMENTS, SMALL
from syntax import Term, literal

ODD_INTEGERS = ('0x7f', '1_000', "'a'", "'\\n'", '255', '256', '65536', '2147483647', '-2147483649')
EXTREME_INTEGERS = ('9223372036854775807', '-9223372036854775808', '4611686018427387904', '9007199254740993', '-1', '0')
FLOATS = ('0.0', '-0.0', '0.1', '0.5', '1.0', '-1.5', '2.0', '2.5', '3.25', '10.0', '1e16', '1.5E-5', '123456.789')
SPELLINGS = {
    BOOL: ('true', 'false') * 5 + ('True', 'False'),
    FLOAT: FLOATS * 2 + ('1e308', '5e-324'),
    FINITE: FLOATS,
    STRING: ('""', '"a"', '"b"', '"ab"', '"ok"', '"x y"', '"zebra"', '"é"', r'"q\"\\"', r'"\t\0\x7f"', r'"l\n"'),
    LONG_TEXT: ('"abcdefghijkl"', '"the quick brown fox"', r'"\xff\0ünïcödé text"'),
    NUMERAL: ('"0"', '"42"', '"-17"', '"+8"', '"007"'),
    FUEL: tuple('0122334'),
    SMALL: tuple('0123456'),
}


def integer(value: int) -> Term:
    return literal(value, INT)


def random_literal(random: Random, base: Type) -> Term:
    if base is INT:
        return literal(random.choice(ODD_INTEGERS) if random.random() < 0.05 else int(random.random() * 60) - 9, INT)
    return literal(random.choice(SPELLINGS.get(base, ('()',))), REFINEMENTS.get(base, base))


def random_input(random: Random) -> str:
    """Numbers, which every reading function accepts."""
    separators = ('\n', '\n', '\n', ' ', '\r\n', ' \t\n')
    return ''.join(f'{random.randint(-99, 999)}{random.choice(separators)}' for _ in range(random.choice((5, 90, 90))))
