"""Saved states. A worksheet is JSON with a version, holds numbers as decimal strings, and is written atomically."""

import json
import os
import re
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from tvmcalc.core.errors import BadInput, did_you_mean
from tvmcalc.core.limits import calculating, check_flows, check_input, within_magnitude
from tvmcalc.files.folder import data_folder
from tvmcalc.language.evaluation.settings import check_setting
from tvmcalc.language.quantity import PLAIN, SENSES, FlowList, Payment, Quantity
from tvmcalc.language.registers import REGISTERS, Registers, Setting
from tvmcalc.language.state import State
from tvmcalc.output.destination import replacing

# Version 2 adds lists. It is written only for a state that has one, so that an earlier release opens the others.
VERSION = 2
_NAME = re.compile(r"\w[\w .-]{0,59}(?<![ .])")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


def path_of(name: str) -> Path:
    if not _NAME.fullmatch(name) or ".." in name or _WINDOWS_DEVICE.fullmatch(name.lower()):
        raise BadInput(f"{name[:70]!r} cannot name a worksheet", "Use up to 60 letters, digits, - and _.")
    return data_folder() / "worksheets" / f"{name.lower()}.json"


def exists(name: str) -> bool:
    return os.path.exists(path_of(name))


def listing() -> list[tuple[str, str]]:
    """Each worksheet's name, and when it was saved."""
    try:
        paths = sorted(path for path in (data_folder() / "worksheets").glob("*.json") if path.is_file())
        return [(path.stem, f"{datetime.fromtimestamp(path.stat().st_mtime):%Y-%m-%d %H:%M}") for path in paths]
    except OSError as error:
        raise BadInput(f"cannot list the worksheets in {data_folder()}: {error.strerror}") from error


def load(name: str) -> State:
    path = path_of(name)
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        hint = did_you_mean(name, (other for other, _ in listing()), "worksheets lists them.")
        raise BadInput(f"there is no worksheet named {name}", hint) from None
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from error
    untouched = f"{path} is left as it is."
    try:
        sheet = json.loads(content)
        version = sheet["version"]
        if type(version) is not int or version < 1:
            raise ValueError("its version is not a whole number")
        if version <= VERSION:
            with calculating():
                return _decode(sheet)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, BadInput) as error:
        cause = f"it lacks or misnames {error}" if isinstance(error, KeyError) else str(error)
        raise BadInput(f"the worksheet {name} is damaged ({cause[:80]})", untouched) from error
    raise BadInput(f"the worksheet {name} is from a newer tvmcalc (format version {version})", f"Upgrade. {untouched}")


def save(name: str, state: State) -> None:
    path = path_of(name)
    if exists(name):
        load(name)  # What cannot be read is not overwritten.
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(
            f"cannot write to {path.parent}: {error.strerror}", "Set TVMCALC_HOME to another folder."
        ) from error
    sheet: dict[str, object] = {
        "version": VERSION if state.lists else 1,
        "registers": {name: _encode(setting) for name, setting in state.registers.items()},
        "variables": {name: _encode(quantity) for name, quantity in state.variables.items()},
        "ans": _encode(state.ans) if state.ans else None,
        "solved": state.solved or None,
        "stale": state.stale,
    }
    if state.lists:
        sheet["lists"] = {name: [_encode_flow(flow) for flow in flows] for name, flows in state.lists.items()}
    with replacing(str(path)) as temporary:
        Path(temporary).write_text(json.dumps(sheet, indent=2) + "\n", encoding="utf-8")


def _encode(setting: Setting) -> str | dict[str, str]:
    if isinstance(setting, str):
        return setting
    if setting.kind == PLAIN and not setting.months:
        return str(setting.number)
    stored = {"number": str(setting.number), "kind": setting.kind, "months": str(setting.months)}
    return {**stored, "bare": str(setting.bare)} if setting.bare else stored


def _encode_flow(flow: Payment) -> dict[str, object]:
    if isinstance(flow.when, date):
        return {"amount": str(flow.amount), "date": flow.when.isoformat()}
    return {"amount": str(flow.amount), "time": _encode(flow.when)} if flow.when else {"amount": str(flow.amount)}


def _decode(sheet: dict[str, Any]) -> State:
    registers = Registers({name: _setting(name, stored) for name, stored in sheet["registers"].items()})
    variables = {name: _quantity(stored) for name, stored in sheet["variables"].items()}
    solved = str(sheet.get("solved") or "")
    ans = _quantity(sheet["ans"]) if sheet.get("ans") else None
    lists = {name: _flows(stored) for name, stored in sheet.get("lists", {}).items()}
    if lists.keys() & variables.keys():
        raise ValueError("a name stands for both a number and a list")
    return State(registers, variables, ans, solved if solved in registers else "", bool(sheet.get("stale")), lists)


def _flows(stored: list[dict[str, Any]]) -> FlowList:
    check_flows(len(stored))
    if len({"date" in flow for flow in stored}) != 1:
        raise ValueError("a list is empty, or mixes dates with times")
    flows = []
    for flow in stored:
        time = _quantity(flow["time"]) if "time" in flow else None
        amount = check_input(_decimal(flow["amount"]), "a flow")
        flows.append(Payment(amount, date.fromisoformat(flow["date"]) if "date" in flow else time))
    return tuple(flows)


def _setting(name: str, stored: object) -> Setting:
    register = REGISTERS[name]
    if register.kind == "word":
        if not isinstance(stored, str) or stored not in register.words:
            raise ValueError(f"{name} is not one of its words")
        return stored
    quantity = _quantity(stored)
    # A solved amount may be smaller than anyone is allowed to type.
    if not quantity.months and (register.kind == "frequency" or quantity.number.is_infinite()):
        check_setting(name, quantity.number)
    elif quantity.months and register.kind != "length":
        raise ValueError(f"{name} is not a length of time")
    return quantity


def _quantity(stored: object) -> Quantity:
    fields: dict[str, Any] = stored if isinstance(stored, dict) else {"number": stored, "kind": PLAIN, "months": "0"}
    if fields["kind"] not in SENSES:
        raise ValueError("a number is of an unknown kind")
    bare = _decimal(fields.get("bare", "0"))
    return Quantity(_decimal(fields["number"]), fields["kind"], _decimal(fields["months"]), bare=bare)


def _decimal(text: object) -> Decimal:
    if not isinstance(text, str) or not re.fullmatch(r"-?(Infinity|[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?)", text):
        raise ValueError(f"{text!r} is not a number in a string")
    return within_magnitude(Decimal(text), "a number")
