"""The predefined names that generated programs use, at intended types under which they cannot fail."""
from gradual_types import BOOL, FLOAT, INT, STRING, UNIT, UNKNOWN, Type, array_of, arrow, record, tuple_of
from intent import FINITE, LONG_TEXT, NUMERAL, SMALL, TOP, erase
from syntax import literal


def entries(names: str, *signature: Type) -> list[tuple[str, Type]]:
    return [(name, arrow(*signature)) for name in names.split()]


# What `show` makes of a record or cell depends on annotations, so it is only printed, never computed with.
TOTAL = [
    *entries('not', BOOL, BOOL),
    *entries('abs', INT, INT),
    *entries('min max bit_and bit_or bit_xor', INT, INT, INT),
    *entries('shift_left shift_right', INT, SMALL, INT),
    *entries('to_float', INT, FLOAT),
    *entries('truncate', FINITE, INT),
    *entries('floor round sqrt sin cos exp log fabs', FLOAT, FLOAT),
    *entries('pow atan2', FLOAT, FLOAT, FLOAT),
    *entries('string_length', STRING, INT),
    *entries('byte_at', LONG_TEXT, SMALL, INT),
    *entries('substring', LONG_TEXT, SMALL, SMALL, STRING),
    *entries('string_of_byte', SMALL, STRING),
    *entries('parse_int', NUMERAL, INT),
    *entries('parse_float', NUMERAL, FLOAT),
    *entries('format_float', FLOAT, SMALL, STRING),
    *entries('println', TOP, UNIT),
    *(entry for base in (INT, BOOL, FLOAT) for entry in entries('show', base, STRING) + entries('print', base, UNIT)),
    *(entry for element in (INT, STRING, TOP) for entry in entries('length', array_of(element), INT)),
]

# None of these gives a status by which a tool reports trouble of its own.
EXIT_ARGUMENTS = (0, 7, 265, -1)

READERS = [
    *entries('read_int', UNIT, INT),
    *entries('read_float', UNIT, FLOAT),
    *entries('read_line', UNIT, STRING),
    *entries('at_eof', UNIT, BOOL),
]

ANY_ROW, LABELLED_VALUES = record({}, True), array_of(tuple_of(STRING, UNKNOWN))
# One indivisible term, so that shrinking cannot bring a hash, which may differ between runs, into the output.
HASHES_AGREE = literal('(fun x y => not (equal x y) || hash x = hash y)', arrow(UNKNOWN, UNKNOWN, BOOL))

DECLARED_TYPES = {name: erase(intended) for name, intended in (
    *TOTAL, *READERS,
    *entries('show', UNKNOWN, STRING),
    *entries('print', UNKNOWN, UNIT),
    *entries('length', array_of(UNKNOWN), INT),
    *entries('concat', array_of(STRING), STRING),
    *entries('fail', STRING, UNKNOWN),
    *entries('exit', INT, UNKNOWN),
    *entries('raise', UNKNOWN, UNKNOWN),
    *entries('equal', UNKNOWN, UNKNOWN, BOOL),
    *entries('compare', UNKNOWN, UNKNOWN, INT),
    *entries('fields', ANY_ROW, LABELLED_VALUES),
    *entries('record_of', LABELLED_VALUES, ANY_ROW),
)}
