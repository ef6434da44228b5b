"""The form: a step's questions, of which one has the caret. It takes keys and makes lines, and is no widget."""

from __future__ import annotations

import os
from collections.abc import Sequence

from hydrowiz.errors import InputError
from hydrowiz.forms.readers import File, Reader
from hydrowiz.ui import pasting, paths, rows
from hydrowiz.ui.case_editor import REVIEW, CaseEditor
from hydrowiz.ui.screen.text_field import TextField


class Form:
    """Each key goes straight into the case, so the echo and the result follow it.

    Where a method returns a place, the caret is to go there. If `returning`, Enter leads back to the review.
    """

    def __init__(self, editor: CaseEditor, *, returning: bool = False) -> None:
        self.editor, self.returning = editor, returning
        self.row = rows.row_at(editor)
        editor.place = self.row.id
        self.field = TextField(editor.answers.get(self.row.id, ""))
        self.rows = rows.rows_of(editor, self.row.step)  # half-typed text must not make them come and go
        self.refusal = ""
        self.pointed = ""  # the option that ↑ and ↓ have moved to, in a list that is drawn down the screen

    def respell(self) -> None:
        """Take up a change that was made from outside, such as of units."""
        if self.row.kind == "question" and (text := self.editor.answers.get(self.row.id, "")) != self.meant():
            self.field = self.field.respelled(text)
        self.refusal, self.rows = "", rows.rows_of(self.editor, self.row.step)

    @property
    def reader(self) -> Reader | None:
        """That of the question with the caret."""
        return self.editor.case.entry(self.row.id).question.reader if self.row.kind == "question" else None

    def completions(self) -> list[str]:
        """The options that the text in the field could become."""
        return rows.completions(self.editor, self.row, self.field.text)

    def meant(self) -> str:
        """The text in the field, or the one option that it starts."""
        return found[0] if len(found := self.completions()) == 1 else self.field.text.strip()

    def in_force(self) -> str:
        """What Enter would take."""
        return self.pointed or self.meant() or rows.placeholder(self.editor, self.row)

    def _typed(self) -> None:
        self.refusal = self.pointed = ""
        if self.row.kind == "question":
            self.editor.set(self.row.id, self.meant())

    def insert(self, text: str) -> None:
        """Take pasted text as one answer."""
        self.field.insert(pasting.as_one_answer(text, self.reader))
        self._typed()

    def take_file(self, name: str) -> None:
        """Complete the path in the field with a name from its folder."""
        self.field, folder = TextField(), os.path.dirname(self.field.text)
        self.field.insert(os.path.join(folder, name))
        self._typed()

    def press(self, key: str) -> str | None:
        """Act on a key."""
        editor, row = self.editor, self.row
        if key in ("left", "right") and self.arrows_choose(options := rows.options_of(editor, row)):
            options, now, step = found if len(found := self.completions()) > 1 else options, self.in_force(), _STEP[key]
            self.choose(options[(options.index(now) + step) % len(options) if now in options else min(step, 0)])
        elif key in ("up", "down") and self._points_at_an_option(_STEP[key]):
            pass
        elif (key in ("tab", "right") and self._completes_a_path()) or (row.kind != "copy" and self.field.press(key)):
            self._typed()
        elif key == "enter":
            return self.accept()
        elif key in ("shift+tab", "up"):
            return rows.before(editor, row) or row.id
        elif key in ("tab", "down", "home", "end"):
            ids = [other.id for other in rows.rows_of(editor, row.step)]
            if key in ("home", "end") or (row.id == ids[-1] and row.step == rows.NEEDED):
                return ids[0 if key == "home" else -1]
            return ids[ids.index(row.id) + 1] if row.id in ids[:-1] else rows.turn_to(editor, row.step + 1)
        return None

    def _points_at_an_option(self, step: int) -> bool:
        """Move in a list that is drawn down the screen, unless that leads out of it. Only Enter takes the option."""
        options, now = list(rows.explained_options(self.editor, self.row)), self.in_force()
        index = (options.index(now) if now in options else -1) + step
        self.pointed = options[index] if 0 <= index < len(options) else ""
        return bool(self.pointed)

    def _completes_a_path(self) -> bool:
        if not isinstance(reader := self.reader, File) or not self.field.text:
            return False
        return self.field.complete(paths.completed(self.field.text, self.editor.readings.folder, reader.suffixes))

    def arrows_choose(self, options: Sequence[str]) -> bool:
        """Whether ← and → choose an option. In an answer that is none, they move the caret."""
        text, is_selected = self.field.text, self.field.selected
        return bool(options and (not text or self.refusal or (is_selected and text in options) or self.completions()))

    def choose(self, option: str) -> None:
        """Put an option in the field."""
        self.field, self.refusal, self.pointed = TextField(option), "", ""
        if self.row.kind == "question":
            self.editor.set(self.row.id, option)
        elif self.row.kind == "choice":
            self.editor.choose(self.row.id, option)
        self.rows = rows.rows_of(self.editor, self.row.step)

    def accept(self) -> str | None:
        """Take the answer, or refuse it."""
        editor, row, place = self.editor, self.row, None
        if self.pointed:
            self.choose(self.pointed)
        if moved := rows.move_to_other_side(editor, row, self.field.text.strip()):
            return rows.after(editor, moved, returning=self.returning)
        try:
            text = rows.meant(editor, row, self.field.text)
            if row.kind != "question":
                place = rows.take(editor, row, text)
            elif (fault := rows.fault_of(editor, row, from_solve=False)) and not editor.another_may_serve(row.id):
                raise fault
        except InputError as refusal:
            # What is typed next is a new answer: added to 1,200 it would make 1,2001200, which reads.
            self.refusal, self.field = refusal.message, TextField(self.field.text, refused=True)
            return None
        return place or rows.after(editor, row, returning=self.returning)

    def back(self) -> str | None:
        """Where Esc leads; None if that is out of the case."""
        return REVIEW if self.returning else rows.step_before(self.editor, self.row.step)


_STEP = {"left": -1, "up": -1, "right": 1, "down": 1}
