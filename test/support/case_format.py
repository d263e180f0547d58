"""A lit format in which a file without RUN lines is a case for run_case.py, or if it is named so, for gtfl test."""
import lit.formats


class RunLinesOrCase(lit.formats.ShTest):
    def execute(self, test, lit_config):
        with open(test.getSourcePath(), 'rb') as source:
            is_case = b'RUN:' not in source.read()
        runner = '%run_std_tests' if test.getSourcePath().endswith('_test.gtfl') else '%run_case'
        return lit.formats.ShTest(True, preamble_commands=[f'{runner} %s %t'] * is_case).execute(test, lit_config)
