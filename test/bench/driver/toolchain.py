"""Builds executables from GTFL, C and OCaml sources."""
import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .catalog import ROOT
from .process import Command, run

CLANG = 'clang-19'
# GTFL and OCaml never fuse floating-point operations, and the outputs must agree to the last digit.
C_FLAGS = ('-O2', '-Wall', '-Wextra', '-ffp-contract=off')
OCAML_FLAGS = ('-O3', '-inline', '100')


def find_gtflc() -> Path:
    return Path(os.environ.get('GTFL_BIN') or ROOT / 'build' / 'bin').resolve() / 'gtflc'


def write_file(path: Path, text: str) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def c_command(source: Path, output: Path, *arguments: str | Path) -> Command:
    return [CLANG, *C_FLAGS, source, '-o', output, *arguments]


def build_c(source: Path, folder: Path, *arguments: str | Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    run(c_command(source, folder / source.stem, *arguments, '-lm'))
    return folder / source.stem


def build_ocaml(source: Path, folder: Path) -> Path:
    """Compiles a copy, since ocamlopt leaves its intermediate files beside the source."""
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, folder)
    run(['ocamlopt', *OCAML_FLAGS, source.name, '-o', source.stem], folder)
    return folder / source.stem


@dataclass(frozen=True)
class Gtflc:
    path: Path
    flags: Sequence[str] = ()

    def command(self, *arguments: str | Path) -> Command:
        return [self.path, *self.flags, *arguments]

    def build(self, name: str, text: str, folder: Path, *arguments: str | Path) -> Path:
        """Compiles from inside the folder, so that the executable does not depend on where it is built."""
        source = write_file(folder / f'{name}.gtfl', text)
        run(self.command(source.name, '-o', name, *arguments), folder)
        return folder / name
