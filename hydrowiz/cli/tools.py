"""`convert` and shell completion. Neither imports a third-party package."""

from __future__ import annotations

from argparse import Namespace

from hydrowiz import applications
from hydrowiz.cli import arguments
from hydrowiz.cli.output import OK, Output
from hydrowiz.errors import InputError, quoted

_SCRIPTS = {
    "bash": """_hydrowiz() {
  local IFS=$'\\n' line=${COMP_LINE:0:COMP_POINT} words
  IFS=' ' read -ra words <<< "$line"
  [[ $line == *' ' ]] && words+=("")
  COMPREPLY=($(hydrowiz __complete "${words[@]:1}"))
  [[ ${COMPREPLY[0]} == *= ]] && compopt -o nospace 2>/dev/null
  [[ ${words[${#words[@]}-1]} == *=* ]] && COMPREPLY=("${COMPREPLY[@]#*=}")
  return 0
}
complete -o default -F _hydrowiz hydrowiz""",
    "zsh": """_hydrowiz() {
  local -a found
  found=(${(f)"$(hydrowiz __complete "${(@)words[2,CURRENT]}")"})
  if (( $#found )); then compadd -S '' -- ${(M)found:#*=}; compadd -- ${found:#*=}; else _files; fi
}
compdef _hydrowiz hydrowiz""",
    "fish": """function __hydrowiz_complete
  set -l token (commandline -ct)
  hydrowiz __complete (commandline -opc)[2..] "$token"
end
complete -c hydrowiz -a '(__hydrowiz_complete)'""",
}
_USUAL_VALUES = {
    "--encoding": ("windows-1250", "windows-1251", "windows-1252", "windows-1253", "windows-1254", "shift_jis", "gbk"),
    "--series": ("standard", "miniature"),
}


def convert_quantity(options: Namespace, output: Output) -> int:
    """Print the number, then the unit."""
    from hydrowiz.units.convert import convert

    quantity, *target = options.operands
    number, unit = convert(quantity, target[0] if target else None, options.units)
    output.say(f"{number + 0.0:.7g} {unit}")
    return OK


def completion(options: Namespace, output: Output) -> int:
    """Print a shell's completion script."""
    shell = options.operands[0]
    if shell not in _SCRIPTS:
        raise InputError("usage", f"There is no completion for {quoted(shell)}. Choose bash, zsh or fish.")
    print(_SCRIPTS[shell])
    return OK


def complete(options: Namespace, output: Output) -> int:
    """Print what the last word could become. With nothing printed, the shell offers file names."""
    *before, last = options.operands or [""]
    for word in _candidates(before, last):
        if word.lower().startswith(last.lower()):
            print(word)
    return OK


def _candidates(before: list[str], last: str) -> list[str]:
    if before and arguments.takes_value(before[-1]):
        return _values_of(before[-1])
    flag, equals, _ = last.partition("=")
    if equals and flag.startswith("--"):
        return [f"{flag}={value}" for value in _values_of(flag)]
    index = arguments.command_index(before)
    name = "" if index is None else before[index]
    if last.startswith("-"):
        return [*arguments.COMMANDS.get(name, arguments.WIZARD).all_flags(), "--help", "--version"]
    if index is None:
        return [*applications.NAMES, *arguments.COMMANDS]
    if name == "completion":
        return list(_SCRIPTS)
    chosen = next((word for word in before[index + 1 :] if word in applications.NAMES), None)
    if name in ("calc", "template") and not chosen:
        return applications.NAMES
    return _answers(chosen, last) if name == "calc" and chosen else []


def _values_of(flag: str) -> list[str]:
    return list(_USUAL_VALUES.get(flag) or arguments.FLAGS.get(flag, {}).get("choices", ()))


def _answers(application: str, last: str) -> list[str]:
    from hydrowiz.core.layout import layout_of

    layout = layout_of(applications.find(application))
    key, equals, _ = last.partition("=")
    if not equals:
        return [f"{key}=" for key in layout.spellings()]
    question = layout.question(key)
    names = getattr(question.reader, "names", ()) if question else ()
    return [f"{key}={name.replace(' ', '_')}" for name in names] if isinstance(names, tuple) else []
