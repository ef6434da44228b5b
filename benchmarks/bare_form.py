"""The wizard's baseline: a Textual form with the default look."""

from textual.app import App, ComposeResult
from textual.widgets import Footer, Input, Label


class Form(App[None]):
    """Three labelled fields."""

    def compose(self) -> ComposeResult:
        for label in ("Fluid", "Line pressure", "Flow pressure"):
            yield Label(label)
            yield Input()
        yield Footer()


if __name__ == "__main__":
    Form().run()
