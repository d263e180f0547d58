"""Checks that relative links in Markdown lead to a file, and to a heading in it. usage: check_links.py PAGE..."""
import re
import sys
from pathlib import Path


def prose(page: Path) -> str:
    return re.sub(r'^```.*?^```', '', page.read_text('utf-8'), flags=re.M | re.S)


def anchors(page: Path) -> set[str]:
    return {re.sub(r'[^\w -]', '', heading.lower()).replace(' ', '-')
            for heading in re.findall(r'^#+ (.*)', prose(page), re.M)}


def is_sound(page: Path, link: str) -> bool:
    name, _, anchor = link.partition('#')
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


links = [(page, link) for page in map(Path, sys.argv[1:])
         for link in re.findall(r'\]\((?!\w+:)([^)\s]+)\)', re.sub(r'`[^`\n]*`', '', prose(page)))]
assert links, 'the pages have no links'
sys.exit('\n'.join(f'{page}: {link} leads nowhere' for page, link in links if not is_sound(page, link)) or 0)
