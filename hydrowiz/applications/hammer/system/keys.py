"""The answers that the questions' own rules read, before those questions can be imported."""

from hydrowiz.applications.hammer.system.parts import NetworkFile
from hydrowiz.forms.view import Key

ACTION = Key[str]("action")
KIND = Key[str]("kind")
LAYOUT = Key[str]("layout")
NETWORK_FILE = Key[NetworkFile | None]("network_file")
