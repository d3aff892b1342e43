"""The generated parts of the manual: the command reference, and the output under each example."""

import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

from oracle import ROOT, TVMCALC

from tvmcalc.language.options import COMMON, register_options
from tvmcalc.parameters.command import find
from tvmcalc.parameters.files import FILE_OPTIONS
from tvmcalc.parameters.laws import LAW
from tvmcalc.registry import COMMANDS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCRIPTS = {"bash": "tvmcalc.bash", "zsh": "_tvmcalc", "fish": "tvmcalc.fish"}
_SHARED = {
    "Register options": register_options(),
    "Growth-law options": [parameter.option for parameter in LAW.parameters],
    "File options": [parameter.option for parameter in FILE_OPTIONS.parameters],
    "Output options": COMMON,
}
EXAMPLE_FILES = {
    "plan.tvm": "n=2 i=10 pv=-100 fv?",
    "export.csv": "Account,Date,Total\nA,2025-01-01,-100\nA,2026-01-01,110",
    "trades.csv": "Date,Amount\n2025-01-01,-50000",
    "broker.csv": "Date,Type,Amount\n2025-01-01,Deposit,50000\n2025-06-01,Withdrawal,-900",
    "project.xlsx": "amount\n-100\n120",
    "account.csv": "time,flow,balance\n0,0,100\n1,0,110",
    "statement.xlsx": "time,flow,Valuation\n0,0,100\n1,0,110",
    "payments.csv": "Date,Payment\n2025-02-03,450",
    "loans.csv": "n,pv,pmt\n12,1000,-90",
    "tape.csv": "loan_amnt,term,int_rate\n1000, 36 months,9.5%",
    "bonds.csv": "coupon,years,yield\n5,3,4",
    "book.xlsx": "n,i,Principal\n12,5,1000",
}


def examples():
    """The examples in the commands' help, as words."""
    return [shlex.split(example.partition(" > ")[0]) for name in COMMANDS for example in find(name).examples]


def manual_lines():
    """The manual's examples that are one command, without a pipe or a redirection, as words."""
    texts = [text for page in PAGES for text in re.findall(r"^\$ tvmcalc (.*)", page.read_text("utf-8"), re.MULTILINE)]
    return [words for words in map(shlex.split, texts) if not {"|", ">", "<", "&&"} & set(words)]


def with_fresh_output(page):
    """The page's text, with each `console` block's commands run in order, in one empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(TVMCALC).parent) + os.pathsep + os.environ["PATH"]
        environment = os.environ | {"PATH": path, "TVMCALC_HOME": folder}

        def run(command):
            done = subprocess.run(
                command[2:],
                shell=True,
                cwd=folder,
                env=environment,
                input="",
                encoding="utf-8",
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
            )
            return f"{command}\n{done.stdout}"

        def block(found):
            return "```console\n" + "".join(map(run, re.findall(r"^\$ .*", found[1], re.MULTILINE))) + "```"

        return re.sub(r"```console\n(.*?)```", block, page.read_text(encoding="utf-8"), flags=re.DOTALL)


def _table(rows):
    cells = [f"| `{name}` | {meaning} |" for name, meaning in ((name.replace("|", "\\|"), text) for name, text in rows)]
    return ["| Type | Meaning |", "|---|---|", *cells, ""] if cells else []


def _option_rows(options):
    return [(f"--{option.name} {option.placeholder}".strip(), option.help) for option in options]


def command_reference():
    lines = [
        "# Commands",
        "",
        "This page is generated from the commands' help by `tools/generate.py`. You may type an option as",
        "`--name value` or, except after `eval`, as `name=value`. Every command also takes the",
        "[output options](#output-options).",
        "",
    ]
    for name, listing in COMMANDS.items():
        command = find(name)
        options, shared = list(command.options), []
        for title, group in _SHARED.items():
            names = {option.name for option in group}
            if names <= {option.name for option in options}:
                options = [option for option in options if option.name not in names]
                if group is not COMMON:
                    shared.append(f"[{title.lower()}](#{title.lower().replace(' ', '-')})")
        lines += [f"## {name}", "", " ".join([listing.summary, *command.description]), ""]
        lines += ["```sh", *(f"tvmcalc {example}" for example in command.examples), "```", ""]
        lines += _table([*((argument.name, argument.help) for argument in command.arguments), *_option_rows(options)])
        if shared:
            lines += [f"It also takes the {' and the '.join(shared)}.", ""]
    for title, group in _SHARED.items():
        lines += [f"## {title}", "", *_table(_option_rows(group))]
    return "\n".join(lines)
