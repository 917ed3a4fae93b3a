from pathlib import Path

import pytest

from dialogs.scripts import read_script

SCRIPTS = sorted((Path(__file__).parents[1] / "scripts").glob("*.yml"))


@pytest.mark.parametrize("file", SCRIPTS, ids=lambda file: file.stem)
def test_replies_are_as_scripted(file, chat):
    script = read_script(file)
    talk = chat(script.load_problem(file.parent))
    assert script.misses(talk.opening, talk.conversation.say) == []
