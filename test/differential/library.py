"""The standard library's functions that generated programs use, at intended types under which they cannot fail.

A name such as `array.map` says which file it is from, and the printer imports that file wherever it is needed.
`std_array.map` is from "std/array".
"""
from gradual_types import BOOL, INT, STRING, UNIT, array_of, arrow
from intent import (ANY_VARIABLES, LIST, LONG_TEXT, MAP, PLAIN_VARIABLES, SMALL, STD_HEAP, STD_LIST, STD_MAP, STD_SET,
                    STD_TABLE, STD_VECTOR, TABLE, TOP, VECTOR, erase)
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
    *entries('std_math.count_ones std_math.leading_zeros std_math.trailing_zeros std_math.sign', INT, INT),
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

# The generic modules. No function here loops over a container that its argument could change.
ADAPTED += [
    *entries('std_array.copy std_array.reverse', array_of(A), array_of(A)),
    *entries('std_array.map', arrow(A, B), array_of(A), array_of(B)),
    *entries('std_array.fold', arrow(B, A, B), B, array_of(A), B),
    *entries('std_array.sort_by', arrow(A, INT), array_of(A), array_of(A)),
    *entries('std_array.filter std_array.partition std_array.find', arrow(A, BOOL), array_of(A), TOP),
    *entries('std_array.group_by std_array.count_by std_array.least_by', arrow(A, INT), array_of(A), TOP),
    *entries('std_array.zip', array_of(A), array_of(B), TOP),
    *entries('std_array.take std_array.at', array_of(A), INT, TOP),
    *entries('std_heap.make', UNIT, STD_HEAP),
    *entries('std_heap.push', STD_HEAP, SMALL, TOP, UNIT),
    *entries('std_heap.pop std_heap.peek', STD_HEAP, TOP),
    *entries('std_list.Cons', TOP, STD_LIST, STD_LIST),
    *entries('std_list.of_array', array_of(A), STD_LIST),
    *entries('std_list.range', SMALL, SMALL, STD_LIST),
    *entries('std_list.take std_list.drop', STD_LIST, INT, STD_LIST),
    *entries('std_list.map', arrow(TOP, TOP), STD_LIST, STD_LIST),
    *entries('std_list.filter', arrow(TOP, BOOL), STD_LIST, STD_LIST),
    *entries('std_list.fold', arrow(B, TOP, B), B, STD_LIST, B),
    *entries('std_map.make', UNIT, STD_MAP),
    *entries('std_map.set', STD_MAP, INT, TOP, STD_MAP),
    *entries('std_map.remove', STD_MAP, INT, STD_MAP),
    *entries('std_map.union', STD_MAP, STD_MAP, STD_MAP),
    *entries('std_map.find std_map.at_least', STD_MAP, INT, TOP),
    *entries('std_map.fold', arrow(B, INT, TOP, B), B, STD_MAP, B),
    *entries('std_set.make', UNIT, STD_SET),
    *(entry for member in (SMALL, STRING, BOOL)
      for entry in entries('std_set.add_new std_set.contains', STD_SET, member, BOOL)),
    *entries('std_set.remove', STD_SET, SMALL, UNIT),
    *entries('std_set.union std_set.difference', STD_SET, STD_SET, STD_SET),
    *entries('std_table.make', UNIT, STD_TABLE),
    *(entry for key in (SMALL, STRING) for entry in entries('std_table.set', STD_TABLE, key, TOP, UNIT)),
    *entries('std_table.update', STD_TABLE, SMALL, TOP, arrow(TOP, TOP), UNIT),
    *entries('std_table.remove', STD_TABLE, SMALL, UNIT),
    *entries('std_table.find', STD_TABLE, SMALL, TOP),
    *entries('std_table.copy', STD_TABLE, STD_TABLE),
    *entries('std_table.entries', STD_TABLE, TOP),
    *entries('std_vector.make', UNIT, STD_VECTOR),
    *entries('std_vector.of_array', array_of(TOP), STD_VECTOR),
    *entries('std_vector.push', STD_VECTOR, TOP, UNIT),
    *entries('std_vector.size', STD_VECTOR, INT),
    *entries('std_vector.clear', STD_VECTOR, UNIT),
    *entries('std_vector.last std_vector.to_array', STD_VECTOR, TOP),
]

FUNCTIONS = AS_DECLARED + ADAPTED
# The types that cover all the entries of a name that has several, and its uses in `keys.py`.
OVERLOADED = [
    *entries('std_set.add_new std_set.contains', STD_SET, TOP, BOOL),
    *entries('std_table.set', STD_TABLE, TOP, TOP, UNIT),
    *entries('std_table.remove', STD_TABLE, TOP, UNIT),
    *entries('std_table.find', STD_TABLE, TOP, TOP),
    *entries('std_set.remove', STD_SET, TOP, UNIT),
    *entries('std_heap.push', STD_HEAP, TOP, TOP, UNIT),
    *entries('std_map.set', STD_MAP, TOP, TOP, STD_MAP),
    *entries('std_map.remove', STD_MAP, TOP, STD_MAP),
    *entries('std_map.find std_map.at_least', STD_MAP, TOP, TOP),
]
LIBRARY_TYPES = {text: erase(intended) for text, intended in FUNCTIONS + OVERLOADED}
ADAPTED_NAMES = frozenset(text for text, _ in ADAPTED)

# For each type of collection: its file, and a value that is made from nothing.
COLLECTIONS = {
    LIST: ('list', call('list.range', integer(1), integer(3))),
    MAP: ('map', name('map.empty')),
    TABLE: ('table', call('table.for_ints', UNIT_VALUE)),
    VECTOR: ('array', call('array.vector', UNIT_VALUE)),
    STD_HEAP: ('std_heap', call('std_heap.make', UNIT_VALUE)),
    STD_LIST: ('std_list', call('std_list.range', integer(1), integer(3))),
    STD_MAP: ('std_map', call('std_map.make', UNIT_VALUE)),
    STD_SET: ('std_set', call('std_set.make', UNIT_VALUE)),
    STD_TABLE: ('std_table', call('std_table.make', UNIT_VALUE)),
    STD_VECTOR: ('std_vector', call('std_vector.make', UNIT_VALUE)),
}


def file_of(text: str) -> str:
    """Empty for a name that is not the library's."""
    return text.rpartition('.')[0]


def import_path(file: str) -> str:
    return file.replace('std_', 'std/') if file.startswith('std_') else f'{file}.gtfl'
