"""How the form looks: its fields, the tables of its Repeats, and the advice under them."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style

from hydrowiz.forms.layout import layout_of
from hydrowiz.forms.readers import File
from hydrowiz.reports.columns import fitted_widths
from hydrowiz.ui import paths, rows
from hydrowiz.ui.rows import Echo, FormRow
from hydrowiz.ui.screen.form import Form
from hydrowiz.ui.screen.lines import ACCENT, BAD, BOLD, DIM, DOUBT, GOOD, PLAIN, ScreenRow, Viewport, window
from hydrowiz.ui.screen.text_field import TextField

_TONES = {"read": GOOD, "default": PLAIN, "hint": DIM, "doubt": DOUBT, "fault": BAD}
ADVICE_LINES = 3  # room is kept for these even when the advice is shorter, so that the fields do not move with it


class FormLines:
    """One drawing of a form. `look` gives the theme's styles, and `go` moves the caret."""

    def __init__(
        self, form: Form, view: Viewport, look: Callable[[str], Style], go: Callable[[str | None], object]
    ) -> None:
        self.form, self.editor, self.view, self.look, self.go = form, form.editor, view, look, go

    def fields(self, shown: Sequence[FormRow]) -> tuple[list[ScreenRow], list[int]]:
        """The lines of all the rows, and the first and the last of those with the caret."""
        lines: list[ScreenRow] = []
        keep = [0]
        tables: dict[str, tuple[ScreenRow, dict[str, ScreenRow]]] = {}
        for row in shown:
            start, key = len(lines), row.id.partition(".")[0]
            if row.kind == "copy" and key not in tables:
                tables[key] = self._table([one for one in shown if one.kind == "copy" and one.id.startswith(f"{key}.")])
                lines.append(tables[key][0])
            own = [tables[key][1][row.id]] if row.kind == "copy" else self._field(row)
            if row.id == self.form.row.id:
                lines, keep = lines + own, [start, len(lines) + len(own) - 1]
            else:
                lines += [self.view.button(line, partial(self.go, row.id)) for line in own]
        return lines, keep

    def _table(self, copies: Sequence[FormRow]) -> tuple[ScreenRow, dict[str, ScreenRow]]:
        """A header, and a line for each folded copy."""
        view, case, key = self.view, self.editor.case, copies[0].id.partition(".")[0]
        columns = rows.columns_of(layout_of(self.editor.application), case.layout.repeats[key])
        entries = [[case.entry(f"{row.id}.{column}") for column in columns] for row in copies]
        table = [[("", DIM), *((entry.question.label, DIM) for entry in entries[0])]]
        for row, own in zip(copies, entries, strict=True):
            cells = [(rows.as_written(self.editor, e.key) or case.words(e.key), PLAIN if e.text else DIM) for e in own]
            table.append([(f"{row.label} {row.id.partition('.')[2]}", BOLD), *cells])
        filled = [column for column in zip(*table, strict=True) if any(text for text, _ in column[1:])]
        natural = [max(cell_len(text) for text, _ in column) + 2 for column in filled]
        widths = fitted_widths(natural, [not n for n in range(len(natural))], view.width - 2, 8)
        lines = [
            view.line(
                *((view.fit(text, int(w) - 1) + " ", style) for (text, style), w in zip(cells, widths, strict=True))
            )
            for cells in zip(*filled, strict=True)
        ]
        faulty = {".".join(str(fault.field).split(".")[:2]) for fault in self.editor.faults()}
        drawn = {}
        for row, line in zip(copies, lines[1:], strict=True):
            here = row.id == self.form.row.id
            mark = view.line((">" if here else " ", ACCENT), ("!" if row.id in faulty else " ", BAD))
            drawn[row.id] = [*mark, *(Segment.apply_style(line, post_style=self.look("chosen")) if here else line)]
        return [*view.line("  "), *lines[0]], drawn

    def _field(self, row: FormRow) -> list[ScreenRow]:
        view, form, editor = self.view, self.form, self.editor
        here, is_roomy = row.id == form.row.id, view.width >= 66
        labels = (26 if view.width >= 90 else 23) if is_roomy else max(view.width // 2 - 2, 6)
        width = (24 if view.width >= 90 else 18) if is_roomy else max(view.width - labels - 2, 4)
        echo, text, default = rows.echo_of(editor, row), rows.as_written(editor, row.id), rows.placeholder(editor, row)
        if here and form.refusal:
            echo = Echo(form.refusal, "fault")
        elif here and (slot := rows.other_side(editor, row, form.field.text.strip())):
            echo = Echo(f"Enter takes it as: {slot.item.label.lower()}", "read")
        elif here and len(form.completions()) > 1:
            echo = Echo("type more, or choose with →", "hint")
        elif echo.words == text and (not here or text == form.field.text):
            echo = Echo("", "read")  # it would only say the same again
        if here:
            is_untouched = form.field.selected and form.field.text == editor.answers.get(row.id)
            field = TextField(form.pointed or text) if form.pointed or is_untouched else form.field
            inside = field.line(view, width, default, self.look("caret-field"))
        else:
            inside = view.line((view.fit(text or default, width), self.look("field") + (BOLD if text else DIM)))
        label = view.fit(row.label, labels - 1) + " "
        line = [*view.line(("> " if here else "  ", ACCENT), (label, ACCENT if here else PLAIN)), *inside]
        start = labels + width + 3 if is_roomy else 4
        words, room, style = f"{'! ' * (echo.tone == 'fault')}{echo.words}", view.width - start, _TONES[echo.tone]
        # A value or a rule is cut only while it is typed, lest the rows jump. A fault stands in full below.
        is_cut = echo.tone in ("fault", "hint") or (here and form.field.text and not form.field.selected)
        echoes = [view.fit(words, room).rstrip()] if is_cut else view.wrap(words, room)[:3]
        if is_roomy and echoes:
            line += view.line(" ", (echoes.pop(0), style))
        heading = [view.line((row.heading, BOLD))] if row.heading else []
        return [*heading, line, *(view.line(" " * start, (more, style)) for more in echoes if more)]

    def advice(self) -> list[ScreenRow]:
        """What is wrong with the answer, the options, and the help."""
        view, form, editor, row = self.view, self.form, self.editor, self.form.row
        echo, fault, lines = rows.echo_of(editor, row), rows.fault_of(editor, row), []
        # Half-typed text is often faulty, so while typing the fault only stands beside the field.
        # A file's fault is long, and worth reading at once if the file is there.
        if form.refusal or (echo.tone == "fault" and (form.field.selected or self._names_a_real_file())):
            words = form.refusal or echo.words  # the options stand right under it, so it need not list them
            words = words.partition(" Choose ")[0] if fault and fault.code == "unknown_choice" else words
            lines = view.paragraph(words, BAD, ("! ", BAD))
        elif echo.tone == "doubt":
            lines = view.paragraph(editor.case.doubt(editor.case.entry(row.id)), DOUBT, ("! ", DOUBT))
        elif fault and not form.field.text and not rows.is_unanswered(fault):
            lines = view.paragraph(fault.message, DOUBT)
        return [*lines, *self._options(max(view.height - 4 - len(lines), 1)), *view.paragraph(row.help, DIM)]

    def defaults(self) -> list[ScreenRow]:
        """The defaults that the steps would show and the needed questions do not, each with its rule."""
        view, editor, lines = self.view, self.editor, []
        needed = {row.id for row in rows.rows_of(editor, rows.NEEDED)}
        for step in range(len(editor.application.steps)):
            for row in rows.rows_of(editor, step):
                if row.id not in needed and (echo := rows.echo_of(editor, row)).tone == "default":
                    lead = f"  {view.fit(row.label, 24)} {view.fit(rows.placeholder(editor, row), 15)} "
                    rule = view.paragraph(echo.words.removeprefix("default").lstrip(": ·"), DIM, lead) or [
                        view.line(lead)
                    ]
                    lines += [view.button(line, partial(self.go, row.id)) for line in rule]
        return [view.line(("Taken by default. The steps change them", BOLD)), *lines] if lines else []

    def _names_a_real_file(self) -> bool:
        path = self.editor.readings.folder / os.path.expanduser(self.form.field.text.strip())
        return isinstance(self.form.reader, File) and os.path.isfile(path)

    def _take(self, option: str) -> object:
        self.form.choose(option)
        return self.go(self.form.accept())

    def _options(self, most_lines: int) -> list[ScreenRow]:
        """The options that the text could become, with the one in force marked."""
        view, form, editor, now = self.view, self.form, self.editor, self.form.in_force()
        if isinstance(reader := form.reader, File):
            names = paths.names_starting(form.field.text, editor.readings.folder, reader.suffixes)
            return self._across([] if self._names_a_real_file() else names, "", "Tab", form.take_file)
        if explained := rows.explained_options(editor, form.row):
            lines = [
                view.button(
                    view.line(
                        (f"{'→' if name == now else '':>3}{number:3} ", ACCENT),
                        (view.fit(words, view.width - 7).rstrip(), self.look("chosen") if name == now else PLAIN),
                    ),
                    partial(self._take, name),
                )
                for number, (name, words) in enumerate(explained.items(), 1)
            ]
            top = window(len(lines), most_lines, 0, [list(explained).index(now)] if now in explained else [])
            return lines[top : top + most_lines]
        options = rows.options_of(editor, form.row)
        lead = "←→" if form.arrows_choose(options) else ""
        if form.field.text and not form.field.selected:
            options = rows.matching(options, form.field.text)
        return self._across(options, now, lead, self._take)

    def _across(self, options: Sequence[str], now: str, lead: str, take: Callable[[str], object]) -> list[ScreenRow]:
        """Short options: the line of them that has the one in force. `lead` names the keys that choose."""
        view = self.view
        groups: list[list[str]] = [[]]
        for option in options:
            if groups[-1] and sum(len(name) + 2 for name in (*groups[-1], option)) > view.width - 7:
                groups.append([])
            groups[-1].append(option)
        most = 1 if view.height < 20 else 3
        first = window(len(groups), most, 0, [n for n, names in enumerate(groups) if now in names])
        lines: list[ScreenRow] = []
        for names in groups[first : first + most] if options else ():
            lines.append(view.line((f"{'' if lines else lead:3}", ACCENT)))
            for name in names:
                chip = view.line((f" {name} ", self.look("chosen") if name == now else PLAIN))
                lines[-1] += view.button(chip, partial(take, name))
        return [*lines[:-1], lines[-1] + view.line((" …", DIM))] if first + most < len(groups) else lines
