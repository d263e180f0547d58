#!/usr/bin/python3
"""Prints one program that holds renamed copies of all the everyday benchmarks.

It reads the number of the copy to run, and then that copy's input. The last lines of the GTFL list the copies.
"""
import argparse

from driver.catalog import load_everyday
from driver.copies import c_copies, choose_copies, gtfl_copies


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('lines', type=int, help='about how many lines of GTFL; each program is there at least once')
    parser.add_argument('--labels', action='store_true', help='give each copy record labels of its own')
    parser.add_argument('--c', action='store_true', help='print the same copies in C')
    options = parser.parse_args()
    copies = choose_copies(load_everyday(tiny=True), options.lines)
    print(c_copies(copies) if options.c else gtfl_copies(copies, options.labels), end='')


if __name__ == '__main__':
    main()
