"""Every command with its flags and examples. Flags are accepted before the command and after it."""

from __future__ import annotations

import argparse
import codecs
import os
import re
from typing import Any, NamedTuple, NoReturn

from hydrowiz import __version__
from hydrowiz.applications import NAMES
from hydrowiz.errors import InputError, did_you_mean, quoted

MOST_JOBS = 1024


def _count_of_jobs(text: str) -> int:
    if not re.fullmatch(r"\d{1,4}", text, re.ASCII) or not 1 <= int(text) <= MOST_JOBS:
        raise argparse.ArgumentTypeError(f"give a whole number from 1 to {MOST_JOBS:,}, not {quoted(text.strip())}")
    return int(text)


def _encoding(name: str) -> str:
    try:
        b"1234".decode(name or "utf-8", "replace")
    except (LookupError, ValueError):
        cure = "Name one such as windows-1251, windows-1250 or shift_jis"
        raise argparse.ArgumentTypeError(f"{quoted(name)} is no text encoding. {cure}") from None
    return name and codecs.lookup(name).name


def _header_and_key(text: str) -> tuple[str, str]:
    header, _, key = (part.strip() for part in text.rpartition("="))
    if not header or not key:
        raise argparse.ArgumentTypeError(f'{quoted(text)} is not HEADER=KEY. Give it like "P limit=max_pressure"')
    return header, key


FLAGS: dict[str, dict[str, Any]] = {
    "--units": {
        "choices": ("us", "metric"),
        "type": str.lower,
        "help": "display units; never changes what a session means",
    },
    "--ascii": {"action": "store_true", "help": "no byte above 127 on the terminal"},
    "--catalog": {
        "action": "append",
        "default": [],
        "metavar": "FILE",
        "help": "use this catalog in place of the built-in one; may repeat; 'builtin' keeps that one too",
    },
    "--encoding": {
        "default": "",
        "type": _encoding,
        "metavar": "NAME",
        "help": "for text files that are neither UTF-8 nor UTF-16; default: windows-1252",
    },
    "--column": {
        "action": "append",
        "default": [],
        "type": _header_and_key,
        "metavar": "HEADER=KEY",
        "help": "read this column of a list or catalog as this key; may repeat",
    },
    "--ignore": {
        "action": "append",
        "default": [],
        "metavar": "HEADER",
        "help": "pass this column through; may repeat",
    },
    "--jobs": {"type": _count_of_jobs, "metavar": "N", "help": "processes to use; default: every core, on a long list"},
    "--plain": {"action": "store_true", "help": "line-by-line prompts"},
    "--format": {"choices": ("table", "json", "csv"), "type": str.lower, "default": "table", "help": "default: table"},
    "--check": {"action": "store_true", "help": "list what has moved over 0.1%% from the stored result"},
    "--output": {"metavar": "OUT", "help": "the file to write"},
    "--bom": {"metavar": "OUT", "help": "write the bill of materials as .csv or .xlsx"},
    "--save": {"metavar": "FILE", "help": "keep the case as a session"},
    "--cures": {"action": "store_true", "help": "list what else would serve a case that passes"},
    "--limits": {"action": "store_true", "help": "find when to recharge the vessel, and what else it bears"},
    "--full": {"action": "store_true", "help": "print every model, figure and plot"},
    "--row": {"metavar": "ROW", "help": "the row of a line list, by its number or its tag"},
    "--application": {"choices": NAMES, "metavar": "NAME", "help": "for a list without an application column"},
    "--paper": {"choices": ("letter", "a4"), "type": str.lower, "help": "default: letter for US units, a4 for metric"},
    "--part": {
        "choices": ("calculation", "quotation", "specification", "tag", "summary"),
        "type": str.lower,
        "help": "only this part of the report",
    },
    "--pumps": {"action": "store_true", "help": "list the transfer pumps, not the vessels"},
    "--min-rating": {"metavar": "PRESSURE", "help": "only models rated for at least this"},
    "--min-volume": {"metavar": "VOLUME", "help": "only models with at least this gas volume"},
    "--max-volume": {"metavar": "VOLUME", "help": "only models with at most this gas volume"},
    "--series": {"metavar": "NAME", "help": "only this series, such as standard or miniature"},
    "--separator": {"choices": ("bellows", "bladder", "none"), "help": "default: bellows, and all of your own"},
}


class Command(NamedTuple):
    """`operands` are written as in a usage line. `target` is the module and function in this package."""

    operands: str
    summary: str
    target: str
    flags: str
    example: str

    def all_flags(self) -> list[str]:
        """Its own flags, and those that every command takes. One that reads tables may be told how."""
        own = self.flags.split()
        return [*own, *(["--encoding", "--column", "--ignore"] if "--catalog" in own else []), "--units", "--ascii"]


