"""`compare`: one calculation on several cases, side by side."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Annotated, NamedTuple

from tvmcalc.commands.figures import Plot
from tvmcalc.core.errors import BadInput
from tvmcalc.core.limits import CASES, check_rows
from tvmcalc.core.precision import net
from tvmcalc.language.options import Holds
from tvmcalc.output.result import ANSWER, HIDDEN, INPUT, Cell, Chart, Column, Figure, Result, Table
from tvmcalc.parameters.command import command, find
from tvmcalc.parameters.context import Context, Given
from tvmcalc.parameters.described import Parameter
from tvmcalc.parameters.kinds import Kind, choice
from tvmcalc.parameters.parts import Part, naming, part_of
from tvmcalc.parameters.report import Report, ReportRow, rows_of
from tvmcalc.parameters.values import members
from tvmcalc.registry import COMMANDS

from .verdicts import Case, Verdict, basis_of, plain_label, verdict_on

_COMPARABLE = [name for name, listing in COMMANDS.items() if listing.nature != "tool" and name != "compare"]
_COMMAND = Parameter(choice("calculation", _COMPARABLE), "the calculation, such as amort or irr", positional=True)
_CASES = Parameter(
    Kind(Holds.PARTS, "CASES", "Part", lambda values, context: values, many=True),
    "its inputs, and after each vs those that are changed: pv=200k i=6.5 n=30y py=12 vs n=15y",
    positional=True,
)
# These shape only the rows or the working of a case.
_UNSHOWN = {"schedule", "explain"}
# Ways to give one input, so that a later case's takes the place of the first's.
_ALTERNATIVES = ({"yield", "price"}, {"begin", "timing"})


class CompareReport(Report):
    """`differences`, `break_even` and `crossover` set each later case against the first. `rows` has a row a case."""

    command: str
    cases: tuple[Mapping[str, object], ...]
    differences: tuple[Mapping[str, Decimal | int], ...]
    break_even: tuple[int | None, ...]
    crossover: tuple[tuple[Decimal, ...] | None, ...]
    rows: Sequence[ReportRow]
    _cases: Sequence[Case]
    _verdicts: Sequence[Verdict]


def compare(
    context: Context, *, command: Annotated[str, _COMMAND], cases: Annotated[Sequence[object], _CASES]
) -> CompareReport:
    """Each case after a vs is the first case with those inputs changed. The word compare may be left out.

    The examples ask whether to refinance, whether points are worth their price, and which project is better.
    """
    parts = [member for value in cases for member in members(value)]
    if len(parts) < 2:
        raise BadInput("a comparison needs a second case", "Add vs and the inputs that change, as in: vs i=6.")
    if len(parts) > CASES:
        raise BadInput(f"the comparison is past the limit of {CASES} cases")
    ran = list(_run_cases(context, command, parts))
    _pass_on_messages(context, ran)
    first, *later = ran
    verdicts = [verdict_on(first, case, len(later) == 1) for case in later]
    for case, verdict in zip(later, verdicts, strict=True):
        # Flows that differ have a crossover, even if their yields are the same.
        if case.result.values == first.result.values and verdict.crossover is None:
            context.warn(f"case {case.number} gives the same figures as the first, so its inputs change nothing")
    keys = list(_figures_by_key(ran))
    return CompareReport(
        command=command,
        cases=tuple(case.result.values for case in ran),
        differences=tuple(_differences(first, case) for case in later),
        break_even=tuple(verdict.break_even for verdict in verdicts),
        crossover=tuple(verdict.crossover for verdict in verdicts),
        rows=rows_of(ReportRow, ["case", *keys], ([case.number, *map(case.result.values.get, keys)] for case in ran)),
        _cases=ran,
        _verdicts=verdicts,
    )


def _run_cases(context: Context, name: str, parts: Sequence[object]) -> Iterator[Case]:
    calculation = find(name)
    first: Given = {}
    rows = 0
    for number, part in enumerate(parts, 1):
        with naming(f"case {number}"):
            given = _changed(name, first, part_of(part, calculation.parameters))
            first = first or given
            if "store" in given:
                raise BadInput("a comparison changes nothing, so `store` cannot keep flows", "Run that case alone.")
            for option in sorted(_UNSHOWN & given.keys()):
                context.warn(f"a comparison shows only figures, so `{option}` changes nothing; run a case alone for it")
            if "plot" in context.given and "plot" in calculation.parameters:
                given = {**given, "plot": [True]}
            own = context.apart(given)
            own.stdin_free = context.stdin_free
            own.may_ask = context.may_ask
            report, result = calculation.run(own)
        if all(figure.role == HIDDEN for figure in result.figures):
            raise BadInput(f"{name} gives rows here, and no figures to compare")
        rows += len(getattr(report, "rows", ()))
        check_rows(rows, "the comparison")
        yield Case(number, given, report, result)


def _changed(name: str, first: Given, later: Given) -> Given:
    if name != "plan":
        replaced = {each for ways in _ALTERNATIVES if ways & later.keys() for each in ways}
        return {**{key: values for key, values in first.items() if key not in replaced}, **later}
    from .phases import changed_plan

    return changed_plan(first, later)


def _pass_on_messages(context: Context, cases: Sequence[Case]) -> None:
    """What is said of every case is said once. The rest names its case."""
    common = set.intersection(*(set(case.result.messages) for case in cases))
    for case in cases:
        for message in case.result.messages:
            text = message.text if message in common else f"case {case.number}: {message.text}"
            # A line that was suggested for one case cannot stand in for the comparison.
            context.messages.add(message._replace(text=text, suggestions=()))


def _figures_by_key(cases: Sequence[Case]) -> dict[str, list[Figure | None]]:
    """Each key that any case has, with every case's figure for it."""
    found: dict[str, list[Figure | None]] = {}
    for index, case in enumerate(cases):
        for figure in case.result.figures:
            found.setdefault(figure.key, [None] * len(cases))[index] = figure
    return found


