import re

from manual import PAGES


def shell_lines():
    for page in PAGES:
        text = page.read_text("utf-8")
        yield from re.findall(r"^\$ (.*)", text, re.MULTILINE)
        yield from re.findall(r"`(tvmcalc [^`]*)`", text)
        for block in re.findall(r"```sh\n(.*?)```", text, re.DOTALL):
            yield from block.splitlines()


def test_no_example_is_a_file_pattern_to_zsh_or_fish():
    """They refuse a pattern that matches nothing, where bash passes it on. The help's examples are in commands.md."""
    lines = list(shell_lines())
    assert len(lines) > 50
    unquoted = {line: re.sub(r"'[^']*'|\"[^\"]*\"|\\.| #.*", "", line) for line in lines}
    assert [line for line, text in unquoted.items() if re.search(r"[?*\[\]{}()]", text)] == []
