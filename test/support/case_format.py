"""A lit format in which a file without RUN lines is a case for run_case.py."""
import lit.formats


class RunLinesOrCase(lit.formats.ShTest):
    def execute(self, test, lit_config):
        with open(test.getSourcePath(), 'rb') as source:
            is_case = b'RUN:' not in source.read()
        return lit.formats.ShTest(True, preamble_commands=['%run_case %s %t'] * is_case).execute(test, lit_config)
