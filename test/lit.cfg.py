"""The lit suites. A test has RUN lines, or else is a case: a program whose comments say what must happen."""
import importlib
import os
import shlex
import shutil
import sys

config = globals()['config']
support = os.path.join(config.source_root, 'test', 'support')
sys.path.append(support)

config.name = 'GTFL'
config.test_format = importlib.import_module('case_format').RunLinesOrCase(True)
config.suffixes = ['.gtfl', '.test']
config.excludes = ['bench', 'lib', 'Inputs', 'support']
config.test_source_root = os.path.join(config.source_root, 'test')
config.test_exec_root = os.path.join(config.build_root, 'test')

tools = os.path.join(config.build_root, 'bin')
unit_tests = os.path.join(config.build_root, 'test', 'bin')
config.environment.update(
    PATH=os.pathsep.join([tools, unit_tests, config.llvm_tools, os.environ['PATH']]),
    GTFL_BIN=tools,
    GTFL_CACHE='off',  # the tests of the cache name folders of their own
    PYTHONDONTWRITEBYTECODE='1',
    ASAN_OPTIONS='allocator_may_return_null=1:exitcode=99',
    UBSAN_OPTIONS='print_stacktrace=1:exitcode=99',
)
if config.sanitizers:
    config.environment['CC'] = 'clang -fuse-ld=lld'  # it links their runtime much sooner
config.available_features.add('sanitizers' if config.sanitizers else 'no-sanitizers')

# ./dev installs these. They run none of the project's C, so the sanitizers would add nothing.
if not config.sanitizers and shutil.which('nvim'):
    config.available_features.add('vim-syntax')
if not config.sanitizers and os.path.exists(os.path.join(config.build_root, 'vscode', 'installed-lock.json')):
    config.available_features.add('vscode-tools')

python = shlex.quote(sys.executable)
config.substitutions += [
    ('%run_case', f'{python} {shlex.quote(support)}/run_case.py'),
    ('%run_std_tests', f'bash {shlex.quote(support)}/run_std_tests.sh'),
    ('%status', f'bash {shlex.quote(support)}/status'),
    ('%python', python),
    ('%cc', f'clang {config.sanitizers}' if config.sanitizers else 'cc'),
    # A smaller stack overflows sooner. The sanitizers need far more address space than this.
    ('%small_address_space', 'true' if config.sanitizers else 'ulimit -v 800000'),
    ('%root', shlex.quote(config.source_root)),
    ('%build', shlex.quote(config.build_root)),
]