def _differences(first: Case, later: Case) -> dict[str, Decimal | int]:
    differences: dict[str, Decimal | int] = {}
    before = first.result.values
    for key, value in later.result.values.items():
        old = before.get(key)
        if type(old) is int and type(value) is int:
            differences[key] = value - old
        elif isinstance(old, Decimal) and isinstance(value, Decimal) and old.is_finite() and value.is_finite():
            differences[key] = net((value, -old))
    return differences


@command(
    compare,
    "compare amort pv=92k i=4.99 py=12 pmt=893 vs pv=96600 i=2.75",
    "compare apr pv=200k py=12 n=30y i=6.5 fee=1000 vs i=6.25 fee=5000",
    "compare irr -1000 300 400 500 vs -1000 700 300 150",
)
def show_compare(report: CompareReport, *, plot: Plot = False) -> Result:
    figures = _figures_by_key(report._cases)
    kinds = {key: next(filter(None, each)).kind for key, each in figures.items()}
    columns = [Column("case", "Case", "count"), *(Column(key, key, kind) for key, kind in kinds.items())]
    return Result(
        "Comparison",
        [Figure("command", "", report.command, "text", HIDDEN)],
        "table",
        Table(columns, report.rows),
        view=_side_by_side(report, figures),
        nested={key: getattr(report, key) for key in ("cases", "differences", "break_even", "crossover")},
        charts=[_chart(report)] if plot else [],
        conclusion=[*basis_of(report._cases), *(verdict.sentence for verdict in report._verdicts if verdict.sentence)],
    )


class _Line(NamedTuple):
    label: str
    cells: Sequence[Figure | str | None]
    key: str = ""


def _side_by_side(report: CompareReport, figures: Mapping[str, Sequence[Figure | None]]) -> Table:
    """A column for each case, and one for each difference. The inputs that differ come first."""
    lines = list(_changed_inputs(report._cases, figures))
    for key, each in figures.items():
        shown = [figure for figure in each if figure and figure.role != HIDDEN and figure.value is not None]
        is_same_input = all(figure.role == INPUT and figure.value == shown[0].value for figure in shown)
        if is_same_input or key in [line.key for line in lines]:
            continue
        labels = list(dict.fromkeys(map(_label, shown)))
        if key != "value" or len(labels) == 1:
            lines.append(_Line(labels[0], each, key))
        elif report.command == "eval":
            lines.append(_Line("> Value", each, key))
        else:
            # Plans with different unknowns have no difference in their answers.
            for label in labels:
                lines.append(_Line(label, [figure if figure and _label(figure) == label else None for figure in each]))
    rows: list[list[Cell]] = []
    for label, cells, key in lines:
        first = cells[0]
        gaps = [differences.get(key) for differences in report.differences]
        rows.append(
            [label, *cells, *(first._replace(value=gap) if isinstance(first, Figure) else None for gap in gaps)]
        )
    numbers = [case.number for case in report._cases]
    labels = [*(f"Case {number}" for number in numbers), *(f"{number} less 1" for number in numbers[1:])]
    return Table([Column("figure", "", "text"), *(Column(label, label, "number") for label in labels)], rows)


def _label(figure: Figure) -> str:
    """The answer is marked, as in its own table."""
    return ("> " if figure.role == ANSWER else "") + plain_label(figure)


def _changed_inputs(cases: Sequence[Case], figures: Mapping[str, Sequence[Figure | None]]) -> Iterator[_Line]:
    typed = [_typed(case.given) for case in cases]
    for name in dict.fromkeys(name for inputs in typed for name in inputs):
        texts = [inputs.get(name) for inputs in typed]
        if len(set(texts)) == 1:
            continue
        echoes = figures.get(name, [None])
        if all(figure and figure.value is not None and figure.role != ANSWER for figure in echoes):
            yield _Line(name, echoes, name)
        else:
            yield _Line(name.lower(), texts)


def _typed(given: Given, prefix: str = "") -> dict[str, str]:
    """Each input as a short text. Those within a phase are named with it."""
    texts: dict[str, str] = {}
    for name, values in given.items():
        if all(isinstance(value, Part) for value in values):
            for number, part in enumerate(values, 1):
                assert isinstance(part, Part)
                texts |= _typed(part, f"phase {number}: ")
        else:
            texts[prefix + name] = " ".join(str(getattr(value, "text", value)) for value in values) or "yes"
    return texts


def _chart(report: CompareReport) -> Chart:
    """The first line of each case's own chart, all in one. Cash flows are drawn over the same rates."""
    from tvmcalc.commands.cashflows.npv_profile import npv_profile
    from tvmcalc.commands.cashflows.series import FlowsReport

    marks = [*report.crossover, *(getattr(case.report, "roots", ()) for case in report._cases)]
    rates = sorted({Decimal(0), *(rate for roots in marks for rate in roots or ())})
    charts: list[Chart] = []
    for case in report._cases:
        if isinstance(case.report, FlowsReport):
            charts.append(npv_profile(case.report._series.flows, case.report._convention, rates, clipped=False))
        else:
            charts += case.result.charts[:1]
    if len(charts) < len(report._cases):
        raise BadInput(f"{report.command} has no chart", "Leave out `plot`.")
    lines = [chart.lines[0]._replace(label=f"case {number}") for number, chart in enumerate(charts, 1)]
    return charts[0]._replace(lines=lines)
