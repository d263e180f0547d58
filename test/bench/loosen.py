#!/usr/bin/python3
"""Prints a less precisely typed form of a GTFL program, and on standard error the share of annotation nodes kept."""
import argparse
import sys
from pathlib import Path

from driver.annotations import SourceError
from driver.loosening import Loosener


def share(text: str) -> float:
    if not 0 <= float(text) <= 1:
        raise argparse.ArgumentTypeError('a share is between 0 and 1')
    return float(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('file', type=Path)
    parser.add_argument('--keep', type=share, default=0.0, metavar='SHARE',
                        help='the share to keep: 0, the default, gives the untyped form, and 1 only expands aliases')
    parser.add_argument('--seed', default='1', help='decides which nodes go (default: %(default)s)')
    parser.add_argument('--align', action='store_true', help='pad annotations, so that all forms have the same columns')
    options = parser.parse_args()
    try:
        loosener = Loosener(options.file.read_text('utf-8-sig'), options.align)
    except (OSError, UnicodeError, SourceError) as error:
        sys.exit(f'{parser.prog}: {options.file}: {error}')
    form = loosener.sample(options.keep, options.seed) if options.keep else loosener.untyped()
    sys.stdout.buffer.write(form.source.encode())
    sys.stdout.flush()
    print(f'kept {form.share_kept:.0%} of {loosener.node_count} annotation nodes', file=sys.stderr)


if __name__ == '__main__':
    main()
