"""Counting words with std/table against a hash table in C."""
import random
import string
from collections import Counter

from ..bench import Bench
from ..catalog import SOURCES
from ..measurement import Job
from ..report import Cell, Section, Target, megabytes, milliseconds, table
from ..toolchain import build_c, write_file

PROGRAM = SOURCES / 'library' / 'word_counts.gtfl'
VOCABULARY_SIZES = (10**3, 5 * 10**4, 10**6)
WORDS_PER_LINE = 10


def random_words(vocabulary_size: int, count: int) -> list[str]:
    """As in prose, the nth commonest word has 1/n of the frequency of the first."""
    generator = random.Random(1)
    vocabulary = [''.join(generator.choices(string.ascii_lowercase, k=generator.randint(2, 10)))
                  for _ in range(min(vocabulary_size, count))]
    return generator.choices(vocabulary, [1 / rank for rank in range(1, len(vocabulary) + 1)], k=count)


def measure(bench: Bench) -> Section:
    folder = bench.work / 'word_counts'
    count = 10**3 if bench.tiny else 5 * 10**6
    programs = {'C': build_c(PROGRAM.with_suffix('.c'), folder / 'c'),
                'GTFL': bench.gtflc.build(PROGRAM.stem, PROGRAM.read_text(), folder / 'gtfl')}
    rows: list[list[Cell]] = []
    ratios = {}
    for vocabulary_size in VOCABULARY_SIZES:
        words = random_words(vocabulary_size, count)
        text = ''.join(' '.join(words[at:at + WORDS_PER_LINE]) + '\n' for at in range(0, count, WORDS_PER_LINE))
        counts = Counter(words).values()
        input_file = write_file(folder / 'words.input', text)
        expected = f'{len(counts)} {sum(each * each for each in counts)}\n'
        c, gtfl = bench.measure({name: Job([program], input_file, expected)
                                 for name, program in programs.items()}).values()
        label = f'{len(counts):,} words'
        ratios[label] = gtfl.seconds / c.seconds
        rows.append([label, milliseconds(c.seconds), milliseconds(gtfl.seconds), ratios[label],
                     megabytes(gtfl.megabytes)])
    return Section('Counting words', [f'Time in ms for {count:,} words.',
                                      table(['distinct', 'C', 'GTFL', 'GTFL / C', 'GTFL peak MB'], rows)],
                   [Target('counting words / C', ratios, worst_limit=1.5)])
