"""Reads a JUnit file with a real XML parser, and prints its counts and cases."""
import sys
from xml.etree import ElementTree

sys.stdout.reconfigure(encoding='utf-8')
root = ElementTree.parse(sys.argv[1]).getroot()
print('{tests} tests, {failures} failures, {errors} errors'.format(**root.attrib))
for case in root.iter('testcase'):
    problems = [f'{part.tag}: {part.get("message")}' for part in case if part.tag != 'system-out']
    print(case.get('classname'), case.get('name'), *problems)
    for output in case.iter('system-out'):
        print(output.text[:100])
