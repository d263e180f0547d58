"""The standard library's functions that generated programs use, at intended types under which they cannot fail.

A name such as `array.map` says which file it is from, and the printer imports that file wherever it is needed.
"""
from gradual_types import BOOL, INT, STRING, UNIT, array_of, arrow
from intent import ANY_VARIABLES, LIST, LONG_TEXT, MAP, PLAIN_VARIABLES, SMALL, TABLE, TOP, VECTOR, erase
from literals import integer
from predefined import entries
from syntax import UNIT_VALUE, call, name

A, B, _ = ANY_VARIABLES
PLAIN = PLAIN_VARIABLES[0]

# These erase to the types that the library declares.
AS_DECLARED = [
    *entries('array.copy array.reverse', array_of(A), array_of(A)),
    *entries('array.append', array_of(A), array_of(A), array_of(A)),
    *entries('array.fill', array_of(PLAIN), PLAIN, UNIT),
    *entries('array.iter', arrow(A, B), array_of(A), UNIT),
    *entries('array.map', arrow(A, B), array_of(A), array_of(B)),
    *entries('array.map_indexed', arrow(INT, A, B), array_of(A), array_of(B)),
    *entries('array.fold', arrow(B, A, B), B, array_of(A), B),
    *entries('array.fold_right', arrow(A, B, B), B, array_of(A), B),
    *entries('array.find_index array.count array.bisect', arrow(A, BOOL), array_of(A), INT),
    *entries('array.find_or', arrow(A, BOOL), A, array_of(A), A),
    *entries('array.any array.all', arrow(A, BOOL), array_of(A), BOOL),
    *entries('array.sort_by', arrow(A, A, BOOL), array_of(A), array_of(A)),
    *entries('text.to_upper text.to_lower text.trim', STRING, STRING),
    *entries('text.pad_start text.pad_end', STRING, SMALL, STRING),
    *entries('text.starts_with text.ends_with text.contains', STRING, STRING, BOOL),
    *entries('text.find text.find_last', STRING, STRING, INT),
    *entries('text.to_bytes', LONG_TEXT, array_of(INT)),
    *entries('table.hash_string', STRING, INT),
]

# These are printed under a cast. An array that may be short is given as a value that can only be shown.
ADAPTED = [
    *entries('array.filter', arrow(A, BOOL), array_of(A), TOP),
    *entries('array.sort', array_of(INT), array_of(INT)),
    *entries('array.to_vector', array_of(A), VECTOR),
    *entries('array.push', VECTOR, TOP, UNIT),
    *entries('array.size', VECTOR, INT),
    *entries('array.of_vector', VECTOR, TOP),
    *entries('list.Cons', TOP, LIST, LIST),
    *entries('list.of_array', array_of(A), LIST),
    *entries('list.range', SMALL, SMALL, LIST),
    *entries('list.reverse', LIST, LIST),
    *entries('list.take list.drop', LIST, INT, LIST),
    *entries('list.map', arrow(TOP, TOP), LIST, LIST),
    *entries('list.filter', arrow(TOP, BOOL), LIST, LIST),
    *entries('list.fold', arrow(B, TOP, B), B, LIST, B),
    *entries('list.size', LIST, INT),
    ('map.empty', MAP),
    *entries('map.add', MAP, INT, TOP, MAP),
    *entries('map.remove', MAP, INT, MAP),
    *entries('map.union', MAP, MAP, MAP),
    *entries('map.get_or', MAP, INT, TOP, TOP),
    *entries('map.fold', arrow(B, INT, TOP, B), B, MAP, B),
    *entries('table.for_ints', UNIT, TABLE),
    *entries('table.set', TABLE, SMALL, TOP, UNIT),
    *entries('table.remove', TABLE, SMALL, UNIT),
    *entries('table.get_or', TABLE, SMALL, TOP, TOP),
    *entries('table.entries', TABLE, TOP),
    *entries('text.words text.lines', STRING, TOP),
    *entries('array.vector', UNIT, VECTOR),
]

FUNCTIONS = AS_DECLARED + ADAPTED
LIBRARY_TYPES = {text: erase(intended) for text, intended in FUNCTIONS}
ADAPTED_NAMES = frozenset(text for text, _ in ADAPTED)

# For each type of collection: its file, and a value that is made from nothing.
COLLECTIONS = {
    LIST: ('list', call('list.range', integer(1), integer(3))),
    MAP: ('map', name('map.empty')),
    TABLE: ('table', call('table.for_ints', UNIT_VALUE)),
    VECTOR: ('array', call('array.vector', UNIT_VALUE)),
}


def file_of(text: str) -> str:
    """Empty for a name that is not the library's."""
    return text.rpartition('.')[0]
