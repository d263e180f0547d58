"""One projection site that sees records of more and more shapes."""
from ..bench import Bench, Builds
from ..catalog import Case
from ..loosening import Loosener
from ..report import Cell, Section, milliseconds, table

SHAPE_COUNTS = (1, 2, 8, 100)
RECORD_COUNT = 1000


def record_of_shape(shape: int) -> str:
    """Labels sort on both sides of `key`, so that its position varies with the shape."""
    before = ''.join(f'before{i} = {i}, ' for i in range(shape % 5))
    return f'[{before}key = key, own{shape} = true]'


def program(shape_count: int) -> str:
    choices = ''.join(f'  if shape = {shape} then {record_of_shape(shape)} else\n' for shape in range(1, shape_count))
    return f'''let make (shape: Int) (key: Int) : [key: Int] =
{choices}  {record_of_shape(0)}

let records : Array [key: Int] = [| make (i % {shape_count}) i for i = 1 to read_int () |]

let sum_keys (records: Array [key: Int]) (mask: Int) : Int =
  let sum = ref 0 in
  for i = 0 to length records - 1 do sum := !sum + bit_and records.(i).key mask done;
  !sum

let total : Ref Int = ref 0
for pass = 1 to read_int () do total := !total + sum_keys records (pass % 2) done
println !total
'''


def measure(bench: Bench) -> Section:
    passes = 2 if bench.tiny else 50_000
    case = Case(f'{RECORD_COUNT} {passes}\n', f'{RECORD_COUNT // 2 * (passes // 2)}\n')
    folder = bench.work / 'shapes'
    builds: Builds = {}
    for count in SHAPE_COUNTS:
        loosener = Loosener(program(count))
        forms = bench.form_builds('shapes', [loosener.typed(), loosener.untyped()], folder / str(count))
        builds |= {f'{count}/{form}': build for form, build in forms.items()}
    measured = bench.measure_forms(builds, case, folder)

    def row(count: int) -> list[Cell]:
        times = [measured[f'{count}/{form}'].seconds for form in ('typed', 'untyped')]
        return [str(count), *map(milliseconds, times), *(time / measured['1/typed'].seconds for time in times)]

    return Section('Record shapes at one site', [
        f'Time in ms of {RECORD_COUNT * passes:,} projections, and its ratio to that of the typed site with one shape.',
        table(['shapes', 'typed', 'untyped', 'typed ratio', 'untyped ratio'], map(row, SHAPE_COUNTS))])
