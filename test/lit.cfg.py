"""The lit suites. A test has RUN lines, or else is a case: a program whose comments say what must happen."""
import importlib
import os
import platform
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

if config.has_bindgen:
    config.available_features.add('bindgen')

# ./dev installs these. They run none of the project's C, so the sanitizers would add nothing.
if not config.sanitizers and shutil.which('nvim'):
    config.available_features.add('vim-syntax')
if not config.sanitizers and os.path.exists(os.path.join(config.build_root, 'vscode', 'installed-lock.json')):
    config.available_features.add('vscode-tools')

# With --param target=aarch64, the tests' programs are built for AArch64 and run under qemu.
lit_config = globals()['lit_config']
libraries = os.path.join(config.build_root, 'lib')
if platform.machine() == 'x86_64':
    config.available_features.add('x86-host')
if config.has_emulator:
    config.available_features.add('cross-tools')
if 'target' in lit_config.params:
    if lit_config.params['target'] != 'aarch64' or not config.has_emulator:
        lit_config.fatal("the only other target is aarch64, and './dev cross' builds what it needs")
    emulated = os.path.join(config.build_root, 'test', 'emulator', 'bin')
    config.available_features.add('qemu')
    config.test_exec_root = os.path.join(config.build_root, 'test', 'emulator', 'results')
    libraries = os.path.join(libraries, 'aarch64-linux-gnu')
    config.environment.update(
        PATH=os.pathsep.join([emulated, config.environment['PATH']]),
        GTFL_BIN=emulated,
        GTFL_ONLY_NATIVE_CODE='1',  # the stepper has no target
        BASH_ENV=os.path.join(support, 'emulator', 'limits.sh'),
    )
    # These choose the processor and the page size to emulate, and a system root with more libraries.
    config.environment.update(
        {name: os.environ[name] for name in ('QEMU_CPU', 'QEMU_PAGESIZE', 'QEMU_LD_PREFIX') if name in os.environ})

python = shlex.quote(sys.executable)
config.substitutions += [
    ('%run_case', f'{python} {shlex.quote(support)}/run_case.py'),
    ('%run_std_tests', f'bash {shlex.quote(support)}/run_std_tests.sh'),
    ('%status', f'bash {shlex.quote(support)}/status'),
    ('%python', python),
    ('%machine_code', 'tail -c +65537' if 'qemu' in config.available_features else 'cat'),  # without the launcher
    ('%libraries', shlex.quote(libraries)),
    ('%lit', f'{python} {shlex.quote(config.lit)}'),
    ('%cc', f'clang {config.sanitizers}' if config.sanitizers else 'cc'),
    # A smaller stack overflows sooner. The sanitizers need far more address space than this.
    ('%small_address_space', 'true' if config.sanitizers else 'ulimit -v 800000'),
    ('%root', shlex.quote(config.source_root)),
    ('%build', shlex.quote(config.build_root)),
]