WIZARD = Command("[APPLICATION]", "the wizard", "wizard.start", "--plain --catalog", "surge --units metric")
COMMANDS = {
    "open": Command(
        "FILE",
        "the wizard on a session, or on a row of a list",
        "wizard.open_file",
        "--row --application --plain --catalog",
        "open plant.csv --row SV-101",
    ),
    "replay": Command(
        "FILE...",
        "recompute sessions, line lists and folders",
        "replaying.replay_files",
        "--format --limits --check --output --bom --jobs --application --catalog",
        "replay plant.xlsx -o results.xlsx",
    ),
    "calc": Command(
        "APPLICATION [KEY=VALUE...]",
        "one case from the command line",
        "cases.calc",
        "--format --full --save --cures --limits --catalog",
        'calc surge fluid=water size=4 length="2000 ft" flow=240 line_pressure=125',
    ),
    "compare": Command(
        "FILE...",
        "cases of one application, side by side",
        "cases.compare",
        "--application --catalog",
        "compare slow_valve.toml fast_valve.toml",
    ),
    "report": Command(
        "FILE",
        "a case, folder or list on paper: -o OUT.pdf, .html or .txt",
        "cases.report",
        "--output --part --paper --row --application --catalog",
        "report SV-101.toml -o SV-101.pdf",
    ),
    "template": Command(
        "APPLICATION",
        "a session or list to fill in: -o OUT.toml, .csv or .xlsx",
        "lookups.template",
        "--output",
        "template surge -o lines.xlsx",
    ),
    "models": Command(
        "",
        "the catalog of vessels, or the transfer pumps",
        "lookups.models",
        "--min-rating --min-volume --max-volume --series --separator --pumps --format --catalog",
        'models --min-rating "40 bar"',
    ),
    "convert": Command(
        "QUANTITY [UNIT]", "convert a quantity", "tools.convert_quantity", "", 'convert "150 psig" bara'
    ),
    "completion": Command(
        "SHELL", "the completion script for bash, zsh or fish", "completion.script", "", "completion bash"
    ),
}


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from runpy import run_path

        # The file is run alone, since importing it by name would load the whole engine first.
        kernel = run_path(os.path.join(os.path.dirname(__file__), "..", "transient", "compiling.py"))["DESCRIPTION"]
        print(f"hydrowiz {__version__} ({kernel})")
        parser.exit()


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError("usage", f"{message}. See `{self.prog} --help`.")


def _overview() -> str:
    from textwrap import fill

    commands = [f"  {name:11} {command.summary}" for name, command in COMMANDS.items()]
    examples = [f"  hydrowiz {command.example}" for command in (WIZARD, *COMMANDS.values())]
    return "\n".join(
        [
            "applications:",
            fill(", ".join(NAMES), 78, initial_indent="  ", subsequent_indent="  "),
            "\ncommands (each has its own --help):",
            *commands,
            "\nexamples:",
            *examples,
            "\nexit status: 0 ok or not needed, 1 a case fails, 2 bad input, 3 hydrowiz failed",
        ]
    )


def _command_index(words: list[str]) -> int | None:
    """Where the first word stands that is neither a flag nor a flag's value."""
    for index, word in enumerate(words):
        if not word.startswith("-") and not (index and _takes_value(words[index - 1])):
            return index
    return None


def _takes_value(word: str) -> bool:
    """Whether `word` is a flag that the next word belongs to."""
    return word == "-o" or (word in FLAGS and FLAGS[word].get("action") != "store_true")


def parse(words: list[str]) -> tuple[Command, argparse.Namespace]:
    """The command and its options, whose `operands` are its positional words."""
    index = _command_index(words)
    name = "" if index is None else words[index]
    if name and name not in COMMANDS and name.lower() not in NAMES:
        cure = did_you_mean(name, [*COMMANDS, *NAMES]) or " See `hydrowiz --help`."
        cure = f" Try `hydrowiz open {name}`." if name.endswith(".toml") else cure
        raise InputError("usage", f"{quoted(name)} is no command or application.{cure}")
    command = COMMANDS.get(name, WIZARD)
    own = command is not WIZARD
    prog = f"hydrowiz {name}" if own else "hydrowiz"
    usage = f"{prog} {command.operands} [options]"
    parser = _Parser(
        prog,
        usage=usage if own else f"{usage}\n       hydrowiz COMMAND ... [options]",
        description=command.summary if own else "Size surge, pulsation and thermal vessels, and prove the pick.",
        epilog=f"example:\n  hydrowiz {command.example}" if own else _overview(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("operands", nargs="*", help=argparse.SUPPRESS)
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and which kernel runs, and exit")
    for flag in command.all_flags():
        spellings = ("-o", flag) if flag == "--output" else (flag,)
        parser.add_argument(*spellings, **FLAGS[flag])
    rest = [word for place, word in enumerate(words) if not (own and place == index)]
    # A space keeps a negative quantity, such as -40F, from being taken for a flag.
    options = parser.parse_intermixed_args([f" {word}" if re.match(r"-[\d.]", word) else word for word in rest])
    wanted = command.operands.split()
    if len(options.operands) < sum(not word.startswith("[") for word in wanted):
        parser.error(f"give {command.operands}")
    if len(options.operands) > len(wanted) and "..." not in command.operands:
        parser.error(
            f"{quoted(options.operands[len(wanted)])} is one word too many; put quotes around a value with spaces"
        )
    return command, options
